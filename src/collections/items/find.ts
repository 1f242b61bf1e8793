import { RouteError } from '../../errors.js';
import { type Operation, successSchemaOf } from '../../model/operation.js';
import { lazily } from '../../util/functions.js';
import { fieldsOf, isPlainObject, kindOf } from '../../util/objects.js';
import type { PagingOptions } from '../options.js';
import { valueAt, withValueAt } from '../values.js';
import { describedItems } from './described.js';
import { failureIn, isPlainlyEmpty } from './empty.js';
import { isMemberName, listPaths, ofData } from './lists.js';

/** A page's list as the server gave it, and the keys that lead to it in the body. */
export interface Listed {
  path: readonly string[];
  items: unknown[];
  /** What the caller gets of the page, given those of `items` that are new. */
  select(fresh: readonly unknown[]): readonly unknown[];
}

/** Makes the function that finds the list of each page. That gives undefined if it has none, or several. */
export function createItemFinder(operation: Operation | undefined, own?: PagingOptions['items']) {
  const described = lazily(() => ({ ...describedItems(successSchemaOf(operation)) }));
  let known: string[] | undefined;

  /** The list that earlier pages or the description have, or else the page's only one. */
  function pathIn(body: unknown): string[] | 'empty' | undefined {
    const expected = known ?? described().path;
    if (listAt(body, expected)) return expected;
    const lists = listPaths(body, ofData);
    if (isPlainlyEmpty(body, lists, expected)) return 'empty';
    return lists.length === 1 ? lists[0] : undefined;
  }

  function find(body: unknown): Listed | undefined {
    const path = pathIn(body);
    const items = path === 'empty' ? [] : listAt(body, path);
    if (!items || (items.length === 0 && failureIn(body) !== undefined)) return undefined;
    if (path !== 'empty') known = path;
    return { path: known ?? described().path ?? [], items, select: (fresh) => fresh };
  }

  function findOwn(body: unknown): Listed {
    const given = ownItemsOf(own, body);
    const path = pathTo(given, body);
    if (path) return { path, items: given, select: (fresh) => fresh };
    // The caller's function may leave some out, and a position counts those of the server.
    const listed = find(body);
    if (!listed) return { path: [], items: given, select: (fresh) => fresh };
    const select = (fresh: readonly unknown[]) =>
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
