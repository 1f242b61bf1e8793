import { joinChunks, readChunks } from '../../http/body/read.js';
import type { Search } from '../search.js';

/** The body, or one byte more of it than the limit allows, or its start if that is unwanted. */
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
