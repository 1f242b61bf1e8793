export type Fields = Record<string, unknown>;

/** Whether a value is an object literal, from this realm or another. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function ownValue(values: object, key: string): unknown {
  return Object.hasOwn(values, key) ? (values as Record<string, unknown>)[key] : undefined;
}

/** The fields of what should be an object. Real descriptions also have `null` and `[]` there. */
export function fieldsOf(value: unknown): Fields {
  return isPlainObject(value) ? value : {};
}

export function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/**
 * What should be text. YAML reads `2.0` and `8080` as numbers, and anything else counts as none.
 */
export function scalarOf(value: unknown): string {
  return typeof value === 'object' || value === undefined ? '' : String(value);
}

/**
 * A copy without the fields that are undefined, so that they override nothing when it is spread.
 */
export function withoutUndefined<Given extends object>(fields: Given): Given {
  return Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined),
  ) as Given;
}

export function mapValues<From, To>(
  fields: Readonly<Record<string, From>>,
  change: (value: From) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, change(value)]));
}

/** A copy without the fields that are empty: undefined, false, `''`, `[]` or `{}`. */
export function compact<Given extends object>(fields: Given): Given {
  const filled: Partial<Given> = {};
  for (const key in fields) {
    const value = fields[key];
    if (!isEmpty(value)) filled[key] = value;
  }
  return filled as Given;
}

function isEmpty(value: unknown): boolean {
  if (!value) return true;
  return typeof value === 'object' && Object.keys(value).length === 0;
}

/**
 * What `Object.prototype.toString` calls a value. Unlike `instanceof`, it knows other libraries'
 * classes.
 */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The key of the method by which Node's `console.log` shows an object. */
export const inspectCustom = Symbol.for('nodejs.util.inspect.custom');
