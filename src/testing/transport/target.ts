import type { RequestListener } from 'node:http';
import { RouteError } from '../../errors.js';
import { callOwnFetch } from '../../http/transport/own-fetch.js';
import { parseHttpUrl } from '../../http/urls.js';
import { decoded } from './content-encoding.js';
import { evenWithFakeTimers } from './fake-timers.js';
import type { Connection } from './loopback.js';
import { onLoopback } from './loopback.js';
import { type RunningServer, runningAt } from './running.js';

/** An application under test, and the way to reach it. */
export interface Target extends Connection {
  /** The framework's own object, which has its table of routes. */
  app: object;
}

interface Application {
  fetch?: unknown;
  ready?(): Promise<unknown>;
  routing?: RequestListener;
  listeners?(event: string): object[];
  emit(event: string, ...args: unknown[]): void;
}

export async function connectTo(
  given: object | string,
  env: unknown,
): Promise<Target | RunningServer> {
  const isUrl = typeof given === 'string' || given instanceof URL;
  const target = isUrl
    ? runningAt(parseHttpUrl(given, 'The URL to test'))
    : await reach(given, env);
  if (env === undefined || (!isUrl && target.origin === inProcessOrigin)) return target;
  throw new RouteError(
    `env is for Hono and other fetch handlers. ${isUrl ? 'A running server' : 'A Node handler'} has no place for it.`,
  );
}

async function reach(given: object, env: unknown): Promise<Target> {
  const app: Application = Object(given);
  const { fetch, routing, listeners } = app;
  if (typeof given === 'function') {
    return isFetchHandler(given)
      ? inProcess(given, given, env)
      : { app, ...(await onLoopback(app, given as RequestListener)) };
  }
  // Fastify
  if (routing && app.ready) {
    await evenWithFakeTimers(async () => app.ready?.());
    return { app, ...(await onLoopback(app, routing)) };
  }
  if (typeof fetch === 'function') return inProcess(app, fetch.bind(app), env);
  // An http.Server
  const [listener] = listeners?.call(app, 'request') ?? [];
  if (listener)
    return { app: listener, ...(await onLoopback(app, (...args) => app.emit('request', ...args))) };

  const advice =
    'then' in app
      ? 'Await it first.'
      : 'For Koa, pass app.callback(), and for NestJS, app.getHttpServer().';
  throw new RouteError(
    `testClient() takes a URL, an Express, Fastify or Hono application, an http.Server, or a Node or fetch handler. ${advice}`,
  );
}

/** The source of a function whose second parameter is named as in `(request, env) => …`. */
const takesEnvironment = /^[^(]*\([^,()]*,\s*_?(?:env|info|ctx|context|server)\b/;

/** A Node handler's second parameter is the response, and a fetch handler's is its environment. */
function isFetchHandler(handler: object): boolean {
  return Reflect.get(handler, 'length') === 1 || takesEnvironment.test(String(handler));
}

const inProcessOrigin = 'http://localhost';

function inProcess(app: object, handler: object, env: unknown): Target {
  const call = (request: Request) =>
    Reflect.apply(
      handler as () => Response,
      undefined,
      env === undefined ? [request] : [request, env],
    );
  return {
    app,
    origin: inProcessOrigin,
    send: async (url, init) => decoded(await callOwnFetch(call, url, init)),
  };
}
