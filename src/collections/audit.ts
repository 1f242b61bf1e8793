import { HTTPError } from '../errors.js';
import { attempt } from '../util/functions.js';
import { idOf } from './by-cursor.js';
import { cutShort, howToGoOn } from './errors.js';
import { isBlank, numberIn } from './signs.js';
import type { Page, PageRequest, Param, Progress, Rule } from './types.js';
import { means } from './vocabulary.js';

const maxEmptyPages = 100;

/**
 * The promise that a collection is read whole is kept here, whichever rule leads through it. The
 * audit sees every page before its items are handed out, and has the last word at the end.
 */
export function createAudit(params: readonly Param[]) {
  const progress: Progress = { pages: 0, count: 0, longest: 0, total: undefined };
  const limit = numberIn(params, 'size')?.value;
  let first: Page | undefined;
  let latest: Page | undefined;
  /** The lists of the first and the latest page, which are what a server repeats. */
  let lists: { first: unknown[]; latest: unknown[] } | undefined;
  let isCountTotal = false;
  let emptyPages = 0;

  /**
   * Takes in a page, and gives those of its items that are new. Undefined if the page has been read
   * before, which ends the collection unless it was asked for to learn just that.
   */
  function admit(page: Page, list: unknown[] | undefined): unknown[] | undefined {
    const { request, signs, length } = page;
    if (!first) isCountTotal = (signs.count ?? 0) > (length ?? Infinity) && signs.count !== limit;
    // Some servers count only on the first page, and say 0 on the others.
    const said = signs.total ?? (isCountTotal ? signs.count : undefined);
    const total = first && said === 0 && length ? undefined : said;
    if (
      request.isPosition &&
      total !== undefined &&
      total < (progress.total ?? 0) &&
      !(total === 0 && hasCome(progress))
    ) {
      throw cutShort(
        request.url,
        `shrank from ${progress.total} to ${total} items while it was read by position, so some would be skipped`,
        'To change the items, read them all first: for (const item of await node.$items().toArray()). To page in your own way, pass nextPage.',
      );
    }

    const isChecked =
      lists && list?.length && (request.basis !== 'link' || idOf(list[0]) !== undefined);
    if (
      isChecked &&
      lists &&
      [lists.latest, lists.first].some((earlier) => isRepeatOf(earlier, list))
    ) {
      const isSame = list.length === latest?.length;
      if (
        isSame &&
        !request.mayOverlap &&
        (request.basis === 'cursor' || latest?.signs.more || !hasCome(progress))
      )
        throw cutShort(request.url, 'has more, but gave the same page again');
      return undefined;
    }
    const fresh =
      isChecked && lists && request.basis === 'guess'
        ? list.slice(overlapOf(lists.latest, list, request))
        : (list ?? []);

    emptyPages = length === 0 ? emptyPages + 1 : 0;
    if (emptyPages >= maxEmptyPages)
      throw cutShort(
        request.url,
        `has not ended after the limit of ${maxEmptyPages} empty pages in a row`,
      );
    first ??= page;
    latest = page;
    if (list) lists = { first: lists?.first ?? list, latest: list };
    progress.pages++;
    progress.count += fresh.length;
    progress.longest = Math.max(progress.longest, length ?? 0);
    progress.total = total ?? progress.total;
    return fresh;
  }

  /** Whether an error is a server's way to say that a guess has gone past the end. */
  function isPastEnd(error: unknown, { basis }: PageRequest): boolean {
    if (!(error instanceof HTTPError) || basis !== 'guess' || latest?.signs.more) return false;
    if (error.status === 404 || error.status === 416) return true;
    // Otherwise it may be a limit on how deep one can page, and then items are missing.
    const wasOnlyPage =
      progress.pages === 1 &&
      hasCome(progress) &&
      progress.longest !== (latest?.signs.size ?? limit);
    const saysSo = /out of range|invalid.page|(?:past|beyond) the (?:end|last)/i.test(
      error.message,
    );
    return (error.status === 400 || error.status === 422) && (wasOnlyPage || saysSo);
  }

  /** Throws unless the collection may end here. `rule` is undefined if none was found. */
  function end(rule: Rule | undefined): void {
    if (!latest || !first) return;
    const { request, signs, length } = latest;
    const noWay = rule ? 'but it ends here' : 'but no rule leads to the next page';
    if (signs.more) throw cutShort(request.url, `has more, since it says so, ${noWay}`);
    if (!rule?.passed && beganMidway(first, params)) return;

    const { total, count, pages, longest } = progress;
    const advice =
      pages > 1
        ? 'If that number is an estimate or means something else, pass a nextPage that leads from page to page, which replaces this check.'
        : `${howToGoOn} If this is the only page and that number means something else, pass { nextPage: () => undefined }.`;
    const missing = (total ?? 0) - (rule?.passed?.(progress) ?? count);
    // Less than a page may be items that are hidden from this caller, or were deleted meanwhile.
    const tolerated = rule ? Math.max(longest, signs.size ?? 0, 1) : 1;
    if (length !== undefined && missing >= tolerated && (count > 0 || !beganMidway(first, params)))
      throw cutShort(request.url, `counts ${total} items and ${count} have come, ${noWay}`, advice);
    if (!rule?.passed && total === undefined && pages < (signs.pageTotal ?? 0))
      throw cutShort(
        request.url,
        `counts ${signs.pageTotal} pages and ${pages} have come, ${noWay}`,
        advice,
      );
  }

  return { progress, admit, isPastEnd, end };
}

/** Whether all has come that a total announced, if there is one. */
function hasCome({ count, total = 0 }: Progress): boolean {
  return count >= total;
}

/** Whether the first page read is not the collection's first, so that no count adds up. */
function beganMidway({ signs }: Page, params: readonly Param[]): boolean {
  const isPast = (meaning: 'page' | 'offset', start: number) =>
    (numberIn(params, meaning)?.value ?? 0) > start;
  return (
    isPast('page', 1) ||
    isPast('offset', 0) ||
    params.some(
      (param) => !isBlank(param.value) && means(param, 'cursorParam', 'afterParam', 'beforeParam'),
    ) ||
    signs.hasPrevious
  );
}

const textOf = (item: unknown) =>
  attempt(() =>
    JSON.stringify(item, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
  );

/** By ids where there are any, since a field such as `viewed_at` may differ each time. */
function isRepeatOf(earlier: readonly unknown[], list: readonly unknown[]): boolean {
  if (idOf(list[0]) !== undefined) {
    const known = new Set(earlier.map(idOf));
    return list.every((item) => known.has(idOf(item)));
  }
  // Without ids, `[2]` after `[1, 2]` may well be another item.
  return (
    list.length === earlier.length &&
    list.map(textOf).sort().join() === earlier.map(textOf).sort().join()
  );
}

/** How many items at the start of a list are those at the end of the one before. */
function overlapOf(
  earlier: readonly unknown[],
  list: readonly unknown[],
  { mayOverlap }: PageRequest,
): number {
  // Two equal values side by side are two items, unless they have an id or an overlap was likely.
  if (!mayOverlap && idOf(list[0]) === undefined) return 0;
  const head = textOf(list[0]);
  const tail = earlier.slice(
    earlier.findLastIndex((item) => idOf(item) === idOf(list[0]) && textOf(item) === head),
  );
  return tail.every((item, index) => textOf(item) === textOf(list[index])) ? tail.length : 0;
}
