import { cutShort, Shortfall } from './errors.js';
import { adviceFor } from './guess/advice.js';
import { paramsOf, startOf, statedParam } from './guess/params.js';
import { guessPlan } from './guess/plan.js';
import { type PageWithClues, readSigns } from './guess/signs.js';
import { planAsStated, withStatedSigns } from './guess/stated.js';
import type { PagingOptions, Stated } from './options.js';
import type { Collection, Move, Page, PageRequest } from './page.js';
import type { Plan } from './plan.js';
import { createAudit } from './run/audit.js';
import { askedRequest } from './run/by-caller.js';
import { moveAfter } from './run/move.js';
import { predictAfter } from './run/predict.js';
import { hasLedOn, hasReachedTotal } from './run/progress.js';
import { keyOf } from './run/requests.js';

/** A page before its signs are read. `listPath` leads to its list. */
export type Answered = Omit<Page, 'signs'> & { listPath: readonly string[] };

/** Knows the way through a collection. It sends nothing itself. */
export interface Guide {
  /** Takes in a page, and gives those of its items that are new. Undefined if it has been read before. */
  admit(page: Answered): readonly unknown[] | undefined;
  /** The request for the page after that, or undefined if there is none. */
  next(): PageRequest | undefined | Promise<PageRequest | undefined>;
  /** At most so many requests that will likely come after the next. */
  predict?(next: PageRequest, limit: number): PageRequest[];
  /** Whether an error only says that there is no such page. */
  isPastEnd?(error: unknown, request: PageRequest): boolean;
  /** Throws unless the collection may end here. */
  end?(): void;
}

/** The requests that have been answered so far. */
export interface History {
  has(request: PageRequest): boolean;
  /** A request as it would be kept: without the caller's keys, which a link may have copied. */
  withoutKeys(request: PageRequest): PageRequest;
}

export function guideFor(collection: Collection, start: PageRequest, history: History): Guide {
  const { nextPage, paging } = collection.options;
  if (nextPage) return callersGuide(nextPage, history);
  if (paging === false) return callersGuide(() => undefined, history);
  return plannedGuide(collection, start, paging ?? {}, history);
}

/** With the option `nextPage`, the caller's function is the plan, and there is no audit. */
function callersGuide(nextPage: NonNullable<PagingOptions['nextPage']>, history: History): Guide {
  let latest: Answered;
  return {
    admit(page) {
      latest = page;
      return page.items ?? [];
    },
    async next() {
      const given = await nextPage(latest.body, latest.response);
      const next = given ? askedRequest(given, latest.request) : undefined;
      if (!next || !history.has(next)) return next;
      throw cutShort(
        next.url,
        'goes round in a loop, since nextPage gave a page that was already read',
        'It must give nothing at the end.',
      );
    },
  };
}

/** The plan is made at the first page. The signs are read on each, since some appear only later. */
function plannedGuide(
  { client, first: { operation } }: Collection,
  start: PageRequest,
  stated: Stated,
  history: History,
): Guide {
  const known = paramsOf(start, operation, client.secrets.query);
  const paramNamed = (name: string) => statedParam(name, start, known);
  const statedCursor =
    stated.by === 'cursor' && stated.param ? paramNamed(stated.param) : undefined;
  const params = statedCursor && !known.includes(statedCursor) ? [statedCursor, ...known] : known;
  const isDeclared = operation?.parameters?.some(({ name }) => name === stated.param);
  const audit = createAudit(startOf(params, statedCursor), stated.by !== undefined && !isDeclared);
  const { progress } = audit;

  let firstPage: PageWithClues | undefined;
  let page: PageWithClues;
  /** How many pages in a row have had nothing new. */
  let repeats = 0;
  let plan: Plan | undefined;
  let move: Move = {};

  function admit({ listPath, ...answered }: Answered): readonly unknown[] | undefined {
    page = { ...answered, signs: readSigns(answered, listPath, params) };
    firstPage ??= page;
    page.signs = withStatedSigns(page.signs, stated, page);
    const fresh = audit.admit(page);
    repeats = fresh ? 0 : repeats + 1;
    return fresh;
  }

  function next(): PageRequest | undefined {
    // One probe may repeat a page. A server that ignores the param would be asked for ever.
    const allowedRepeats = page.request.basis === 'probe' ? 1 : 0;
    if (repeats > allowedRepeats) return undefined;
    plan ??= stated.by
      ? planAsStated(page, params, stated, paramNamed)
      : guessPlan(page, params, progress, operation);
    move = plan ? moveAfter(page, plan, progress) : {};
    const isSpent = page.items?.length === 0 && !page.signs.more && hasReachedTotal(progress);
    return move.request && !isSpent ? unlessAsked(history.withoutKeys(move.request)) : undefined;
  }

  /** One address may give page after page, as a scroll does. If it gives the same, that is the end. */
  function unlessAsked(request: PageRequest): PageRequest | undefined {
    if (!history.has(request)) return request;
    const mayScroll = keyOf(request) === keyOf(page.request) && page.items?.length;
    if (!mayScroll || hasReachedTotal(progress)) return undefined;
    return { ...request, basis: request.basis === 'probe' ? 'probe' : 'scroll', isPosition: false };
  }

  /** Runs a step, and turns a shortfall into the error that shows what to write. */
  function explained<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Shortfall)) throw error;
      const hasWorked = hasLedOn(progress);
      const failed = hasWorked ? undefined : (page.request.sent ?? move.request?.sent)?.param;
      const shown = (!hasWorked && firstPage) || page;
      const situation = { page: shown, params, stated, plan, hasWorked, failed };
      throw cutShort(page.request.url, error.message, adviceFor(error, situation));
    }
  }

  return {
    admit: (answered) => explained(() => admit(answered)),
    next: () => explained(next),
    predict: (request, limit) => predictAfter(request, { page, move, progress }, limit),
    isPastEnd: audit.isPastEnd,
    end: () => explained(() => audit.end(plan, move)),
  };
}
