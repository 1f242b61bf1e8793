import type { References } from '../formats/openapi/references.js';
import {
  type Fields,
  fieldsOf,
  isPlainObject,
  itemsOf,
  ownValue,
  scalarOf,
} from '../util/objects.js';
import {
  alternativesOf,
  componentsOf,
  everyPartOf,
  reaches,
  type Schema,
  targetOf,
} from './schema-graph.js';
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

/** A request need not send what is `readOnly`, and a response does not carry what is `writeOnly`. */
type Direction = 'request' | 'response';

interface Context {
  direction: Direction;
  file: string;
  depth: number;
  /** The named schema that this is the top level of. TypeScript lets it refer to itself only deeper. */
  owner?: unknown;
  isAlternative?: boolean;
  /** The schema that this one is a component of. */
  whole?: Schema | undefined;
}

interface SchemaTypes {
  typeOf(schema: Schema, direction: Direction): Type;
  /** The declarations of every named schema that has been used. */
  declarations(): string[];
}

const maxDepth = 32;
const scalars = new Map([
  ['string', 'string'],
  ['integer', 'number'],
  ['number', 'number'],
  ['boolean', 'boolean'],
  ['null', 'null'],
]);

/** Translates JSON Schemas into types. One that a `$ref` points at is declared once, by name. */
export function createSchemaTypes(
  references: References,
  nameFor: (text: string) => string,
): SchemaTypes {
  const names = { request: new Map<unknown, string>(), response: new Map<unknown, string>() };
  const named: { name: string; schema: Schema; direction: Direction }[] = [];

  function nameOf(schema: Schema, reference: string, wanted: Direction): string {
    const known = names[wanted].get(schema.value);
    if (known) return known;
    const isOneWay = (part: unknown) =>
      Boolean(fieldsOf(part).readOnly || fieldsOf(part).writeOnly);
    const isShared = wanted === 'request' && !reaches(schema, everyPartOf, isOneWay, references);
    const word = reference.slice(reference.lastIndexOf('/') + 1).replace(/%\w\w|~\d/g, ' ');
    const name = isShared
      ? nameOf(schema, reference, 'response')
      : nameFor(wanted === 'request' ? `${word} input` : word);
    if (!isShared) named.push({ name, schema, direction: wanted });
    names[wanted].set(schema.value, name);
    return name;
  }

  function translate(value: unknown, outer: Context): Type {
    if (value === false) return union([]);
    if (!isPlainObject(value) || outer.depth > maxDepth) return unknown;
    const context = {
      ...outer,
      depth: outer.depth + 1,
      whole: outer.whole ?? { value, file: outer.file },
    };
    const each = (schemas: unknown, isAlternative: boolean) =>
      itemsOf(schemas).map((schema) => translate(schema, { ...context, isAlternative }));
    const choices = [value.oneOf, value.anyOf].map((schemas) => each(schemas, true));
    const type = intersection([
      referenceType(value, context),
      ownType(value, context),
      requirements(value, context),
      ...each(value.allOf, false),
      ...choices.filter(({ length }) => length > 0).map(union),
    ]);
    return value.nullable === true || value['x-nullable'] === true
      ? union([type, { text: 'null' }])
      : type;
  }

  function referenceType(value: Fields, context: Context): Type {
    const { owner, isAlternative, direction, file } = context;
    const target = targetOf({ value, file }, references);
    if (!target) return unknown;
    const partsOf = isAlternative ? alternativesOf : componentsOf;
    const isCircular =
      owner !== undefined && reaches(target, partsOf, (schema) => schema === owner, references);
    if (!isCircular) return { text: nameOf(target, String(value.$ref), direction) };
    // A Cat is all of Pet, which is one of Cat and Dog: it inherits Pet's own fields.
    return isAlternative
      ? unknown
      : ownType(fieldsOf(target.value), { ...context, file: target.file });
  }

  /** Fields that a schema requires, but that another component of the whole describes. */
  function requirements(schema: Fields, { whole, direction }: Context): Type {
    const members = itemsOf(schema.required).flatMap((name) => {
      if (!whole || typeof name !== 'string' || Object.hasOwn(fieldsOf(schema.properties), name))
        return [];
      const fieldIn = (part: unknown) => ownValue(fieldsOf(fieldsOf(part).properties), name);
      const has = (test: (field: unknown) => boolean) =>
        reaches(whole, componentsOf, (part) => test(fieldIn(part)), references);
      const isOneWay = (field: unknown) => isOmitted(field, whole.file, direction);
      return has((field) => field !== undefined) && !has(isOneWay)
        ? `${propertyName(name)}: {} | null;`
        : [];
    });
    return members.length > 0 ? { text: block(members), kind: 'object' } : unknown;
  }

  function isOmitted(value: unknown, file: string, direction: Direction): boolean {
    const { readOnly, writeOnly } = {
      ...fieldsOf(targetOf({ value, file }, references)?.value),
      ...fieldsOf(value),
    };
    return Boolean(direction === 'request' ? readOnly : writeOnly);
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
          context.direction === 'request',
        );
      }),
    );
  }

  function objectType(schema: Fields, context: Context): Type {
    const required = new Set(itemsOf(schema.required));
    const members = Object.entries(fieldsOf(schema.properties)).map(([name, value]) => {
      const isRequired = required.has(name) && !isOmitted(value, context.file, context.direction);
      return `${commentOn(value)}${propertyName(name)}${isRequired ? '' : '?'}: ${translate(value, context).text};`;
    });

    const others = [
      schema.additionalProperties,
      ...Object.values(fieldsOf(schema.patternProperties)),
    ].filter(Boolean);
    const isComposed = '$ref' in schema || componentsOf(schema).length > 0;
    if (members.length === 0 && others.length === 0 && isComposed) return unknown;
    if (members.length === 0 || others.length > 0) {
      // An index signature must fit the named properties too.
      const isMap = members.length === 0 && others.length > 0;
      members.push(
        `[key: string]: ${isMap ? union(others.map((other) => translate(other, context))).text : 'unknown'};`,
      );
    }
    return { text: block(members), kind: 'object' };
  }

  function declarations(): string[] {
    const texts: string[] = [];
    // The list grows as it is read.
    for (const { name, schema, direction } of named) {
      const { text, kind } = translate(schema.value, {
        direction,
        file: schema.file,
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
    typeOf: ({ value, file }, direction) => translate(value, { direction, file, depth: 0 }),
    declarations,
  };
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
