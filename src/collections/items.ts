import { ProtocolError, RouteError } from '../errors.js';
import { withoutSecretsIn } from '../http/trust.js';
import type { Client } from '../http/types.js';
import { showUrl } from '../http/urls.js';
import { type Operation, successSchemaOf } from '../model/operation.js';
import { attempt, lazily } from '../util/functions.js';
import {
  type Fields,
  fieldsOf,
  isPlainObject,
  kindOf,
  ownValue,
  scalarOf,
} from '../util/objects.js';
import { listOf } from '../util/suggest.js';
import { excerpt } from '../util/text.js';
import { describedItems, listPaths, ofData } from './lists.js';
import type { PagingOptions } from './options.js';
import { fieldsAround, numberIn } from './signs.js';
import { isPagingWord, wordsOf } from './vocabulary.js';

/** A page's list as the server gave it, and the keys that lead to it in the body. */
export interface Listed {
  path: readonly string[];
  items: unknown[];
  /** What the caller gets of the page, given those of `items` that are new. */
  select(fresh: unknown[]): readonly unknown[];
}

/** Makes the function that finds the list of each page. That gives undefined if it has none, or several. */
export function createItemFinder(operation: Operation | undefined, own?: PagingOptions['items']) {
  const described = lazily(() => ({ ...describedItems(successSchemaOf(operation)) }));
  let known: string[] | undefined;

  function find(body: unknown): Listed | undefined {
    const paths = listAt(body, known) ? [known as string[]] : listPaths(body, ofData);
    const expected = known ?? described().path;
    const isEmpty = () => isPlainlyEmpty(body, paths, expected);
    const path = listAt(body, expected)
      ? expected
      : paths.length === 1 && !isEmpty()
        ? paths[0]
        : undefined;
    const items = listAt(body, path) ?? (isEmpty() ? [] : undefined);
    if (!items || (items.length === 0 && failureIn(body) !== undefined)) return undefined;
    known = path ?? known;
    return { path: path ?? expected ?? [], items, select: (fresh) => fresh };
  }

  function findOwn(body: unknown): Listed {
    const given = ownItemsOf(own, body);
    const path = pathTo(given, body);
    if (path) return { path, items: given, select: (fresh) => fresh };
    // The caller's function may leave some out, and a position counts those of the server.
    const listed = find(body);
    if (!listed) return { path: [], items: given, select: (fresh) => fresh };
    const select = (fresh: unknown[]) =>
      fresh.length === listed.items.length
        ? given
        : ownItemsOf(own, withValueAt(body, listed.path, fresh));
    return { ...listed, select };
  }

  return own ? findOwn : find;
}

export function ownItemsOf(own: PagingOptions['items'], body: unknown): unknown[] {
  const items: unknown = own?.(body);
  if (Array.isArray(items)) return items;
  const failure = failureIn(body) === undefined ? '' : ' The page reports an error.';
  throw new RouteError(
    `items must give a list, but gave ${kindOf(items)}.${failure} For a page that lacks its list, add ?? [].`,
  );
}

function valueAt(body: unknown, path: readonly string[]): unknown {
  return path.reduce((value, name) => ownValue(fieldsOf(value), name), body);
}

function withValueAt(body: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  return key === undefined
    ? value
    : { ...fieldsOf(body), [key]: withValueAt(fieldsOf(body)[key], rest, value) };
}

function listAt(body: unknown, path: readonly string[] | undefined): unknown[] | undefined {
  const value = path && valueAt(body, path);
  if (Array.isArray(value)) return value;
  const mayBeSingle =
    path?.at(-2) === '_embedded' || /^(?:hydra:)?member$/.test(path?.at(-1) ?? '');
  return mayBeSingle && isPlainObject(value) ? [value] : undefined;
}

/** The keys that lead to this very list, so that the signs beside it can be read. */
function pathTo(list: unknown, value: unknown, depth = 0): string[] | undefined {
  if (value === list) return [];
  for (const [key, inner] of depth < 6 ? Object.entries(fieldsOf(value)) : []) {
    const rest = pathTo(list, inner, depth + 1);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** HAL, Google and others leave an empty list out. `expected` leads to where it would be. */
function isPlainlyEmpty(
  body: unknown,
  paths: string[][],
  expected: readonly string[] | undefined,
): boolean {
  if (body === undefined || body === null) return true;
  const holdsItems = paths.some((path) => ofData.kindOf(valueAt(body, path)) !== 'scalars');
  if (!isPlainObject(body) || holdsItems) return false;
  const isCountedEmpty =
    numberIn(fieldsAround(body, []), 'total')?.value === 0 ||
    body.resultSizeEstimate === 0 ||
    (body.success === true && body.data === null);
  if (!expected?.length) return paths.length === 0 && (isCountedEmpty || isOnlyAboutPaging(body));

  // A map or a text in the place of the list is not the absence of one.
  const isInTheWay = expected.some((_, index) => {
    const value = valueAt(body, expected.slice(0, index + 1));
    return isPlainObject(value)
      ? index === expected.length - 1 && Object.keys(value).length > 0
      : Boolean(value);
  });
  return !isInTheWay && (isCountedEmpty || !messageIn(body));
}

function isOnlyAboutPaging(body: Fields): boolean {
  const isAbout = ([key, value]: [string, unknown]) => {
    if (Array.isArray(value))
      return value.every((link) => 'href' in fieldsOf(link) || 'relation' in fieldsOf(link));
    if (value === null || /^(?:_?links|_?meta|kind|etag|@.*)$/.test(key)) return true;
    if (isPlainObject(value) && Object.keys(value).length === 0) return true;
    const words = wordsOf(key);
    // `items`, `data` and `id` are words of paging too, but alone they are something else.
    return (
      /pag(?:e|in)|total|count|next|cursor/i.test(key) ||
      (words.every(isPagingWord) &&
        !/^(?:item|id|key|token|link|list|response)$/.test(words.join()))
    );
  };
  // An empty FHIR bundle has only its own name, id and links.
  return body.resourceType === 'Bundle' || Object.entries(body).every(isAbout);
}

/** What a page that has no list says instead, unless that is only that all is well. */
function messageIn({ message, detail, msg, reason }: Fields): string | undefined {
  const [text] = [message, detail, msg, reason].filter((value) => typeof value === 'string');
  return text && !/^(?:ok|success)|\bno\b.*\b(?:found|results|records|data|items)\b/i.test(text)
    ? text
    : undefined;
}

/** The reason of an error that came with the status 200. Undefined if the body reports none. */
function failureIn(body: unknown): string | undefined {
  const fields = fieldsOf(body);
  const { ok, success, status, error, errors, error_description, errorMessage, error_message } =
    fields;
  const isFilled = (value: unknown) =>
    typeof value === 'object' && value ? Object.values(value).some(Boolean) : Boolean(value);
  const details = [error, errors, error_description, errorMessage, error_message].filter(isFilled);
  const hasFailed =
    ok === false ||
    success === false ||
    /^(?:error|fail)/i.test(scalarOf(status)) ||
    details.length > 0;
  if (!hasFailed) return undefined;
  const texts = [...details, messageIn(fields) ?? []]
    .flat()
    .map((part) => (typeof part === 'object' ? attempt(() => JSON.stringify(part)) : part));
  return texts.join(': ') || 'it gives no reason';
}

export function noItems(client: Client, url: string, body: unknown): ProtocolError {
  const lists = listPaths(body, ofData).map((path) => path.join('.'));
  const reason = failureIn(body);
  const quoted = (text: string) => excerpt(withoutSecretsIn(client, text), 300);
  if (reason !== undefined)
    return new ProtocolError(
      `The page at ${showUrl(url)} has no items, and reports an error: ${quoted(reason)}`,
    );
  const message = messageIn(fieldsOf(body));
  const problem =
    lists.length > 1
      ? `has several lists: ${listOf(lists)}`
      : `has no list among its fields [${listOf(Object.keys(fieldsOf(body)))}]${message ? `, and says: ${quoted(message)}` : ''}`;
  return new ProtocolError(
    `The page at ${showUrl(url)} ${problem}. Say where the items are: .$items({ items: (body) => body.${excerpt(lists[0] ?? '…', 60)} })`,
  );
}
