import { quote } from '../../util/text.js';
import { Shortfall } from '../errors.js';
import type { Lead, Move, Page, Progress } from '../page.js';
import type { Plan } from '../plan.js';
import { isWhole } from '../values.js';
import { hasLedOn, hasReachedTotal, isShort } from './progress.js';

/** How the reading stands when it has no further page to ask for. */
export interface Ending {
  /** The last page that was new, and the one before it. */
  page: Page;
  before: Page | undefined;
  progress: Progress;
  /** Undefined if none was found. */
  plan: Plan | undefined;
  /** What the plan said last. */
  move: Move;
  /** Set if the caller has stated a param that no description confirms. */
  mayBeMisspelt: boolean;
  /** Set if a request for one more page got an error, or a page that had been read. */
  turnedAwayBy: 'error' | 'repeat' | undefined;
}

/** Throws unless nothing on the last page shows that there is more. */
export function checkEnding(ending: Ending): void {
  if (ending.page.signs.more) throw shortfall('has more, since it says so', 'way', ending);
  const lead = unfollowedLead(ending);
  if (lead) throw shortfall(`has more, since it has ${quote(lead.name)}`, 'way', ending);
  const numbers = shortOfTotal(ending) ?? shortOfPages(ending) ?? contradiction(ending);
  if (numbers) throw shortfall(numbers, 'number', ending);
}

function shortfall(sign: string, doubt: Shortfall['doubt'], ending: Ending): Shortfall {
  return new Shortfall(`${sign}, but ${obstacleOf(ending)}`, doubt);
}

function obstacleOf({ plan, move, progress }: Ending): string {
  if (!plan) return 'no way to the next page is known';
  if (!move.lead || progress.pages > 1) return 'it ends here';
  if (plan.by !== 'cursor') return 'it has no next link';
  if (typeof plan.from !== 'string') return 'from gave nothing';
  return move.lead === 'blank'
    ? `${quote(plan.from)} marks the end`
    : `nothing is at ${quote(plan.from)}`;
}

/** Whether the plan, if there is one, has not even found where to begin. */
function isLost({ plan, move, progress }: Ending): boolean {
  return !plan || (progress.pages === 1 && move.lead === 'absent');
}

/** Whether nothing has led beyond the first page, so that its own word is all there is. */
function isStuck(ending: Ending): boolean {
  return isLost(ending) || (ending.progress.pages === 1 && ending.turnedAwayBy !== undefined);
}

/** A cursor or a link that the plan has not used. */
function unfollowedLead(ending: Ending): Lead | undefined {
  const { page, progress, plan, move } = ending;
  const { leads, more } = page.signs;
  if (more === false) return undefined;
  const looksLast = page.items?.length === 0 || hasReachedTotal(progress);
  const isOwnLeadUsed = (plan?.by === 'link' || plan?.by === 'cursor') && !move.lead;
  if (isOwnLeadUsed) return undefined;
  if (isStuck(ending)) return leads.find(({ isSure }) => isSure || !looksLast);
  if (!move.lead || looksLast) return undefined;
  return leads.find((lead) => lead.isSure && !isLeftOver(lead, ending));
}

/** Beside a next link that ends, a `next_offset` on every page may just go on counting. */
function isLeftOver({ name, value }: Lead, { before, move }: Ending): boolean {
  const stoodBefore = before?.signs.leads.some((lead) => lead.name === name) ?? false;
  return stoodBefore && (move.lead === 'blank' || isWhole(value));
}

/** If the first page read is not the collection's first, only a position knows how many it has passed. */
function canCount({ progress: { start, first, count }, move }: Ending): boolean {
  const beganMidway = start.isMidway || first?.signs.hasPrevious;
  return !beganMidway || (move.passed !== undefined && count > 0);
}

function shortOfTotal(ending: Ending): string | undefined {
  const { page, progress, move } = ending;
  const { total, count, longest } = progress;
  const hasList = (page.items ?? page.mostItems) !== undefined;
  if (total === undefined || !hasList || !canCount(ending)) return undefined;
  // Less than a page may be items that are hidden from this caller, or were deleted meanwhile.
  const isUnproven = ending.mayBeMisspelt && progress.pages > 1 && !hasLedOn(progress);
  const tolerated = isLost(ending) || isUnproven ? 1 : Math.max(longest, page.signs.size ?? 0, 1);
  const missing = total - (move.passed ?? count);
  return missing >= tolerated ? `counts ${total} items and ${count} have come` : undefined;
}

function shortOfPages(ending: Ending): string | undefined {
  const { page, progress, move } = ending;
  const { pageTotal = 0 } = page.signs;
  const hasBetterCount = (move.passed ?? progress.total) !== undefined && !isStuck(ending);
  if (hasBetterCount || !canCount(ending) || progress.pages >= pageTotal) return undefined;
  return `counts ${pageTotal} pages and ${progress.pages} have come`;
}

/** Numbers that disagree with each other or with the page, where no request could settle it. */
function contradiction(ending: Ending): string | undefined {
  const { page, progress } = ending;
  const { count, rivalTotal, start } = progress;
  const [total] = page.signs.totals;
  const isSettled = page.signs.more === false || ending.turnedAwayBy === 'error';
  if (!total || isSettled || !isStuck(ending)) return undefined;
  const says = `has ${count} items and says ${total.value} in ${quote(total.name)}`;
  const isFull = count === (page.signs.size ?? start.size);

  if (rivalTotal) {
    // Datadog's `total_filtered_count` counts only this page. But it may be right, if a filter was
    // sent, or if nothing shows that the page is full.
    const isAboutFilter = total.isAboutFilter || rivalTotal.isAboutFilter;
    if (isAboutFilter && (start.isFiltered || !isFull)) return undefined;
    return `${says} and ${rivalTotal.value} in ${quote(rivalTotal.name)}`;
  }
  if (progress.total !== undefined || isShort(page, progress)) return undefined;
  // A total of 0 may mean that it was not counted, and one of 1 may count the pages.
  return total.value > 1 || isFull ? says : undefined;
}
