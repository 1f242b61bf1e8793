import type {
  IncomingMessage,
  OutgoingHttpHeader,
  OutgoingHttpHeaders,
  ServerResponse,
} from 'node:http';
import type { ServeOptions } from '../options.js';
import {
  beside,
  createAdaptor,
  type DescribedRoutes,
  type Incoming,
  notAnApplication,
} from './adaptor.js';
import { type Host, stackOf, watch } from './express-layers.js';
import { expressTable } from './express-routes.js';

export type { DescribedRoutes, ServeOptions };

type Request = IncomingMessage & {
  baseUrl?: string;
  protocol?: string;
  app?: { get(setting: string): unknown };
};
type Next = (error?: unknown) => void;

/**
 * Makes an Express 4 or 5 application discoverable. It is middleware, so call it after what should
 * apply to the description, such as CORS, and before the routes.
 *
 * @example
 * const routes = describeRoutes(app);
 * routes.templates.pathFor('user', { id: 7 });
 */
export function describeRoutes(
  app: { use: CallableFunction },
  options: ServeOptions = {},
): DescribedRoutes {
  const host = app as Host;
  if (typeof host?.use !== 'function' || typeof host.handle !== 'function')
    throw notAnApplication('Express');
  watch(host);
  const adaptor = createAdaptor(app, expressTable(host), options);

  const addLink = (incoming: Incoming, response: ServerResponse) =>
    addLinkLast(response, (status) => adaptor.linkHeader(incoming, status));

  // A route that was declared before this call answers before our middleware runs. So a second
  // middleware, which only adds the link, is moved in front of the first route. The description is
  // still served from here, so that an earlier login check guards it.
  const firstRouteAt = stackOf(host).findIndex(
    ({ route, name }) => route || name === 'router' || name === 'mounted_app',
  );
  const hasEarlierRoutes = firstRouteAt !== -1;
  if (hasEarlierRoutes) {
    host.use(function describedLinks(request: Request, response: ServerResponse, next: Next) {
      addLink(incomingOf(request), response);
      next();
    });
    const stack = stackOf(host);
    const justAdded = stack.splice(-1);
    stack.splice(firstRouteAt, 0, ...justAdded);
  }
  host.use(function describedRoutes(request: Request, response: ServerResponse, next: Next) {
    const incoming = incomingOf(request);
    const answer = adaptor.respond(incoming);
    if (answer) return void answer.then((description) => send(description, response)).catch(next);
    if (!hasEarlierRoutes) addLink(incoming, response);
    next();
  });
  return adaptor.routes;
}

function incomingOf(request: Request): Incoming {
  return {
    method: request.method ?? 'GET',
    target: request.url ?? '/',
    mount: request.baseUrl ?? '',
    header: (name) => request.headers[name]?.toString(),
    origin: () => `${request.protocol}://${hostOf(request)}`,
  };
}

/**
 * The host and port that the client asked for, by the setting `trust proxy`. Express 5 has this as
 * `request.host`, but Express 4 leaves the port out.
 */
function hostOf({ app, headers, socket }: Request): string | undefined {
  const trusts = app?.get('trust proxy fn');
  const forwarded = String(headers['x-forwarded-host'] ?? '')
    .split(',')[0]
    ?.trim();
  if (!forwarded) return headers.host;
  const isFromTrustedProxy = typeof trusts === 'function' && trusts(socket.remoteAddress, 0);
  return isFromTrustedProxy ? forwarded : headers.host;
}

async function send(description: Response, response: ServerResponse): Promise<void> {
  const body = await description.text();
  for (const [name, value] of description.headers) {
    if (name === 'vary' || name === 'link') response.appendHeader(name, value);
    else response.setHeader(name, value);
  }
  response.statusCode = description.status;
  response.end(body);
}

/** Adds the link as the headers go out, since the application may set its own until then. */
function addLinkLast(
  response: ServerResponse,
  linkFor: (status: number) => string | undefined,
): void {
  const { writeHead } = response;
  response.writeHead = function (this: ServerResponse, status: number, ...rest: unknown[]) {
    const link = this.headersSent ? undefined : linkFor(status);
    if (link) {
      const index = rest.findIndex((argument) => typeof argument === 'object' && argument);
      const own = this.getHeader('link');
      // With headers in the call, setting one beforehand would change how Node reads the others.
      if (index === -1) this.setHeader('Link', beside(own, link));
      else rest[index] = withLink(rest[index] as OutgoingHttpHeaders, own, link);
    }
    return Reflect.apply(writeHead, this, [status, ...rest]);
  };
}

/**
 * A copy of the headers given to `writeHead`, with the link added. They are an object, a list of
 * pairs, or one flat list of names and values.
 */
function withLink(
  headers: OutgoingHttpHeaders | string[] | string[][],
  own: OutgoingHttpHeader | undefined,
  link: string,
): object {
  const isLink = (name: unknown) => /^link$/i.test(String(name));
  if (!Array.isArray(headers)) {
    const name = Object.keys(headers).find(isLink);
    return { ...headers, [name ?? 'Link']: beside(name ? headers[name] : own, link) };
  }
  if (Array.isArray(headers[0])) return [...headers, ['Link', link]];
  const flat = headers as string[];
  const index = flat.findLastIndex((name, at) => at % 2 === 0 && isLink(name));
  return index === -1
    ? [...flat, 'Link', beside(own, link)]
    : flat.with(index + 1, beside(flat[index + 1], link));
}
