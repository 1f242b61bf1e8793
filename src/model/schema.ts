import { type Fields, fieldsOf, isPlainObject, itemsOf } from '../util/objects.js';

/** A JSON Schema as the description has it, with the way to follow the `$ref`s in its file. */
export interface Schema {
  value: unknown;
  /** `holder` is the schema that has the `$ref`, since an `$id` above it may change its meaning. */
  resolve(reference: string, holder?: unknown): Schema | undefined;
}

/** What a schema's `$ref` points at, or undefined if it has none or that is broken. */
export function targetOf({ value, resolve }: Schema): Schema | undefined {
  const { $ref } = fieldsOf(value);
  return typeof $ref === 'string' ? resolve($ref, value) : undefined;
}

export const alternativesOf = ({ oneOf, anyOf }: Fields) => [oneOf, anyOf].flatMap(itemsOf);
export const allOfPartsOf = ({ allOf }: Fields) => itemsOf(allOf);
export const componentsOf = (schema: Fields) => [
  ...alternativesOf(schema),
  ...allOfPartsOf(schema),
];
const componentsAndItemsOf = (schema: Fields) => componentsOf(schema).concat(schema.items);
export const everyPartOf = (schema: Fields) => [
  ...componentsOf(schema),
  ...Object.values(fieldsOf(schema.properties)),
  ...[schema.items, schema.prefixItems, schema.additionalProperties].flat(),
];

/** The keywords that hold other schemas: one or a list of them, or several by name. */
export const subschemaKeywords = {
  direct: [
    'allOf',
    'anyOf',
    'oneOf',
    'not',
    'if',
    'then',
    'else',
    'items',
    'prefixItems',
    'contains',
    'additionalItems',
    'additionalProperties',
    'propertyNames',
    'unevaluatedItems',
    'unevaluatedProperties',
  ],
  named: ['properties', 'patternProperties', 'dependentSchemas', 'dependencies'],
};

export const subschemasOf = (schema: Fields) => [
  ...subschemaKeywords.direct.flatMap((keyword) => schema[keyword]),
  ...subschemaKeywords.named.flatMap((keyword) => Object.values(fieldsOf(schema[keyword]))),
];

/** Some schemas, and then each that can be reached by `$ref`s and by the given parts, once. */
export function reachable(
  start: Schema | undefined | (Schema | undefined)[],
  partsOf: (schema: Fields) => unknown[],
): ObjectSchema[] {
  const found = new Map<unknown, ObjectSchema>();
  const add = (schema: Schema | undefined) => {
    if (isPlainObject(schema?.value) && !found.has(schema.value))
      found.set(schema.value, schema as ObjectSchema);
  };
  [start].flat().forEach(add);
  // The map grows as it is read.
  found.forEach((schema) => {
    add(targetOf(schema));
    for (const value of partsOf(schema.value)) add({ value, resolve: schema.resolve });
  });
  return [...found.values()];
}

type ObjectSchema = Schema & { value: Fields };

export function reaches(
  start: Schema | undefined,
  partsOf: (schema: Fields) => unknown[],
  test: (schema: Fields) => boolean,
): boolean {
  return reachable(start, partsOf).some(({ value }) => test(value));
}

/** The types that a schema or any of its components names. */
export function typesOf(schema: Schema | undefined): unknown[] {
  return reachable(schema, componentsOf).flatMap(({ value }) => value.type ?? []);
}

/** The formats that a value, or each item of a list, may have. */
export function formatsOf(schema: Schema | undefined): unknown[] {
  return reachable(schema, componentsAndItemsOf).map(({ value }) => value.format);
}

/** The values that a schema allows, if it lists them. */
export function valuesOf(schema: Schema | undefined): unknown[] | undefined {
  for (const { value } of reachable(schema, allOfPartsOf)) {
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
  for (const { value, resolve } of reachable(list, componentsOf)) {
    if (value.items) return { value: value.items, resolve };
  }
  return undefined;
}

/** What follows the name in a `$ref` to a whole file: the `.yaml#` of `./Pet.yaml#`. */
const fileEnding = /(?:\.(?:ya?ml|json))?#?$/i;

/** The name of what a `$ref` points at: `Pet` for `#/components/schemas/Pet` and `./Pet.yaml`. */
export function nameOfReference(reference: string): string {
  const hasPointer = /#./.test(reference);
  const path = hasPointer ? reference : reference.replace(fileEnding, '');
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Whether a schema takes null beside its type, by OpenAPI 3.0's keyword or Swagger's extension. */
export function isNullable(schema: Fields): boolean {
  return schema.nullable === true || schema['x-nullable'] === true;
}

/**
 * What a schema passes on to the `heirs` that have it in their `allOf`. Say that Cat is `allOf`
 * Pet, and Pet is `oneOf` Cat and Dog. Cat then inherits Pet without that `oneOf`, since a Cat
 * cannot be a Dog.
 */
export function inheritedFrom(parent: Schema, heirs: readonly unknown[]): Schema {
  const isChosen = (value: unknown) =>
    reaches({ ...parent, value }, alternativesOf, (part) => heirs.includes(part));
  const { oneOf, anyOf, ...common } = fieldsOf(parent.value);
  const choices = Object.entries({ oneOf, anyOf }).filter(([, alternatives]) => alternatives);
  const open = choices.filter(([, alternatives]) => !itemsOf(alternatives).some(isChosen));
  if (open.length === choices.length) return parent;
  return { ...parent, value: { ...common, ...Object.fromEntries(open) } };
}
