import { hasFields, keywordOf, requiredNamesOf, typeText } from '../../chain/help/outline.js';
import {
  fieldsOfVariant,
  innerSchemaOf,
  variantsOf,
  variantsOrItemsOf,
} from '../../chain/help/variants.js';
import {
  type DescribedResponse,
  jsonContentOf,
  type Operation,
  successesOf,
} from '../../model/operation.js';
import type { Schema } from '../../model/schema.js';
import { clip, screenWidth } from '../../util/layout.js';
import { printable } from '../../util/text.js';
import type { Field } from './field-path.js';
import { layOut, type OutlineItem, proseOf } from './outline.js';
import { createSchemaLister } from './schema-listing.js';

/** In a large API, an answer leads to most of the other types, and to thousands of lines. */
const maxLines = 80;

/** An operation's answers: whole if that is short, and otherwise as an outline of their fields. */
export function answerEntries(operation: Operation): OutlineItem[] {
  const { responses = [] } = operation.documentation?.() ?? {};
  const whole = wholeEntries(responses);
  if (layOut(whole).length <= maxLines) return whole;

  const deeper = outlineEntries(responses, 2);
  const { status } = successesOf(responses)[0] ?? responses[0] ?? {};
  const hint = `This is an outline. For all of an answer or of a field, put ${status} or ${status}.FIELD after the verb.`;
  return [
    ...(layOut(deeper).length <= maxLines ? deeper : outlineEntries(responses, 1)),
    { text: printable(hint) },
  ];
}

/** An answer as the start of a field's path, such as `200.items`. */
export function answerFields({
  status,
  description,
  content,
  headers,
}: DescribedResponse): Field[] {
  const { schema, itemSchema } = jsonContentOf(content) ?? content[0] ?? {};
  return [
    { name: status, schema: schema ?? itemSchema, side: 'response', notes: { description } },
    ...headers.map(
      (header): Field => ({
        name: `${status} ${header.name}`,
        schema: header.schema,
        side: 'response',
      }),
    ),
  ];
}

function wholeEntries(responses: readonly DescribedResponse[]): OutlineItem[] {
  const lister = createSchemaLister('response');
  const answers = responses.map((answer) => answerEntry(answer, lister.entryOf));
  return [...answers, ...lister.namedTypes()];
}

/** A success shows its fields to a depth. Any other answer shows only its type. */
function outlineEntries(responses: readonly DescribedResponse[], depth: number): OutlineItem[] {
  const successes = successesOf(responses);
  return responses.map((answer) =>
    answerEntry(answer, (label, schema) =>
      outlineEntry(label, schema, successes.includes(answer) ? depth : 0),
    ),
  );
}

function answerEntry(
  { status, description, content, headers }: DescribedResponse,
  entryOf: (label: string, schema: Schema | undefined) => OutlineItem,
): OutlineItem {
  return {
    text: printable(status),
    children: [
      ...proseOf(description),
      ...headers.map(({ name, schema }) => entryOf(`the header ${name}`, schema)),
      ...content.map(({ type, schema, itemSchema }) => entryOf(type, schema ?? itemSchema)),
    ],
  };
}

/** The most that a line of the outline is indented. */
const maxIndent = 10;

function outlineEntry(label: string, schema: Schema | undefined, depth: number): OutlineItem {
  const width = screenWidth() - maxIndent;
  const start = `${printable(label)}: `;
  const text = clip(start + typeText(schema, width - start.length), width);
  return { text, children: depth > 0 ? innerEntries(schema, depth) : [] };
}

/** The fields of an object or of a list's items. If several alternatives have some, under each. */
function innerEntries(schema: Schema | undefined, depth: number): OutlineItem[] {
  const alternatives = variantsOf(schema).flatMap((variant) => {
    const isList = innerSchemaOf(variant, 'items') !== undefined;
    return variantsOrItemsOf(variant)
      .filter(hasFields)
      .map((object) => ({
        name: isList ? `list of ${object.name ?? 'object'}` : (variant.name ?? 'object'),
        children: fieldEntries(object, depth),
      }));
  });
  if (alternatives.length <= 1) return alternatives.flatMap(({ children }) => children);
  return alternatives.map(({ name, children }, index) => ({
    text: printable(`${index === 0 ? 'either' : 'or'}: ${name}`),
    children,
  }));
}

function fieldEntries(object: Schema, depth: number): OutlineItem[] {
  const required = requiredNamesOf(object);
  return [...fieldsOfVariant(object)]
    .filter(([, field]) => keywordOf(field, 'writeOnly') !== true)
    .map(([name, field]) =>
      outlineEntry(required.includes(name) ? name : `${name}?`, field, depth - 1),
    );
}
