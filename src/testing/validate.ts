import { Ajv2020, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js';
import { DescriptionError, RouteError, ValidationError } from '../errors.js';
import { jsonTypeOf, mediaTypeOf } from '../http/body/read.js';
import type { Client } from '../http/types.js';
import { isSecretName, showUrl } from '../http/urls.js';
import { essentialPathOf } from '../model/address/compile.js';
import { jsonContentOf, type Operation } from '../model/operation.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import type { Schema } from '../model/schema.js';
import { attempt } from '../util/functions.js';
import { essenceOf } from '../util/media-types.js';
import { excerpt, keysOfPointer, messageOf, quote } from '../util/text.js';
import { toJsonSchema } from './json-schema.js';

const maxProblems = 5;

/** Makes the check for `validate: true`. */
export function createValidator(templates: ResourceTemplates): NonNullable<Client['validate']> {
  if (
    !templates.all().some(({ operations }) => operations.some(({ documentation }) => documentation))
  ) {
    throw new RouteError(
      'validate needs the schemas of an OpenAPI or Swagger description, and the application serves none. Pass it as description, or its path as descriptionUrl.',
    );
  }
  return async ({ method, operation }, response) => {
    // After a redirect, the response is another operation's.
    const isChecked =
      method !== 'HEAD' && response.body && !response.redirected && jsonTypeOf(response);
    const schema = isChecked && schemaFor(operation, response);
    if (!schema) return;
    const problems = problemsIn(await response.clone().text(), schema);
    if (problems.length === 0) return;
    const name = nameOf(operation, templates);
    const more = problems.length > maxProblems ? [`and ${problems.length - maxProblems} more`] : [];
    throw new ValidationError(
      [
        `${method} ${showUrl(response.url)} answered ${response.status} with a body that breaks the schema of ${name}:`,
        ...problems.slice(0, maxProblems),
        ...more,
      ].join('\n  '),
    );
  };
}

function nameOf(operation: Operation | undefined, templates: ResourceTemplates): string {
  const template = templates
    .all()
    .find(({ operations }) => operations.includes(operation as Operation));
  const path = template && essentialPathOf(template.address.path);
  return excerpt(`${operation?.method} ${path}${operation?.id ? ` (${operation.id})` : ''}`);
}

function schemaFor(operation: Operation | undefined, response: Response): Schema | undefined {
  const responses = operation?.documentation?.().responses ?? [];
  const [described] = [
    String(response.status),
    `${String(response.status)[0]}XX`,
    'DEFAULT',
  ].flatMap((key) => responses.filter(({ status }) => status.toUpperCase() === key));
  const content =
    described?.content.find(({ type }) => essenceOf(type) === mediaTypeOf(response)) ??
    jsonContentOf(described?.content);
  return content?.schema;
}

/**
 * Descriptions have patterns that are valid only with the flag `u`, only without it, or only in
 * another language.
 */
const regExp = Object.assign(
  (pattern: string) =>
    attempt(() => new RegExp(pattern, 'u')) ?? attempt(() => new RegExp(pattern)) ?? /(?:)/,
  { code: 'regExp' },
);
const ajv = new Ajv2020({
  strict: false,
  allErrors: true,
  verbose: true,
  meta: false,
  validateSchema: false,
  multipleOfPrecision: 8,
  code: { regExp },
});
const validators = new WeakMap<object, ValidateFunction>();

function validatorFor(schema: Schema): ValidateFunction {
  try {
    const validator = validators.get(Object(schema.value)) ?? ajv.compile(toJsonSchema(schema));
    validators.set(Object(schema.value), validator);
    return validator;
  } catch (cause) {
    throw new DescriptionError(
      `A response's schema cannot be used for validation: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function problemsIn(text: string, schema: Schema): string[] {
  const body = attempt(() => JSON.parse(text));
  if (body === undefined) return [`body must be JSON, but is ${quote(text)}`];
  const validate = validatorFor(schema);
  if (validate(body)) return [];
  const errors = validate.errors ?? [];
  // These only sum up the errors within them.
  const telling = errors.filter(
    ({ keyword, params }) => !/^(?:if|anyOf|oneOf)$/.test(keyword) || params.passingSchemas,
  );
  return [...new Set((telling.length > 0 ? telling : errors).map(describe))];
}

function describe({ instancePath, keyword, params, message, data }: ErrorObject): string {
  const keys = keysOfPointer(instancePath);
  const placeOf = (...path: string[]) =>
    `body${path.map((key) => (/^\d+$/.test(key) ? `[${key}]` : /^\w+$/.test(key) ? `.${key}` : `[${quote(key)}]`)).join('')}`;
  if (keyword === 'required')
    return `${placeOf(...keys, params.missingProperty)} is required, but is missing`;
  const surplus = params.additionalProperty ?? params.unevaluatedProperty;
  if (surplus !== undefined) return `${placeOf(...keys, surplus)} is not allowed, but is there`;
  const allowed =
    params.allowedValues ?? ('allowedValue' in params ? [params.allowedValue] : undefined);
  const expected = allowed
    ? `must be ${excerpt(allowed.map((value: unknown) => JSON.stringify(value)).join(' or '))}`
    : message;
  const actual =
    isSecretName(keys.at(-1) ?? '') && typeof data === 'string'
      ? 'other text'
      : excerpt(JSON.stringify(data), 100);
  return `${placeOf(...keys)} ${expected}, but is ${actual}`;
}
