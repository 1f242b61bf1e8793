import { cutShort } from '../errors.js';
import type { Page, Progress, Total } from '../page.js';
import { isShort, isShortOfTotal } from './progress.js';

/** Keeps in the progress which of the numbers of the pages is believed to be the total. */
export function createTotalKeeper(progress: Progress) {
  let believed: Total | undefined;
  let isCountTotal: boolean | undefined;

  function totalsOn({ signs: { totals, count }, items, mostItems }: Page): Total[] {
    // A `count` is the total only if the first page has shown that it is not its own length or size.
    const exceedsPage = (count?.value ?? 0) > (items?.length ?? mostItems ?? Infinity);
    isCountTotal ??= exceedsPage && count?.value !== progress.start.size;
    return isCountTotal && count ? [...totals, count] : totals;
  }

  /** If items are deleted, later ones move to positions that have been read. */
  function checkNotShrunk(page: Page): void {
    const now = totalsOn(page).find(({ name }) => name === believed?.name)?.value;
    if (!page.request.isPosition || !isShortOfTotal(progress)) return;
    if (now === undefined || now >= (progress.total ?? 0)) return;
    // Some servers count only on the first page, and say 0 on the others.
    if (now === 0 && page.items?.length) return;
    throw cutShort(
      page.request.url,
      `shrank from ${progress.total} to ${now} items while it was read by position, so some would be skipped`,
      'To change the items, read them all first: for (const item of await node.$items().toArray()). If the total is only an estimate, pass { paging: { total: false } }.',
    );
  }

  /** Is called once the page's items have been counted. A number that is less than those is no total. */
  function note(page: Page): void {
    const totals = totalsOn(page);
    // Past the end, a number that counts the matches may have fallen to 0, and the others may not.
    const isPastEnd = page.items?.length === 0 && believed?.value === progress.count;
    const candidates = [...(isPastEnd ? [] : totals), ...(believed ? [believed] : [])];
    believed = candidates.find(({ value }) => value >= progress.count);
    progress.total = believed?.value;

    const mayGoOn = believed?.value === progress.count && mayBeFull(page);
    const larger = totals.find(({ value }) => value > progress.count);
    progress.rivalTotal = mayGoOn ? larger : undefined;
  }

  function mayBeFull(page: Page): boolean {
    const { longest } = progress;
    return longest > 0 && page.items?.length === longest && !isShort(page, progress);
  }

  return { checkNotShrunk, note };
}
