import type { Client, Outgoing, Sent } from '../http/types.js';
import type { Link } from '../links/header.js';
import type { Fields } from '../util/objects.js';
import type { PagingOptions } from './options.js';
import type { Place } from './plan.js';

/** A collection that is about to be read. */
export interface Collection {
  client: Client;
  first: Outgoing;
  options: PagingOptions;
  /** The answer to `first`, if that has been read already. */
  firstPage?: Sent & { body: unknown };
  /** In place of the page's list, for items that are not its own, such as its links. */
  findItems?(body: unknown, response: Response): { path: string[]; items: unknown[] };
}

/**
 * Who says that a page is there. That decides what its answer may be:
 *
 * | Basis    | A 404 is | Items of the page before are | The same page again is        |
 * |----------|----------|------------------------------|-------------------------------|
 * | `link`   | an error | kept                         | the end, unless more is due   |
 * | `cursor` | an error | kept                         | an error: the param was wrong |
 * | `guess`  | the end  | dropped, if they have ids    | the end, unless more is due   |
 * | `scroll` | an error | dropped, if they have ids    | the end, unless more is due   |
 * | `probe`  | the end  | dropped                      | no news, and reading goes on  |
 *
 * A scroll is the same request again, because the page's link or cursor has not changed.
 * A probe is a guess while it is not known where the server counts from, or how far it steps.
 */
export type Basis = 'link' | 'cursor' | 'guess' | 'scroll' | 'probe';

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

/** Whether it is only we who think that a page may be there. */
export function isGuess({ basis }: PageRequest): boolean {
  return basis === 'guess' || basis === 'probe' || basis === 'scroll';
}

/** What the first request says about the collection. */
export interface Start {
  /** The size of page that it asks for. */
  size: number | undefined;
  /** A size that the description says the server will honour. A shorter page is the last. */
  sureSize: number | undefined;
  /** Whether it has a param that may narrow the collection. */
  isFiltered: boolean;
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

/** A number that may be that of all the items. */
export interface Total {
  /** Tells its field from the others, on every page. */
  name: string;
  value: number;
  /** Set if its name says that it counts the matches of a filter, or what there is without one. */
  isAboutFilter?: boolean;
}

/** A cursor or a link: something that may lead to another page. */
export interface Lead {
  name: string;
  value: unknown;
  /** Whether it promises another page. A plain `cursor` may stand on the last page too. */
  isSure: boolean;
}

/** What a page says about the collection. */
export interface Signs {
  link: NextLink | undefined;
  /** The address of the last page. */
  lastLink: string | undefined;
  /** All that it has, whether they can be followed or not. The sure ones come first. */
  leads: Lead[];
  /** Whether it has a place for a next link or cursor, and that is empty. */
  isNextEmpty: boolean;
  /** Whether there is more, if it says either. */
  more: boolean | undefined;
  hasPrevious: boolean;
  /** The likeliest first. */
  totals: Total[];
  /** A `count`, which may be the total or only that of this page. */
  count: Total | undefined;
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
  /** For a page with several lists, the length of the longest. */
  mostItems?: number | undefined;
  signs: Signs;
}

/** How far the reading has come, with the latest page. */
export interface Progress {
  start: Start;
  first: Page | undefined;
  pages: number;
  count: number;
  /** How many items were dropped, since the page before had them too. */
  repeated: number;
  /** The place of the last item that has come, if each page before its own was full. */
  reached: number;
  /** The length of the longest page. */
  longest: number;
  total: number | undefined;
  /** A larger total beside one that has been reached. The smaller may count only this page. */
  rivalTotal: Total | undefined;
  /** Whether any page has said that there is more, which shows that its flag is kept. */
  hasSaidMore: boolean;
}

/** What a plan says after a page. */
export interface Move {
  /** Undefined at the end. */
  request?: PageRequest | undefined;
  /** How many of the total a position has passed, with those before the first page or hidden. */
  passed?: number | undefined;
  /** How much the param grows from page to page, if it is a number that does. */
  step?: number | undefined;
  /** Set at the end if the plan's cursor or link is `blank`, or the page has no such field. */
  lead?: 'blank' | 'absent';
}
