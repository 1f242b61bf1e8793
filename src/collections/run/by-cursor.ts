import { quote } from '../../util/text.js';
import { cutShort } from '../errors.js';
import type { Move, Page, Progress } from '../page.js';
import type { ByCursor, ByItemId } from '../plan.js';
import { canSend, idOf, isBlank, isWhole, valueFrom } from '../values.js';
import { hasReachedTotal, mayBeMore } from './progress.js';
import { withParam } from './requests.js';

export function moveByCursor(page: Page, plan: ByCursor, progress: Progress): Move {
  const { request, signs } = page;
  const cursor = valueFrom(page, plan.from);
  if (isBlank(cursor) || signs.more === false) return {};
  const isEcho = String(cursor) === String(request.sent?.value ?? plan.sent);
  if (isEcho && plan.kind === 'plain') return {};

  // A plain cursor, like a `next_page` that only counts up, may stand on the last page too.
  const isPosition = plan.isPosition && isWhole(cursor);
  const isPromised = signs.more || (plan.kind === 'next' && !isPosition);
  const looksLast = page.items?.length === 0 || (!isPosition && hasReachedTotal(progress));
  if (looksLast && !isPromised) return {};

  if (!canSend(cursor, plan.param)) {
    const name = plan.from.path.at(-1) ?? plan.from.header ?? '';
    throw cutShort(
      request.url,
      `has the cursor ${quote(name)}, which cannot be sent back as it came`,
    );
  }
  return { request: { ...withParam(request, plan.param, cursor), basis: 'cursor', isPosition } };
}

export function moveByItemId(latest: Page, plan: ByItemId, progress: Progress): Move {
  const { first = latest } = progress;
  // If the second page had nothing new, the param led back to the start.
  const turnsRound = plan.otherWay && latest !== first && progress.pages === 1;
  const page = turnsRound ? first : latest;
  const param = (turnsRound ? plan.otherWay : page.request.sent?.param) ?? plan.param;

  const id = idOf(page.items?.at(plan.isBackwards ? 0 : -1));
  const hasMore = page.signs.more ?? mayBeMore(page, progress);
  if (!hasMore || !canSend(id, param)) return {};
  const mayBeWrongWay = plan.otherWay && latest === first && !page.signs.more;
  const basis = mayBeWrongWay ? 'probe' : 'guess';
  return { request: { ...withParam(page.request, param, id), basis } };
}
