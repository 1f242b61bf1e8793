import { RouteError } from '../../errors.js';
import { withUrl } from '../body/read.js';
import { standardFetchOptions } from '../check-options.js';
import { withHeaderValues } from '../headers.js';
import { toInit } from '../outgoing.js';
import { anySignal, keepAlive, untilAborted } from '../signals.js';
import { noteAnswer, trusts } from '../trust.js';
import type { Client, Hooks, Outgoing, Sent } from '../types.js';
import { sendWithRetries } from './retry.js';

/** Sends a request through the client's middleware, and gives the response whatever its status. */
export function send(client: Client, outgoing: Outgoing, hooks: Hooks = {}): Promise<Sent> {
  const sender = client.middleware.length === 0 ? sendOn : sendThrough;
  const start = async (request: Outgoing) =>
    sender(client, request.lateHeaders.size > 0 ? await withHeaderValues(request) : request, hooks);
  const { options } = outgoing;
  if (!options.signal) return start(outgoing);
  return untilAborted(options.signal, (signal) =>
    start({ ...outgoing, options: { ...options, signal } }),
  );
}

/** Secrets are added beneath middleware, where no logger sees them. Their code loads on first use. */
async function sendOn(client: Client, outgoing: Outgoing, hooks: Hooks): Promise<Sent> {
  const { auth } = client;
  if (!auth || !trusts(client, outgoing.url.origin))
    return sendWithRetries(client, outgoing, hooks);
  return (await import('../auth/authorize.js')).sendAuthorized(client, auth, outgoing, hooks);
}

async function sendThrough(client: Client, outgoing: Outgoing, hooks: Hooks): Promise<Sent> {
  const original = new Request(outgoing.url, toInit(outgoing, outgoing.options.signal ?? null));
  // Middleware may send several requests, and answer with any of their responses or with its own.
  const journey = {
    last: outgoing,
    hasLeft: !trusts(client, outgoing.url.origin),
    wasRedirected: false,
    redirects: [],
  };

  async function run(index: number, request: Request): Promise<Response> {
    const step = client.middleware[index];
    if (!step) {
      const { response, ...its } = await sendOn(
        client,
        await fromRequest(request, request === original, outgoing),
        hooks,
      );
      Object.assign(journey, its, { hasLeft: journey.hasLeft || its.hasLeft });
      return response;
    }
    const response = await step(request, (changed = request) => run(index + 1, changed));
    if (typeof response?.status === 'number') return withUrl(response, request.url);
    throw new RouteError(`middleware[${index}] gave no Response. It should return next(request).`);
  }

  const response = await run(0, original);
  noteAnswer(client, journey, response);
  return { ...journey, response };
}

async function fromRequest(
  request: Request,
  isOriginal: boolean,
  outgoing: Outgoing,
): Promise<Outgoing> {
  const { options } = outgoing;
  if (isOriginal) {
    // A FormData gets a new boundary each time that it is written, which would no longer be the one
    // in the request's Content-Type.
    const isReusable = !(
      outgoing.body instanceof FormData || outgoing.body instanceof ReadableStream
    );
    const body = isReusable ? outgoing.body : await copyBody(request, outgoing);
    return { ...outgoing, headers: new Headers(request.headers), body };
  }
  const signal = anySignal(options.signal, request.signal);
  keepAlive(request.signal, request);
  const own = standardFetchOptions.flatMap((name) =>
    name in request ? [[name, request[name as 'mode']]] : [],
  );
  return {
    ...outgoing,
    method: request.method,
    url: new URL(request.url),
    headers: new Headers(request.headers),
    body: await copyBody(request, outgoing),
    options: { ...options, ...Object.fromEntries(own), signal },
  };
}

/** Leaves the request's own body unread, so that middleware can send it again. */
async function copyBody(request: Request, { body }: Outgoing): Promise<BodyInit | undefined> {
  if (!request.body) return undefined;
  if (request.bodyUsed)
    throw new RouteError('Middleware has read the body of the request. Read request.clone().');
  const copy = request.clone();
  // Bytes keep their Content-Length, which a stream would lose.
  return body instanceof ReadableStream ? (copy.body ?? undefined) : copy.arrayBuffer();
}
