import { decodeBytes } from '../../util/encoding.js';
import { essenceOf, isJsonType } from '../../util/media-types.js';
import { rethrowForBody } from '../failure/network-errors.js';
import { withNativeAbort } from '../transport/abort-controller-swap.js';

/** Lets go of a body that nobody will read, which frees its connection. */
export function discard(response: Response): void {
  response.body?.cancel().catch(() => {});
}

const maxDrainedBytes = 1024 * 1024;
const maxDrainTime = 250;

/**
 * Like {@link discard}, but a small body is read to its end. After a cancel, Node's fetch opens a
 * connection that it does not use, and a server that serves one at a time then waits on that.
 */
export async function drain(response: Response): Promise<void> {
  if (!response.body) return;
  const late = withNativeAbort(() => AbortSignal.timeout(maxDrainTime));
  await readChunks(response, [], (size) => size > maxDrainedBytes, late).catch(() => {});
}

/** A response that was made in this process has no URL, which links and errors need. */
export function withUrl(response: Response, url: string): Response {
  return response.url ? response : withFields(response, { url });
}

/** Sets what a Response's constructor cannot, on the response and on its clones. */
export function withFields(
  response: Response,
  fields: Partial<Pick<Response, 'url' | 'redirected' | 'statusText'>>,
): Response {
  const changed = Object.entries(fields).filter(
    ([name, value]) => Reflect.get(response, name) !== value,
  );
  if (changed.length === 0) return response;
  const clone = response.clone.bind(response);
  for (const [name, value] of [...changed, ['clone', () => withFields(clone(), fields)] as const])
    override(response, name, value);
  return response;
}

const readerNames = ['arrayBuffer', 'blob', 'bytes', 'formData', 'json', 'text'] as const;

/** Makes the readers of a response, and of its clones, name its URL if the body breaks off. */
export function explainBrokenBody(response: Response): Response {
  const explain = (error: unknown) => rethrowForBody(response, error);
  for (const name of readerNames) {
    const read: (() => Promise<unknown>) | undefined = response[name];
    if (read) override(response, name, () => read.call(response).catch(explain));
  }
  const { clone } = response;
  override(response, 'clone', () => explainBrokenBody(clone.call(response)));
  return response;
}

/** Gives one response a member of its own, in place of that of its class. */
export function override(response: Response, name: string, value: unknown): void {
  Object.defineProperty(response, name, { value, configurable: true, writable: true });
}

/**
 * Reads a body into `chunks` until it ends, is enough or the signal aborts. What has
 * arrived stays in `chunks` if reading fails.
 */
export async function readChunks(
  response: Response,
  chunks: Uint8Array[],
  isEnough: (size: number) => boolean,
  signal: AbortSignal,
): Promise<void> {
  const reader = response.body?.getReader();
  if (!reader) return;
  const cancel = () => void reader.cancel().catch(() => {});
  signal.addEventListener('abort', cancel);
  try {
    for (let size = 0; !isEnough(size) && !signal.aborted; ) {
      const { done, value } = await reader.read().catch((error) => rethrowForBody(response, error));
      if (done) break;
      chunks.push(value);
      size += value.length;
    }
    signal.throwIfAborted();
  } finally {
    signal.removeEventListener('abort', cancel);
    cancel();
  }
}

/** The chunks as one array of at most `limit` bytes. */
export function joinChunks(chunks: readonly Uint8Array[], limit: number): Uint8Array<ArrayBuffer> {
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  const bytes = new Uint8Array(Math.min(limit, size));
  let offset = 0;
  for (const chunk of chunks) {
    if (offset < bytes.length) bytes.set(chunk.subarray(0, bytes.length - offset), offset);
    offset += chunk.length;
  }
  return bytes;
}

export function mediaTypeOf({ headers }: Response): string {
  return essenceOf(headers.get('content-type') ?? '');
}

const charsetParameter = /;\s*charset\s*=\s*"?([\w.:-]+)/i;

export function charsetOf({ headers }: Response): string | undefined {
  const label = charsetParameter.exec(headers.get('content-type') ?? '')?.[1];
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export function textOf(response: Response, bytes: Uint8Array): string {
  return decodeBytes(bytes, charsetOf(response));
}

const textType = /^text\/|[/+-](?:xml|yaml|javascript|ndjson|urlencoded)$/;

/** A body by its Content-Type: undefined if empty, JSON parsed, text decoded, or else the bytes. */
export function parseBody(
  response: Response,
  bytes: Uint8Array,
  parseJson: (text: string) => unknown,
): unknown {
  if (bytes.length === 0) return undefined;
  const type = mediaTypeOf(response);
  if (isJsonType(type)) return parseJson(textOf(response, bytes));
  return textType.test(type) || charsetOf(response) ? textOf(response, bytes) : bytes;
}

/** A response's media type if it is JSON, which is then what its links are asked for. */
export function jsonTypeOf(response: Response): string | undefined {
  const type = mediaTypeOf(response);
  return isJsonType(type) ? type : undefined;
}

/** How many bytes reading a body gives, or 0 if that is not known. A compressed body's length does not tell. */
export function announcedSizeOf({ headers }: Response): number {
  return headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
}
