import { quote } from '../../util/text.js';
import { cutShort } from '../errors.js';
import type { Move, Page, Progress } from '../page.js';
import type { ByCursor, ByItemId } from '../plan.js';
import { canSend, idOf, isBlank, isWhole, nameOf, valueFrom } from '../values.js';
import { hasReachedTotal, mayBeMore } from './progress.js';
import { withParam } from './requests.js';

export function moveByCursor(page: Page, plan: ByCursor, progress: Progress): Move {
  const { request, signs } = page;
  if (signs.more === false) return {};
  const cursor = valueFrom(page, plan.from);
  if (isBlank(cursor)) return { lead: cursor === undefined ? 'absent' : 'blank' };
  const sent = request.sent?.value ?? plan.sent;
  if (plan.kind === 'plain' && String(cursor) === String(sent)) return {};

  // A plain cursor, like a `next_page` that only counts up, may stand on the last page too.
  const isPosition = plan.isPosition && isWhole(cursor);
  const isPromised = signs.more || (plan.kind === 'next' && !isPosition);
  const looksLast = page.items?.length === 0 || (!isPosition && hasReachedTotal(progress));
  if (looksLast && !isPromised) return {};

  if (!canSend(cursor, plan.param)) throw cannotSend(page, plan, cursor);
  // Every item has an id, so one that the caller takes for the cursor promises no further page.
  const isItemId = typeof plan.from === 'function' && cursor === idOf(page.items?.at(-1));
  const basis = isItemId ? 'guess' : 'cursor';
  const step = isPosition && isWhole(sent) ? Number(cursor) - Number(sent) : undefined;
  return { request: { ...withParam(request, plan.param, cursor), basis, isPosition }, step };
}

function cannotSend({ request }: Page, { from }: ByCursor, cursor: unknown): Error {
  const advice =
    typeof cursor === 'number'
      ? 'JSON.parse has rounded it. Pass the app a parseJson that keeps large numbers.'
      : 'Pass paging.from as a function that gives it as text.';
  const problem = `has the cursor ${quote(nameOf(from))}, which cannot be sent back as it came`;
  return cutShort(request.url, problem, advice);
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
