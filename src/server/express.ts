import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { beside, createAdaptor, type DescribedRoutes, type Incoming } from './adaptor.js';
import { expressTable, type Host, stackOf } from './express-routes.js';
import type { ServeOptions } from './options.js';

export type { DescribedRoutes, ServeOptions };

type Request = IncomingMessage & { baseUrl?: string; protocol?: string };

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
  const adaptor = createAdaptor(expressTable(host), options);

  host.use(function describedRoutes(
    request: Request,
    response: ServerResponse,
    next: (error?: unknown) => void,
  ) {
    const incoming: Incoming = {
      method: request.method ?? 'GET',
      target: request.url ?? '/',
      mount: request.baseUrl ?? '',
      header: (name) => request.headers[name]?.toString(),
      origin: () => `${request.protocol}://${request.headers.host}`,
    };
    const answer = adaptor.respond(incoming);
    if (answer) return void answer.then((description) => send(description, response)).catch(next);
    addLinkLast(response, (status) => adaptor.linkHeader(incoming, status));
    next();
  });

  // Routes that were declared earlier would answer before the middleware ran.
  const stack = stackOf(host);
  const first = stack.findIndex(
    ({ route, name }) => route || name === 'router' || name === 'mounted_app',
  );
  if (first !== -1) stack.splice(first, 0, ...stack.splice(-1));
  return adaptor.routes;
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
      const given = index === -1 ? undefined : withLink(rest[index] as OutgoingHttpHeaders, link);
      if (given) rest[index] = given;
      // Not `appendHeader`, which would grow a list that the application shares between requests.
      else this.setHeader('Link', beside(this.getHeader('link'), link));
    }
    return Reflect.apply(writeHead, this, [status, ...rest]);
  };
}

/** A copy of the headers given to `writeHead`, if their Link would replace one set before. */
function withLink(headers: OutgoingHttpHeaders | string[], link: string): object | undefined {
  if (Array.isArray(headers)) {
    const index = headers.findLastIndex((name, at) => at % 2 === 0 && /^link$/i.test(name));
    return index === -1 ? undefined : headers.with(index + 1, beside(headers[index + 1], link));
  }
  const name = Object.keys(headers).find((key) => /^link$/i.test(key));
  return name === undefined ? undefined : { ...headers, [name]: beside(headers[name], link) };
}
