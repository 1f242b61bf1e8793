import type { Page, Progress } from '../page.js';

/** Whether a total has been announced, that many items have come, and no other number says more. */
export function hasReachedTotal({ count, total, rivalTotal }: Progress): boolean {
  return total !== undefined && count >= total && !rivalTotal;
}

/** Whether a total has been announced, and fewer items have come. */
export function isShortOfTotal({ count, total = 0 }: Progress): boolean {
  return count < total;
}

/** Whether a page holds fewer items than it could have, by its own word or by what we asked for. */
export function isShort({ items = [], signs }: Page, { start }: Progress): boolean {
  return items.length < (signs.size ?? start.size ?? 0);
}

/**
 * Whether to ask for another page, where no flag says. If the numbers of a page disagree, the one that
 * goes furthest is believed, since that costs a request and the other might cost items.
 */
export function mayBeMore(page: Page, progress: Progress, passed = progress.count): boolean {
  const { items = [], signs } = page;
  const { start, longest, total, rivalTotal } = progress;
  if (items.length === 0) return false;
  if (passed < (total ?? 0) || Math.ceil(passed / longest) < (signs.pageTotal ?? 0)) return true;
  if (total !== undefined) return rivalTotal !== undefined;
  if (signs.leads.some(({ isSure }) => isSure)) return true;
  return items.length >= Math.max(longest, signs.size ?? start.sureSize ?? 0);
}

/** Whether any page after the first has brought an item, which shows that the plan is right. */
export function hasLedOn({ first, count }: Progress): boolean {
  return count > (first?.items?.length ?? first?.mostItems ?? 0);
}
