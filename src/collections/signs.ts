import { resolveReference } from '../http/urls.js';
import { linksInBody, toLinks } from '../links/body.js';
import { preferringJson } from '../links/choose.js';
import type { Link } from '../links/header.js';
import { ownLinks } from '../links/header.js';
import { attempt } from '../util/functions.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf } from '../util/objects.js';
import { splitOnce } from '../util/text.js';
import type { Field, Signs } from './types.js';
import { isPagingWord, type Meaning, means, subjectOf, wordsOf } from './vocabulary.js';

/** Reads the signs of a page. `path` leads to its list. */
export function readSigns(response: Response, body: unknown, path: readonly string[]): Signs {
  const subject = subjectOf([...path, new URL(response.url).pathname.replace(/.*\/(?=.)/, '')]);
  const fields = [...fieldsAround(body, path, subject), ...headerFields(response, subject)];
  const numberOf = (meaning: Meaning) => numberIn(fields, meaning)?.value;
  const links = [
    response.headers.has('link') ? ownLinks(response) : [],
    linksInBody(body, response.url),
  ];
  const { link, isEnd } = nextLinkOf(links, body, fields, response.url);
  // Beside the total of everything, that of the matches is what can be read.
  const matches = numberIn(
    fields.filter(({ words }) => words.includes('matched') || words.includes('filter')),
    'total',
  );
  return {
    fields,
    link,
    more: isEnd ? false : flagIn(fields),
    isNextEmpty: fields.some((field) => means(field, 'link', 'nextCursor') && isBlank(field.value)),
    hasPrevious:
      links.flat().some(({ rel }) => /^prev(?:ious)?$/.test(rel)) ||
      fields.some((field) => means(field, 'previous') && !isBlank(field.value)),
    total: matches?.value ?? numberOf('total'),
    count: numberOf('count'),
    pageTotal: numberOf('pageTotal'),
    size: numberIn(
      fields.filter((field) => !means(field, 'count') && field.words.join() !== 'item'),
      'size',
    )?.value,
  };
}

/** The first of the fields with that meaning that holds a whole number. */
export function numberIn<Own extends Field>(
  fields: readonly Own[],
  meaning: Meaning,
): (Own & { value: number }) | undefined {
  const found = fields.find((field) => isWhole(field.value) && means(field, meaning));
  return found && { ...found, value: Number(found.value) };
}

export function isWhole(value: unknown): boolean {
  return !Array.isArray(value) && /^\d+$/.test(isPlainObject(value) ? '' : String(value));
}

/** What servers put in the place of a cursor at the end. */
export function isBlank(value: unknown): boolean {
  if (isPlainObject(value)) return !Object.values(value).some(Boolean);
  return value == null || /^(?:|0|-1|false|null)$/.test(String(value));
}

const maxFields = 100;

/** The fields of a body and of the objects on the way to its list, the nearest to the list first. */
export function fieldsAround(
  body: unknown,
  [key, ...rest]: readonly string[],
  subject: readonly string[] = [],
): Field[] {
  const { [key ?? '']: inner, ...own } = fieldsOf(body);
  return [
    ...(rest.length > 0 ? fieldsAround(inner, rest, subject) : []),
    ...fieldsIn(own, subject),
  ];
}

/** An object's fields, and then those of the small objects in it that are about paging. */
function fieldsIn(
  object: Fields,
  subject: readonly string[],
  outer: string[] = [],
  depth = 0,
): Field[] {
  const own = Object.entries(object)
    .slice(0, maxFields)
    .map(([name, value]) => ({ name, words: [...outer, ...wordsOf(name, subject)], value }))
    // `next_episode: { id, url }` is another resource, and not the next page.
    .filter(({ words, value }) => !(words.join() === 'next,item' && 'id' in fieldsOf(value)));
  const inner = own.flatMap(({ words, value }) => {
    if (depth === 2 || !isPlainObject(value)) return [];
    // Elasticsearch wraps its total in `{ value }`.
    if (words.includes('total') && 'value' in value)
      return { name: 'total', words, value: value.value };
    // In `next: { after }` and `pages: { total }`, the outer name is part of the meaning.
    const fields = fieldsIn(
      value,
      subject,
      words.filter((word) => /^(?:next|previous|pages|total)$/.test(word)),
      depth + 1,
    );
    // The `total` of `{ order: { id, total, currency } }` is not that of the collection.
    const isAboutPaging =
      words.some((word) =>
        /^(?:pagination|pages?|meta|metadata|info|cursor|links?|next|additional|view)$/.test(word),
      ) ||
      (!('id' in value) &&
        fields.filter((field) => field.words.every(isPagingWord)).length * 2 > fields.length);
    return isAboutPaging ? fields : [];
  });
  return [...own, ...inner];
}

const pagingHeader = /total|next|pag(?:e|in)|cursor|continu|more|count|marker|offset|range/;
const otherHeader =
  /rate|quota|retry|request|cache|time|query|cost|usage|credit|sql|call|hop|accept/;

function headerFields({ headers }: Response, subject: readonly string[]): Field[] {
  return [...headers].flatMap(([name, value]): Field[] => {
    if (!pagingHeader.test(name) || otherHeader.test(name)) return [];
    if (name === 'content-range')
      return value.startsWith('bytes')
        ? []
        : [{ name, words: ['total'], value: splitOnce(value, '/')[1] }];
    if (value.startsWith('{')) return fieldsIn(fieldsOf(attempt(() => JSON.parse(value))), subject);
    // What precedes the first known word is a vendor's name, as in `X-Acme-Total`. A bare count
    // after one could be of anything.
    const all = wordsOf(name, subject);
    const words = all.slice(all.findIndex((word) => word !== 'x' && isPagingWord(word)));
    return words.join() === 'count' && all.length > 2 ? [] : [{ name, words, value }];
  });
}

const flags = new Map<unknown, boolean>([
  [true, true],
  [1, true],
  ['1', true],
  ['true', true],
  ['True', true],
  [false, false],
  [0, false],
  ['0', false],
  ['false', false],
  ['False', false],
]);

function flagIn(fields: readonly Field[]): boolean | undefined {
  for (const field of fields) {
    const flag = flags.get(field.value);
    // `next_page: 1` and `last_page: 1` are numbers of pages.
    const isWord = /^(?:true|false)$/i.test(String(flag === undefined ? '' : field.value));
    if (flag === undefined || field.words.includes('previous')) continue;
    if (means(field, 'more') && (isWord || !means(field, 'link'))) return flag;
    if (isWord && means(field, 'last')) return !flag;
  }
  return undefined;
}

/** `links` are those of the header, and then those of the body. */
function nextLinkOf(
  links: Link[][],
  body: unknown,
  fields: readonly Field[],
  url: string,
): Pick<Signs, 'link'> & { isEnd?: boolean } {
  const [link] = links.flatMap((some) => preferringJson(some.filter(({ rel }) => rel === 'next')));
  // Sentry links every page to a next one, and says whether that has results.
  if (link?.results === 'false') return { link: undefined, isEnd: true };
  if (link) {
    const listed = itemsOf(fieldsOf(body).links).map(fieldsOf);
    const written = listed.find(
      ({ rel, href }) => rel === 'next' && resolveReference(String(href), url) === link.uri,
    );
    return { link: { link, fields: written ?? {} } };
  }
  const found = fields.flatMap((field) => (means(field, 'link') && addressIn(field, url)) || []);
  const [plain] = toLinks(
    found.map((href) => ({ rel: 'next', href })),
    url,
  );
  return { link: plain && { link: plain, fields: {} } };
}

/** A cursor may begin with a slash too, but it has no query and is not under this page's path. */
function addressIn({ words, value }: Field, url: string): string | undefined {
  const text = isPlainObject(value) ? value['@id'] : value;
  if (typeof text !== 'string' || isBlank(text)) return undefined;
  const isAddress =
    words.includes('link') ||
    /^https?:\/\/|\?[^=]+=/i.test(text) ||
    text.startsWith(`/${new URL(url).pathname.split('/')[1]}/`);
  return isAddress ? text : undefined;
}
