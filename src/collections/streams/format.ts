import { mediaTypeOf } from '../../http/body/read.js';
import { eventStreamType, isStreamType } from '../../util/media-types.js';
import type { PagingOptions } from '../options.js';

/** JSON Lines, a JSON text sequence, server-sent events, or JSON values one after another. */
export type StreamFormat = 'lines' | 'sequence' | 'events' | 'values';

/** Kubernetes marks a watch as `application/json;stream=watch`. */
const watchParameter = /;\s*stream\s*=\s*"?watch\b/i;

/** Undefined if the body is a page. */
export function streamFormatOf(
  response: Response,
  { stream }: PagingOptions,
): StreamFormat | undefined {
  if (typeof stream === 'boolean') return stream ? 'values' : undefined;
  const type = mediaTypeOf(response);
  if (type === eventStreamType) return 'events';
  if (isStreamType(type)) return type.endsWith('json-seq') ? 'sequence' : 'lines';
  return watchParameter.test(response.headers.get('content-type') ?? '') ? 'values' : undefined;
}
