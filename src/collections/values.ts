import { attempt } from '../util/functions.js';
import { fieldsOf, isPlainObject, ownValue } from '../util/objects.js';
import type { Page } from './page.js';
import type { Place, Source } from './plan.js';

// Reading the values of a page, whatever they are called.

export function valueAt(body: unknown, path: readonly string[]): unknown {
  return path.reduce((value, key) => ownValue(fieldsOf(value), key), body);
}

/** A copy of a body with another value at a path. */
export function withValueAt(body: unknown, path: readonly string[], value: unknown): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  return { ...fieldsOf(body), [key]: withValueAt(fieldsOf(body)[key], rest, value) };
}

export function valueFrom({ body, response }: Page, { header, path }: Source): unknown {
  if (header === undefined) return valueAt(body, path);
  const text = response.headers.get(header) ?? undefined;
  if (path.length === 0) return text;
  const json = attempt(() => JSON.parse(text ?? ''));
  return valueAt(json, path);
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

export function idOf(item: unknown): unknown {
  const { id, _id, Id, ID, uuid, gid, sid } = fieldsOf(item);
  const found = id ?? _id ?? Id ?? ID ?? uuid ?? gid ?? sid;
  return typeof found === 'object' ? undefined : found;
}

/** Whether a cursor can go in a place just as it came. */
export function canSend(cursor: unknown, place: Place): boolean {
  // JSON.parse rounds a 64-bit number, which would then lead to another page.
  if (typeof cursor === 'number') return Math.abs(cursor) <= Number.MAX_SAFE_INTEGER;
  if (typeof cursor === 'object') return place.in === 'body';
  if (typeof cursor === 'bigint') return place.in !== 'body';
  return typeof cursor === 'string';
}
