import { resolveReference, resolveUrl } from '../../http/urls.js';
import { linksInBody, toLinks } from '../../links/body.js';
import { preferringJson } from '../../links/choose.js';
import { type Link, ownLinks } from '../../links/header.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf } from '../../util/objects.js';
import type { NextLink, Page, Signs } from '../page.js';
import { isBlank, isWhole } from '../values.js';
import { type Field, fieldsAround, headerFields } from './fields.js';
import { hasWord, type Meaning, means, numberIn, subjectOf, wordsOf } from './vocabulary.js';

/** The signs of a page, with what only guessing needs. */
export interface Clues extends Signs {
  /** Its own fields and headers that may be about paging, those nearest to its list first. */
  fields: Field[];
  /** Whether it has a place for a next link or cursor, and that is empty. */
  isNextEmpty: boolean;
}

export interface PageWithClues extends Page {
  signs: Clues;
}

/** Reads what a page says about the collection. `path` leads to its list. */
export function readSigns(response: Response, body: unknown, path: readonly string[]): Clues {
  const lastSegment = new URL(response.url).pathname.replace(/.*\/(?=.)/, '');
  const subject = subjectOf([...path, lastSegment]);
  const fields = [...fieldsAround(body, path, subject), ...headerFields(response, subject)];
  const numberOf = (meaning: Meaning, among = fields) => numberIn(among, meaning)?.value;

  const headerLinks = response.headers.has('link') ? ownLinks(response) : [];
  const bodyLinks = linksInBody(body, response.url);
  const link = nextAmong(headerLinks) ?? nextAmong(bodyLinks) ?? linkInFields(fields, response.url);
  // Sentry links every page to a next one, and says whether that has results.
  const isEnd = link?.results === 'false';

  // Beside the total of everything, that of the matches is what can be read.
  const ofMatches = fields.filter((field) => hasWord(field, 'matched', 'filter'));
  // `count` and `items` may be the size in a request. On a page they say what it holds.
  const sizes = fields.filter((field) => !means(field, 'count') && field.words.join() !== 'item');
  return {
    fields,
    link: link && !isEnd ? nextLinkOf(link, body, response.url) : undefined,
    more: isEnd ? false : flagIn(fields),
    isNextEmpty: fields.some((field) => means(field, 'link', 'nextCursor') && isBlank(field.value)),
    hasPrevious:
      [...headerLinks, ...bodyLinks].some(({ rel }) => rel === 'prev' || rel === 'previous') ||
      fields.some((field) => means(field, 'previous') && !isBlank(field.value)),
    total: numberOf('total', ofMatches) ?? numberOf('total'),
    count: numberOf('count'),
    pageTotal: numberOf('pageTotal'),
    size: numberOf('size', sizes),
  };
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

function nextLinkOf(link: Link, body: unknown, url: string): NextLink {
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
