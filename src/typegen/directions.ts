import { componentsOf } from '../model/schema.js';
import { type Fields, fieldsOf } from '../util/objects.js';

/**
 * Where a value goes. A request need not send what is `readOnly`, and a response does not carry
 * what is `writeOnly`. A form or a param is no JSON, and so can hold a Blob, a Date or a bigint.
 */
export type Direction = 'response' | 'request' | 'form';

/** `Pet` gets a `PetInput` or a `PetForm` only if `differs` holds for a part of it. */
export const variants = {
  request: {
    of: 'response',
    suffix: 'input',
    differs: (part: Fields) => Boolean(part.readOnly || part.writeOnly) || isFreeForm(part),
  },
  form: {
    of: 'request',
    suffix: 'form',
    differs: (part: Fields) => formTypeOf(part) !== undefined,
  },
} as const;

/** Whether an object may hold anything. */
function isFreeForm(schema: Fields): boolean {
  const { additionalProperties: others, properties, type } = schema;
  if (others) return others === true || Object.keys(others).length === 0;
  return (
    [type].flat().includes('object') &&
    Object.keys(fieldsOf(properties)).length === 0 &&
    componentsOf(schema).length === 0
  );
}

/** What a form or a param takes for a schema that JSON could not carry, such as a Blob. */
export function formTypeOf(schema: Fields): string | undefined {
  if (isFile(schema)) return 'Blob';
  if (schema.enum) return undefined;
  const { format } = schema;
  if (format === 'date' || format === 'date-time') return 'Date';
  return format === 'int64' || format === 'uint64' ? 'bigint' : undefined;
}

/** Swagger 2.0 says so by the type, OpenAPI 3.0 by the format, and 3.1 by the media type. */
function isFile({ type, format, contentMediaType, contentEncoding }: Fields): boolean {
  const isRawBytes = contentMediaType === 'application/octet-stream' && !contentEncoding;
  return type === 'file' || format === 'binary' || isRawBytes;
}
