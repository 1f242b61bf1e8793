import { HTTPError } from '../../errors.js';
import { quote } from '../../util/text.js';
import { cutShort, ownWayAdvice, Shortfall } from '../errors.js';
import {
  isGuess,
  type Move,
  type Page,
  type PageRequest,
  type Progress,
  type Start,
} from '../page.js';
import type { Plan } from '../plan.js';
import { checkEnding, type Ending } from './ending.js';
import { isShort, isShortOfTotal } from './progress.js';
import { freshItemsOf, isRepeat } from './repeats.js';
import { createTotalKeeper } from './totals.js';

const maxEmptyPages = 100;
const saysPastEnd = /out of range|invalid.page|(?:past|beyond) the (?:end|last)/i;

/**
 * The promise that a collection is read whole is kept here, whichever plan leads through it. The
 * audit sees every page before its items are handed out, and has the last word at the end.
 * `mayBeMisspelt` is set if the caller has stated a param that no description confirms.
 */
export function createAudit(start: Start, mayBeMisspelt: boolean) {
  const progress: Progress = {
    start,
    first: undefined,
    pages: 0,
    count: 0,
    repeated: 0,
    reached: 0,
    longest: 0,
    total: undefined,
    rivalTotal: undefined,
    hasSaidMore: false,
  };
  const totals = createTotalKeeper(progress);
  let latest: Page | undefined;
  let before: Page | undefined;
  let emptyPages = 0;
  let turnedAwayBy: Ending['turnedAwayBy'];

  /** Takes in a page, and gives those of its items that are new. Undefined if it has been read before. */
  function admit(page: Page): readonly unknown[] | undefined {
    totals.checkNotShrunk(page);
    if (latest && progress.first && isRepeat(page, [latest, progress.first])) {
      checkMayRepeat(page, latest);
      turnedAwayBy = 'repeat';
      return undefined;
    }

    const fresh = freshItemsOf(page, latest?.items);
    countEmpty(page);
    turnedAwayBy = undefined;
    before = latest;
    latest = page;
    progress.first ??= page;
    progress.pages++;
    progress.count += page.mostItems ?? fresh.length;
    progress.repeated += (page.items?.length ?? 0) - fresh.length;
    const length = page.items?.length ?? page.mostItems ?? 0;
    progress.longest = Math.max(progress.longest, length);
    if (length > 0) progress.reached = (progress.pages - 1) * progress.longest + length;
    progress.hasSaidMore ||= page.signs.more === true;
    totals.note(page);
    return fresh;
  }

  function checkMayRepeat({ request, items }: Page, earlier: Page): void {
    // A server that moves the last page back to fill it gives a part of the one before.
    if (request.basis === 'probe' || items?.length !== earlier.items?.length) return;
    const cause = request.sent ? `, whatever is sent in ${quote(request.sent.param.name)}` : '';
    if (request.basis === 'cursor' || earlier.signs.more || isShortOfTotal(progress))
      throw new Shortfall(`has more, but gave the same page again${cause}`, 'way');
    // A guess may be wrong about there being pages at all. A stated param must do something.
    const isUnproven = mayBeMisspelt && request.sent && progress.pages === 1;
    if (isUnproven && !isShort(earlier, progress))
      throw new Shortfall(`gave the same page again${cause}`, 'way');
  }

  function countEmpty({ request, items }: Page): void {
    emptyPages = items?.length === 0 ? emptyPages + 1 : 0;
    if (emptyPages < maxEmptyPages) return;
    const problem = `has not ended after the limit of ${maxEmptyPages} empty pages in a row`;
    throw cutShort(request.url, problem, ownWayAdvice);
  }

  /** Whether an error is a server's way to say that a guess has gone past the end. */
  function isPastEnd(error: unknown, request: PageRequest): boolean {
    // A scroll's address was there a moment ago, so a 404 means that it has expired.
    const mayBeMissing = isGuess(request) && request.basis !== 'scroll' && !latest?.signs.more;
    if (!(error instanceof HTTPError) || !mayBeMissing) return false;
    turnedAwayBy = 'error';
    if (error.status === 404 || error.status === 416) return true;
    if (error.status !== 400 && error.status !== 422) return false;
    // A rival total is only a doubt, and the server has now settled it.
    if (saysPastEnd.test(error.message) || progress.rivalTotal) return true;
    // It may as well refuse a stated param, or be a limit on how deep one can page.
    if (mayBeMisspelt || progress.pages > 1) return false;
    const wasFull = progress.longest === (latest?.signs.size ?? start.size);
    return !wasFull && !isShortOfTotal(progress);
  }

  /** Throws unless the collection may end here. */
  function end(plan: Plan | undefined, move: Move): void {
    if (latest)
      checkEnding({ page: latest, before, progress, plan, move, turnedAwayBy, mayBeMisspelt });
  }

  return { progress, admit, isPastEnd, end };
}
