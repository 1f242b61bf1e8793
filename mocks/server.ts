import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { getResponse } from 'msw';
import { blogHandlers } from './handlers.js';
import { problem } from './messages.js';

export interface Running {
  origin: string;
  close(): Promise<void>;
}

/** Serves on a free loopback port. */
export async function listen(listener: RequestListener, port = 0): Promise<Running> {
  const server = createServer(listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

/** The blog's msw handlers behind a real socket. */
export async function startBlog(port?: number): Promise<Running> {
  const running = await listen(async (incoming, outgoing) => {
    const response = await toRequest(running.origin, incoming)
      .then((request) => getResponse(handlers, request))
      .catch((error) => problem(400, 'Bad request', String(error)));
    const answer = response ?? problem(404, 'Not found', incoming.url);
    outgoing.writeHead(answer.status, [...answer.headers].flat());
    outgoing.end(Buffer.from(await answer.arrayBuffer()));
  }, port);
  const handlers = blogHandlers(running.origin);
  return running;
}

async function toRequest(origin: string, incoming: IncomingMessage): Promise<Request> {
  const body = await buffer(incoming);
  return new Request(origin + incoming.url, {
    method: incoming.method,
    headers: incoming.headers as Record<string, string>,
    body: body.length > 0 ? new Uint8Array(body) : null,
  });
}
