import { RouteError } from '../errors.js';
import { attempt } from '../util/functions.js';
import { type Fields, fieldsOf, isPlainObject, kindOf, ownValue } from '../util/objects.js';
import type { Page } from './page.js';
import type { Place, Source } from './plan.js';

// Reading the values of a page, whatever they are called.

export function valueAt(body: unknown, path: readonly string[]): unknown {
  const within = (value: unknown, key: string) =>
    ownValue(Array.isArray(value) ? value : fieldsOf(value), key);
  return path.reduce(within, body);
}

/** A copy of a body with another value at a path. */
export function withValueAt(body: unknown, path: readonly string[], value: unknown): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  return { ...fieldsOf(body), [key]: withValueAt(fieldsOf(body)[key], rest, value) };
}

/** The keys of a dotted path. A key may have dots itself, as `@odata.nextLink` does. */
export function keysOf(path: string, body: unknown): string[] {
  const parts = path.split('.');
  for (let count = parts.length; count > 0; count--) {
    const key = parts.slice(0, count).join('.');
    const inner = valueAt(body, [key]);
    if (inner === undefined) continue;
    return count === parts.length ? [key] : [key, ...keysOf(parts.slice(count).join('.'), inner)];
  }
  return parts;
}

export function valueFrom(
  { body, response }: Pick<Page, 'body' | 'response'>,
  source: Source,
): unknown {
  if (typeof source === 'function') return notPromised(source(body, response));
  if (typeof source === 'string') return valueAt(body, keysOf(source, body));
  if (source.header === undefined) return valueAt(body, source.path);
  const text = response.headers.get(source.header) ?? undefined;
  if (source.path.length === 0) return text;
  const json = attempt(() => JSON.parse(text ?? ''));
  return valueAt(json, source.path);
}

function notPromised(value: unknown): unknown {
  if (kindOf(value) !== 'Promise') return value;
  throw new RouteError('A function in paging gave a promise. It must give its value at once.');
}

/** What a message calls the field of a source. */
export function nameOf(source: Source): string {
  if (typeof source === 'function') return 'from';
  if (typeof source === 'string') return source;
  return [source.header ?? [], source.path].flat().join('.');
}

/** Whether a value is a whole number, or the digits of one. */
export function isWhole(value: unknown): boolean {
  return typeof value !== 'object' && /^\d+$/.test(String(value));
}

/** What servers put in the place of a cursor at the end: Twitter 0, Slack an empty text. */
const endMarkers = new Set(['', '0', '-1', 'false', 'null']);

export function isBlank(value: unknown): boolean {
  if (isPlainObject(value)) return !Object.values(value).some(Boolean);
  return value == null || endMarkers.has(String(value));
}

const idKeys = ['id', '_id', 'Id', 'ID', 'uuid', 'gid', 'sid'];

export function idKeyOf(item: Fields): string | undefined {
  return idKeys.find((key) => item[key] != null);
}

export function idOf(item: unknown): unknown {
  const fields = fieldsOf(item);
  const key = idKeyOf(fields);
  return key === undefined || typeof fields[key] === 'object' ? undefined : fields[key];
}

/** Whether a cursor can go in a place just as it came. */
export function canSend(cursor: unknown, place: Place): boolean {
  // JSON.parse rounds a 64-bit number, which would then lead to another page.
  if (typeof cursor === 'number') return Math.abs(cursor) <= Number.MAX_SAFE_INTEGER;
  if (typeof cursor === 'object') return place.in === 'body';
  if (typeof cursor === 'bigint') return place.in !== 'body';
  return typeof cursor === 'string';
}
