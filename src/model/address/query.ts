import { RouteError } from '../../errors.js';
import { problemOf, type Scalar, scalarText } from '../../template/values.js';
import { encodeComponent } from '../../util/encoding.js';
import { isPlainObject } from '../../util/objects.js';
import { quote, splitOnce } from '../../util/text.js';
import { isNested, queryPairs } from './styles.js';

/** The value of a query param. */
type QueryValue =
  Scalar | null | undefined | readonly QueryValue[] | { readonly [name: string]: QueryValue };

/**
 * A query to add. Lists repeat the key, an object is `a[b]=c`, and `undefined` and `null` are left
 * out.
 */
export type SearchParams =
  | string
  | URLSearchParams
  | readonly (readonly [string, QueryValue])[]
  | { readonly [name: string]: QueryValue };

/** The `name=value` pairs of a query, encoded. */
export function encodePairs(query: SearchParams, role = 'searchParams:'): string[] {
  return entriesOf(query).flatMap(([name, value]) => {
    try {
      if (isNested(value)) return queryPairs(name, { style: 'deepObject' }, value);
      const items = [value].flat().filter((item) => item != null);
      return items.map((item) => `${encodeComponent(name)}=${encodeComponent(scalarText(item))}`);
    } catch (error) {
      throw new RouteError(`${role} ${quote(name)} ${problemOf(error)}`);
    }
  });
}

function entriesOf(query: SearchParams): [string, unknown][] {
  if (typeof query === 'string') return [...new URLSearchParams(query)];
  if (isPlainObject(query)) return Object.entries(query);
  const entries: unknown[] = Symbol.iterator in Object(query) ? [...(query as [])] : [query];
  return entries.map((entry) => {
    if (Array.isArray(entry) && entry.length === 2) return [String(entry[0]), entry[1]];
    throw new RouteError(
      'searchParams must be an object, a string, URLSearchParams or a list of pairs',
    );
  });
}

/** Adds encoded pairs to the query of a URI, before its fragment. */
export function addPairs(uri: string, pairs: readonly string[]): string {
  if (pairs.length === 0) return uri;
  const [address, fragment] = splitOnce(uri, '#');
  const extended = address + markAfter(address) + pairs.join('&');
  return fragment === undefined ? extended : `${extended}#${fragment}`;
}

/** What must stand between an address and one more pair. */
function markAfter(address: string): string {
  if (!address.includes('?')) return '?';
  return /[?&]$/.test(address) ? '' : '&';
}

/** Those of the encoded pairs whose names a query does not have. */
export function missingFrom(query: string, pairs: readonly string[]): string[] {
  const present = new URLSearchParams(query);
  return pairs.filter((pair) => !present.has(decodeURIComponent(pair.slice(0, pair.indexOf('=')))));
}

/** Whether a pair's key belongs to one of some params, as `a` and `a[b]` belong to `a`. */
export function isKeyOf(names: readonly string[], key: string | undefined): boolean {
  return names.some((name) => key === name || key?.startsWith(`${name}[`));
}
