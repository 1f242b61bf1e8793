// A plan is plain data that says how to get from page to page. `guess/` makes one from the first
// page and from what the caller has stated, and `run/` follows it.

import type { PageValue } from './options.js';

export type Plan = OnePage | ByLink | ByCursor | ByItemId | ByOffset | ByPageNumber;

/** Where a page has a value: a field that was found on it, or what the caller has stated. */
export type Source = Spot | PageValue<unknown>;

/** A field of a page. `path` leads into the body, or into a header that holds JSON. */
export interface Spot {
  header?: string | undefined;
  path: readonly string[];
}

/** Where a request takes a value. `path` has the keys that lead to it in a body. */
export interface Place {
  in: 'query' | 'header' | 'body';
  name: string;
  path: readonly string[];
}

/** The first page has said that it is the only one. */
export interface OnePage {
  by: 'nothing';
}

export interface ByLink {
  by: 'link';
}

export interface ByCursor {
  by: 'cursor';
  param: Place;
  from: Source;
  /**
   * A `next` cursor promises another page. A `plain` one may stand on the last page too. A `scroll`
   * is plain, and may be the same for every page.
   */
  kind: 'next' | 'plain' | 'scroll';
  /** Set if a number there counts pages or items, as `next_page: 2` does. */
  isPosition: boolean;
  /** What the first request has in `param`. */
  sent: unknown;
}

/** Stripe's way: the id of the last item goes in `starting_after`. */
export interface ByItemId {
  by: 'itemId';
  param: Place;
  /** Set if the id is the first item's, as for `ending_before`. */
  isBackwards: boolean;
  /** The param to use if `param` turns out to lead back to the start, as `max_id` for `since_id`. */
  otherWay: Place | undefined;
}

interface ByPosition {
  param: Place;
  /** Whether the server counts from 0 or from 1. Undefined if nothing has said so. */
  first: number | undefined;
  /** What the first request has in `param`. */
  sent: number | undefined;
}

export interface ByOffset extends ByPosition {
  by: 'offset';
  /** The field of the page that has the param's name, if the plan is a guess. */
  echo: Spot | undefined;
}

export interface ByPageNumber extends ByPosition {
  by: 'page';
}
