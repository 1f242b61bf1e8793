import type { Located, References } from '../formats/openapi/references.js';
import { type Fields, fieldsOf, itemsOf } from '../util/objects.js';

export type Schema = Located<unknown>;

/** What a schema's `$ref` points at, or undefined if it has none or that is broken. */
export function targetOf({ value, file }: Schema, references: References): Schema | undefined {
  const { $ref } = fieldsOf(value);
  return typeof $ref === 'string' ? references.lookUp($ref, file) : undefined;
}

export const alternativesOf = ({ oneOf, anyOf }: Fields) => [oneOf, anyOf].flatMap(itemsOf);
export const componentsOf = (schema: Fields) => [
  ...alternativesOf(schema),
  ...itemsOf(schema.allOf),
];
export const everyPartOf = (schema: Fields) => [
  ...componentsOf(schema),
  ...Object.values(fieldsOf(schema.properties)),
  ...[schema.items, schema.prefixItems, schema.additionalProperties].flat(),
];

/** Whether a schema that passes the test can be reached by `$ref`s and by the given parts. */
export function reaches(
  start: Schema,
  partsOf: (schema: Fields) => unknown[],
  test: (schema: unknown) => boolean,
  references: References,
): boolean {
  const seen = new Set<unknown>();
  const pending = [start];
  for (const schema of pending) {
    const { value, file } = schema;
    if (typeof value !== 'object' || seen.has(value)) continue;
    if (test(value)) return true;
    seen.add(value);
    const target = targetOf(schema, references);
    if (target) pending.push(target);
    for (const part of partsOf(fieldsOf(value))) pending.push({ value: part, file });
  }
  return false;
}
