import type { FastifyInstance, FastifyRequest } from 'fastify';
import { extensions } from '../negotiate.js';
import type { ServeOptions } from '../options.js';
import {
  beside,
  createAdaptor,
  type DescribedRoutes,
  type Incoming,
  notAnApplication,
} from './adaptor.js';
import { withoutImpliedHeads } from './fastify-routes.js';

export type { DescribedRoutes, ServeOptions };

// biome-ignore lint/suspicious/noExplicitAny: any server, logger and type provider will do
type AnyFastify = FastifyInstance<any, any, any, any, any>;

/** How `printRoutes()` begins the methods of a route, as in `users (GET, HEAD)`. */
const printedMethods = /\((?:GET|POST|PUT|PATCH|DELETE)/;

/**
 * Makes a Fastify application discoverable. Call it before the routes, since Fastify tells of each
 * route only as it is declared. Those in plugins are known once the application is ready.
 *
 * @example
 * const routes = describeRoutes(app);
 * routes.templates.pathFor('user', { id: 7 });
 */
export function describeRoutes(instance: AnyFastify, options: ServeOptions = {}): DescribedRoutes {
  const app: FastifyInstance = instance;
  if (typeof app?.addHook !== 'function') throw notAnApplication('Fastify');
  const declared: { path: string; methods: string[] }[] = [];
  const adaptor = createAdaptor(
    app,
    {
      list: () => withoutImpliedHeads(declared),
      version: () => declared.length,
      groups: '',
      prefix: app.prefix,
    },
    options,
  );
  if (!app.prefix && printedMethods.test(app.printRoutes())) {
    adaptor.warn(
      'Routes declared before describeRoutes(app) are left out. Call it first to describe them.',
    );
  }

  const answered = new WeakSet<FastifyRequest>();
  for (const rest of ['', '/*', ...extensions.keys()]) {
    app.route({
      method: ['GET', 'HEAD'],
      url: adaptor.path + rest,
      // Keeps these out of what @fastify/swagger writes.
      schema: { hide: true } as object,
      async handler(request, reply) {
        answered.add(request);
        const description = await adaptor.respond(incomingOf(request));
        if (!description) return reply.callNotFound();
        for (const [name, value] of description.headers) {
          const isList = name === 'vary' || name === 'link';
          reply.header(name, isList ? beside(reply.getHeader(name), value) : value);
        }
        return reply
          .code(description.status)
          .send(description.body ? await description.text() : undefined);
      },
    });
  }

  app.addHook('onRoute', ({ url, method }) => {
    declared.push({ path: url, methods: [method].flat() });
  });
  app.addHook('onSend', (request, reply, payload, done) => {
    const link =
      answered.has(request) || request.is404
        ? undefined
        : adaptor.linkHeader(incomingOf(request), reply.statusCode);
    if (link) reply.header('link', beside(reply.getHeader('link'), link));
    done(null, payload);
  });
  return adaptor.routes;
}

function incomingOf(request: FastifyRequest): Incoming {
  return {
    method: request.method,
    target: request.url,
    mount: '',
    header: (name) => request.headers[name]?.toString(),
    origin: () => `${request.protocol}://${request.host ?? request.hostname}`,
  };
}
