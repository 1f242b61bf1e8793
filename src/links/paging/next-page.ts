import { ProtocolError, RouteError } from '../../errors.js';
import { resolveLink, showUrl, withoutPairs } from '../../http/urls.js';
import { addPairs, encodePairs } from '../../model/address/query.js';
import { isPlainObject, kindOf } from '../../util/objects.js';
import { excerpt, quote } from '../../util/text.js';
import { targetUrlOf } from '../choose.js';
import type { Link } from '../header.js';
import { byCursor, byLastId, cursorsIn, nextCursors } from './by-cursor.js';
import { nextKeys, nextLinkIn } from './by-link.js';
import { byPosition, shortfallOf } from './by-position.js';
import { type NextPage, type Page, type PagingField, saysMore } from './page.js';

/** Where the next page is, and the media type that its link names. */
export interface Onward {
  url: URL;
  type?: string | undefined;
  /** Whether a rule worked the address out, so that the server may not know it. */
  isInferred?: boolean;
}

/**
 * The next page by the fields of a body, or undefined at the end. If it says that there is more but
 * not where, that is an error.
 */
export function nextByFields(page: Page): Onward | undefined {
  const link = nextLinkIn(page);
  if (link) return byLink(link, page.url);
  const isMore = saysMore(page);
  if (isMore === false) return undefined;

  const byRule = byCursor(page) ?? byLastId(page);
  if (byRule) return { url: urlOfNext(byRule, page.url), isInferred: true };
  // A page's own cursor may be there even at the end, and is no sign where links have led so far.
  const cursor = cursorsIn(page).find(
    ({ key }) => nextCursors.test(key) || (page.index === 0 && page.items?.length !== 0),
  );
  // A `next` that is null is the server's word that this is the end, whatever its total says.
  const isEmptyNext = ({ key, value }: PagingField) =>
    !value && (nextKeys.test(key) || nextCursors.test(key));
  const isLast =
    !isMore && !(cursor && nextCursors.test(cursor.key)) && page.fields.some(isEmptyNext);
  if (isLast) return undefined;
  const counted = byPosition(page);
  if (counted) return { url: urlOfNext(counted, page.url), isInferred: true };

  const sign = isMore
    ? 'it says so'
    : counted === undefined && cursor
      ? `it has ${quote(cursor.name)}`
      : shortfallOf(page);
  if (sign) throw cutShort(page.url, `has more, since ${sign}, but no rule leads to the next page`);
  return undefined;
}

export function byLink(link: Link, base: URL): Onward {
  const method = link.method?.toUpperCase() ?? 'GET';
  if (method !== 'GET')
    throw cutShort(
      base,
      `has a next page that takes ${excerpt(method, 20)}, and pages are only fetched by GET`,
    );
  return {
    url: urlOfNext(link.templated ? targetUrlOf(link, {}, base) : link.uri, base),
    type: link.type,
  };
}

export function cutShort(url: URL, problem: string): ProtocolError {
  return new ProtocolError(
    `The collection at ${showUrl(url)} ${problem}. Say how to go on, as in ` +
      '{ nextPage: (body) => body.cursor && { after: body.cursor } }. It may give a URL too, or nothing at the end.',
  );
}

export function urlOfNext(next: NextPage, current: URL): URL {
  if (typeof next === 'string' || next instanceof URL) {
    const url = resolveLink(String(next), current);
    if (url) return url;
    throw new ProtocolError(
      `The next page is at ${quote(String(next))}, which is not an http or https URL`,
    );
  }
  const entries =
    kindOf(next) === 'URLSearchParams'
      ? [...(next as unknown as URLSearchParams)]
      : isPlainObject(next) && Object.entries(next);
  if (!entries)
    throw new RouteError(
      `nextPage must give a URL, an object of query params or nothing, but gave a ${kindOf(next)}`,
    );
  const names = entries.map(([name]) => name);
  const rest = withoutPairs(current.href, (name) => names.includes(name));
  return new URL(addPairs(rest, encodePairs(next)));
}
