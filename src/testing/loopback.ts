import { once } from 'node:events';
import { Agent, createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { kindOf } from '../util/objects.js';
import { messageOf } from '../util/text.js';
import { evenWithFakeTimers } from './fake-timers.js';
import { sendByNode } from './send-by-node.js';
import type { Target } from './target.js';

type Connection = Pick<Target, 'origin' | 'send'>;

const connections = new WeakMap<object, Promise<Connection>>();

/**
 * Serves an application on a free loopback port, once. Neither the server nor its sockets keep the
 * process alive.
 */
export function onLoopback(app: object, listener: RequestListener): Promise<Connection> {
  const connection = connections.get(app) ?? listen(listener);
  connections.set(app, connection);
  return connection;
}

async function listen(listener: RequestListener): Promise<Connection> {
  const server = createServer(async (request, response) => {
    try {
      const result: unknown = await listener(request, response);
      // A fetch handler that takes no parameters looks like any other function.
      if (kindOf(result) !== 'Response' || response.headersSent) return;
      const { status, headers } = result as Response;
      response
        .writeHead(status, [...headers].flat())
        .end(Buffer.from(await (result as Response).arrayBuffer()));
    } catch (error) {
      if (response.headersSent) response.destroy();
      else
        response
          .writeHead(500, { 'content-type': 'text/plain' })
          .end(`The handler threw: ${messageOf(error)}`);
    }
  });
  // Only the client closes an idle socket, so that no request meets one that is closing.
  server.keepAliveTimeout = 0;
  server.on('connection', (socket) => socket.unref());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.unref().address() as AddressInfo;
  const agent = new Agent({ keepAlive: true, timeout: 5000 });
  return {
    origin: `http://127.0.0.1:${port}`,
    send: (url, init) =>
      evenWithFakeTimers(() => sendByNode({ agent, host: '127.0.0.1', port }, url, init)),
  };
}
