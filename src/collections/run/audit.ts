import { HTTPError } from '../../errors.js';
import { cutShort, howToGoOn } from '../errors.js';
import type { Page, PageRequest, Progress, Start } from '../page.js';
import type { Plan } from '../plan.js';
import { isShortOfTotal } from './progress.js';
import { freshItemsOf, isRepeat } from './repeats.js';

const maxEmptyPages = 100;
const saysPastEnd = /out of range|invalid.page|(?:past|beyond) the (?:end|last)/i;

/**
 * The promise that a collection is read whole is kept here, whichever plan leads through it. The
 * audit sees every page before its items are handed out, and has the last word at the end.
 */
export function createAudit(start: Start) {
  const progress: Progress = {
    start,
    first: undefined,
    pages: 0,
    count: 0,
    longest: 0,
    total: undefined,
  };
  let latest: Page | undefined;
  let isCountTotal = false;
  let emptyPages = 0;

  /** Takes in a page, and gives those of its items that are new. Undefined if it has been read before. */
  function admit(page: Page): readonly unknown[] | undefined {
    const total = totalOf(page);
    checkNotShrunk(page, total);
    if (latest && progress.first && isRepeat(page, [latest, progress.first]))
      return void checkMayRepeat(page, latest);

    const fresh = freshItemsOf(page, latest?.items);
    countEmpty(page);
    latest = page;
    progress.first ??= page;
    progress.pages++;
    progress.count += fresh.length;
    progress.longest = Math.max(progress.longest, page.items?.length ?? 0);
    progress.total = total ?? progress.total;
    return fresh;
  }

  function totalOf({ signs, items }: Page): number | undefined {
    const exceedsPage = (signs.count ?? 0) > (items?.length ?? Infinity);
    if (!latest) isCountTotal = exceedsPage && signs.count !== start.size;
    const said = signs.total ?? (isCountTotal ? signs.count : undefined);
    // Some servers count only on the first page, and say 0 on the others.
    return latest && said === 0 && items?.length ? undefined : said;
  }

  function checkNotShrunk({ request }: Page, total: number | undefined): void {
    if (!request.isPosition || total === undefined || total >= (progress.total ?? 0)) return;
    if (total === 0 && !isShortOfTotal(progress)) return;
    throw cutShort(
      request.url,
      `shrank from ${progress.total} to ${total} items while it was read by position, so some would be skipped`,
      'To change the items, read them all first: for (const item of await node.$items().toArray()). To page in your own way, pass nextPage.',
    );
  }

  function checkMayRepeat({ request, items }: Page, before: Page): void {
    // A server that moves the last page back to fill it gives a part of the one before.
    if (request.basis === 'probe' || items?.length !== before.items?.length) return;
    if (request.basis === 'cursor' || before.signs.more || isShortOfTotal(progress))
      throw cutShort(request.url, 'has more, but gave the same page again');
  }

  function countEmpty({ request, items }: Page): void {
    emptyPages = items?.length === 0 ? emptyPages + 1 : 0;
    if (emptyPages < maxEmptyPages) return;
    throw cutShort(
      request.url,
      `has not ended after the limit of ${maxEmptyPages} empty pages in a row`,
    );
  }

  /** Whether an error is a server's way to say that a guess has gone past the end. */
  function isPastEnd(error: unknown, request: PageRequest): boolean {
    if (!(error instanceof HTTPError) || !isGuess(request) || latest?.signs.more) return false;
    if (error.status === 404 || error.status === 416) return true;
    if (error.status !== 400 && error.status !== 422) return false;
    // These may as well be a limit on how deep one can page, and then items are missing.
    const wasFull = progress.longest === (latest?.signs.size ?? start.size);
    const wasOnlyPage = progress.pages === 1 && !isShortOfTotal(progress) && !wasFull;
    return wasOnlyPage || saysPastEnd.test(error.message);
  }

  /** Throws unless the collection may end here. `passed` is set if the plan counts positions. */
  function end(plan: Plan | undefined, passed: number | undefined): void {
    const { first, total, count, pages, longest } = progress;
    if (!latest || !first) return;
    const { request, signs, items } = latest;
    const noWay = plan ? 'but it ends here' : 'but no rule leads to the next page';
    if (signs.more) throw cutShort(request.url, `has more, since it says so, ${noWay}`);
    const beganMidway = start.isMidway || first.signs.hasPrevious;
    if (beganMidway && (passed === undefined || count === 0)) return;

    const advice =
      pages > 1
        ? 'If that number is an estimate or means something else, pass a nextPage that leads from page to page, which replaces this check.'
        : `${howToGoOn} If this is the only page and that number means something else, pass { nextPage: () => undefined }.`;
    const missing = (total ?? 0) - (passed ?? count);
    // Less than a page may be items that are hidden from this caller, or were deleted meanwhile.
    const tolerated = plan ? Math.max(longest, signs.size ?? 0, 1) : 1;
    if (items && missing >= tolerated)
      throw cutShort(request.url, `counts ${total} items and ${count} have come, ${noWay}`, advice);
    if ((passed ?? total) === undefined && pages < (signs.pageTotal ?? 0))
      throw cutShort(
        request.url,
        `counts ${signs.pageTotal} pages and ${pages} have come, ${noWay}`,
        advice,
      );
  }

  return { progress, admit, isPastEnd, end };
}

/** Whether it is only we who think that a page may be there. */
export function isGuess({ basis }: PageRequest): boolean {
  return basis === 'guess' || basis === 'probe';
}
