import { PathToError } from '../../errors.js';
import { messageOf } from '../../util/text.js';
import { formDataAsBlob } from '../body/multipart.js';
import { announcedSizeOf, withFields } from '../body/read.js';
import { isBlob } from '../body/write.js';
import type { FetchBody, ProgressListener } from '../options.js';
import type { Call, Next, Sent } from '../types.js';
import { inBrowser } from '../urls.js';

const noBytes = new Uint8Array();
/** A body that is in memory is sent in pieces, or it would be one chunk, and at 100% at once. */
const maxChunk = 64 * 1024;

/** Tells `onUploadProgress` of each piece of a body as fetch takes it. Each hop starts at 0. */
export async function uploadProgress(call: Call, next: Next): Promise<Sent> {
  const { request } = call;
  const { body, options } = request;
  const listener = options.onUploadProgress ?? (() => {});
  const headers = new Headers(request.headers);
  const content = body instanceof ReadableStream ? body : await asBlob(body ?? '', headers);
  const total = isBlob(content) ? content.size : Number(headers.get('content-length'));

  // A browser sends a stream only over HTTP/2, if at all, and never with a Content-Length.
  if (inBrowser && isBlob(content)) {
    listener({ percent: 0, transferredBytes: 0, totalBytes: total }, noBytes);
    const sent = await next(call);
    listener({ percent: 1, transferredBytes: total, totalBytes: total }, noBytes);
    return sent;
  }
  if (isBlob(content)) headers.set('content-length', String(total));

  let isOver = false;
  let failure: PathToError | undefined;
  const untilOver: ProgressListener = (progress, chunk) => {
    try {
      if (!isOver) listener(progress, chunk);
    } catch (cause) {
      failure = new PathToError(`onUploadProgress has thrown: ${messageOf(cause)}`, { cause });
      throw failure;
    }
  };
  const watched = watch(isBlob(content) ? content.stream() : content, total, untilOver);
  try {
    const sent = await next({ ...call, request: { ...request, headers, body: watched } });
    // Fetch may go on reading the body of a refused request, beside that of the next attempt.
    isOver = !sent.response.ok;
    return sent;
  } catch (error) {
    isOver = true;
    // Fetch has wrapped the listener's own error as one of the network, which would be retried.
    throw failure ?? error;
  }
}

/** A body with a known size. It gets the Content-Type that fetch would have given it. */
async function asBlob(body: FetchBody, headers: Headers): Promise<Blob> {
  const content = body instanceof FormData ? formDataAsBlob(body) : body;
  const message = new Response(isBlob(content) ? null : content);
  const type = isBlob(content) ? content.type : message.headers.get('content-type');
  if (type && !headers.has('content-type')) headers.set('content-type', type);
  return isBlob(content) ? content : message.blob();
}

/** Tells `onDownloadProgress` of each piece of a successful response's body as the caller reads it. */
export async function downloadProgress(call: Call, next: Next): Promise<Sent> {
  const sent = await next(call);
  const { response } = sent;
  const { body, url, redirected } = response;
  const listener = call.request.options.onDownloadProgress;
  if (!response.ok || !body || !listener) return sent;
  const watched = new Response(watch(body, announcedSizeOf(response), listener), response);
  return { ...sent, response: withFields(watched, { url, redirected }) };
}

/** The same bytes. `total` is 0 if it is not known. The percent is 1 only at the end. */
function watch(
  source: ReadableStream<Uint8Array>,
  total: number,
  listener: ProgressListener,
): ReadableStream<Uint8Array> {
  const reader = source.getReader();
  let transferredBytes = 0;
  let rest: Uint8Array = noBytes;
  /** The piece that was handed on last. It counts once the next one is asked for. */
  let previous: Uint8Array = noBytes;

  function report(isDone: boolean): void {
    transferredBytes += previous.length;
    const part = total > 0 ? Math.min(transferredBytes / total, 1 - Number.EPSILON) : 0;
    const totalBytes = Math.max(total || 0, transferredBytes);
    listener({ percent: isDone ? 1 : part, transferredBytes, totalBytes }, previous);
  }

  async function pull(controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> {
    const { done, value } = rest.length > 0 ? { done: false, value: rest } : await reader.read();
    report(done);
    if (!value) return controller.close();
    // Node's fetch also takes a stream of text.
    const bytes = typeof value === 'string' ? new TextEncoder().encode(value) : value;
    [previous, rest] = [bytes.subarray(0, maxChunk), bytes.subarray(maxChunk)];
    controller.enqueue(previous);
  }

  return new ReadableStream(
    { pull, cancel: (reason) => reader.cancel(reason) },
    { highWaterMark: 0 },
  );
}
