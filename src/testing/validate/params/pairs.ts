import { isKeyOf } from '../../../model/address/query.js';
import { delimiters, isNested, type Style } from '../../../model/address/styles.js';
import { componentsOf, propertiesOf, reachable, type Schema } from '../../../model/schema.js';
import { attempt } from '../../../util/functions.js';
import { itemsOf } from '../../../util/objects.js';
import { allowsOnlyObjects, allowsType, type Shape, type Written } from './values.js';

// This undoes `styledPairs`: it finds the pairs of each param, and the shapes that they may have.

/** One pair of a query or a form, decoded. */
export interface Pair {
  name: string;
  text: string;
  /** The text, split at the commas that were not encoded. Only a query tells those apart. */
  items?: string[];
}

/** A query param, or a field of a form. */
export interface Param extends Style {
  name: string;
  required?: boolean | undefined;
  schema?: Schema | undefined;
}

/** The pairs of a query, which may begin with its `?`. */
export function pairsOfQuery(query: string): Pair[] {
  const decode = (text: string) => new URLSearchParams(`=${text}`).get('') ?? '';
  const encoded = query.replace(/^\?/, '').split('&').filter(Boolean);
  return encoded.map((pair) => {
    const [name = '', ...rest] = pair.split('=');
    const text = rest.join('=');
    return { name: decode(name), text: decode(text), items: text.split(',').map(decode) };
  });
}

/** The pairs that belong to none of the params. They may be the entries of an exploded map. */
export function straysAmong(pairs: Pair[], params: readonly Param[]): Pair[] {
  const names = params.flatMap((param) => [param.name, ...explodedNamesOf(param)]);
  return pairs.filter(({ name }) => !isKeyOf(names, name));
}

/** What some pairs hold for one of the params. It is empty if they do not have that param. */
export function writtenFor(
  param: Param,
  params: readonly Param[],
  pairs: Pair[],
  strays: Pair[],
): Written {
  const otherNames = params.filter((other) => other !== param).map(({ name }) => name);
  const named = pairs.filter(({ name }) => name === param.name);
  // `filter[name]` may be described as a param of its own, beside `filter`.
  const innerNames = otherNames.filter((name) => name.startsWith(`${param.name}[`));
  const bracketed = pairs.filter(
    ({ name }) => name.startsWith(`${param.name}[`) && !isKeyOf(innerNames, name),
  );

  const names = explodedNamesOf(param);
  const declared = pairs.filter(({ name }) => names.includes(name));
  const isPresent = param.required || declared.some(({ name }) => !otherNames.includes(name));
  const exploded = isPresent ? declared : [];
  if (takesStrays(param) && (isPresent || names.length === 0)) {
    // A map may have a key that is also the name of its param.
    const hasOwnNameAsKey = allowsOnlyObjects(param.schema) && !named.some(holdsJsonObject);
    exploded.push(...strays, ...(hasOwnNameAsKey && !names.includes(param.name) ? named : []));
  }

  // A pair that names the param is meant for it, and no stray pair must stand in for a wrong value.
  const unexplained = named.filter((pair) => !exploded.includes(pair));
  if (unexplained.length > 0) return namedShapes(named, param);
  if (bracketed.length > 0)
    return nestedShapes(bracketed.map(({ name, text }) => [keysIn(name, param.name), text]));
  if (exploded.length === 0) return [];
  return [{ fields: fieldsOf(exploded.map(({ name, text }) => [[name], text])) }];
}

/** Whether `{ r: 1, g: 2 }` is written as `r=1&g=2`. */
function isExplodedObject({ explode, style, schema }: Param): boolean {
  return Boolean(explode) && !style && allowsType(schema, 'object');
}

/** The names that the schema of an exploded object has. */
function explodedNamesOf(param: Param): string[] {
  if (!isExplodedObject(param)) return [];
  const parts = reachable(param.schema, componentsOf);
  const required = parts.flatMap(({ value }) => itemsOf(value.required).map(String));
  return [...propertiesOf(param.schema).keys(), ...required];
}

/** Whether a param is an exploded map, whose keys its schema does not list. */
export function takesStrays(param: Param): boolean {
  if (!isExplodedObject(param)) return false;
  const parts = reachable(param.schema, componentsOf).map(({ value }) => value);
  if (parts.some((part) => part.additionalProperties || part.patternProperties)) return true;
  const isClosed = parts.some((part) => part.additionalProperties === false);
  return !isClosed && propertiesOf(param.schema).size === 0;
}

/** The shapes of the pairs that have the param's own name. */
function namedShapes(pairs: Pair[], { style, explode }: Param): Written {
  const texts = pairs.map(({ text }) => text);
  if (style === 'json') return jsonShapes(texts);
  // An object is sent as JSON in a multipart form, and many servers take it so in a query.
  const asJson = pairs.some(holdsJsonObject) ? jsonShapes(texts) : [];
  if (explode) return [...asJson, ...repeatedShapes(texts)];
  const single = texts.length === 1 ? texts.map((text) => ({ text })) : [];
  const delimited = splittingsOf(pairs, style && delimiters[style]).flatMap(delimitedShapes);
  return [...asJson, ...single, ...delimited];
}

/** The ways to split values into their items. */
function splittingsOf(pairs: Pair[], delimiter: string | undefined): string[][] {
  const atEvery = pairs.flatMap(({ text }) => text.split(delimiter ?? ','));
  if (delimiter) return [atEvery];
  // `a%2Cb,c` has two items. Without a plain comma, `a%2Cb` may also be a list that was encoded whole.
  const atPlainCommas = pairs.flatMap(({ text, items }) => items ?? text.split(','));
  return atPlainCommas.length > pairs.length ? [atPlainCommas] : [atPlainCommas, atEvery];
}

/** `r,1,g,2` is a list, or the keys and values of an object. */
function delimitedShapes(items: string[]): Written {
  const list = listShapeOf(items);
  if (items.length % 2 === 1) return [list];
  const keys = items.filter((_, index) => index % 2 === 0);
  return [
    list,
    { fields: fieldsOf(keys.map((key, index) => [[key], items[2 * index + 1] ?? ''])) },
  ];
}

/** `a=1` is a scalar or a list of one, and `a=1&a=2` is a list. */
function repeatedShapes(texts: string[]): Written {
  const [text = '', ...others] = texts;
  return others.length === 0 ? [{ text }, listShapeOf(texts)] : [listShapeOf(texts)];
}

export function listShapeOf(texts: string[]): Shape {
  return { items: texts.map((text) => [{ text }]) };
}

/** A list may be one text of JSON, or have a text for each item. A string is sent without quotes. */
function jsonShapes(texts: string[]): Written {
  const values = texts.map((text): Written => {
    const json = attempt(() => JSON.parse(text));
    if (json === undefined) return [{ json: text }];
    return typeof json === 'string' ? [{ json }] : [{ json }, { json: text }];
  });
  const [first = []] = values;
  return values.length === 1 ? [...first, { items: values }] : [{ items: values }];
}

function holdsJsonObject({ text }: Pair): boolean {
  return isNested(attempt(() => JSON.parse(text)));
}

/** A text, and the keys that lead to it. */
type Leaf = [keys: string[], text: string];

/** The keys of `color[dark][0]` are `dark` and `0`. */
function keysIn(name: string, param: string): string[] {
  return name
    .slice(param.length + 1)
    .replace(/\]$/, '')
    .split('][');
}

const indexOrEmpty = /^\d*$/;

function nestedShapes(leaves: Leaf[]): Written {
  const inner = leaves.filter(([keys]) => keys.length > 0);
  if (inner.length === 0) return repeatedShapes(leaves.map(([, text]) => text));
  const fields = fieldsOf(inner);
  if (!fields.every(([key]) => indexOrEmpty.test(key))) return [{ fields }];
  // In `[]=1&[]=2`, each pair is an item of its own.
  const unnumbered = inner.filter(([[key]]) => key === '');
  const items = [
    ...fields.filter(([key]) => key !== '').map(([, item]) => item),
    ...unnumbered.map(([keys, text]) => nestedShapes([[keys.slice(1), text]])),
  ];
  return [{ items }, { fields }];
}

function fieldsOf(leaves: Leaf[]): [string, Written][] {
  const groups = new Map<string, Leaf[]>();
  for (const [[key = '', ...rest], text] of leaves)
    groups.set(key, [...(groups.get(key) ?? []), [rest, text]]);
  return Array.from(groups, ([key, group]) => [key, nestedShapes(group)]);
}
