import type { Move, Page, Progress } from '../page.js';
import type { Plan } from '../plan.js';
import { moveByCursor, moveByItemId } from './by-cursor.js';
import { moveByLink } from './by-link.js';
import { moveByOffset, moveByPageNumber } from './by-position.js';

/** What a plan says after a page. */
export function moveAfter(page: Page, plan: Plan, progress: Progress): Move {
  switch (plan.by) {
    case 'nothing':
      return {};
    case 'link':
      return moveByLink(page, progress);
    case 'cursor':
      return moveByCursor(page, plan, progress);
    case 'itemId':
      return moveByItemId(page, plan, progress);
    case 'offset':
      return moveByOffset(page, plan, progress);
    case 'page':
      return moveByPageNumber(page, plan, progress);
  }
}
