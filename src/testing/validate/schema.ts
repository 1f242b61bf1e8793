import { Ajv2020, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js';
import formats from 'ajv-formats';
import { DescriptionError } from '../../errors.js';
import { isSecretName } from '../../http/urls.js';
import type { Schema } from '../../model/schema.js';
import { attempt } from '../../util/functions.js';
import { excerpt, keysOfPointer, messageOf, quote } from '../../util/text.js';
import { type SchemaReading, toJsonSchema } from './json-schema.js';

/** Descriptions have patterns that are valid only with the flag `u`, and some only without it. */
const regExp = Object.assign(
  (pattern: string) => attempt(() => new RegExp(pattern, 'u')) ?? new RegExp(pattern),
  { code: 'regExp' },
);

function createAjv(coerceTypes: 'array' | false): Ajv2020 {
  const ajv = new Ajv2020({
    strict: false,
    logger: false,
    meta: false,
    validateSchema: false,
    code: { regExp },
    allErrors: true,
    verbose: true,
    ownProperties: true,
    multipleOfPrecision: 8,
    coerceTypes,
  });
  formats.default(ajv, { keywords: false });
  return ajv.addKeyword({ keyword: 'neverRead', validate: () => false, errors: false }) as Ajv2020;
}

const ajvs = { json: createAjv(false), text: createAjv('array') };
const validators = new WeakMap<object, Map<string, ValidateFunction>>();

export interface Check extends SchemaReading {
  /** What to call the value, such as `body`. */
  label: string;
  /** In `text`, as a query and a form are, `'1'` may stand for a number. */
  syntax: keyof typeof ajvs;
}

/** Each way in which a value breaks a schema, in words. */
export function mismatchesOf(value: unknown, schema: Schema, check: Check): string[] {
  const validate = validatorFor(schema, check);
  if (validate(value)) return [];
  const errors = validate.errors ?? [];
  const telling = errors.filter((error) => !isSummary(error));
  const shown = telling.length > 0 ? telling : errors;
  return [...new Set(shown.map((error) => describe(error, check.label)))];
}

/**
 * "Must match a schema in anyOf" only sums up the errors of the alternatives. A `oneOf` that fails
 * because two alternatives pass has no such errors, so it is no summary.
 */
function isSummary({ keyword, params }: ErrorObject): boolean {
  return ['if', 'anyOf', 'oneOf'].includes(keyword) && !params.passingSchemas;
}

export function jsonMismatches(
  text: string,
  schema: Schema,
  check: Omit<Check, 'syntax'>,
): string[] {
  const value = attempt(() => JSON.parse(text));
  if (value === undefined) return [`${check.label} must be JSON, but is ${quote(text)}`];
  return mismatchesOf(value, schema, { ...check, syntax: 'json' });
}

function validatorFor(schema: Schema, check: Check): ValidateFunction {
  const key = [check.side, check.isStrict, check.isOldDialect, check.syntax].join();
  const known = validators.get(Object(schema.value)) ?? new Map<string, ValidateFunction>();
  try {
    const ajv = ajvs[check.syntax];
    const validator = known.get(key) ?? ajv.compile(toJsonSchema(schema, check));
    // Ajv would keep every schema that it has compiled, and so every application's.
    ajv.removeSchema(validator.schema as object);
    validators.set(Object(schema.value), known.set(key, validator));
    return validator;
  } catch (cause) {
    throw new DescriptionError(
      `A ${check.side}'s schema cannot be used for validation: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function describe(
  { instancePath, keyword, params, message, data }: ErrorObject,
  label: string,
): string {
  const keys = keysOfPointer(instancePath);
  const placeOf = (...path: string[]) => label + path.map(accessorOf).join('');
  if (keyword === 'required')
    return `${placeOf(...keys, params.missingProperty)} is required, but is missing`;
  if (keyword === 'neverRead') return `${placeOf(...keys)} is writeOnly, but is there`;
  const surplus = params.additionalProperty ?? params.unevaluatedProperty;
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
