import type { Move, Page, PageRequest, Progress } from '../page.js';
import type { ByOffset, ByPageNumber } from '../plan.js';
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
  const itemsPassed = pagesPassed * progress.longest;
  // If the caller's page 2 may be the third, the audit gives it the benefit of the doubt.
  const mayBeOneFurther = plan.sent !== undefined && plan.first === undefined;
  const passed = itemsPassed + (mayBeOneFurther ? progress.longest : 0);

  const countsMore =
    pageTotal === undefined ? mayBeMore(page, progress, itemsPassed) : pagesPassed < pageTotal;
  if (!(more ?? countsMore)) return { passed };
  // If it is not known whether pages count from 0, page 1 is asked for, and may be the first again.
  const number = positionOf(page, plan);
  const isProbe = number === 0 && plan.first === undefined;
  return { request: requestAt(page, plan, number + 1, isProbe), passed };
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
  // If the server counts from 1, the second page begins with the last item of the first.
  const mayCountFromOne = (plan.first ?? plan.sent) === undefined && page === progress.first;
  return { request: requestAt(page, plan, next, !isSure || mayCountFromOne), passed };
}

/**
 * How far a page has moved the offset. A server that hides a row still moves on by its limit. But one
 * that caps a page does not, so the limit that we sent counts only once a page has been that long.
 */
function stepAfter({ items = [], signs }: Page, { start, longest }: Progress) {
  const limit = start.size;
  if (signs.size !== undefined && signs.size !== limit)
    return { step: Math.max(items.length, signs.size), isSure: true };
  const isSure = longest >= (limit ?? 0);
  const step = isSure || items.length === 0 ? Math.max(items.length, limit ?? 0) : items.length;
  return { step, isSure };
}
