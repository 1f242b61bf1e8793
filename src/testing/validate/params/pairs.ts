import { delimiters, type Style } from '../../model/address/styles.js';
import { itemSchemaOf, propertiesOf, type Schema, typesOf } from '../../model/schema.js';
import { attempt } from '../../util/functions.js';

/** The names and values of a query or a form. */
export type Pairs = (readonly [name: string, value: string])[];

/** The value that some pairs hold for one name, read back from its style. Undefined if it has none. */
export function valueIn(
  pairs: Pairs,
  name: string,
  written: Style,
  schema: Schema | undefined,
): unknown {
  const { style, explode } = written;
  const texts = pairs.filter(([key]) => key === name).map(([, text]) => text);
  if (texts.length === 0) return spreadValueIn(pairs, name, written, schema);
  if (style === 'json') return parsedValueOf(texts, schema);
  if (isObject(schema) || isObject(itemSchemaOf(schema))) {
    const [first = ''] = texts;
    const isCommaSeparated =
      !explode && propertiesOf(schema).size > 0 && typeof jsonOrText(first) !== 'object';
    return isCommaSeparated ? commaSeparatedObjectOf(first) : parsedValueOf(texts, schema);
  }
  if (!isList(schema)) return oneOrAll(texts);
  // `ids=1&ids=2`
  if (explode && !style) return texts;
  // `ids=1,2`, or `ids=1|2`
  return texts.flatMap((text) => text.split(delimiters[style ?? ''] ?? ','));
}

/** A value that has no pair of its own name: `color[r]=1&color[g]=2`, or with `explode`, `r=1&g=2`. */
function spreadValueIn(
  pairs: Pairs,
  name: string,
  { explode }: Style,
  schema: Schema | undefined,
): unknown {
  const bracketed = pairs
    .filter(([key]) => key.startsWith(`${name}[`))
    .map(([key, text]) => [key.slice(name.length), text] as const);
  if (bracketed.length > 0) return unbracket(bracketed, schema);
  if (!explode) return undefined;
  const properties = propertiesOf(schema);
  const exploded = pairs.filter(([key]) => properties.has(key));
  return exploded.length > 0 ? unbracket(exploded, schema) : undefined;
}

/** `r,1,g,2` as `{ r: '1', g: '2' }`. */
function commaSeparatedObjectOf(text: string): object {
  const items = text.split(',');
  const entries = [];
  for (let index = 0; index < items.length; index += 2)
    entries.push([items[index], items[index + 1]]);
  return Object.fromEntries(entries);
}

/** Texts that each hold JSON. A list may be one text, or have a text for each of its items. */
function parsedValueOf(texts: string[], schema: Schema | undefined): unknown {
  const values = texts.map(jsonOrText);
  const isListOfOne = isList(schema) && !Array.isArray(values[0]);
  return isListOfOne ? values : oneOrAll(values);
}

/** `[a][0]` as its first key, `a`, and the rest, `[0]`. */
const firstKeyAndRest = /^\[([^\]]*)\](.*)$/s;

/** `[a][0]=1` as `{ a: ['1'] }`. */
function unbracket(pairs: Pairs, schema: Schema | undefined): unknown {
  const groups = new Map<string, Pairs>();
  for (const [path, text] of pairs) {
    const [, key = path, rest = ''] = firstKeyAndRest.exec(path) ?? [];
    groups.set(key, [...(groups.get(key) ?? []), [rest, text]]);
  }
  const entries = Array.from(groups, ([key, inner]) => {
    const part = isList(schema) ? itemSchemaOf(schema) : propertiesOf(schema).get(key);
    const goesDeeper = inner.some(([rest]) => rest);
    const value = goesDeeper ? unbracket(inner, part) : oneOrAll(inner.map(([, text]) => text));
    return [key, value] as const;
  });
  if (!isList(schema)) return Object.fromEntries(entries);
  // In `[]=1&[]=2`, all the items have the empty key.
  return entries.flatMap(([key, value]) => (key === '' ? value : [value]));
}

function jsonOrText(text: string): unknown {
  return attempt(() => JSON.parse(text)) ?? text;
}

function oneOrAll(values: unknown[]): unknown {
  return values.length > 1 ? values : values[0];
}

function isList(schema: Schema | undefined): boolean {
  return typesOf(schema).includes('array');
}

function isObject(schema: Schema | undefined): boolean {
  return typesOf(schema).includes('object') || propertiesOf(schema).size > 0;
}
