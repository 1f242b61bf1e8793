import type { Link } from '../links/header.js';
import type { Fields } from '../util/objects.js';
import type { Place } from './plan.js';

/**
 * Who says that a page is there. That decides what its answer may be:
 *
 * | Basis    | A 404 is | Items of the page before are | The same page again is        |
 * |----------|----------|------------------------------|-------------------------------|
 * | `link`   | an error | kept                         | the end, unless more is due   |
 * | `cursor` | an error | kept                         | an error: the param was wrong |
 * | `guess`  | the end  | dropped, if they have ids    | the end, unless more is due   |
 * | `probe`  | the end  | dropped                      | no news, and reading goes on  |
 *
 * A probe is a guess while it is not known where the server counts from, or how far it steps.
 */
export type Basis = 'link' | 'cursor' | 'guess' | 'probe';

/** The request for one page, as far as it differs from the first. */
export interface PageRequest {
  method: string;
  url: URL;
  json?: unknown;
  form?: object | undefined;
  headers?: Record<string, string> | undefined;
  /** The media type that its link names. */
  type?: string | undefined;
  /** Undefined for the first page, and for one that the option `nextPage` gave. */
  basis?: Basis | undefined;
  /** Set if it counts items or pages from the start, and so skips some if earlier ones are deleted. */
  isPosition?: boolean | undefined;
  /** The param that the plan has set in it. */
  sent?: { param: Place; value: unknown } | undefined;
}

/** What the first request says about the collection. */
export interface Start {
  /** The size of page that it asks for. */
  size: number | undefined;
  /** Whether it asks for a later page than the first, so that no count adds up. */
  isMidway: boolean;
}

export interface NextLink {
  link: Link;
  /** The object that it stood in, which may have the next request's body. */
  fields: Fields;
  /** Whether it holds an offset or a page number. */
  isPosition: boolean;
}

/** What a page says about the collection. */
export interface Signs {
  link: NextLink | undefined;
  /** Whether there is more, if it says either. */
  more: boolean | undefined;
  hasPrevious: boolean;
  total: number | undefined;
  /** A `count`, which may be the total or only that of this page. */
  count: number | undefined;
  pageTotal: number | undefined;
  /** The most items that it could have held. */
  size: number | undefined;
}

export interface Page {
  /** With the address and the method that were answered, after redirects. */
  request: PageRequest;
  response: Response;
  body: unknown;
  /** The items as the server gave them. Undefined if no list can be told to be its items. */
  items: readonly unknown[] | undefined;
  signs: Signs;
}

/** How far the reading has come, with the latest page. */
export interface Progress {
  start: Start;
  first: Page | undefined;
  pages: number;
  count: number;
  /** The length of the longest page. */
  longest: number;
  total: number | undefined;
}

/** What a plan says after a page. */
export interface Move {
  /** Undefined at the end. */
  request?: PageRequest | undefined;
  /** How many of the total a position has passed, with those before the first page or hidden. */
  passed?: number | undefined;
}
