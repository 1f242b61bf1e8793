import type { Context, Hono, Next } from 'hono';
import { canMatchSlash } from '../template/forms.js';
import { createAdaptor, type DescribedRoutes, type Incoming } from './adaptor.js';
import type { ServeOptions } from './options.js';

export type { DescribedRoutes, ServeOptions };

// biome-ignore lint/suspicious/noExplicitAny: any environment, schema and base path will do
type AnyHono = Pick<Hono<any, any, any>, 'routes' | 'use'>;
type HonoRoute = AnyHono['routes'][number];

/**
 * Makes a Hono application discoverable. It is middleware, so call it after what should apply to
 * the description, such as CORS, and before the routes.
 *
 * @example
 * const routes = describeRoutes(app);
 * routes.templates.pathFor('user', { id: 7 });
 */
export function describeRoutes(app: AnyHono, options: ServeOptions = {}): DescribedRoutes {
  const isLate = app.routes.some((route) => route.method !== 'ALL' && !isMiddleware(route));
  app.use(describedRoutes);
  const ownPath = app.routes.at(-1)?.path ?? '/*';
  const list = () =>
    app.routes
      .filter((route) => route.method !== 'ALL' || !isMiddleware(route))
      .map(({ method, path }) => ({
        path: toColonPattern(path),
        methods: method === 'ALL' ? [] : [method],
      }));
  const adaptor = createAdaptor(
    { list, version: () => app.routes.length, groups: '', prefix: ownPath.slice(0, -2) },
    options,
  );
  if (isLate)
    adaptor.warn('Routes declared before describeRoutes(app) get no Link header. Call it first.');

  function describedRoutes(context: Context, next: Next): Promise<Response | undefined> {
    const incoming = incomingOf(context, ownPath);
    return (
      adaptor.respond(incoming) ??
      next().then(() => {
        const link = context.finalized && adaptor.linkHeader(incoming, context.res.status);
        if (link) addLink(context, link);
        return undefined;
      })
    );
  }
  return adaptor.routes;
}

/** As Hono itself tells them apart: middleware takes `next`. */
function isMiddleware({ handler }: HonoRoute): boolean {
  let target = handler;
  while ('__COMPOSED_HANDLER' in target) target = target.__COMPOSED_HANDLER as typeof handler;
  return target.length > 1;
}

/** In Hono a parameter is a whole segment, and a colon or a star anywhere else is text. */
function toColonPattern(path: string): string {
  return path.replace(
    /(?<=\/):([^/{}?]+)(?:\{(.+?)\}(?=\??(?:\/|$)))?|\*(?=\/|$)|[:*\\]/g,
    (text, name, constraint = '', at) => {
      if (name)
        return `:"${name}"${canMatchSlash(constraint) && path[at + text.length] !== '?' ? '*' : ''}`;
      return text === '*' && /^(?:\/|$)/.test(path.slice(at + 1)) ? text : `\\${text}`;
    },
  );
}

function incomingOf({ req }: Context, ownPath: string): Incoming {
  const { url, routePath } = req;
  const start = url.indexOf('/', 8);
  // `parent.route('/api', app)` copies the middleware, under a longer path.
  const depth = routePath === ownPath ? 0 : routePath.split('/').length - ownPath.split('/').length;
  const mount =
    depth > 0 ? (url.slice(start).split('?', 1)[0] ?? '').split('/', depth + 1).join('/') : '';
  const target = url.slice(start + mount.length);
  return {
    method: req.method,
    target: target.startsWith('/') ? target : `/${target}`,
    mount,
    header: (name) => req.header(name),
    origin: () => url.slice(0, start),
  };
}

function addLink(context: Context, link: string): void {
  try {
    context.res.headers.append('link', link);
  } catch {
    // The headers of a fetched response are immutable, and Hono then makes a copy.
    context.header('link', link, { append: true });
  }
}
