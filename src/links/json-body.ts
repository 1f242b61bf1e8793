import { ProtocolError } from '../errors.js';
import { joinChunks, mediaTypeOf, readChunks, textOf } from '../http/body/read.js';
import type { Client } from '../http/types.js';
import { showUrl } from '../http/urls.js';
import { attempt } from '../util/functions.js';
import { isJsonType } from '../util/media-types.js';

const maxLinkedBytes = 32 * 1024 * 1024;

/** Stands for a body that was too large to be read for its links. */
export const tooLarge = Symbol('tooLarge');

/**
 * A response's JSON, read from a copy so that the caller can still read it. Undefined if it is not
 * JSON.
 */
export async function peekJson(
  { settings: { parseJson = JSON.parse } }: Client,
  response: Response,
  signal: AbortSignal,
): Promise<unknown> {
  const type = mediaTypeOf(response);
  // A server that names no type may well send JSON.
  if (type && !isJsonType(type)) return undefined;
  const chunks: Uint8Array[] = [];
  await readChunks(response.clone(), chunks, (size) => size > maxLinkedBytes, signal);
  const bytes = joinChunks(chunks, maxLinkedBytes + 1);
  return bytes.length > maxLinkedBytes
    ? tooLarge
    : attempt(() => parseJson(textOf(response, bytes)));
}

export function tooLargeError(response: Response, advice: string): ProtocolError {
  return new ProtocolError(
    `The body of ${showUrl(response.url)} exceeds the limit of 32 MiB that is read for links. ${advice}`,
  );
}
