import type { Parameter } from '../../model/operation.js';
import type { Scalar } from '../../template/values.js';
import { fieldsOf } from '../../util/objects.js';

/** What the rules of paging know of one page. */
export interface Page {
  /** Its address, after redirects. */
  url: URL;
  response: Response;
  body: unknown;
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
  /** The fields that may be about paging, from the top of the body and from objects such as `meta`. */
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
  /^(?:meta|metadata|responsemetadata|pagination|paging|pager|page|pages|pageinfo|info|resultinfo|cursor|cursors|links|next)$/;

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

/** The first field with such a key that holds a count. */
export function numberIn(
  { fields }: Page,
  keys: RegExp,
): { name: string; value: number } | undefined {
  const field = fields.find(
    ({ key, value }) => keys.test(key) && !Array.isArray(value) && /^\d+$/.test(String(value)),
  );
  return field && { name: field.name, value: Number(field.value) };
}

export function parameterFor({ parameters }: Page, keys: RegExp): Parameter | undefined {
  return parameters.find(({ name }) => keys.test(keyOf(name)));
}

/** Whether the page says that there is more, if it says either. */
export function saysMore({ fields }: Page): boolean | undefined {
  for (const { key, value } of fields) {
    if (typeof value !== 'boolean') continue;
    if (
      /^(?:has)?(?:more|next)(?:page|pages|results|items|records|data)?$|^(?:is)?truncated$/.test(
        key,
      )
    )
      return value;
    if (/^(?:is)?last(?:page)?$/.test(key)) return !value;
  }
  return undefined;
}
