import type { Link } from '../links/header.js';
import type { Schema } from '../model/schema.js';

/** The request for one page, as far as it differs from the first. */
export interface PageRequest {
  method: string;
  url: URL;
  json?: unknown;
  form?: object | undefined;
  headers?: Record<string, string> | undefined;
  /** The media type that its link names. */
  type?: string | undefined;
  /**
   * Who says that the page is there. A `cursor` is the server's word, but we chose its param. A
   * `guess` may be past the end, or repeat what has been read.
   */
  basis?: 'link' | 'cursor' | 'guess' | undefined;
  /** Set if it counts items or pages from the start, and so skips some if earlier ones are deleted. */
  isPosition?: boolean | undefined;
  /** Set while it is not known where the server counts from, so that the page may overlap the last. */
  mayOverlap?: boolean | undefined;
}

/** A field of a body, or a header, with the words of its name. */
export interface Field {
  name: string;
  words: string[];
  value: unknown;
}

/** A place in a request for a value: one that the operation declares, or that the caller sent. */
export interface Param extends Field {
  in: 'query' | 'header' | 'body';
  /** The keys that lead to it in a body. */
  path: string[];
  schema?: Schema | undefined;
  description?: string | undefined;
}

/** What a page says about the collection. */
export interface Signs {
  /** Its own fields and headers that may be about paging, those nearest to its list first. */
  fields: Field[];
  /** The next link, with the object that it stood in. */
  link: { link: Link; fields: Record<string, unknown> } | undefined;
  /** Whether there is more, if it says either. */
  more: boolean | undefined;
  /** Whether it has a place for a next link or cursor, and that is empty. */
  isNextEmpty: boolean;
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
  /** How many items the server gave. Undefined if no list can be told to be its items. */
  length: number | undefined;
  lastItem: unknown;
  firstItem: unknown;
  signs: Signs;
}

/** How far the reading has come, with the latest page. */
export interface Progress {
  pages: number;
  count: number;
  /** The length of the longest page. */
  longest: number;
  total: number | undefined;
}

/** One way from each page to the next. */
export interface Rule {
  /** Undefined at the end. */
  next(page: Page, progress: Progress): PageRequest | undefined;
  /** How many of the total a position has passed, with those before the first page or hidden. */
  passed?(progress: Progress): number;
}
