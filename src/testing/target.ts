import type { RequestListener } from 'node:http';
import { RouteError } from '../errors.js';
import { callOwnFetch } from '../http/send/own-fetch.js';
import type { Transport } from '../http/types.js';
import { evenWithFakeTimers } from './fake-timers.js';
import { onLoopback } from './loopback.js';

/** An application under test, and the way to reach it. */
export interface Target {
  origin: string;
  send: Transport;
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

export async function connectTo(given: object): Promise<Target> {
  const app: Application = Object(given);
  const { fetch, routing, listeners } = app;
  if (typeof given === 'function') {
    return isFetchHandler(given)
      ? inProcess(given, given)
      : { app, ...(await onLoopback(app, given as RequestListener)) };
  }
  if (routing && app.ready) {
    await evenWithFakeTimers(async () => app.ready?.());
    return { app, ...(await onLoopback(app, routing)) };
  }
  if (typeof fetch === 'function') return inProcess(app, fetch.bind(app));
  const [listener] = listeners?.call(app, 'request') ?? [];
  if (listener)
    return { app: listener, ...(await onLoopback(app, (...args) => app.emit('request', ...args))) };

  const advice =
    'then' in app
      ? 'Await it first.'
      : 'For Koa, pass app.callback(), and for NestJS, app.getHttpServer().';
  throw new RouteError(
    `testClient() takes an Express, Fastify or Hono application, an http.Server, or a Node or fetch handler. ${advice}`,
  );
}

/** A Node handler's second parameter is the response, and a fetch handler's is its environment. */
function isFetchHandler(handler: object): boolean {
  return (
    Reflect.get(handler, 'length') === 1 ||
    /^[^(]*\([^,()]*,\s*_?(?:env|info|ctx|context|server)\b/.test(String(handler))
  );
}

function inProcess(app: object, handler: object): Target {
  return {
    app,
    origin: 'http://localhost',
    send: (url, init) => callOwnFetch(handler as () => Response, url, init),
  };
}
