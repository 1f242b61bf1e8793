import { joinChunks, readChunks } from '../../http/body/read.js';
import type { Search } from '../search.js';

/**
 * Reads a body, but at most one byte more than `limit`, by which the caller can tell that it is too
 * long. `limitFor` may lower the limit once it has seen how the body begins.
 */
export async function download(
  { signal }: Search,
  response: Response,
  limit: number,
  limitFor: (firstChunk: Uint8Array) => number = () => limit,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let wanted: number | undefined;
  const isEnough = (size: number) => {
    wanted ??= chunks[0] && limitFor(chunks[0]);
    return size > Math.min(limit, wanted ?? limit);
  };
  await readChunks(response, chunks, isEnough, signal);
  return joinChunks(chunks, limit + 1);
}
