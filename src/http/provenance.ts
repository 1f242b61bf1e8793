import { fieldsOf } from '../util/objects.js';
import { jsonTypeOf } from './body/read.js';

/** Where a response, an item or a link came from: what it is relative to, and whose word it is. */
export interface Provenance {
  url: string;
  /** The JSON type of its response. */
  type: string | undefined;
  /** Whether a stranger wrote it, or chose the page that it stood on. */
  hasLeft: boolean;
  /** For a whole body, the headers that it came with. They say nothing about its parts. */
  headers?: Headers | undefined;
  /** For a part of a body, what it needs of the rest: a context, or JSON:API's `included`. */
  document?: unknown;
}

/** Beside the caller's objects and not on them, so that those stay plain data. */
export const provenances = new WeakMap<object, Provenance>();

export function provenanceOf(response: Response, hasLeft: boolean): Provenance {
  return { url: response.url, type: jsonTypeOf(response), hasLeft, headers: response.headers };
}

/** The provenance of what stands within a body. It keeps no more of the body alive than it needs. */
export function provenanceOfParts({ url, type, hasLeft }: Provenance, body: unknown): Provenance {
  const fields = fieldsOf(body);
  const context = { '@context': fields['@odata.context'] ?? fields['@context'] };
  return { url, type, hasLeft, document: fields.included ? body : context };
}

/** Deep enough for `_embedded.orders[0]`. What lies deeper is seldom a resource, and may be a lot. */
const maxDepth = 3;

/**
 * Notes where parsed data came from, on the parts that the caller may pass as `from`. If a stranger
 * wrote it, that is noted on all its parts, since their links must never pass for trusted.
 */
export function noteOrigin<Data>(data: Data, provenance: Provenance | undefined): Data {
  if (!provenance || !hasParts(data)) return data;
  const ofParts = provenanceOfParts(provenance, data);
  let level: object[] = [data];
  for (let depth = 0; level.length > 0 && (depth < maxDepth || provenance.hasLeft); depth++) {
    const below: object[] = [];
    for (const part of level.flatMap(partsOf)) {
      if (provenances.get(part) === ofParts) continue;
      provenances.set(part, ofParts);
      below.push(part);
    }
    level = below;
  }
  provenances.set(data, provenance);
  // JSON:API wraps a resource in `data`, so the ETag is that resource's.
  const resource = fieldsOf(fieldsOf(data).data);
  if (typeof resource.type === 'string' && 'id' in resource)
    provenances.set(resource, { ...ofParts, headers: provenance.headers });
  return data;
}

/** Notes where an item came from, unless parsing has done so already. */
export function noteIfUnknown(item: unknown, provenance: Provenance): void {
  const isUnknown = typeof item === 'object' && item !== null && !provenances.has(item);
  if (isUnknown) provenances.set(item, provenance);
}

function partsOf(value: object): object[] {
  return Object.values(value).filter(hasParts);
}

function hasParts(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}
