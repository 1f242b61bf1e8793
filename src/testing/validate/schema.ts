import type { ErrorObject, ValidateFunction } from 'ajv/dist/2020.js';
import { DescriptionError } from '../../errors.js';
import { isSecretName } from '../../http/urls.js';
import { reachable, type Schema, subschemasOf } from '../../model/schema.js';
import { attempt } from '../../util/functions.js';
import { fieldsOf } from '../../util/objects.js';
import { excerpt, keysOfPointer, messageOf, quote } from '../../util/text.js';
import { compile } from './ajv.js';
import { type SchemaReading, toJsonSchema, type WaivableCheck, waivable } from './json-schema.js';
import type { Mismatch } from './mismatch.js';

/** How a value is held to its schema. */
export interface Checking extends SchemaReading {
  /** What to call the value, such as `body`. */
  label: string;
  /** The check that a mismatch belongs to, unless it is one of `format` or `writeOnly`. */
  check: Mismatch['check'];
}

const checksByKeyword = new Map<string, WaivableCheck>([
  ['format', 'format'],
  ['neverRead', 'writeOnly'],
]);

export function fits(value: unknown, schema: Schema, reading: SchemaReading): boolean {
  return validatorFor(schema, reading)(value);
}

/** Each way in which a value breaks a schema. */
export function mismatchesOf(value: unknown, schema: Schema, checking: Checking): Mismatch[] {
  const errors = errorsOf(value, schema, checking);
  if (errors.length === 0) return [];
  const names = propertyNamesIn(schema);
  return causesAmong(errors, value, schema, checking).map((error) => ({
    check: checksByKeyword.get(error.keyword) ?? checking.check,
    text: describe(error, checking.label),
    kind: kindOf(error, checking.label, names),
    surplus: surplusOf(error),
  }));
}

export function jsonMismatches(text: string, schema: Schema, checking: Checking): Mismatch[] {
  const value = attempt(() => JSON.parse(text));
  if (value !== undefined) return mismatchesOf(value, schema, checking);
  return [{ check: checking.check, text: `${checking.label} must be JSON, but is ${quote(text)}` }];
}

function errorsOf(value: unknown, schema: Schema, reading: SchemaReading): ErrorObject[] {
  const validate = validatorFor(schema, reading);
  if (validate(value)) return [];
  const errors = validate.errors ?? [];
  const telling = errors.filter((error) => !isSummary(error));
  return telling.length > 0 ? telling : errors;
}

/**
 * "Must match a schema in anyOf" only sums up the errors of the alternatives. A `oneOf` that fails
 * because two alternatives pass has no such errors, so it is no summary.
 */
function isSummary({ keyword, params }: ErrorObject): boolean {
  return ['if', 'anyOf', 'oneOf'].includes(keyword) && !params.passingSchemas;
}

/**
 * Where a date or null is described, a malformed date also gets the error "must be null". That one
 * only follows from the first, so it is left out: it would go if `format` were ignored.
 */
function causesAmong(
  errors: ErrorObject[],
  value: unknown,
  schema: Schema,
  reading: SchemaReading,
): ErrorObject[] {
  const ofWaivable = errors.filter(({ keyword }) => checksByKeyword.has(keyword));
  if (ofWaivable.length === 0) return errors;
  return [...errorsOf(value, schema, { ...reading, waived: waivable }), ...ofWaivable];
}

const validators = new WeakMap<object, Map<string, ValidateFunction>>();

function validatorFor(schema: Schema, reading: SchemaReading): ValidateFunction {
  const key = [reading.side, reading.isStrict, reading.isOldDialect, ...reading.waived].join();
  const known = validators.get(Object(schema.value)) ?? new Map<string, ValidateFunction>();
  try {
    const validator = known.get(key) ?? compile(toJsonSchema(schema, reading));
    validators.set(Object(schema.value), known.set(key, validator));
    return validator;
  } catch (cause) {
    throw new DescriptionError(
      `A ${reading.side}'s schema cannot be used for validation: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function propertyNamesIn(schema: Schema): Set<string> {
  const parts = reachable(schema, subschemasOf);
  return new Set(parts.flatMap(({ value }) => Object.keys(fieldsOf(value.properties))));
}

/**
 * Errors are alike if they break one rule at one property. The index in a list, the key in a map and
 * the depth in a tree make no difference.
 */
function kindOf(error: ErrorObject, label: string, names: Set<string>): string {
  const { instancePath, keyword, message, params } = error;
  const path = keysOfPointer(instancePath).map((key) => (names.has(key) ? key : '*'));
  const allowed = params.allowedValues ?? params.allowedValue;
  return JSON.stringify([label, [...new Set(path)], path.at(-1), keyword, message, allowed]);
}

function surplusOf({ params }: ErrorObject): string | undefined {
  return params.additionalProperty ?? params.unevaluatedProperty;
}

function describe(error: ErrorObject, label: string): string {
  const { instancePath, keyword, params, message, data } = error;
  const keys = keysOfPointer(instancePath);
  const placeOf = (...path: string[]) => label + path.map(accessorOf).join('');
  if (keyword === 'required')
    return `${placeOf(...keys, params.missingProperty)} is required, but is missing`;
  if (keyword === 'neverRead') return `${placeOf(...keys)} is writeOnly, but is there`;
  const surplus = surplusOf(error);
  if (surplus !== undefined) return `${placeOf(...keys, surplus)} is not allowed, but is there`;
  const allowed =
    params.allowedValues ?? ('allowedValue' in params ? [params.allowedValue] : undefined);
  const expected = allowed
    ? `must be ${excerpt(allowed.map((value: unknown) => JSON.stringify(value)).join(' or '))}`
    : message;
  const actual =
    isSecretName(keys.at(-1) ?? label) && typeof data === 'string'
      ? 'other text'
      : excerpt(String(JSON.stringify(data)), 100);
  return `${placeOf(...keys)} ${expected}, but is ${actual}`;
}

/** A key as JavaScript would reach it: `[0]`, `.name` or `['first name']`. */
function accessorOf(key: string): string {
  if (/^\d+$/.test(key)) return `[${key}]`;
  return /^\w+$/.test(key) ? `.${key}` : `[${quote(key)}]`;
}
