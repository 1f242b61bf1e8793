import { resolveReference, resolveUrl } from '../../http/urls.js';
import { linksInBody, toLinks } from '../../links/body.js';
import { preferringJson } from '../../links/choose.js';
import { type Link, ownLinks, readLinks } from '../../links/header.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf } from '../../util/objects.js';
import type { Lead, NextLink, Page, Signs, Total } from '../page.js';
import { isBlank, isWhole, nameOf } from '../values.js';
import { type Field, fieldsAround, headerFields } from './fields.js';
import { cursorLeads } from './leads.js';
import type { Param } from './params.js';
import { hasWord, means, numberIn, subjectOf, wordsOf } from './vocabulary.js';

/** The signs of a page, with what only guessing needs. */
export interface Clues extends Signs {
  /** Its own fields and headers that may be about paging, those nearest to its list first. */
  fields: Field[];
  /** The keys that lead to its list. */
  listPath: readonly string[];
}

export interface PageWithClues extends Page {
  signs: Clues;
}

/** Reads what a page says about the collection. */
export function readSigns(
  { response, body }: Pick<Page, 'response' | 'body'>,
  listPath: readonly string[],
  params: readonly Param[],
): Clues {
  const lastSegment = new URL(response.url).pathname.replace(/.*\/(?=.)/, '');
  const subject = subjectOf([...listPath, lastSegment]);
  const fields = [...fieldsAround(body, listPath, subject), ...headerFields(response, subject)];

  const headerLinks = response.headers.has('link') ? ownLinks(response) : [];
  const bodyLinks = linksInBody(body, response.url);
  const links = [...headerLinks, ...bodyLinks];
  const link = nextAmong(headerLinks) ?? nextAmong(bodyLinks) ?? linkInFields(fields, response.url);
  // Sentry links every page to a next one, and says whether that has results.
  const isEnd = link?.results === 'false';

  // `count` and `items` may be the size in a request. On a page they say what it holds.
  const sizes = fields.filter((field) => !means(field, 'count') && field.words.join() !== 'item');
  const count = numberIn(fields, 'count');
  const mayBeLater = response.url.includes('?') || params.some(({ value }) => value !== undefined);
  return {
    fields,
    listPath,
    link: link && !isEnd ? nextLinkOf(link, body, response.url) : undefined,
    lastLink: links.find(({ rel }) => rel === 'last')?.uri,
    leads: [...linkLeads(link, fields, response), ...cursorLeads(fields, params)],
    isNextEmpty: fields.some((field) => means(field, 'link', 'nextCursor') && isBlank(field.value)),
    more: isEnd ? false : flagIn(fields),
    hasPrevious:
      links.some(({ rel }) => rel === 'prev' || rel === 'previous') ||
      fields.some((field) => showsPrevious(field, mayBeLater)),
    totals: totalsIn(fields),
    count: count && toTotal(count),
    pageTotal: numberIn(fields, 'pageTotal')?.value,
    size: numberIn(sizes, 'size')?.value,
  };
}

/** Some servers give a `prev_token` on the first page too. A request without any param is that page. */
function showsPrevious(field: Field, mayBeLater: boolean): boolean {
  if (!means(field, 'previous') || isBlank(field.value)) return false;
  return mayBeLater || !hasWord(field, 'token', 'cursor');
}

function totalsIn(fields: readonly Field[]): Total[] {
  const all = fields.filter((field) => isWhole(field.value) && means(field, 'total'));
  // Beside the total of everything, that of the matches is what can be read.
  const likeliest = all.find((field) => hasWord(field, 'matched', 'filter')) ?? all[0];
  // Beside another total, a `total_size` is in bytes.
  const others = all.filter(
    (field) => field !== likeliest && !hasWord(field, 'size', 'length') && !isOfSummary(field),
  );
  return likeliest ? [likeliest, ...others].map(toTotal) : [];
}

const pagingHolder = /meta|pag(?:e|in)/i;

/** Beside another total, the one in `summary: { total }` is more likely a sum of money. */
function isOfSummary({ source }: Field): boolean {
  const holder = source.path.at(-2);
  return holder !== undefined && !pagingHolder.test(holder);
}

function toTotal(field: Field): Total {
  const isAboutFilter = hasWord(field, 'matched', 'filter', 'all', 'full', 'available');
  return { name: nameOf(field.source), value: Number(field.value), isAboutFilter };
}

export const nextLinkName = 'rel=next';
const nextRel = /;\s*rel\s*=\s*"?next\b/i;

/** The next link, or else what was meant as one and cannot be read. */
function linkLeads(link: Link | undefined, fields: readonly Field[], response: Response): Lead[] {
  if (link) return [{ name: nextLinkName, value: link.uri, isSure: true }];
  const header = response.headers.get('link') ?? '';
  if (nextRel.test(header) && !nextAmong(readLinks(response)))
    return [{ name: 'Link', value: header, isSure: true }];
  const isBroken = (field: Field) =>
    means(field, 'link') && hasWord(field, 'link') && typeof field.value === 'string';
  return fields
    .filter((field) => isBroken(field) && !isBlank(field.value))
    .map(({ source, value }) => ({ name: nameOf(source), value, isSure: true }));
}

const flagWords = new Map<unknown, boolean>([
  [true, true],
  ['true', true],
  ['True', true],
  [false, false],
  ['false', false],
  ['False', false],
]);
const flagDigits = new Map<unknown, boolean>([
  [1, true],
  ['1', true],
  [0, false],
  ['0', false],
]);

/** A flag that the caller has pointed at. What is no flag, such as a number of items left, is one if it is filled. */
export function toFlag(value: unknown): boolean | undefined {
  return value === undefined ? undefined : (flagWords.get(value) ?? !isBlank(value));
}

/** Whether there is more, by the first field that says so or says that this is the last page. */
function flagIn(fields: readonly Field[]): boolean | undefined {
  for (const field of fields) {
    const word = flagWords.get(field.value);
    const digit = flagDigits.get(field.value);
    if ((word ?? digit) === undefined || hasWord(field, 'previous')) continue;
    if (word !== undefined && means(field, 'more')) return word;
    if (word !== undefined && means(field, 'last')) return !word;
    // `has_more: 1` is a flag, but `next_page: 1` and `last_page: 1` are numbers of pages.
    if (means(field, 'more') && !means(field, 'link')) return digit;
  }
  return undefined;
}

function nextAmong(links: Link[]): Link | undefined {
  return preferringJson(links.filter(({ rel }) => rel === 'next'))[0];
}

/** The link in a plain field such as `nextLink` or `paging.next`. */
function linkInFields(fields: readonly Field[], url: string): Link | undefined {
  const addresses = fields.flatMap(
    (field) => (means(field, 'link') && addressIn(field, url)) || [],
  );
  const found = addresses.map((href) => ({ rel: 'next', href }));
  return toLinks(found, url)[0];
}

const urlOrQuery = /^https?:\/\/|\?[^=]+=/i;

/** A cursor may begin with a slash too, but it has no query and is not under this page's path. */
function addressIn(field: Field, url: string): string | undefined {
  const text = isPlainObject(field.value) ? field.value['@id'] : field.value;
  if (typeof text !== 'string' || isBlank(text)) return undefined;
  const isUnderSamePath = text.startsWith(`/${new URL(url).pathname.split('/')[1]}/`);
  return hasWord(field, 'link') || urlOrQuery.test(text) || isUnderSamePath ? text : undefined;
}

export function nextLinkOf(link: Link, body: unknown, url: string): NextLink {
  const isIt = ({ rel, href }: Fields) =>
    rel === 'next' && resolveReference(String(href), url) === link.uri;
  const written = itemsOf(fieldsOf(body).links).map(fieldsOf).find(isIt);
  const query = resolveUrl(link.uri.replace(/\{.*/, ''), url)?.searchParams ?? [];
  const isPosition = [...query].some(([name, value]) => isWhole(value) && isPositionName(name));
  return { link, fields: written ?? {}, isPosition };
}

/** `from` and `start` are left out, since a link may as well hold an id or a time in them. */
function isPositionName(name: string): boolean {
  const named = { words: wordsOf(name) };
  return means(named, 'page') || hasWord(named, 'offset', 'skip');
}
