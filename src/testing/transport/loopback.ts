import { once } from 'node:events';
import { Agent, createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { keepAlive } from '../../http/signals.js';
import type { Transport } from '../../http/types.js';
import { kindOf } from '../../util/objects.js';
import { messageOf } from '../../util/text.js';
import { evenWithFakeTimers } from './fake-timers.js';
import { sendByNode } from './send-by-node.js';

/** The way to reach an application. */
export interface Connection {
  origin: string;
  send: Transport;
}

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

const closer = new FinalizationRegistry<() => void>((close) => close());

/**
 * A listening server is never collected. So it knows the application only weakly, and is closed
 * once the test has let go of that and of its clients.
 */
async function listen(listener: RequestListener): Promise<Connection> {
  const { port, agent, close } = await serve(new WeakRef(listener));
  closer.register(listener, close);
  const send: Transport = (url, init) =>
    evenWithFakeTimers(() => sendByNode({ agent, host: '127.0.0.1', port }, url, init));
  keepAlive(send, listener);
  return { origin: `http://127.0.0.1:${port}`, send };
}

async function serve(listener: WeakRef<RequestListener>) {
  const server = createServer(async (request, response) => {
    try {
      const result: unknown = await listener.deref()?.(request, response);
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
  return { port, agent, close: () => void server.close() };
}
