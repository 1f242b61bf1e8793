import { quote } from '../../util/text.js';
import { Shortfall } from '../errors.js';
import type { Move, Page, PageRequest, Progress } from '../page.js';
import type { ByOffset, ByPageNumber } from '../plan.js';
import { isWhole, nameOf, valueFrom } from '../values.js';
import { mayBeMore } from './progress.js';
import { withParam } from './requests.js';

type ByPosition = ByOffset | ByPageNumber;

/** The offset or the number of a page. Where nothing is known, the first page is taken for 0. */
function positionOf({ request }: Page, plan: ByPosition): number {
  return Number(request.sent?.value ?? plan.sent ?? plan.first ?? 0);
}

function requestAt(page: Page, plan: ByPosition, position: number, isProbe: boolean): PageRequest {
  const request = withParam(page.request, plan.param, position);
  return { ...request, basis: isProbe ? 'probe' : 'guess', isPosition: true };
}

export function moveByPageNumber(page: Page, plan: ByPageNumber, progress: Progress): Move {
  const { more, pageTotal } = page.signs;
  const skipped = plan.sent === undefined ? 0 : plan.sent - (plan.first ?? 1);
  const pagesPassed = skipped + progress.pages;
  const itemsPassed = pagesPassed * progress.longest - progress.repeated;
  // What the last page lacks may be hidden rows. But it must not make up for a page that was skipped.
  const lacking = progress.pages * progress.longest - progress.reached;
  // If the caller's page 2 may be the third, the audit gives it the benefit of the doubt.
  const mayBeOneFurther = plan.sent !== undefined && plan.first === undefined;
  const passed = itemsPassed - lacking + (mayBeOneFurther ? progress.longest : 0);

  const countsMore =
    pageTotal === undefined
      ? mayBeMore(page, progress, itemsPassed)
      : pagesPassed < pageTotal || needsMorePages(page, progress, itemsPassed);
  if (!(more ?? countsMore)) return { passed };
  // If it is not known whether pages count from 0, page 1 is asked for, and may be the first again.
  const number = positionOf(page, plan);
  const isProbe = number === 0 && plan.first === undefined;
  return { request: requestAt(page, plan, number + 1, isProbe), passed, step: 1 };
}

/** Whether the total is more than the announced pages can hold, so that their count is wrong. */
function needsMorePages({ items, signs }: Page, progress: Progress, passed: number): boolean {
  const { start, longest, total = 0 } = progress;
  const size = Math.max(longest, signs.size ?? start.size ?? 0);
  return Boolean(items?.length) && Math.max(passed, size * (signs.pageTotal ?? 0)) < total;
}

export function moveByOffset(page: Page, plan: ByOffset, progress: Progress): Move {
  const { step, isSure } = stepAfter(page, progress);
  const next = positionOf(page, plan) + step;
  const passed =
    plan.first === undefined
      ? Math.max(0, (plan.sent ?? 0) - 1) + progress.count
      : next - plan.first;

  const hasMore = page.signs.more ?? mayBeMore(page, progress, passed);
  if (step === 0 || !hasMore) return { passed };
  checkEcho(page, plan, progress);
  // If the server counts from 1, the second page begins with the last item of the first.
  const mayCountFromOne = (plan.first ?? plan.sent) === undefined && page === progress.first;
  return { request: requestAt(page, plan, next, !isSure || mayCountFromOne), passed, step };
}

/**
 * How far a page has moved the offset. A server that hides a row still moves on by its limit. But one
 * that caps a page does not, so a limit counts only once a page has been that long.
 */
function stepAfter({ items = [], signs }: Page, { start, longest }: Progress) {
  const limit = signs.size ?? start.size ?? 0;
  const isSure = longest >= limit;
  const step = isSure || items.length === 0 ? Math.max(items.length, limit) : items.length;
  return { step, isSure };
}

/** HubSpot's `offset` is the id of the last item. Counting items would repeat some, or skip them. */
function checkEcho(page: Page, plan: ByOffset, { start }: Progress): void {
  const echo = plan.echo && valueFrom(page, plan.echo);
  if (!plan.echo || !isWhole(echo) || Number(echo) <= 1) return;
  // A page may give its own offset, counted from 0 or from 1, or that of the next page.
  const length = page.items?.length ?? 0;
  const distances = [0, 1, length, page.signs.size, start.size];
  if (plan.first === undefined) distances.push(length + 1);
  if (distances.includes(Number(echo) - positionOf(page, plan))) return;
  throw new Shortfall(
    `has ${echo} in ${quote(nameOf(plan.echo))}, which is no count of its items and may be a cursor`,
    'way',
  );
}
