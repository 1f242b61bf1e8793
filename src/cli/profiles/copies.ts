import { drain, withFields } from '../../http/body/read.js';
import type { Call, Next, Sent, Step } from '../../http/types.js';
import type { Copy } from '../store/descriptions.js';

/**
 * The step that asks whether a file has changed since its copy was made, and answers with the copy
 * if it has not. It puts what it downloads into `copies`.
 */
export function usingCopies(copies: Map<string, Copy>) {
  return async (call: Call, next: Next): Promise<Sent> => {
    const { method, url } = call.journey.last;
    if (method !== 'GET' || call.isLogin) return next(call);
    const copy = copies.get(url.href);
    const canCompare = copy && (copy.etag ?? copy.lastModified);
    const sent = await next(canCompare ? unlessUnchanged(call, copy) : call);
    const { response } = sent;

    if (copy && response.status === 304) {
      await drain(response);
      return answeredBy(responseOf(copy), sent);
    }
    if (response.status !== 200 || !response.body) return sent;
    copies.delete(url.href);
    const validator = validatorOf(response);
    const type = response.headers.get('content-type') ?? '';
    const keep = (bytes: Buffer) =>
      copies.set(url.href, { type, ...validator, base64: bytes.toString('base64') });
    return answeredBy(new Response(response.body.pipeThrough(collecting(keep)), response), sent);
  };
}

/** The step that answers from the copies alone, and sends nothing. */
export function usingOnlyCopies(copies: Record<string, Copy>): Step {
  return async ({ journey }) => {
    const url = journey.last.url.href;
    const copy = copies[url];
    const response = copy ? responseOf(copy) : new Response(null, { status: 404 });
    return { response: withFields(response, { url }), journey };
  };
}

function responseOf({ base64, type }: Copy): Response {
  return new Response(Buffer.from(base64, 'base64'), { headers: { 'content-type': type } });
}

function unlessUnchanged(call: Call, { etag, lastModified = '' }: Copy): Call {
  const headers = new Headers(call.request.headers);
  if (etag) headers.set('if-none-match', etag);
  else headers.set('if-modified-since', lastModified);
  // Otherwise fetch adds `no-cache` to such a request, and Express then never answers 304.
  headers.set('cache-control', 'max-age=0');
  return { ...call, request: { ...call.request, headers } };
}

function validatorOf({ headers }: Response): Pick<Copy, 'etag' | 'lastModified'> | undefined {
  const etag = headers.get('etag');
  if (etag) return { etag };
  // A time has whole seconds. A file that is fetched in the second of one change may get another.
  const lastModified = headers.get('last-modified') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return now - Date.parse(lastModified) >= 1000 ? { lastModified } : undefined;
}

function answeredBy(response: Response, sent: Sent): Sent {
  return { ...sent, response: withFields(response, { url: sent.response.url }) };
}

/** Passes bytes on, and gives all of them to `onEnd` if they are read to the end. */
function collecting(onEnd: (bytes: Buffer) => void): TransformStream<Uint8Array, Uint8Array> {
  const chunks: Uint8Array[] = [];
  return new TransformStream({
    transform(chunk, controller) {
      chunks.push(chunk);
      controller.enqueue(chunk);
    },
    flush: () => onEnd(Buffer.concat(chunks)),
  });
}
