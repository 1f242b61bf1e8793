import { RouteError } from '../../errors.js';
import { fetchOptionNames } from '../../options/table.js';
import { withUrl } from '../body/read.js';
import { startCall, toInit } from '../outgoing.js';
import { anySignal, keepAlive } from '../signals.js';
import { noteAnswer, trusts } from '../trust.js';
import type { Call, Next, Outgoing, Sent } from '../types.js';

/** Runs the option `middleware`, which sees the call as a Request and its answer as a Response. */
export function middleware(call: Call, next: Next): Promise<Sent> {
  return call.client.settings.middleware.length === 0 ? next(call) : runMiddleware(call, next);
}

async function runMiddleware({ client, request: outgoing }: Call, next: Next): Promise<Sent> {
  const original = new Request(outgoing.url, toInit(outgoing, outgoing.options.signal ?? null));
  let { journey } = startCall(client, outgoing);
  journey.hasLeft = !trusts(client, outgoing.url.origin);

  async function sendOn(request: Request): Promise<Response> {
    const changed = await fromRequest(request, request === original, outgoing);
    const sent = await next(startCall(client, changed));
    // Middleware may send several requests and answer with any of them. If one has left, all have.
    journey = { ...sent.journey, hasLeft: journey.hasLeft || sent.journey.hasLeft };
    return sent.response;
  }

  async function run(index: number, request: Request): Promise<Response> {
    const wrapper = client.settings.middleware[index];
    if (!wrapper) return sendOn(request);
    const response = await wrapper(request, (changed = request) => run(index + 1, changed));
    if (typeof response?.status === 'number') return withUrl(response, request.url);
    throw new RouteError(`middleware[${index}] gave no Response. It should return next(request).`);
  }

  const response = await run(0, original);
  noteAnswer(client, journey, response);
  return { response, journey };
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
  const own = fetchOptionNames('standard').flatMap((name) =>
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
