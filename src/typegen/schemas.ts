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
  literalUnion,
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
    const declare = (text: string) => {
      const name = nameFor(text);
      named.push({ name, schema, direction: wanted });
      return name;
    };
    let name: string;
    if (wanted === 'response') {
      name = declare(word);
    } else {
      const variant = variants[wanted];
      // `Pet` is declared even where only `PetInput` is used, since users import it.
      const original = nameOf(schema, reference, variant.of);
      const differs = reaches(schema, everyPartOf, variant.differs);
      name = differs ? declare(`${word} ${variant.suffix}`) : original;
    }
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
    const choices = [value.oneOf, value.anyOf].map((alternatives) =>
      choiceType(value, itemsOf(alternatives), context),
    );
    const type = intersection([
      referenceType(value, context),
      ownType(value, context),
      requirements(value, context),
      ...itemsOf(value.allOf).map((part) => translate(part, { ...context, isAlternative: false })),
      ...choices,
    ]);
    const types = outer.direction === 'form' ? typesInForm(value, type) : [type];
    return union(isNullable(value) ? [...types, { text: 'null' }] : types);
  }

  /** A `oneOf` or an `anyOf`. Each alternative has its tag, if the schema has a discriminator. */
  function choiceType(schema: Fields, alternatives: readonly unknown[], context: Context): Type {
    if (alternatives.length === 0) return unknown;
    return union(
      alternatives.map((alternative) =>
        intersection([
          translate(alternative, { ...context, isAlternative: true }),
          tagType(tagOf(schema, alternative, context.resolve)),
        ]),
      ),
    );
  }

  /** The name of what a `$ref` points at. If the name would make a cycle, its type is written out. */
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

  /** The type that a schema gives by itself, apart from those that it is composed of. */
  function ownType(schema: Fields, outer: Context): Type {
    const values = 'const' in schema ? [schema.const] : itemsOf(schema.enum);
    if (values.length > 0) return union(values.map(literalType));
    const context = { ...outer, owner: undefined, whole: undefined };
    const types = [schema.type ?? impliedTypeOf(schema)].flat();
    return union(
      types.map((type) => {
        if (type === 'object') return objectType(schema, context);
        if (type === 'array') return arrayType(schema, context);
        return { text: scalars.get(scalarOf(type)) ?? 'unknown' };
      }),
    );
  }

  /** A tuple is written as a list of any of its items. */
  function arrayType(schema: Fields, context: Context): Type {
    const items = [...itemsOf(schema.prefixItems), schema.items ?? []].flat();
    const item = items.length > 0 ? union(items.map((each) => translate(each, context))) : unknown;
    return arrayOf(item, context.direction !== 'response');
  }

  function objectType(schema: Fields, context: Context): Type {
    const required = new Set(itemsOf(schema.required));
    const properties = Object.entries(fieldsOf(schema.properties)).map(([name, value]) => ({
      name,
      value,
      type: translate(value, context),
      isRequired:
        required.has(name) && !isOmitted({ value, resolve: context.resolve }, context.direction),
    }));
    const members = properties.map(
      ({ name, value, type, isRequired }) =>
        `${commentOn(value)}${propertyName(name)}${isRequired ? '' : '?'}: ${type.text};`,
    );

    if (schemasOfOtherKeys(schema).length > 0) {
      members.push(indexSignature(typeOfAnyKey(schema, properties, context), context.direction));
    } else if (properties.length === 0) {
      // In `{ type: 'object', allOf: […] }` the parts say it all. Without parts, any object will do.
      if (isComposed(schema)) return unknown;
      members.push(indexSignature(unknown, context.direction));
    }
    return { text: block(members), kind: 'object' };
  }

  /** TypeScript holds named properties to the index signature too, so its type includes theirs. */
  function typeOfAnyKey(
    schema: Fields,
    properties: { type: Type; isRequired: boolean }[],
    context: Context,
  ): Type {
    // A property from `allOf`, or a key that fits no pattern, could be of any type.
    const mayHaveUnknownKeys = isComposed(schema) || !('additionalProperties' in schema);
    if (properties.length > 0 && mayHaveUnknownKeys) return unknown;
    const types = schemasOfOtherKeys(schema).map((other) => translate(other, context));
    for (const { type, isRequired } of properties) {
      types.push(type.text.length > maxRepeatedType ? { text: '{} | null' } : type);
      if (!isRequired) types.push({ text: 'undefined' });
    }
    return union(types);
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

/** A file must be a Blob. A date may be a Date, and a long integer a bigint, beside its JSON type. */
function typesInForm(schema: Fields, jsonType: Type): Type[] {
  const text = formTypeOf(schema);
  if (!text) return [jsonType];
  return text === 'Blob' ? [{ text }] : [jsonType, { text }];
}

/** Makes `a` required in `allOf: [{ properties: { a } }, { required: ['a'] }]`. */
function requirements(schema: Fields, { whole, direction }: Context): Type {
  if (!whole) return unknown;
  const members = itemsOf(schema.required)
    .filter((name) => typeof name === 'string')
    .filter((name) => !Object.hasOwn(fieldsOf(schema.properties), name))
    .filter((name) => carriesProperty(whole, name, direction))
    .map((name) => `${propertyName(name)}: {} | null;`);
  return members.length > 0 ? { text: block(members), kind: 'object' } : unknown;
}

/** Whether some part of a schema describes a property, and no part omits it in this direction. */
function carriesProperty(whole: Schema, name: string, direction: Direction): boolean {
  const propertyIn = (part: unknown) => ownValue(fieldsOf(fieldsOf(part).properties), name);
  const describesIt = (part: unknown) => propertyIn(part) !== undefined;
  const omitsIt = (part: unknown) => isOmitted({ ...whole, value: propertyIn(part) }, direction);
  return reaches(whole, componentsOf, describesIt) && !reaches(whole, componentsOf, omitsIt);
}

/** A response omits what is `writeOnly`, and a request what is `readOnly`. */
function isOmitted(schema: Schema, direction: Direction): boolean {
  const { readOnly, writeOnly } = {
    ...fieldsOf(targetOf(schema)?.value),
    ...fieldsOf(schema.value),
  };
  return Boolean(direction === 'response' ? writeOnly : readOnly);
}

/** The type of a schema that has no `type`, going by its other keywords. */
function impliedTypeOf(schema: Fields): string {
  if (schema.properties || schema.additionalProperties) return 'object';
  return schema.items ? 'array' : 'unknown';
}

function isComposed(schema: Fields): boolean {
  return '$ref' in schema || componentsOf(schema).length > 0;
}

/** The schemas for the keys that `properties` does not name. */
function schemasOfOtherKeys({ additionalProperties, patternProperties }: Fields): unknown[] {
  return [additionalProperties, ...Object.values(fieldsOf(patternProperties))].filter(Boolean);
}

function indexSignature({ text }: Type, direction: Direction): string {
  // With `unknown`, a body could not be a value whose type is an interface. With `any` it can.
  const needsAny = text === 'unknown' && direction !== 'response';
  return `[key: string]: ${needsAny ? 'any' : text};`;
}

function tagType(tag: ReturnType<typeof tagOf>): Type {
  return tag ? { text: `{ ${propertyName(tag.name)}: ${literalUnion(tag.tags)} }` } : unknown;
}

function literalType(value: unknown): Type {
  const isJsonScalar =
    typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  return isJsonScalar || value === null ? { text: literal(value as string) } : unknown;
}

export function commentOn(value: unknown): string {
  const { description, deprecated } = fieldsOf(value);
  return docComment([description], deprecated === true);
}
