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
  const outline = fixed.map((part) => leadOf(part) || '{}').join('');
  const fixedNames = new Set(outline.match(/(?<=[?&])[^=&#]+/g)?.map(decodeQueryText));
  const hasVariableNames = [...fixedNames].some((name) => name?.includes('{}'));
  const isFixed = (pair: string) =>
    hasVariableNames || fixedNames.has(decodeQueryText(splitOnce(pair, '=')[0]));
  const readers = [
    ...path.flatMap((part, index) => readersOf(part, '?#', typeof path[index - 1] === 'object')),
    ...withQueryMark(fixed).flatMap((part) => readersOf(part, '&#', false)),
  ];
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
    const kept = unclaimed.filter(isFixed);
    const text =
      address.slice(0, start) +
      (kept.length > 0 ? `?${kept.join('&')}` : '') +
      (fragment === undefined ? '' : `#${fragment}`);
    return finish(
      readAll(readers, text)?.concat(found),
      unclaimed.filter((pair) => !isFixed(pair)),
    );
  };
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

/** What is left of a query begins with '?' if it has a pair, as what is left of the URI does. */
function withQueryMark([first, ...others]: Part[]): Part[] {
  if (typeof first !== 'string') return first ? [first, ...others] : [];
  const isBare = others[0] === undefined || leadOf(others[0]).startsWith('#');
  return [
    first.replace(/^[?&]+/, '?').replace(isBare ? /[?&](?=#|$)/ : /[?&](?=#)/, ''),
    ...others,
  ];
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
  if (!found) return undefined;
  let values: Record<string, Extracted> = {};
  for (const [{ key, maxLength }, value] of found) {
    if (value === undefined) return undefined;
    if (maxLength) continue;
    const known = ownValue(values, key);
    if (known !== undefined && JSON.stringify(known) !== JSON.stringify(value)) return undefined;
    values = withValue(values, key, value);
  }
  for (const [{ key, maxLength }, value] of found) {
    if (!maxLength) continue;
    if (typeof value !== 'string' || [...value].length > maxLength) return undefined;
    const known = String(ownValue(values, key) ?? '');
    if (value.startsWith(known)) values = withValue(values, key, value);
    else if (!known.startsWith(value)) return undefined;
  }
  return { values, extra };
}

function withValue(values: Record<string, Extracted>, key: string, value: Extracted) {
  // Assigning to this name would change the prototype.
  if (key === '__proto__') return { ...values, [key]: value };
  values[key] = value;
  return values;
}
