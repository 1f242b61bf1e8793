import { type Fields, fieldsOf, isPlainObject, itemsOf } from '../util/objects.js';

/** A JSON Schema as the description has it, with the way to follow the `$ref`s in its file. */
export interface Schema {
  value: unknown;
  resolve(reference: string): Schema | undefined;
}

/** What a schema's `$ref` points at, or undefined if it has none or that is broken. */
export function targetOf({ value, resolve }: Schema): Schema | undefined {
  const { $ref } = fieldsOf(value);
  return typeof $ref === 'string' ? resolve($ref) : undefined;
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

/** A schema, and then each that can be reached from it by `$ref`s and by the given parts, once. */
export function* reachable(
  start: Schema | undefined,
  partsOf: (schema: Fields) => unknown[],
): Generator<Schema & { value: Fields }> {
  const seen = new Set<unknown>();
  const pending = start ? [start] : [];
  for (const schema of pending) {
    const { value, resolve } = schema;
    if (!isPlainObject(value) || seen.has(value)) continue;
    yield { value, resolve };
    seen.add(value);
    const target = targetOf(schema);
    if (target) pending.push(target);
    for (const part of partsOf(value)) pending.push({ value: part, resolve });
  }
}

export function reaches(
  start: Schema | undefined,
  partsOf: (schema: Fields) => unknown[],
  test: (schema: Fields) => boolean,
): boolean {
  for (const { value } of reachable(start, partsOf)) if (test(value)) return true;
  return false;
}

/** The types that a schema or any of its components names. */
export function typesOf(schema: Schema | undefined): unknown[] {
  return [...reachable(schema, componentsOf)].flatMap(({ value }) => value.type ?? []);
}

/** Whether a value, or each item of a list, has this `format`. */
export function hasFormat(schema: Schema | undefined, format: string): boolean {
  return reaches(
    schema,
    (part) => [...componentsOf(part), part.items],
    (part) => part.format === format,
  );
}

/** The values that a schema allows, if it lists them. */
export function valuesOf(schema: Schema | undefined): unknown[] | undefined {
  for (const { value } of reachable(schema, ({ allOf }) => itemsOf(allOf))) {
    if ('const' in value) return [value.const];
    if (Array.isArray(value.enum)) return value.enum;
  }
  return undefined;
}

/** The properties of an object's schema and of its components. The first of each name counts. */
export function propertiesOf(schema: Schema | undefined): Map<string, Schema> {
  const properties = new Map<string, Schema>();
  for (const { value, resolve } of reachable(schema, componentsOf)) {
    for (const [name, property] of Object.entries(fieldsOf(value.properties))) {
      if (!properties.has(name)) properties.set(name, { value: property, resolve });
    }
  }
  return properties;
}

/** The only value that a schema allows, as text. */
export function constantOf(schema: Schema | undefined): string | undefined {
  const [only, ...others] = valuesOf(schema) ?? [];
  const isScalar = only != null && typeof only !== 'object';
  return isScalar && others.length === 0 ? String(only) : undefined;
}

/** The schema of a list's items. */
export function itemSchemaOf(list: Schema | undefined): Schema | undefined {
  for (const { value, resolve } of reachable(list, componentsOf))
    if (value.items) return { value: value.items, resolve };
  return undefined;
}
