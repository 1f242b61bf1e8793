import { resolveUrl } from '../../http/urls.js';
import type { Move, Page, PageRequest, Progress } from '../page.js';
import { isWhole } from '../values.js';
import { withParam } from './requests.js';

/** A number in the requests that grows by the same step from page to page. */
interface Counter {
  /** Its value in the next request. */
  next: number;
  step: number;
  /** Its value in the link to the last page. */
  last?: number | undefined;
  requestAt(value: number): PageRequest;
}

/**
 * The requests that will likely come after `next`, where a total, a count of pages or a `last` link
 * shows which pages there are. Each is used only if the plan then asks for just that.
 */
export function predictAfter(
  next: PageRequest,
  { page, move, progress }: { page: Page; move: Move; progress: Progress },
  limit: number,
): PageRequest[] {
  const counter = next.basis === 'link' ? counterInLink(next, page) : counterInParam(next, move);
  if (!counter || counter.step <= 0) return [];
  const count = Math.min(limit, pagesLeft(counter, page, move, progress) - 1);
  return Array.from({ length: count }, (_, index) =>
    counter.requestAt(counter.next + (index + 1) * counter.step),
  );
}

function counterInParam(next: PageRequest, { step }: Move): Counter | undefined {
  const { sent, basis } = next;
  if (!sent || !step || basis === 'probe') return undefined;
  // A cursor that counts is sent back as it came, which in a body may be as text.
  const written = (value: number) => (typeof sent.value === 'string' ? String(value) : value);
  const requestAt = (value: number) => ({
    ...next,
    ...withParam(next, sent.param, written(value)),
  });
  return { next: Number(sent.value), step, requestAt };
}

/** The one number in which the next link differs from this page's address. */
function counterInLink(next: PageRequest, { request, signs }: Page): Counter | undefined {
  const current = request.url.searchParams;
  const changed = [...next.url.searchParams].filter(([name, value]) => current.get(name) !== value);
  const [name = '', value] = changed[0] ?? [];
  if (changed.length !== 1 || !isWhole(value) || !isWhole(current.get(name))) return undefined;

  // The rest stays as the server wrote it, or the link that comes later would not be the same.
  function requestAt(other: number): PageRequest {
    const isIt = (pair: string) => new URLSearchParams(pair).has(name);
    const pairs = next.url.search.slice(1).split('&');
    const url = new URL(next.url);
    url.search = pairs
      .map((pair) => (isIt(pair) ? pair.replace(/\d+$/, `${other}`) : pair))
      .join('&');
    return { ...next, url };
  }

  const last = resolveUrl(signs.lastLink ?? '')?.searchParams.get(name);
  const step = Number(value) - Number(current.get(name));
  return { next: Number(value), step, last: isWhole(last) ? Number(last) : undefined, requestAt };
}

/** How many pages there are after this one, or 0 if nothing shows it. */
function pagesLeft(counter: Counter, { signs }: Page, move: Move, progress: Progress): number {
  if (counter.last !== undefined)
    return Math.floor((counter.last - counter.next) / counter.step) + 1;
  const passed = move.passed ?? progress.count;
  const size = Math.max(progress.longest, 1);
  if (signs.pageTotal !== undefined) return signs.pageTotal - Math.ceil(passed / size);
  return Math.ceil(((progress.total ?? 0) - passed) / size);
}
