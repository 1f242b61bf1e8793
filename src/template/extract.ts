import { decode } from '../util/encoding.js';
import { ownValue } from '../util/objects.js';
import { splitOnce } from '../util/text.js';
import { readersOf, type ValueReader } from './extract-tokens.js';
import { type Extracted, type Found, readPairs } from './extract-values.js';
import { scan } from './scan.js';
import { leadOf, splitAtQuery } from './sections.js';
import { type Part, symbolOf, variablesOf } from './syntax.js';

export interface Extraction {
  values: Record<string, Extracted>;
  /** The query's pairs that the template has no place for, still encoded. */
  extra: string[];
}

/** Reads a URI that has been through `normalizeUri`. */
export type Extractor = (uri: string) => Extraction | undefined;

/** The name of each pair in a query. */
const queryName = /(?<=[?&])[^=&#]+/g;

/**
 * Prepares the inverse of a template, for a URI whose query may hold more than the template knows.
 * Query pairs are found by name, in any order, and the rest is scanned from left to right. With
 * `openMaps`, an exploded query variable takes the unknown pairs as a map.
 */
export function compileExtractor(parts: readonly Part[], openMaps = false): Extractor {
  const [path, rest] = splitAtQuery(parts);
  const named = variablesOf(rest.filter(isQueryExpression));
  // `{-opt|?|a,b}` only writes the mark that the pairs imply.
  const fixed = rest.filter((part) => !isQueryExpression(part) && !isQueryGlue(part));
  const isFixed = fixedPairTest(fixed);
  const readers = [
    ...path.flatMap((part, index) => readersOf(part, '?#', typeof path[index - 1] === 'object')),
    ...withQueryMark(fixed).flatMap((part) => readersOf(part, '&#', false)),
  ];
  // `/a{&b}` writes its pairs with no `?` before them.
  const mark = symbolOf(rest[0]) === '&' ? /[?&#]/ : /[?#]/;

  return (uri) => {
    const start = uri.search(mark);
    if (start === -1 || uri[start] === '#') return finish(readAll(readers, uri), []);
    const [address, fragment] = splitOnce(uri, '#');

    const pairs = address
      .slice(start + 1)
      .split('&')
      .filter(Boolean);
    const { found, unclaimed } = readPairs(named, pairs, decodeQueryText, openMaps, isFixed);
    const fixedPairs = unclaimed.filter(isFixed);
    const extra = unclaimed.filter((pair) => !isFixed(pair));

    // The scan sees the URI without the pairs that were read by name, and without the extra ones.
    let remainder = address.slice(0, start);
    if (fixedPairs.length > 0) remainder += `?${fixedPairs.join('&')}`;
    if (fragment !== undefined) remainder += `#${fragment}`;
    return finish(readAll(readers, remainder)?.concat(found), extra);
  };
}

/** Tells the pairs that a query always has, as `?type=user&id={id}` has `type` and `id`. */
function fixedPairTest(query: Part[]): (pair: string) => boolean {
  const outline = query.map((part) => leadOf(part) || '{}').join('');
  const names = new Set(outline.match(queryName)?.map(decodeQueryText));
  // `?{key}=1` could have written a pair of any name.
  if ([...names].some((name) => name?.includes('{}'))) return () => true;
  return (pair) => names.has(decodeQueryText(splitOnce(pair, '=')[0]));
}

/** Prepares the exact inverse of a template: a URI with anything more in it does not fit. */
export function compileExactExtractor(parts: readonly Part[]): Extractor {
  const byName = compileExtractor(parts, true);
  // A `{+url}` may have written a query itself, and `?{x}` may have left a bare mark.
  const inOrder = parts.flatMap((part) =>
    readersOf(part, symbolOf(part) === '+' ? '' : '?#', false),
  );
  return (uri) => {
    const extraction = byName(uri);
    return extraction?.extra.length === 0 ? extraction : finish(readAll(inOrder, uri), []);
  };
}

function isQueryExpression(part: Part): boolean {
  if (typeof part === 'string') return false;
  return part.kind === 'rfc'
    ? part.operator.separator === '&'
    : part.kind === 'join' && part.argument === '&';
}

function isQueryGlue(part: Part): boolean {
  return typeof part !== 'string' && part.kind === 'opt' && /^[?&]$/.test(part.argument);
}

/**
 * Mends the marks of a query whose expressions were taken out, to fit a URI whose pairs were.
 * `{?a}&b=1` leaves `&b=1`, which becomes `?b=1`. `?{-join|&|a}` leaves a bare `?`, which goes.
 */
function withQueryMark([first, ...others]: Part[]): Part[] {
  if (first === undefined) return [];
  if (typeof first !== 'string') return [first, ...others];
  const [next] = others;
  const endsQuery = next === undefined || leadOf(next).startsWith('#');
  const danglingMark = endsQuery ? /[?&](?=#|$)/ : /[?&](?=#)/;
  return [first.replace(/^[?&]+/, '?').replace(danglingMark, ''), ...others];
}

function decodeQueryText(text: string): string | undefined {
  return decode(text.replaceAll('+', ' '));
}

function readAll(readers: ValueReader[], text: string): Found | undefined {
  const runs = scan(readers, text);
  if (!runs) return undefined;
  const found: Found = [];
  for (let index = 0; index < readers.length; index++) {
    const read = readers[index]?.read;
    const run = runs[index];
    if (!read || run === undefined) continue;
    const values = read(run);
    if (!values) return undefined;
    for (const value of values) found.push(value);
  }
  return found;
}

/** Collects the values, unless one could not be decoded or a repeated variable disagrees. */
function finish(found: Found | undefined, extra: string[]): Extraction | undefined {
  const whole = found && wholeValues(found);
  const values = whole && withShortenedValues(whole, found);
  return values && { values, extra };
}

/** The values of the variables that are written in full. In `{id}/{id}` both must be the same. */
function wholeValues(found: Found): Extraction['values'] | undefined {
  let values: Extraction['values'] = {};
  for (const [{ key, maxLength }, value] of found) {
    if (value === undefined) return undefined;
    if (maxLength) continue;
    const known = ownValue(values, key);
    if (known !== undefined && JSON.stringify(known) !== JSON.stringify(value)) return undefined;
    values = withValue(values, key, value);
  }
  return values;
}

/** Adds the values such as `{id:2}`. Of two for one name, the longer must begin with the other. */
function withShortenedValues(
  whole: Extraction['values'],
  found: Found,
): Extraction['values'] | undefined {
  let values = whole;
  for (const [{ key, maxLength }, value] of found) {
    if (!maxLength) continue;
    if (typeof value !== 'string' || [...value].length > maxLength) return undefined;
    const known = String(ownValue(values, key) ?? '');
    if (value.startsWith(known)) values = withValue(values, key, value);
    else if (!known.startsWith(value)) return undefined;
  }
  return values;
}

function withValue(values: Record<string, Extracted>, key: string, value: Extracted) {
  // Assigning to this name would change the prototype.
  if (key === '__proto__') return { ...values, [key]: value };
  values[key] = value;
  return values;
}
