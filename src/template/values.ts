import { isPlainObject, ownValue } from '../util/objects.js';
import type { Variable } from './syntax.js';

/** A single value. A Date is written in ISO 8601. */
export type Scalar = string | number | bigint | boolean | Date;

/** What a variable takes. `null`, `undefined` and an empty list or map leave it out. */
export type Value =
  | Scalar
  | null
  | undefined
  | readonly (Scalar | null | undefined)[]
  | ReadonlyMap<string, Scalar | null | undefined>
  | { readonly [key: string]: Scalar | null | undefined };

/** Values by variable name. Any object will do, and only its own properties count. */
export type Values = object;

/** A value reduced to text. */
export type Text = string | string[] | Map<string, string>;

/** Says what is wrong with a value. The caller adds whose value it is. */
export class ValueProblem extends Error {}

export function valueFor(values: Values, { key, name }: Variable): unknown {
  const value = ownValue(values, key);
  return value === undefined && key !== name ? ownValue(values, name) : value;
}

export function scalarText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (typeof value === 'number') {
    if (Number.isFinite(value)) return String(value);
    throw new ValueProblem(`is ${value}`);
  }
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw new ValueProblem('is an invalid Date');
    return value.toISOString();
  }
  const type = typeof value === 'object' ? (value?.constructor?.name ?? 'Object') : typeof value;
  throw new ValueProblem(
    `has a value of type ${type} where a string, number, bigint, boolean or Date is needed`,
  );
}

/** Reduces a value to text, or to undefined where RFC 6570 counts it as undefined. */
export function toText(value: unknown): Text | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value !== 'object') return scalarText(value);
  if (Array.isArray(value)) return listText(value);
  if (value instanceof Map) return mapText(value);
  if (isPlainObject(value)) return mapText(Object.entries(value));
  return scalarText(value);
}

function listText(list: unknown[]): string[] | undefined {
  const items: string[] = [];
  for (const item of list) {
    if (item != null) items.push(scalarText(item));
  }
  return items.length > 0 ? items : undefined;
}

function mapText(entries: Iterable<[unknown, unknown]>): Map<string, string> | undefined {
  const map = new Map<string, string>();
  for (const [key, item] of entries) {
    if (item != null) map.set(scalarText(key), scalarText(item));
  }
  return map.size > 0 ? map : undefined;
}

/** What is wrong with a value, given what encoding it threw. Any other error is rethrown. */
export function problemOf(error: unknown): string {
  if (error instanceof ValueProblem) return error.message;
  if (error instanceof URIError) return 'has a lone surrogate, which UTF-8 cannot encode';
  throw error;
}

/** A variable's share of an expression, already encoded, for what no template can express. */
export class Expanded {
  constructor(readonly text: string) {}
}
