import { attempt } from '../../util/functions.js';
import { type Fields, fieldsOf, isPlainObject } from '../../util/objects.js';
import { splitOnce } from '../../util/text.js';
import type { Spot } from '../plan.js';
import { hasWord, isPagingWord, type Named, wordsOf } from './vocabulary.js';

// The fields and headers of a page that may be about paging.

export interface Field extends Named {
  source: Spot;
}

/** Where an object stands, and what its names mean there. */
interface Surroundings {
  source: Spot;
  /** The words that name the collection's items, as `users` may. */
  subject: readonly string[];
  /** In `next: { after }` and `pages: { total }`, the outer name is part of the meaning. */
  outerWords: readonly string[];
  depth: number;
}

const maxFields = 100;
const maxDepth = 2;

/** The fields of a body and of the objects on the way to its list, the nearest to the list first. */
export function fieldsAround(
  body: unknown,
  [key, ...rest]: readonly string[],
  subject: readonly string[] = [],
  path: readonly string[] = [],
): Field[] {
  const { [key ?? '']: inner, ...own } = fieldsOf(body);
  const nearer = rest.length > 0 ? fieldsAround(inner, rest, subject, [...path, key ?? '']) : [];
  return [...nearer, ...fieldsIn(own, { source: { path }, subject, outerWords: [], depth: 0 })];
}

/** An object's fields, and then those of the small objects in it that are about paging. */
function fieldsIn(object: Fields, around: Surroundings): Field[] {
  const own = Object.entries(object)
    .slice(0, maxFields)
    .map(([name, value]) => ({
      name,
      words: [...around.outerWords, ...wordsOf(name, around.subject)],
      value: isLinkToNowhere(value) ? null : value,
      source: sourceBelow(around.source, name),
    }))
    .filter((field) => !isAnotherResource(field));
  if (around.depth === maxDepth) return own;
  return [...own, ...own.flatMap((field) => fieldsWithin(field, around))];
}

function sourceBelow(source: Spot, key: string): Spot {
  return { ...source, path: [...source.path, key] };
}

const linkAttributes = ['type', 'rel', 'method', 'title', 'templated'];

/** A last page may keep the object of its next link, as `{ href: null, type: 'application/json' }`. */
function isLinkToNowhere(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const { href, ...others } = value;
  return !href && Object.keys(others).every((key) => linkAttributes.includes(key));
}

/** `next_episode: { id, url }` is another resource, and not the next page. */
function isAnotherResource({ words, value }: Field): boolean {
  return words.join() === 'next,item' && 'id' in fieldsOf(value);
}

const inheritedWords = ['next', 'previous', 'pages', 'total'];
const holderWords = [
  ...['pagination', 'page', 'pages', 'meta', 'metadata', 'info'],
  ...['cursor', 'link', 'links', 'next', 'additional', 'view'],
];

function fieldsWithin(holder: Field, around: Surroundings): Field[] {
  const { words, value, source } = holder;
  if (!isPlainObject(value)) return [];
  // Elasticsearch wraps its total in `{ value }`.
  if (words.includes('total') && 'value' in value)
    return [{ name: 'total', words, value: value.value, source: sourceBelow(source, 'value') }];

  const outerWords = words.filter((word) => inheritedWords.includes(word));
  const fields = fieldsIn(value, { ...around, source, outerWords, depth: around.depth + 1 });
  if (hasWord(holder, ...holderWords)) return fields;
  // The `total` of `{ order: { id, total, currency } }` is not that of the collection.
  const aboutPaging = fields.filter((field) => field.words.every(isPagingWord));
  return !('id' in value) && aboutPaging.length > fields.length / 2 ? fields : [];
}

const pagingHeader = /total|next|pag(?:e|in)|cursor|continu|more|count|marker|offset|range/;
const otherHeader =
  /rate|quota|retry|request|cache|time|query|cost|usage|credit|sql|call|hop|accept/;

export function headerFields({ headers }: Response, subject: readonly string[]): Field[] {
  return [...headers]
    .filter(([name]) => pagingHeader.test(name) && !otherHeader.test(name))
    .flatMap(([name, value]) => fieldsOfHeader(name, value, subject));
}

function fieldsOfHeader(name: string, value: string, subject: readonly string[]): Field[] {
  const source = { header: name, path: [] };
  if (name === 'content-range') {
    const [, total] = splitOnce(value, '/');
    return value.startsWith('bytes') ? [] : [{ name, words: ['total'], value: total, source }];
  }
  if (value.startsWith('{')) {
    const object = fieldsOf(attempt(() => JSON.parse(value)));
    return fieldsIn(object, { source, subject, outerWords: [], depth: 0 });
  }
  // What precedes the first known word is a vendor's name, as in `X-Acme-Total`.
  const all = wordsOf(name, subject);
  const words = all.slice(all.findIndex((word) => word !== 'x' && isPagingWord(word)));
  // `X-Acme-Count` could be a count of anything.
  const isBareCount = words.join() === 'count' && all.length > 2;
  return isBareCount ? [] : [{ name, words, value, source }];
}
