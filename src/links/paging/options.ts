import type { NextPage } from './page.js';

/** How to read a collection, where the usual rules do not fit. */
// biome-ignore lint/suspicious/noExplicitAny: a callback should not need a cast to read a page
export interface PagingOptions<Body = any, Item = unknown> {
  /** Gives the list of a page's items. */
  items?: ((body: Body) => readonly Item[]) | undefined;
  /**
   * Gives the next page's URL, or query params to lay over the current URL, or nothing at the end.
   */
  nextPage?: ((body: Body, response: Response) => MaybeNext | Promise<MaybeNext>) | undefined;
}

type MaybeNext = NextPage | null | undefined | false | 0;
