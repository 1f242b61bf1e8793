import { ProtocolError, TimeoutError } from '../../errors.js';
import { fieldsOf } from '../../util/objects.js';
import { drain, parseBody } from '../body/read.js';
import { isExpected } from '../failure/status.js';
import { startCall } from '../outgoing.js';
import { waitAskedBy } from '../rate-limit.js';
import { isCallersSignal, withDeadline } from '../signals.js';
import { afterLink, withoutKeys } from '../trust.js';
import type { Call, Client, Next, Outgoing, Sent } from '../types.js';
import { showUrl } from '../urls.js';
import {
  addressAt,
  addressIn,
  checkNotRunning,
  hasSucceeded,
  type Monitor,
  monitorIn,
} from './monitor.js';

const maxWait = 10 * 60_000;
const minDelay = 100;
const maxDelay = 5000;
/** A timer fires at once for anything longer. */
const maxTimer = 2 ** 31 - 1;

/** Turns a 202 into the final response, by asking its monitor until the operation is done. */
export async function wait(call: Call, next: Next): Promise<Sent> {
  const { client, request } = call;
  const { expectedStatus, signal } = request.options;
  if (isExpected(202, expectedStatus)) return next(call);
  // `expectedStatus` is about the final response, so the steps below must not take a 202 for a failure.
  const options = {
    ...request.options,
    expectedStatus: expectedStatus && [202, expectedStatus].flat(),
  };
  const first = await next({ ...call, request: { ...request, options } });
  const monitor = await firstMonitor(client, first);
  if (!monitor) return first;

  const after = isCallersSignal(signal) ? false : maxWait;
  const error = () =>
    new TimeoutError(
      `${request.method} ${showUrl(request.url)} was not done within the limit of 10 minutes (wait), and may still be running. ` +
        `Its monitor is ${showUrl(monitor.url)}. To wait longer, pass a signal.`,
    );
  return withDeadline({ after, error, signal, timers: client.runtime.timers }, (inTime) =>
    poll(first, monitor, createAsker(call, first, inTime, next)),
  );
}

/** Undefined if the first answer is the final one. */
async function firstMonitor(
  client: Client,
  { response, journey }: Sent,
): Promise<Monitor | undefined> {
  if (!response.ok) return undefined;
  const { method, url, options } = journey.last;
  // Azure answers a PUT with 200 or 201, though the resource is not ready.
  const isStarted = response.status === 202 || (method !== 'GET' && monitorIn(response)?.hasStatus);
  const { wait: isDone } = options;
  const isPending =
    isStarted || (typeof isDone === 'function' && !(await isDone(await bodyOf(client, response))));
  if (!isPending) return undefined;

  const monitor = monitorIn(response) ?? (method === 'GET' ? { url, hasStatus: false } : undefined);
  if (monitor) return monitor;
  drain(response);
  throw new ProtocolError(
    `${method} ${showUrl(url)} answered ${response.status} and is not done, but has no Operation-Location, Location or Content-Location to ask. It is not sent again, since it has been accepted.`,
  );
}

/** Sends the GETs of one wait. */
interface Asker {
  client: Client;
  signal: AbortSignal;
  get(url: URL): Promise<Sent>;
}

/** These are about the write, and would mislead the server about a GET. */
const headerOfWrite = /^(?:content-|if-|idempotency-key$|prefer$)/;

/** An address that a server has named is a link, and has a link's trust. */
function createAsker(
  { client: home, request, order }: Call,
  first: Sent,
  signal: AbortSignal,
  next: Next,
): Asker {
  let client = afterLink(home, first.journey.hasLeft);
  const isOwnHeader = ([name]: readonly [string, unknown]) =>
    request.method === 'GET' || !headerOfWrite.test(name);
  const { security, credentials } = request.operation ?? {};
  const asking: Outgoing = {
    ...request,
    method: 'GET',
    headers: new Headers([...request.headers].filter(isOwnHeader)),
    lateHeaders: new Map([...request.lateHeaders].filter(isOwnHeader)),
    body: undefined,
    operation: security && { method: 'GET', security, credentials },
    options: { ...request.options, signal, expectedStatus: undefined, throwHttpErrors: true },
  };

  async function get(address: URL): Promise<Sent> {
    const url = new URL(withoutKeys(home, address.href));
    const sent = await next({ ...startCall(client, { ...asking, url }), order });
    client = afterLink(client, sent.journey.hasLeft);
    return { ...sent, answers: { ...asking, url, options: request.options } };
  }

  return { client: home, signal, get };
}

async function poll(first: Sent, start: Monitor, asker: Asker): Promise<Sent> {
  let monitor = start;
  let sent = first;
  for (let count = 0; ; count++) {
    drain(sent.response);
    const backoff = Math.min(2 * minDelay * 1.5 ** count, maxDelay);
    await sleep(Math.max(waitAskedBy(sent.response) ?? backoff, minDelay), asker);
    sent = await asker.get(monitor.url);
    // FHIR has a server answer 429 to a client that asks too often.
    if (sent.response.status === 429) continue;
    if (sent.response.status === 202) {
      monitor = monitor.hasStatus ? monitor : (monitorIn(sent.response) ?? monitor);
      continue;
    }
    const result = await resultOf(first, sent, monitor, asker);
    if (result) return result;
  }
}

/** The final response, if an answer of the monitor shows that the operation is done. */
async function resultOf(
  first: Sent,
  sent: Sent,
  monitor: Monitor,
  asker: Asker,
): Promise<Sent | undefined> {
  const { response, journey } = sent;
  const { wait: isDone } = journey.last.options;
  // A 303 leads from the monitor to the result itself.
  const isResult = journey.redirects.some((redirect) => redirect.response.status === 303);
  const isJudgedByBody = monitor.hasStatus || typeof isDone === 'function';
  if (!response.ok || isResult || !isJudgedByBody) return sent;

  const body = await bodyOf(asker.client, response);
  const byStatus = monitor.hasStatus ? hasSucceeded(asker.client, response, body) : undefined;
  if (byStatus === undefined && typeof isDone !== 'function') checkNotRunning(response, body);
  const isOver = byStatus ?? (typeof isDone === 'function' ? await isDone(body) : true);
  if (!isOver) return undefined;

  const address = byStatus ? resultAddress(first, response, body, monitor) : undefined;
  if (!address) return sent;
  drain(response);
  return asker.get(address);
}

/** Where Azure has the result of an operation. Undefined if the monitor's own answer is all there is. */
function resultAddress(
  first: Sent,
  last: Response,
  body: unknown,
  monitor: Monitor,
): URL | undefined {
  const { method, url } = first.journey.last;
  if (method === 'DELETE') return undefined;
  const { resourceLocation } = fieldsOf(body);
  if (typeof resourceLocation === 'string' && resourceLocation)
    return addressAt(last, resourceLocation);
  const isOfResource = method === 'PUT' || method === 'PATCH';
  const address =
    addressIn(last, 'resource-location') ??
    (isOfResource ? url : addressIn(first.response, 'location'));
  return address?.href === monitor.url.href ? undefined : address;
}

/** Reads a copy, since the response may be the one that the caller gets. */
async function bodyOf({ settings }: Client, response: Response): Promise<unknown> {
  const bytes = new Uint8Array(await response.clone().arrayBuffer());
  return parseBody(response, bytes, settings.parseJson ?? JSON.parse);
}

function sleep(duration: number, { client, signal }: Asker): Promise<void> {
  const { timers = globalThis } = client.runtime;
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    function abort(): void {
      timers.clearTimeout(timer);
      reject(signal.reason);
    }
    const timer = timers.setTimeout(
      () => {
        signal.removeEventListener('abort', abort);
        resolve();
      },
      Math.min(duration, maxTimer),
    );
    signal.addEventListener('abort', abort);
  });
}
