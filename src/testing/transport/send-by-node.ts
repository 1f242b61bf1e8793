import { type IncomingMessage, type RequestOptions as NodeOptions, request } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setDefault } from '../../http/headers.js';
import { decoded } from './content-encoding.js';

/**
 * One request by `node:http`. The global fetch would hang under fake timers, and a test may have
 * mocked it.
 */
export async function sendByNode(
  server: NodeOptions,
  url: string,
  { method, signal, ...init }: RequestInit,
): Promise<Response> {
  const { pathname, search } = new URL(url);
  const headers = new Headers(init.headers);
  setDefault(headers, 'accept', '*/*');
  const body = await bodyOf(init.body, headers);
  signal?.throwIfAborted();

  return new Promise((resolve, reject) => {
    const outgoing = request({
      ...server,
      method,
      path: pathname + search,
      headers: Object.fromEntries(headers),
    });
    let incoming: IncomingMessage | undefined;
    signal?.addEventListener('abort', () => (incoming ?? outgoing).destroy(signal.reason));
    outgoing.on('error', (cause) =>
      reject(signal?.aborted ? signal.reason : new TypeError('fetch failed', { cause })),
    );
    outgoing.on('response', (message) => {
      incoming = message;
      // `new Response` throws for a status such as 600. The inner promise makes that a rejection.
      resolve(new Promise((done) => done(toResponse(message, method))));
    });
    // A failure of either side is also the request's error.
    if (body instanceof Readable) pipeline(body, outgoing).catch(() => {});
    else outgoing.end(body);
  });
}

async function bodyOf(
  body: RequestInit['body'],
  headers: Headers,
): Promise<Readable | Buffer | undefined> {
  if (body == null) return undefined;
  if (body instanceof ReadableStream) {
    if (!headers.has('content-length')) headers.set('transfer-encoding', 'chunked');
    return Readable.from(body);
  }
  const encoded = new Response(body);
  const type = encoded.headers.get('content-type');
  if (type) setDefault(headers, 'content-type', type);
  const bytes = Buffer.from(await encoded.arrayBuffer());
  headers.set('content-length', String(bytes.length));
  return bytes;
}

function toResponse(message: IncomingMessage, method: string | undefined): Response {
  const { statusCode: status = 200, statusMessage: statusText, headersDistinct } = message;
  const headers = new Headers(
    Object.entries(headersDistinct).flatMap(([name, values = []]) =>
      values.map((value): [string, string] => [name, value]),
    ),
  );
  if (method === 'HEAD' || [204, 205, 304].includes(status)) {
    message.resume();
    return new Response(null, { status, statusText, headers });
  }
  return decoded(new Response(streamOf(message), { status, statusText, headers }));
}

const maxUnreadChunks = 16;

/**
 * The body is taken as it comes, which frees the socket. Only a read that waits keeps the process
 * alive.
 */
function streamOf(message: IncomingMessage): ReadableStream<Uint8Array<ArrayBuffer>> {
  // Once the message is complete, its socket may be serving the next request.
  const socket = () => (message.complete ? undefined : message.socket);
  let isCancelled = false;
  socket()?.unref();
  return new ReadableStream(
    {
      start(controller) {
        message.on('data', (chunk) => {
          if (isCancelled) return;
          socket()?.unref();
          controller.enqueue(chunk);
          if ((controller.desiredSize ?? 0) < -maxUnreadChunks) message.pause();
        });
        message.on('end', () => isCancelled || controller.close());
        message.on('error', (error) => controller.error(error));
      },
      pull() {
        socket()?.ref();
        message.resume();
      },
      cancel() {
        isCancelled = true;
        message.destroy();
      },
    },
    { highWaterMark: 0 },
  );
}
