import { RouteError } from '../../errors.js';
import { type Operation, successSchemaOf } from '../../model/operation.js';
import { lazily } from '../../util/functions.js';
import { fieldsOf, isPlainObject, kindOf } from '../../util/objects.js';
import type { PagingOptions } from '../options.js';
import { keysOf, valueAt, withValueAt } from '../values.js';
import { describedItems } from './described.js';
import { countsNone, failureIn, isPlainlyEmpty } from './empty.js';
import { isMemberName, isSurelyItems, listPaths, ofData } from './lists.js';
import { mapOfListsIn } from './maps.js';
import { saysItIsCollection, withoutMarkup } from './members.js';

/** A page's list as the server gave it, and the keys that lead to it in the body. */
export interface Listed {
  path: readonly string[];
  items: unknown[];
  /** What the caller gets of the page, given those of `items` that are new. */
  select(fresh: readonly unknown[]): readonly unknown[];
}

type OwnItems = NonNullable<PagingOptions['items']>;

/** Makes the function that finds the list of each page. That gives undefined if it has none, or several. */
export function createItemFinder(
  operation: Operation | undefined,
  own?: OwnItems,
): (body: unknown) => Listed | undefined {
  if (typeof own === 'string') return finderAtPath(own);
  const guess = guessingFinder(operation);
  return own ? (body) => listedByFunction(own, body, guess) : guess;
}

function asGiven(path: readonly string[], items: unknown[]): Listed {
  return { path, items, select: (fresh) => fresh };
}

/** An empty list beside a reported error is no page. */
function unlessFailed(body: unknown, listed: Listed): Listed | undefined {
  return listed.items.length === 0 && failureIn(body) !== undefined ? undefined : listed;
}

/** Takes the list that earlier pages or the description have, or else the page's only one. */
function guessingFinder(operation: Operation | undefined) {
  const described = lazily(() => ({ ...describedItems(successSchemaOf(operation)) }));
  let known: string[] | undefined;

  function pathIn(body: unknown): string[] | 'empty' | undefined {
    const expected = known ?? described().path;
    if (listAt(body, expected)) return expected;
    const content = withoutMarkup(body);
    const lists = listPaths(content, ofData);
    if (
      isPlainlyEmpty(content, lists, expected) ||
      (lists.length === 0 && saysItIsCollection(body))
    )
      return 'empty';
    if (lists.length === 1) return lists[0];
    // Beside a total of 0, the lists that are filled are about something else.
    return countsNone(body) ? lists.find((path) => listAt(body, path)?.length === 0) : undefined;
  }

  return (body: unknown): Listed | undefined => {
    const path = pathIn(body);
    const items = path === 'empty' ? [] : listAt(body, path);
    if (!items) return undefined;
    if (path !== 'empty') known = path;
    const listed = asGiven(known ?? described().path ?? [], items);
    return missesMapOfLists(body, listed) ? undefined : unlessFailed(body, listed);
  };
}

/** Whether a page has a map of lists, of which the list that was found is one part or nothing at all. */
function missesMapOfLists(body: unknown, { path, items }: Listed): boolean {
  const map = mapOfListsIn(body);
  if (!map) return false;
  const isBelieved = items.length > 0 || isSurelyItems(path.at(-1)) || countsNone(body);
  return path[0] === map.name || !isBelieved;
}

function finderAtPath(dotted: string) {
  let wasSeen = false;
  return (body: unknown): Listed | undefined => {
    const path = keysOf(dotted, body);
    const items = listAt(body, path);
    if (items) wasSeen = true;
    // Until the list has been seen, a page with another list shows that the path is misspelt.
    const isNull = valueAt(body, path) === null;
    const mayBeEmpty = wasSeen || isNull || longestListIn(body) === undefined;
    const found = items ?? (mayBeEmpty && isPlainlyEmpty(body, [], path) ? [] : undefined);
    return found && unlessFailed(body, asGiven(path, found));
  };
}

function listedByFunction(
  own: OwnItems,
  body: unknown,
  guess: (body: unknown) => Listed | undefined,
): Listed {
  const given = ownItemsOf(own, body);
  const path = pathTo(given, body);
  if (path) return asGiven(path, given);
  // The caller's function may leave some out, and a position counts those of the server.
  const listed = guess(body);
  if (!listed || listed.items.length < given.length) return asGiven([], given);
  const select = (fresh: readonly unknown[]) =>
    fresh.length === listed.items.length
      ? given
      : ownItemsOf(own, withValueAt(body, listed.path, fresh));
  return { ...listed, select };
}

export function ownItemsOf(own: OwnItems, body: unknown): unknown[] {
  const items: unknown = typeof own === 'string' ? valueAt(body, keysOf(own, body)) : own(body);
  if (Array.isArray(items)) return items;
  const failure = failureIn(body) === undefined ? '' : ' The page reports an error.';
  const advice = typeof own === 'string' ? 'pass a function that ends in ?? []' : 'add ?? []';
  throw new RouteError(
    `items must give a list, but gave ${kindOf(items)}.${failure} For a page that lacks its list, ${advice}.`,
  );
}

/** The length of the longest list that may be a page's items. Undefined if it has none. */
export function longestListIn(body: unknown): number | undefined {
  const lengths = listPaths(body, ofData).map((path) => listAt(body, path)?.length ?? 0);
  return lengths.length > 0 ? lengths.reduce((most, length) => Math.max(most, length)) : undefined;
}

function listAt(body: unknown, path: readonly string[] | undefined): unknown[] | undefined {
  const value = path && valueAt(body, path);
  if (Array.isArray(value)) return value;
  const mayBeSingle = path?.at(-2) === '_embedded' || isMemberName(path?.at(-1));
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
