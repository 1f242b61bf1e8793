import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js';
import ajvFormats from 'ajv-formats';
import { attempt } from '../../util/functions.js';
import type { Fields } from '../../util/objects.js';
import { correctedFormats } from './formats.js';
import { isMultipleOf } from './multiple-of.js';

/** Descriptions have patterns that are valid only with the flag `u`, and some only without it. */
const regExp = Object.assign(
  (pattern: string) => attempt(() => new RegExp(pattern, 'u')) ?? new RegExp(pattern),
  { code: 'regExp' },
);

const ajv = new Ajv2020({
  strict: false,
  logger: false,
  meta: false,
  validateSchema: false,
  code: { regExp },
  allErrors: true,
  verbose: true,
  ownProperties: true,
});
ajvFormats.default(ajv, { keywords: false });
for (const [name, fits] of Object.entries(correctedFormats)) ajv.addFormat(name, fits);
ajv.addKeyword({ keyword: 'neverRead', validate: () => false, errors: false });
ajv.removeKeyword('multipleOf').addKeyword({
  keyword: 'multipleOf',
  type: 'number',
  schemaType: 'number',
  validate: (step: number, value: number) => isMultipleOf(value, step),
  errors: false,
  error: { message: ({ schema }) => `must be multiple of ${schema}` },
});

export function compile(schema: Fields): ValidateFunction {
  const validate = ajv.compile(schema);
  // Ajv would keep every schema that it has compiled, and so every application's.
  ajv.removeSchema(schema);
  return validate;
}
