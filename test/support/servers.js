import { buffer } from 'node:stream/consumers';
import { createApp } from 'pathto';
import { onTestFinished } from 'vitest';
import { listen, startBlog } from '../../mocks/server.js';

/**
 * A loopback server for one test, which records its requests. `routes` is a function, or replies by
 * path or by 'METHOD path'. A reply is `{ status, headers, body, json }`, or a function of the
 * recorded request and the raw response, which may give a reply or answer by itself.
 */
export async function serve(routes = () => ({})) {
  const requests = [];
  const server = await listen(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const bytes = await buffer(incoming).catch(() => Buffer.alloc(0));
    const request = { method, url, headers, bytes, body: String(bytes), origin: server.origin };
    requests.push(request);
    const [path] = url.split('?');
    const route =
      typeof routes === 'function'
        ? routes
        : (routes[`${method} ${path}`] ?? routes[path] ?? { status: 404 });
    const reply = typeof route === 'function' ? await route(request, response) : route;
    if (!reply || reply === response) return;
    const type = 'json' in reply ? { 'content-type': 'application/json' } : {};
    response.writeHead(reply.status ?? 200, { ...type, ...reply.headers });
    response.end('json' in reply ? JSON.stringify(reply.json) : reply.body);
  });
  onTestFinished(server.close);
  return {
    origin: server.origin,
    requests,
    lines: () => requests.map(({ method, url }) => `${method} ${url}`),
    /** A node for any path of this server. */
    at: (path, options) => createApp({ it: server.origin + path }, options).it,
  };
}

/** A reply that changes with each request, and stays at the last. */
export function inTurn(...replies) {
  let count = 0;
  return (...args) => {
    const reply = replies[Math.min(count++, replies.length - 1)];
    return typeof reply === 'function' ? reply(...args) : reply;
  };
}

export const redirect = (status, location, headers) => ({
  status,
  headers: { location, ...headers },
});

export async function blog() {
  const { origin, close } = await startBlog();
  onTestFinished(close);
  return origin;
}

/** What a call throws or rejects with. */
export async function errorOf(call) {
  try {
    await (typeof call === 'function' ? call() : call);
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error');
}

export async function listOf(iterable) {
  const all = [];
  for await (const item of iterable) all.push(item);
  return all;
}

/** An origin where nothing listens, on a port that was ours a moment ago. */
export async function closedOrigin() {
  const { origin, close } = await listen(() => {});
  await close();
  return origin;
}
