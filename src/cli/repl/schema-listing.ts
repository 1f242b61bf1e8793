import { keywordOf, valueText } from '../../chain/help/outline.js';
import {
  allOfPartsOf,
  alternativesOf,
  nameOfReference,
  reachable,
  type Schema,
  targetOf,
  valuesOf,
} from '../../model/schema.js';
import { screenWidth, withoutMarkup, wrap } from '../../util/layout.js';
import { fieldsOf, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';
import { printable } from '../../util/text.js';

/** A line of an outline, and what is indented under it. */
export interface OutlineItem {
  text: string;
  children?: OutlineItem[];
}

export function layOut(entries: OutlineItem[], indent = ''): string[] {
  const width = Math.max(30, screenWidth() - indent.length);
  return entries.flatMap(({ text, children = [] }) => [
    ...wrap(text, width).map((line) => indent + line),
    ...layOut(children, `${indent}  `),
  ]);
}

/** Each paragraph, and each item of a list. */
export function proseOf(prose: unknown): OutlineItem[] {
  return scalarOf(prose)
    .split(/\n\s*\n|\n(?=\s*(?:[-*|]|\d+\.) )/)
    .flatMap((paragraph) => (paragraph.trim() ? { text: withoutMarkup(paragraph) } : []));
}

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
interface Notes {
  facts?: string[];
  description?: string | undefined;
  examples?: (() => unknown[]) | undefined;
}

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

  function shapeOf(
    schema: Schema | undefined,
    depth: number,
  ): { type: string; children: OutlineItem[] } {
    const values = valuesOf(schema);
    if (!schema || values)
      return { type: values?.map(valueText).join(' | ') ?? 'any', children: [] };
    const parts = reachable(schema, allOfPartsOf);
    const inner = (partsOf: typeof alternativesOf) =>
      parts.flatMap(({ value, resolve }) =>
        partsOf(value).map((part) => ({ value: part, resolve })),
      );
    const [item] = inner(({ items }) => (items ? [items] : []));
    const choices = inner(alternativesOf);
    const isNested =
      item ||
      choices.length > 0 ||
      parts.some(({ value }) => value.properties || isPlainObject(value.additionalProperties));
    const own = printable(
      [keywordOf(schema, 'type') ?? (isNested ? 'object' : 'any')].flat().join(' | '),
    );
    if (!isNested) return { type: own, children: [] };

    const target = targetOf(schema);
    const name = printable(nameOfReference(scalarOf(fieldsOf(schema.value).$ref)));
    if (target && (depth > 0 || listed.has(target.value))) {
      if (!listed.has(target.value)) named.set(target.value, { name, schema: target });
      return { type: name, children: [] };
    }
    // YAML's aliases can make a cycle without any $ref.
    if (listed.has(schema.value) && (depth === 0 || depth > 8))
      return { type: `${own} as above`, children: [] };
    listed.add(schema.value).add(target?.value);
    if (item) {
      const { type, children } = shapeOf(item, depth + 1);
      return { type: `list of ${type}`, children };
    }
    const required = parts.flatMap(({ value }) => itemsOf(value.required));
    const fields = parts
      .flatMap(({ value, resolve }) =>
        Object.entries(fieldsOf(value.properties)).map(
          ([name, field]) => [name, { value: field, resolve }] as const,
        ),
      )
      .filter(([, field]) => keywordOf(field, otherSide) !== true);
    const extras = inner(({ additionalProperties: extra }) =>
      isPlainObject(extra) ? [extra] : [],
    );
    const children = [
      ...Array.from(new Map(fields), ([name, field]) =>
        entryOf(required.includes(name) ? name : `${name}?`, field, {}, depth + 1),
      ),
      ...extras.map((extra) => entryOf('[any name]', extra, {}, depth + 1)),
      ...choices.map((choice, index) =>
        entryOf(index === 0 ? 'either' : 'or', choice, {}, depth + 1),
      ),
    ];
    return {
      type: target ? name : choices.length > 0 && fields.length === 0 ? 'one of these' : own,
      children,
    };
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
