import { discard, jsonTypeOf } from '../http/body/read.js';
import { respond } from '../http/call.js';
import { toHttpError } from '../http/failure/status.js';
import { afterLink, senderOf, trusts, withoutKeys } from '../http/trust.js';
import type { Client, Outgoing, Sent } from '../http/types.js';
import { cutShort } from './errors.js';
import { paramsOf, startOf } from './guess/params.js';
import { guessPlan } from './guess/plan.js';
import { type PageWithClues, readSigns } from './guess/signs.js';
import type { Listed } from './items/find.js';
import type { PagingOptions } from './options.js';
import type { Move, PageRequest } from './page.js';
import type { Plan } from './plan.js';
import { createAudit, isGuess } from './run/audit.js';
import { askedRequest } from './run/by-caller.js';
import { moveAfter } from './run/move.js';
import { hasReachedTotal } from './run/progress.js';
import { keyOf, outgoingFor } from './run/requests.js';

/**
 * Keeps the place in a collection. For each page, `fetch` it, `read` its signs, and `advance`. The
 * plan is made at the first page. With the option `nextPage`, that is the plan and the audit.
 */
export function createPager(
  home: Client,
  first: Outgoing,
  { json, form, nextPage }: PagingOptions,
) {
  let request: PageRequest | undefined = { method: first.method, url: first.url, json, form };
  const params = paramsOf(request, first.operation, home.secrets.query);
  const audit = createAudit(startOf(params));
  const asked = new Set<string>();
  let client = home;
  let plan: Plan | undefined;
  let move: Move = {};
  let page: PageWithClues | undefined;
  let repeats = 0;

  /** The next page's answer, or undefined at the end. */
  async function fetch(): Promise<(Sent & { isGuess: boolean }) | undefined> {
    const current = request;
    if (!current) return undefined;
    const outgoing = asked.size === 0 ? first : outgoingFor(current, first);
    // A body must not go where a stranger says. The first address is the caller's own choice.
    if (
      outgoing !== first &&
      (outgoing.url.origin !== first.url.origin || trusts(home, first.url.origin))
    )
      senderOf(afterLink(client, false), outgoing, String);
    try {
      const sent = await respond(client, outgoing);
      const { response } = sent;
      const { hasLeft, last, wasRedirected } = sent.journey;
      if (isGuess(current) && !response.ok) throw await toHttpError(client, outgoing, response);
      if (hasLeft) client = afterLink(client, true);
      const url = new URL(response.url);
      request =
        last.method === current.method
          ? { ...current, url }
          : { ...current, url, method: last.method, json: undefined, form: undefined };
      // A redirect can lead back to an earlier page too.
      if (wasRedirected && asked.has(keyOf(request))) {
        discard(response);
        return void finish();
      }
      asked.add(keyOf(current)).add(keyOf(request));
      return { ...sent, isGuess: isGuess(current) };
    } catch (error) {
      if (!audit.isPastEnd(error, current)) throw error;
      return void finish();
    }
  }

  /** The page's items that are new. Undefined if it has been read before. */
  function read(
    response: Response,
    body: unknown,
    listed: Listed | undefined,
  ): readonly unknown[] | undefined {
    const { path = [], items } = listed ?? {};
    if (nextPage || !request) return items ?? [];
    const signs = readSigns(response, body, path);
    const current = { request, response, body, items, signs };
    const fresh = audit.admit(current);
    // A server that ignores the param would be asked for ever.
    repeats = fresh ? 0 : repeats + 1;
    page = fresh || (request.basis === 'probe' && repeats < 2) ? current : undefined;
    return fresh;
  }

  async function advance(response: Response, body: unknown): Promise<void> {
    const next = nextPage ? await byCaller(nextPage, response, body) : byPlan();
    if (!next) return finish();
    request = {
      ...next,
      url: new URL(withoutKeys(home, next.url.href)),
      type: next.type ?? jsonTypeOf(response),
    };
  }

  async function byCaller(ask: NonNullable<typeof nextPage>, response: Response, body: unknown) {
    const given = await ask(body, response);
    const next = given && request ? askedRequest(given, request) : undefined;
    if (!next || !asked.has(keyOf(next))) return next;
    throw cutShort(
      next.url,
      'goes round in a loop, since nextPage gave a page that was already read',
    );
  }

  function byPlan(): PageRequest | undefined {
    if (!page) return undefined;
    const { progress } = audit;
    plan ??= guessPlan(page, params, progress, first.operation);
    move = plan ? moveAfter(page, plan, progress) : {};
    const next = move.request;
    const isSpent = page.items?.length === 0 && !page.signs.more && hasReachedTotal(progress);
    if (!next || isSpent) return undefined;
    const key = keyOf({ ...next, url: new URL(withoutKeys(home, next.url.href)) });
    if (!asked.has(key)) return next;
    // One address may give page after page, as a scroll does. If it gives the same, that is the end.
    const mayGoOn = key === keyOf(page.request) && page.items?.length && !hasReachedTotal(progress);
    if (!mayGoOn) return undefined;
    return { ...next, basis: isGuess(next) ? next.basis : 'guess', isPosition: false };
  }

  function finish(): void {
    request = undefined;
    audit.end(plan, move.passed);
  }

  return { fetch, read, advance };
}
