import type { Scalar } from '../template/values.js';

/** How to read a collection, where the usual rules do not fit. */
// biome-ignore lint/suspicious/noExplicitAny: a callback should not need a cast to read a page
export interface PagingOptions<Body = any, Item = unknown> {
  /** A search to send as JSON. Each page is then asked for by POST. */
  json?: unknown;
  /** Like `json`, for a form. */
  form?: object | undefined;
  /** The verb, in place of GET or POST. */
  method?: string | undefined;
  /** Gives the list of a page's items. */
  items?: ((body: Body) => readonly Item[]) | undefined;
  /**
   * Gives the next page's URL, or query params to lay over the current URL, or `{ json }` as the next
   * body, or nothing at the end.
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
