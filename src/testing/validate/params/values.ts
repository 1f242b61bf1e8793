import {
  allOfPartsOf,
  componentsOf,
  isNullable,
  reachable,
  type Schema,
} from '../../../model/schema.js';
import { attempt } from '../../../util/functions.js';
import { type Fields, fieldsOf, itemsOf, ownValue } from '../../../util/objects.js';
import type { SchemaReading } from '../json-schema.js';
import { fits } from '../schema.js';

// A query, a form and a header hold only text, so `5` may stand for a number, a string or a list of
// one. The schema chooses among those, and the one value that results is validated like any JSON.

/** One way to take some text. The type of a `text` is still open, and that of `json` is not. */
export type Shape =
  | { text: string }
  | { json: unknown }
  | { items: Written[] }
  | { fields: [name: string, value: Written][] };

/** All the shapes that some text may have, the likeliest first. */
export type Written = Shape[];

/** The schemas that all apply to one value, once each `oneOf` and `anyOf` has been decided. */
type Variant = (Schema & { value: Fields })[];

/** The value that was written and fits the schemas. If none does, it is the likeliest that was meant. */
export function readBack(written: Written, schemas: Schema[], reading: SchemaReading): unknown {
  const likely: unknown[] = [];
  for (const variant of variantsOf(schemas)) {
    const types = typesIn(variant);
    const values = written.flatMap((shape) => valuesOf(shape, variant, reading));
    // Where no type is named, the text stays as it is.
    const typed = types
      ? values.filter((value) => types.includes(typeOf(value)))
      : values.slice(0, 1);
    for (const value of typed)
      if (schemas.every((schema) => fits(value, schema, reading))) return value;
    likely.push(...typed);
  }
  if (likely.length > 0) return likely[0];
  return written.flatMap((shape) => valuesOf(shape, [], reading))[0];
}

function valuesOf(shape: Shape, variant: Variant, reading: SchemaReading): unknown[] {
  if ('json' in shape) return [shape.json];
  if ('text' in shape) return [shape.text, ...literalOf(shape.text)];
  if ('items' in shape)
    return [shape.items.map((item, index) => readBack(item, itemSchemas(variant, index), reading))];
  const entries = shape.fields.map(([name, field]) => [
    name,
    readBack(field, fieldSchemas(variant, name), reading),
  ]);
  return [Object.fromEntries(entries)];
}

const decimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const literals = new Map([
  ['true', true],
  ['false', false],
  ['', null],
]);

/** What a text stands for if it is no string. */
function literalOf(text: string): unknown[] {
  if (decimal.test(text)) return [Number(text)];
  return literals.has(text) ? [literals.get(text)] : [];
}

/** Choices within choices multiply. */
const maxVariants = 256;

function variantsOf(schemas: Schema[]): Variant[] {
  const variants: Variant[] = [];
  function decide(chosen: Schema[], decided: unknown[]): void {
    if (variants.length >= maxVariants) return;
    const parts = reachable(chosen, allOfPartsOf);
    const open = parts.flatMap(choicesOf).find(({ owner }) => !decided.includes(owner));
    if (!open) variants.push(parts);
    else for (const option of open.options) decide([...chosen, option], [...decided, open.owner]);
  }
  decide(schemas, []);
  return variants;
}

/** The choices that a schema offers. `owner` tells each from all others. */
function choicesOf({ value, resolve }: Variant[number]): { owner: unknown; options: Schema[] }[] {
  const choices = [
    { owner: value.oneOf, options: itemsOf(value.oneOf) },
    { owner: value.anyOf, options: itemsOf(value.anyOf) },
    { owner: value, options: 'if' in value ? [value.then, value.else] : [] },
  ];
  return choices
    .filter(({ options }) => options.length > 0)
    .map(({ owner, options }) => ({
      owner,
      options: options.map((value) => ({ value, resolve })),
    }));
}

function itemSchemas(variant: Variant, index: number): Schema[] {
  return variant.flatMap(({ value, resolve }) => {
    // Before 2020-12, a tuple was a list in `items`.
    const [tuple, others] = Array.isArray(value.items)
      ? [value.items, value.additionalItems]
      : [itemsOf(value.prefixItems), value.items ?? value.unevaluatedItems];
    const item = tuple[index] ?? others;
    return item ? [{ value: item, resolve }] : [];
  });
}

function fieldSchemas(variant: Variant, name: string): Schema[] {
  const schemas = variant.flatMap(({ value, resolve }) => {
    const byPattern = Object.entries(fieldsOf(value.patternProperties))
      .filter(([pattern]) => attempt(() => new RegExp(pattern, 'u').test(name)))
      .map(([, schema]) => schema);
    const own = [ownValue(fieldsOf(value.properties), name), ...byPattern].filter(Boolean);
    const all = own.length > 0 ? own : [value.additionalProperties];
    return all.filter(Boolean).map((value) => ({ value, resolve }));
  });
  if (schemas.length > 0) return schemas;
  return variant.flatMap(({ value: { unevaluatedProperties: value }, resolve }) =>
    value ? [{ value, resolve }] : [],
  );
}

/** The type of a value as JSON Schema names it. An integer counts as a number. */
function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}

/** The types that a schema names, or else those that its other keywords show. */
function typesOf(schema: Fields): string[] {
  const named = [schema.type ?? []]
    .flat()
    .map((type) => (type === 'integer' ? 'number' : `${type}`));
  if (named.length > 0) return named;
  if ('const' in schema) return [typeOf(schema.const)];
  if (Array.isArray(schema.enum)) return schema.enum.map(typeOf);
  if (schema.items || schema.prefixItems) return ['array'];
  const hasFields = schema.properties || schema.additionalProperties || schema.patternProperties;
  return hasFields ? ['object'] : [];
}

/** The types that are worth trying for a variant, or undefined if it shows none. */
function typesIn(variant: Variant): string[] | undefined {
  const types = variant.flatMap(({ value }) => typesOf(value));
  if (types.length === 0) return undefined;
  return variant.some(({ value }) => isNullable(value)) ? [...types, 'null'] : types;
}

function allTypesOf(schema: Schema | undefined): string[] {
  return reachable(schema, componentsOf).flatMap(({ value }) => typesOf(value));
}

export function allowsType(schema: Schema | undefined, type: string): boolean {
  return allTypesOf(schema).includes(type);
}

export function allowsOnlyObjects(schema: Schema | undefined): boolean {
  return allTypesOf(schema).every((type) => type === 'object' || type === 'null');
}
