import type { Page, Progress } from '../page.js';

/** Whether a total has been announced, and that many items have come. */
export function hasReachedTotal({ count, total }: Progress): boolean {
  return total !== undefined && count >= total;
}

/** Whether a total has been announced, and fewer items have come. */
export function isShortOfTotal({ count, total = 0 }: Progress): boolean {
  return count < total;
}

/** By the total if there is one, and otherwise by whether the page may be full. */
export function mayBeMore(
  { items = [], signs }: Page,
  { count, longest, total }: Progress,
  passed = count,
): boolean {
  if (items.length === 0) return false;
  if (total !== undefined) return passed < total;
  return items.length >= Math.max(longest, signs.size ?? 0);
}
