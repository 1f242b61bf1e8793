import { attempt } from '../../util/functions.js';
import { type Fields, fieldsOf, isPlainObject, scalarOf } from '../../util/objects.js';
import { fieldsAround } from '../guess/fields.js';
import { isPagingWord, numberIn, wordsOf } from '../guess/vocabulary.js';
import { valueAt } from '../values.js';
import { ofData } from './lists.js';

// Telling a page that has no items from one that is no page at all.

/** HAL, Google and others leave an empty list out. `expected` leads to where it would be. */
export function isPlainlyEmpty(
  body: unknown,
  lists: string[][],
  expected: readonly string[] | undefined,
): boolean {
  if (body === undefined || body === null) return true;
  const holdsItems = lists.some((path) => ofData.kindOf(valueAt(body, path)) !== 'scalars');
  if (!isPlainObject(body) || holdsItems) return false;
  if (expected?.length) return lacks(body, expected) && (countsNone(body) || !messageIn(body));
  return lists.length === 0 && (countsNone(body) || isOnlyAboutPaging(body));
}

/** A map or a text in the place of the list is not the absence of one. */
function lacks(value: unknown, [key, ...rest]: readonly string[]): boolean {
  if (!isPlainObject(value)) return !value;
  return key === undefined ? Object.keys(value).length === 0 : lacks(valueAt(value, [key]), rest);
}

export function countsNone(page: unknown): boolean {
  const body = fieldsOf(page);
  const isEmptySuccess = body.success === true && body.data === null;
  // Gmail's only number is an estimate.
  if (isEmptySuccess || body.resultSizeEstimate === 0) return true;
  const fields = fieldsAround(body, []);
  return (numberIn(fields, 'total') ?? numberIn(fields, 'count'))?.value === 0;
}

export function isOnlyAboutPaging(body: Fields): boolean {
  // An empty FHIR bundle has only its own name, id and links.
  if (body.resourceType === 'Bundle') return true;
  return Object.entries(body).every(([key, value]) => isAboutPaging(key, value));
}

const envelopeName = /^(?:_?links|kind|etag|@.*)$/;
const pagingName = /pag(?:e|in)|total|count|next|cursor/i;
/** These are words of paging too, but alone they are something else. */
const vagueWords = ['item', 'id', 'key', 'token', 'link', 'list', 'response'];

function isAboutPaging(key: string, value: unknown): boolean {
  if (Array.isArray(value))
    return value.every((link) => 'href' in fieldsOf(link) || 'relation' in fieldsOf(link));
  const isEmpty = value === null || (isPlainObject(value) && Object.keys(value).length === 0);
  if (isEmpty || envelopeName.test(key) || pagingName.test(key)) return true;
  const words = wordsOf(key);
  return words.every(isPagingWord) && !vagueWords.includes(words.join());
}

const allIsWell = /^(?:ok|success)|\bno\b.*\b(?:found|results|records|data|items)\b/i;

/** What a page that has no list says instead, unless that is only that all is well. */
export function messageIn({ message, detail, msg, reason }: Fields): string | undefined {
  const text = [message, detail, msg, reason].find((value) => typeof value === 'string');
  return text && !allIsWell.test(text) ? text : undefined;
}

const errorFields = ['error', 'errors', 'error_description', 'errorMessage', 'error_message'];

/** The reason of an error that came with the status 200. Undefined if the body reports none. */
export function failureIn(body: unknown): string | undefined {
  const fields = fieldsOf(body);
  const details = errorFields.map((name) => fields[name]).filter(isFilled);
  const isFlagged = fields.ok === false || fields.success === false;
  const hasBadStatus = /^(?:error|fail)/i.test(scalarOf(fields.status));
  if (!isFlagged && !hasBadStatus && details.length === 0) return undefined;
  const texts = [...details, messageIn(fields) ?? []]
    .flat()
    .map((part) => (typeof part === 'object' ? attempt(() => JSON.stringify(part)) : part));
  return texts.join(': ') || 'it gives no reason';
}

function isFilled(value: unknown): boolean {
  return typeof value === 'object' && value ? Object.values(value).some(Boolean) : Boolean(value);
}
