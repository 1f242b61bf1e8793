import type { Parameter } from '../../model/operation.js';
import type { Scalar } from '../../template/values.js';
import { fieldsOf, isPlainObject } from '../../util/objects.js';
import { splitOnce } from '../../util/text.js';

/** What the rules of paging know of one page. */
export interface Page {
  /** Its address, after redirects. */
  url: URL;
  /** Undefined if no list can be told to be its items. */
  items: unknown[] | undefined;
  /** The items of this page and of those before it. */
  count: number;
  /** How many pages came before it. */
  index: number;
  /** The address of the first page, and how many items that had. */
  firstUrl: URL;
  firstLength: number | undefined;
  /** What offsets and page numbers are counted from, as the first page showed it. */
  start: Map<RegExp, number>;
  /** The query params that the operation declares. */
  parameters: Parameter[];
  /**
   * The fields that may be about paging, from the top of the body and from objects such as `meta`.
   */
  fields: PagingField[];
}

export interface PagingField {
  name: string;
  /** The name as {@link keyOf} gives it. */
  key: string;
  value: unknown;
}

/** A URL, or query params to lay over the current one. */
export type NextPage =
  string | URL | { readonly [name: string]: Scalar | readonly Scalar[] | null | undefined };

/** One spelling for `next_page_token`, `nextPageToken` and `NextPageToken`. */
export function keyOf(name: string): string {
  return name.toLowerCase().replace(/^hydra:|^@?odata\.|[^a-z]/g, '');
}

const envelopes =
  /^(?:meta|metadata|responsemetadata|pagination|paging|pager|page|pages|pageinfo|info|resultinfo|additionaldata|cursor|links|next|nextpage)$/;

/** `path` leads to the page's items, and the objects on the way there may hold such fields too. */
export function pagingFieldsOf(body: unknown, path: readonly string[], depth = 0): PagingField[] {
  const own = Object.entries(fieldsOf(body)).map(([name, value]) => ({
    name,
    key: keyOf(name),
    value,
  }));
  const holders = own.filter(
    ({ name, key }) => depth < 2 && (envelopes.test(key) || name === path[0]),
  );
  return [
    ...own,
    ...holders.flatMap(({ value }) => pagingFieldsOf(value, path.slice(1), depth + 1)),
  ];
}

/** Headers such as X-Total-Count and X-Next-Page, as if they were fields. */
export function pagingHeadersOf({ headers }: Response): PagingField[] {
  return [...headers].flatMap(([name, value]) => {
    if (name === 'content-range')
      return value.startsWith('bytes')
        ? []
        : { name, key: 'total', value: splitOnce(value, '/')[1] };
    const key = /^x-(?:wp-|ms-|pagination-)?((?:total|next|page|per-page|continuation).*)/.exec(
      name,
    )?.[1];
    return key ? { name: key, key: keyOf(key), value } : [];
  });
}

/**
 * The first field with such a key that holds a count. Elasticsearch wraps its total in `{ value }`.
 */
export function numberIn(
  { fields }: Page,
  keys: RegExp,
): { name: string; value: number } | undefined {
  const counts = fields.flatMap(({ name, key, value }) => {
    const text =
      keys.test(key) && !Array.isArray(value)
        ? String(isPlainObject(value) ? value.value : value)
        : '';
    return /^\d+$/.test(text) ? { name, value: Number(text) } : [];
  });
  return counts[0];
}

export function parameterFor({ parameters }: Page, keys: RegExp): Parameter | undefined {
  return parameters.find(({ name }) => keys.test(keyOf(name)));
}

const flags = new Map<unknown, boolean>([
  [true, true],
  [1, true],
  ['true', true],
  [false, false],
  [0, false],
  ['false', false],
]);

/** Whether the page says that there is more, if it says either. */
export function saysMore({ fields }: Page): boolean | undefined {
  for (const { key, value } of fields) {
    const flag = flags.get(value);
    if (flag === undefined) continue;
    const isSaid =
      /^(?:hasmore|hasnext|more)(?:pages?|results|items|records|data|itemsincollection)?$|^(?:is)?truncated$/.test(
        key,
      );
    if (isSaid || (typeof value === 'boolean' && /^next(?:page)?$/.test(key))) return flag;
    if (typeof value === 'boolean' && /^(?:is)?last(?:page)?$/.test(key)) return !value;
  }
  return undefined;
}
