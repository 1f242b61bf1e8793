import { attempt } from '../../util/functions.js';
import { isGuess, type Page } from '../page.js';
import { idOf } from '../values.js';

// Telling the items that a page repeats. Only the first and the latest page are kept to compare
// with, since those are what a server repeats, and a long collection must not fill the memory.

type List = readonly unknown[];

/** Whether a page has nothing but what one of some earlier pages had. */
export function isRepeat({ request, items = [] }: Page, earlier: readonly Page[]): boolean {
  if (items.length === 0) return false;
  // The server itself has linked to this page, so equal values without ids may well be new ones.
  if (request.basis === 'link' && idOf(items[0]) === undefined) return false;
  return earlier.some((page) => page.items && isRepeatOf(page.items, items));
}

/** The items of a page, without those at its start that ended the page before. */
export function freshItemsOf({ request, items = [] }: Page, before: List = []): List {
  // Two equal values side by side are two items, unless they have an id or an overlap was likely.
  const mayOverlap =
    request.basis === 'probe' || (isGuess(request) && idOf(items[0]) !== undefined);
  return mayOverlap ? items.slice(overlapOf(before, items)) : items;
}

const textOf = (item: unknown) =>
  attempt(() =>
    JSON.stringify(item, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
  );

/** By ids where there are any, since a field such as `viewed_at` may differ each time. */
function isRepeatOf(earlier: List, list: List): boolean {
  if (idOf(list[0]) !== undefined) {
    const known = new Set(earlier.map(idOf));
    return list.every((item) => known.has(idOf(item)));
  }
  // Without ids, `[2]` after `[1, 2]` may well be another item.
  return list.map(textOf).sort().join() === earlier.map(textOf).sort().join();
}

/** How many items at the start of a list are those at the end of the one before. */
function overlapOf(earlier: List, list: List): number {
  const head = textOf(list[0]);
  // Comparing the ids first spares writing every item out.
  const start = earlier.findLastIndex(
    (item) => idOf(item) === idOf(list[0]) && textOf(item) === head,
  );
  if (start === -1) return 0;
  const tail = earlier.slice(start);
  return tail.every((item, index) => textOf(item) === textOf(list[index])) ? tail.length : 0;
}
