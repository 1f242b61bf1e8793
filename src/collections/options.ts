import type { Scalar } from '../template/values.js';

/** A value of a page: a dotted path into its body, such as `'meta.next'`, or a function that gives it. */
export type PageValue<Body> = string | ((body: Body, response: Response) => unknown);

interface PagingSigns<Body> {
  /** The number of all the items. `false` says that no field is one. */
  total?: PageValue<Body> | false | undefined;
  /** Whether there is another page. */
  more?: PageValue<Body> | undefined;
}

interface PagingParam {
  /**
   * A name in the query. By POST it is a dotted path into the body, such as `'variables.after'`,
   * unless the description or your own request has it in the query.
   */
  param?: string | undefined;
}

interface PagingFrom<Body> {
  /** Where a page has the cursor or the address of the next. */
  from?: PageValue<Body> | undefined;
}

interface PagingFirst {
  /** The number of the first page, or the first offset. */
  first?: number | undefined;
}

/**
 * How to get from page to page. What is left out is guessed, and the collection is still checked to
 * be whole. `false` reads one page, whatever its numbers say.
 *
 * @example
 * { by: 'cursor', param: 'cursor', from: 'response_metadata.next_cursor' }
 */
// biome-ignore lint/suspicious/noExplicitAny: a callback should not need a cast to read a page
export type Paging<Body = any> =
  | false
  | ({ by?: undefined } & PagingSigns<Body>)
  | ({ by: 'link' } & PagingFrom<Body> & PagingSigns<Body>)
  | ({ by: 'cursor' } & PagingParam & PagingFrom<Body> & PagingSigns<Body>)
  | ({ by: 'offset' | 'page' } & PagingParam & PagingFirst & PagingSigns<Body>);

/** Any of the forms of {@link Paging}, once it has been checked. */
export interface Stated
  extends PagingParam,
    PagingFrom<unknown>,
    PagingFirst,
    PagingSigns<unknown> {
  by?: 'link' | 'cursor' | 'offset' | 'page' | undefined;
}

/** How to read a collection, where the usual rules do not fit. */
// biome-ignore lint/suspicious/noExplicitAny: a callback should not need a cast to read a page
export interface PagingOptions<Body = any, Item = unknown> {
  /** A search to send as JSON. Each page is then asked for by POST. */
  json?: unknown;
  /** Like `json`, for a form. */
  form?: object | undefined;
  /** The verb, in place of GET or POST. */
  method?: string | undefined;
  /** The list of a page's items: a dotted path into its body, or a function that gives it. */
  items?: string | ((body: Body) => readonly Item[]) | undefined;
  /** How to get from page to page, in place of a guess or of the app's own `paging`. */
  paging?: Paging<Body> | undefined;
  /** How many pages may be under way ahead of the reader. None by default. */
  prefetch?: number | undefined;
  /** Whether the body is JSON values, one after another, whatever its type says. For `$items` only. */
  stream?: boolean | undefined;
  /**
   * Gives the next page's URL, or query params to lay over the current URL, or `{ json }` as the next
   * body, or nothing at the end. Unlike `paging`, it turns off the check that the collection is whole.
   */
  nextPage?: ((body: Body, response: Response) => MaybeNext | Promise<MaybeNext>) | undefined;
}

export type NextPage =
  | string
  | URL
  | { json: unknown }
  | { form: object }
  | { readonly [name: string]: Scalar | readonly Scalar[] | null | undefined };

type MaybeNext = NextPage | null | undefined | false | 0;
