import { keywordOf, valueText } from '../../chain/help/outline.js';
import { type Alternative, choicesIn, nameOf } from '../../chain/help/variants.js';
import {
  allOfPartsOf,
  nameOfReference,
  reachable,
  type Schema,
  targetOf,
  valuesOf,
} from '../../model/schema.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import { type OutlineItem, proseOf } from './outline.js';

const limits = [
  'format',
  'default',
  'minimum',
  'maximum',
  'minLength',
  'maxLength',
  'pattern',
  'minItems',
  'maxItems',
  'multipleOf',
];
const flags = ['nullable', 'deprecated', 'uniqueItems'];

/** What a parameter or a body says beside its schema. */
export interface Notes {
  facts?: string[];
  description?: string | undefined;
  examples?: (() => unknown[]) | undefined;
}

/** A schema's type in a few words, and the lines that go under it. */
interface Shape {
  type: string;
  children: OutlineItem[];
}

/** What a schema holds, together with the parts of its `allOf`. */
interface Contents {
  /** The schema of a list's items. */
  item: Schema | undefined;
  fields: Map<string, Schema>;
  required: unknown[];
  /** The schemas of fields that have no fixed name. */
  extras: Schema[];
  choices: Alternative[][];
}

// YAML's aliases can make a cycle without any $ref. Below this depth, no schema is listed twice.
const maxRepeatedDepth = 8;

/**
 * Lists schemas with nothing left out. An object that a `$ref` names is listed once, among
 * `namedTypes`, so that a cycle ends and a large API does not repeat itself.
 */
export function createSchemaLister(side: 'request' | 'response') {
  const named = new Map<unknown, { name: string; schema: Schema }>();
  const listed = new Set<unknown>();
  const otherSide = side === 'request' ? 'readOnly' : 'writeOnly';

  function entryOf(
    label: string,
    schema: Schema | undefined,
    notes: Notes = {},
    depth = 0,
  ): OutlineItem {
    const { type, children } = shapeOf(schema, depth);
    const keyword = (name: string) => keywordOf(schema, name);
    const examples = [
      ...(notes.examples?.() ?? []),
      ...itemsOf(keyword('examples')),
      keyword('example'),
    ];
    const facts = [
      type,
      ...(notes.facts ?? []),
      ...flags.filter((flag) => keyword(flag) === true),
      ...limits.flatMap((name) =>
        keyword(name) === undefined ? [] : `${name} ${valueText(keyword(name))}`,
      ),
    ];
    const prose = [...new Set([notes.description, keyword('description')])].flatMap(proseOf);
    const samples = new Set(
      examples.flatMap((value) => (value === undefined ? [] : valueText(value))),
    );
    return {
      text: `${printable(label)}: ${facts.join(', ')}`,
      children: [
        ...prose.map(({ text }) => ({ text: `// ${text}` })),
        ...Array.from(samples, (text) => ({ text: `// For example: ${text}` })),
        ...children,
      ],
    };
  }

  function shapeOf(schema: Schema | undefined, depth: number): Shape {
    const values = valuesOf(schema);
    if (values) return oneLine(values.map(valueText).join(' | '));
    if (!schema) return oneLine('any');
    const contents = contentsOf(schema, otherSide);
    if (!contents) return oneLine(typeNameOf(schema, 'any'));

    const target = targetOf(schema);
    if (target && listed.has(target.value)) return oneLine(referredNameOf(schema));
    if (target && depth > 0) {
      const name = referredNameOf(schema);
      named.set(target.value, { name, schema: target });
      return oneLine(name);
    }
    const mayRepeat = depth > 0 && depth <= maxRepeatedDepth;
    if (listed.has(schema.value) && !mayRepeat)
      return oneLine(`${typeNameOf(schema, 'object')} as above`);

    listed.add(schema.value).add(target?.value);
    return expandedShapeOf(schema, contents, depth + 1);
  }

  function expandedShapeOf(schema: Schema, contents: Contents, depth: number): Shape {
    const { item, fields, required, extras, choices } = contents;
    if (item && choices.length === 0) {
      const { type, children } = shapeOf(item, depth);
      return { type: `list of ${type}`, children };
    }
    const entry = (label: string, inner: Schema) => entryOf(label, inner, {}, depth);
    const children = [
      ...Array.from(fields, ([name, field]) =>
        entry(required.includes(name) ? name : `${name}?`, field),
      ),
      ...(item ? [entry('[each item]', item)] : []),
      ...extras.map((extra) => entry('[any name]', extra)),
      ...choices.flatMap((choice) =>
        choice.map((alternative, index) =>
          entryOf(index === 0 ? 'either' : 'or', alternative.schema, notesOn(alternative), depth),
        ),
      ),
    ];
    if (targetOf(schema)) return { type: referredNameOf(schema), children };
    const isOnlyChoices = choices.length > 0 && fields.size === 0;
    return { type: isOnlyChoices ? 'one of these' : typeNameOf(schema, 'object'), children };
  }

  function namedTypes(): OutlineItem[] {
    const entries: OutlineItem[] = [];
    // The map grows as it is read.
    for (const { name, schema } of named.values())
      if (!listed.has(schema.value)) entries.push(entryOf(name, schema));
    return entries;
  }

  return { entryOf, namedTypes };
}

/** Undefined if a schema holds no other, as a string's does. A field marked `omitted` is left out. */
function contentsOf(schema: Schema, omitted: 'readOnly' | 'writeOnly'): Contents | undefined {
  const parts = reachable(schema, allOfPartsOf);
  const collect = (pick: (part: Fields) => unknown[]) =>
    parts.flatMap(({ value, resolve }) => pick(value).map((inner) => ({ value: inner, resolve })));
  const [item] = collect(({ items }) => (items ? [items] : []));
  const choices = choicesIn(parts);
  const extras = collect(({ additionalProperties }) =>
    [additionalProperties].filter(isPlainObject),
  );
  const hasFields = extras.length > 0 || parts.some(({ value }) => value.properties);
  if (!item && choices.length === 0 && !hasFields) return undefined;

  const fields = new Map<string, Schema>();
  for (const { value, resolve } of parts) {
    for (const [name, property] of Object.entries(fieldsOf(value.properties))) {
      const field = { value: property, resolve };
      if (keywordOf(field, omitted) !== true) fields.set(name, field);
    }
  }
  const required = parts.flatMap(({ value }) => itemsOf(value.required));
  return { item, fields, required, extras, choices };
}

/** What tells an alternative from the others, beside its type. */
function notesOn({ schema, tag }: Alternative): Notes {
  const { $ref, required, properties } = fieldsOf(schema.value);
  const title = $ref ? undefined : nameOf(schema);
  // An alternative may only say which of the fields around it are required.
  const needed = itemsOf(required).filter(
    (name) => !Object.hasOwn(fieldsOf(properties), scalarOf(name)),
  );
  const facts = [
    title && `called ${title}`,
    tag && `with ${tag.field}: ${tag.values.map(valueText).join(' | ')}`,
    needed.length > 0 && `requires ${needed.join(' and ')}`,
  ];
  return { facts: facts.flatMap((fact) => (fact ? printable(fact) : [])) };
}

function oneLine(type: string): Shape {
  return { type, children: [] };
}

function typeNameOf(schema: Schema, fallback: string): string {
  return printable([keywordOf(schema, 'type') ?? fallback].flat().join(' | '));
}

/** `Pet`, for a `$ref` to `#/components/schemas/Pet`. */
function referredNameOf(schema: Schema): string {
  return printable(nameOfReference(scalarOf(fieldsOf(schema.value).$ref)));
}
