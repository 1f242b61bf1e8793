import type { Context, Next } from 'hono';
import { PathToError } from '../../errors.js';
import { lazily } from '../../util/functions.js';
import type { ServeOptions } from '../options.js';
import {
  createAdaptor,
  type DescribedRoutes,
  firstSegments,
  type Incoming,
  notAnApplication,
} from './adaptor.js';
import { type AnyHono, honoTable, takesNext } from './hono-routes.js';

export type { DescribedRoutes, ServeOptions };

/**
 * Makes a Hono application discoverable. It is middleware, so call it after what should apply to
 * the description, such as CORS, and before the routes.
 *
 * @example
 * const routes = describeRoutes(app);
 * routes.templates.pathFor('user', { id: 7 });
 */
export function describeRoutes(app: AnyHono, options: ServeOptions = {}): DescribedRoutes {
  if (!Array.isArray(app?.routes)) throw notAnApplication('Hono');
  const isLate = app.routes.some((route) => !takesNext(route));
  app.use(describedRoutes);
  const ownPath = app.routes.at(-1)?.path ?? '/*';
  // Under `basePath('/api')`, the middleware's own path is `/api/*`.
  const prefix = ownPath.slice(0, -'/*'.length);
  const adaptor = createAdaptor(app, { ...honoTable(app), prefix }, options);
  if (isLate)
    adaptor.warn('Routes declared before describeRoutes(app) get no Link header. Call it first.');

  function describedRoutes(context: Context, next: Next): Promise<Response | undefined> {
    // Hono 5 has only the helper, and versions before 4.8 have only the property.
    const path: string | undefined = context.req.routePath;
    return path === undefined
      ? routeHelper().then(({ routePath }) => serve(context, next, routePath(context)))
      : serve(context, next, path);
  }

  function serve(context: Context, next: Next, mountedPath: string): Promise<Response | undefined> {
    const incoming = incomingOf(context, ownPath, mountedPath);
    const description = adaptor.respond(incoming);
    // `newResponse` brings along the headers that earlier middleware has set.
    if (description) return description.then((answer) => context.newResponse(answer.body, answer));
    return next().then(() => {
      const link = context.finalized && adaptor.linkHeader(incoming, context.res.status);
      if (link) addLink(context, link);
      return undefined;
    });
  }
  return adaptor.routes;
}

// With a `catch`, bundlers let the import be missing.
const routeHelper = lazily(() =>
  import('hono/route').catch((cause) => {
    throw new PathToError('describeRoutes() cannot load hono/route', { cause });
  }),
);

function incomingOf(context: Context, ownPath: string, path: string): Incoming {
  const { req } = context;
  const { url } = req;
  const start = url.indexOf('/', 'https://'.length);
  // `parent.route('/api', app)` copies the middleware, under a longer path.
  const depth = path === ownPath ? 0 : path.split('/').length - ownPath.split('/').length;
  const mount = firstSegments(url.slice(start), depth);
  const target = url.slice(start + mount.length);
  return {
    method: req.method,
    target: target.startsWith('/') ? target : `/${target}`,
    mount,
    header: (name) => req.header(name),
    origin: () => url.slice(0, start),
  };
}

/** `context.header` copies the response, which is slow. So the link is added in place if it can be. */
function addLink(context: Context, link: string): void {
  const { headers } = context.res;
  try {
    // A response without content may be shared between requests.
    if (headers.has('content-type')) return void headers.append('link', link);
  } catch {
    // The headers of a fetched response are immutable.
  }
  context.header('link', link, { append: true });
}
