import { ProtocolError } from '../../errors.js';
import { clientFor, extendClient } from '../../http/client.js';
import { reasonOf } from '../../http/failure/network-errors.js';
import { prepare } from '../../http/outgoing.js';
import type { Transport } from '../../http/types.js';
import { showUrl, withHttpsForm } from '../../http/urls.js';
import { send } from '../../http/way.js';
import type { TestClientOptions } from '../options.js';
import { evenWithFakeTimers, realTimers } from './fake-timers.js';
import type { Connection } from './loopback.js';

/** A server in another process, which is known only by its URL. */
export interface RunningServer extends Connection {
  url: URL;
}

export const sendByFetch: Transport = (url, init) => evenWithFakeTimers(() => fetch(url, init));

export function runningAt(url: URL): RunningServer {
  const { origin } = url;
  const ownOrigins = withHttpsForm(url);
  return {
    url,
    origin,
    // What is addressed to the production server of the description comes here too.
    send(address, init) {
      const { origin: addressed, pathname, search } = new URL(address);
      return sendByFetch(
        ownOrigins.includes(addressed) ? address : origin + pathname + search,
        init,
      );
    },
  };
}

/** The codes of a connection that could not be made. */
const unreachable = [
  'ECONNREFUSED',
  'ENOTFOUND',
  'EAI_AGAIN',
  'EHOSTUNREACH',
  'ENETUNREACH',
  'UND_ERR_CONNECT_TIMEOUT',
];
/** Some servers stall on a HEAD. They are up all the same, and must not hold up the tests. */
const patience = 2000;

/** Fails once and with the cause, where each test would otherwise fail by itself. */
export async function checkIsUp(
  { url }: RunningServer,
  { dispatcher, signal }: TestClientOptions,
): Promise<void> {
  // `clientFor` takes the credentials out of the URL that it is given.
  const address = new URL(url);
  const runtime = { transport: sendByFetch, timers: realTimers };
  const client = extendClient({ ...clientFor(address), runtime }, { dispatcher, signal });
  const options = { retry: 0, timeout: patience, redirect: 'manual' } as const;
  try {
    await send(client, prepare(client, 'HEAD', address.href, options));
  } catch (error) {
    signal?.throwIfAborted();
    if (!unreachable.includes(Object(error).cause?.code)) return;
    throw new ProtocolError(
      `No server is running at ${showUrl(url.origin)}: ${reasonOf(error)}. testClient() does not start it. Start it first, and wait until it listens.`,
      { cause: error },
    );
  }
}
