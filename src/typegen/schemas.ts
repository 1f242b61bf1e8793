import { tagOf } from '../model/discriminator.js';
import {
  alternativesOf,
  componentsOf,
  everyPartOf,
  inheritedFrom,
  isNullable,
  nameOfReference,
  reaches,
  type Schema,
  targetOf,
} from '../model/schema.js';
import {
  type Fields,
  fieldsOf,
  isPlainObject,
  itemsOf,
  ownValue,
  scalarOf,
} from '../util/objects.js';
import { type Direction, formTypeOf, variants } from './directions.js';
import {
  arrayOf,
  block,
  docComment,
  intersection,
  literal,
  propertyName,
  type Type,
  union,
  unknown,
} from './syntax.js';

interface Context {
  direction: Direction;
  resolve: Schema['resolve'];
  depth: number;
  /**
   * The named schema being declared, until a property or an item is entered. Up to there a `$ref`
   * back to it cannot be written by name, since `type Pet = Pet | Cat` is an error.
   */
  owner?: unknown;
  isAlternative?: boolean;
  /** The schemas being inlined to avoid such a cycle. Meeting one again would never end. */
  inherited?: ReadonlySet<unknown>;
  /** The outermost schema around an `allOf`, whose other parts may describe a required field. */
  whole?: Schema | undefined;
}

export interface SchemaTypes {
  typeOf(schema: Schema, direction: Direction): Type;
  /** The declarations of every named schema that has been used. */
  declarations(): string[];
}

const maxDepth = 32;
// An index signature repeats its neighbours' types, so nested maps would double at each level.
const maxRepeatedType = 2000;
const scalars = new Map([
  ['string', 'string'],
  ['integer', 'number'],
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['null', 'null'],
]);

/** Translates JSON Schemas into types. One that a `$ref` points at is declared once, by name. */
export function createSchemaTypes(nameFor: (text: string) => string): SchemaTypes {
  const names = {
    response: new Map<unknown, string>(),
    request: new Map<unknown, string>(),
    form: new Map<unknown, string>(),
  };
  const named: { name: string; schema: Schema; direction: Direction }[] = [];

  function nameOf(schema: Schema, reference: string, wanted: Direction): string {
    const known = names[wanted].get(schema.value);
    if (known) return known;
    const word = nameOfReference(reference).replace(/%\w\w|~\d/g, ' ');
    const variant = wanted === 'response' ? undefined : variants[wanted];
    // `Pet` is declared even where only `PetInput` is used, since users import it.
    let name = variant ? nameOf(schema, reference, variant.of) : nameFor(word);
    const isOwn = !variant || reaches(schema, everyPartOf, variant.differs);
    if (variant && isOwn) name = nameFor(`${word} ${variant.suffix}`);
    if (isOwn) named.push({ name, schema, direction: wanted });
    names[wanted].set(schema.value, name);
    return name;
  }

  function translate(value: unknown, outer: Context): Type {
    if (value === false) return union([]);
    if (!isPlainObject(value) || outer.depth > maxDepth) return unknown;
    const context = {
      ...outer,
      depth: outer.depth + 1,
      whole: outer.whole ?? { value, resolve: outer.resolve },
    };
    const each = (schemas: unknown, isAlternative: boolean) =>
      itemsOf(schemas).map((schema) => translate(schema, { ...context, isAlternative }));
    const choices = [value.oneOf, value.anyOf].map((schemas) =>
      each(schemas, true).map((type, index) =>
        intersection([type, tagType(tagOf(value, itemsOf(schemas)[index], context.resolve))]),
      ),
    );
    const type = intersection([
      referenceType(value, context),
      ownType(value, context),
      requirements(value, context),
      ...each(value.allOf, false),
      ...choices.filter(({ length }) => length > 0).map(union),
    ]);
    const inForm = outer.direction === 'form' ? formTypeOf(value) : undefined;
    const forms =
      inForm === 'Blob' ? [{ text: inForm }] : inForm ? [type, { text: inForm }] : [type];
    return union(isNullable(value) ? [...forms, { text: 'null' }] : forms);
  }

  function referenceType(value: Fields, context: Context): Type {
    const { owner, isAlternative, direction, resolve } = context;
    const target = targetOf({ value, resolve });
    if (!target) return unknown;
    const partsOf = isAlternative ? alternativesOf : componentsOf;
    const isCircular =
      owner !== undefined && reaches(target, partsOf, (schema) => schema === owner);
    if (!isCircular) return { text: nameOf(target, String(value.$ref), direction) };
    if (isAlternative || target.value === owner) return unknown;
    const inherited = context.inherited ?? new Set();
    if (inherited.has(target.value)) return unknown;
    return translate(inheritedFrom(target, [owner]).value, {
      ...context,
      resolve: target.resolve,
      inherited: new Set([...inherited, target.value]),
    });
  }

  /** Makes `a` required in `allOf: [{ properties: { a } }, { required: ['a'] }]`. */
  function requirements(schema: Fields, { whole, direction }: Context): Type {
    const members = itemsOf(schema.required).flatMap((name) => {
      if (!whole || typeof name !== 'string' || Object.hasOwn(fieldsOf(schema.properties), name))
        return [];
      const fieldIn = (part: unknown) => ownValue(fieldsOf(fieldsOf(part).properties), name);
      const has = (test: (field: unknown) => boolean) =>
        reaches(whole, componentsOf, (part) => test(fieldIn(part)));
      const isOneWay = (field: unknown) => isOmitted({ ...whole, value: field }, direction);
      return has((field) => field !== undefined) && !has(isOneWay)
        ? `${propertyName(name)}: {} | null;`
        : [];
    });
    return members.length > 0 ? { text: block(members), kind: 'object' } : unknown;
  }

  function isOmitted(schema: Schema, direction: Direction): boolean {
    const { readOnly, writeOnly } = {
      ...fieldsOf(targetOf(schema)?.value),
      ...fieldsOf(schema.value),
    };
    return Boolean(direction === 'response' ? writeOnly : readOnly);
  }

  /** The type that a schema gives by itself, apart from those that it is composed of. */
  function ownType(schema: Fields, outer: Context): Type {
    const values = 'const' in schema ? [schema.const] : itemsOf(schema.enum);
    if (values.length > 0) return union(values.map(literalType));
    const context = { ...outer, owner: undefined, whole: undefined };
    const implied =
      schema.properties || schema.additionalProperties
        ? 'object'
        : schema.items
          ? 'array'
          : 'unknown';
    return union(
      [schema.type ?? implied].flat().map((type) => {
        if (type === 'object') return objectType(schema, context);
        if (type !== 'array') return { text: scalars.get(scalarOf(type)) ?? 'unknown' };
        const items = [...itemsOf(schema.prefixItems), schema.items ?? []].flat();
        return arrayOf(
          items.length > 0 ? union(items.map((item) => translate(item, context))) : unknown,
          context.direction !== 'response',
        );
      }),
    );
  }

  function objectType(schema: Fields, context: Context): Type {
    const required = new Set(itemsOf(schema.required));
    const fields = Object.entries(fieldsOf(schema.properties)).map(([name, value]) => ({
      name,
      value,
      type: translate(value, context),
      isRequired:
        required.has(name) && !isOmitted({ value, resolve: context.resolve }, context.direction),
    }));
    const members = fields.map(
      ({ name, value, type, isRequired }) =>
        `${commentOn(value)}${propertyName(name)}${isRequired ? '' : '?'}: ${type.text};`,
    );

    const others = [
      schema.additionalProperties,
      ...Object.values(fieldsOf(schema.patternProperties)),
    ].filter(Boolean);
    const isComposed = '$ref' in schema || componentsOf(schema).length > 0;
    if (members.length === 0 && others.length === 0 && isComposed) return unknown;
    if (members.length === 0 || others.length > 0) {
      // A property from `allOf`, or a key that fits no pattern, could be of any type.
      const isKnown =
        members.length === 0 ? others.length > 0 : !isComposed && 'additionalProperties' in schema;
      // TypeScript holds named properties to the index signature too, so it must include theirs.
      const named = fields.flatMap(({ type, isRequired }) => [
        type.text.length > maxRepeatedType ? { text: '{} | null' } : type,
        ...(isRequired ? [] : [{ text: 'undefined' }]),
      ]);
      const type = isKnown
        ? union([...others.map((other) => translate(other, context)), ...named]).text
        : 'unknown';
      // With `unknown`, a body could not be a value whose type is an interface. With `any` it can.
      members.push(
        `[key: string]: ${type === 'unknown' && context.direction !== 'response' ? 'any' : type};`,
      );
    }
    return { text: block(members), kind: 'object' };
  }

  function declarations(): string[] {
    const texts: string[] = [];
    // Translating a schema adds those that it refers to, so this loop reaches them too.
    for (const { name, schema, direction } of named) {
      const { text, kind } = translate(schema.value, {
        direction,
        resolve: schema.resolve,
        depth: 0,
        owner: schema.value,
      });
      const declaration =
        kind === 'object' ? `interface ${name} ${text}` : `type ${name} = ${text};`;
      texts.push(`${commentOn(schema.value)}export ${declaration}`);
    }
    return texts;
  }

  return {
    typeOf: ({ value, resolve }, direction) => translate(value, { direction, resolve, depth: 0 }),
    declarations,
  };
}

function tagType(tag: ReturnType<typeof tagOf>): Type {
  return tag
    ? { text: `{ ${propertyName(tag.name)}: ${tag.tags.map(literal).join(' | ')} }` }
    : unknown;
}

function literalType(value: unknown): Type {
  const isLiteral =
    value === null ||
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    Number.isFinite(value);
  return isLiteral ? { text: literal(value as string) } : unknown;
}

export function commentOn(value: unknown): string {
  const { description, deprecated } = fieldsOf(value);
  return docComment([description], deprecated === true);
}
