import { Duplex } from 'node:stream';
import zlib from 'node:zlib';

// As in fetch, a body that is empty or ends early gives what there is.
const lenient = { finishFlush: zlib.constants.Z_SYNC_FLUSH };
const decoders = new Map<string, (() => Duplex) | undefined>([
  ['gzip', () => zlib.createUnzip(lenient)],
  ['x-gzip', () => zlib.createUnzip(lenient)],
  ['deflate', () => zlib.createUnzip(lenient)],
  ['br', () => zlib.createBrotliDecompress({ finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH })],
  // Since Node 22.15.
  ['zstd', Reflect.get(zlib, 'createZstdDecompress')],
]);

/** A response with its Content-Encoding undone, as fetch would give it. */
export function decoded(response: Response): Response {
  // A response with a URL has come from a fetch of the application's own, which has decoded it.
  if (!response.body || response.url) return response;
  const header = response.headers.get('content-encoding') ?? '';
  const codings = header.toLowerCase().match(/[\w-]+/g) ?? [];
  const steps = codings.reverse().flatMap((coding) => decoders.get(coding) ?? []);
  const hasUnknownCoding = steps.length < codings.length;
  if (codings.length === 0 || hasUnknownCoding) return response;
  const body = steps.reduce<ReadableStream>(
    (stream, create) => stream.pipeThrough(Duplex.toWeb(create()) as ReadableWritablePair),
    response.body,
  );
  return new Response(body, response);
}
