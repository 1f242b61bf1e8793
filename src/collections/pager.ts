import { toForm } from '../http/body/form.js';
import { discard, jsonTypeOf } from '../http/body/read.js';
import { jsonTypeFor, toJson } from '../http/body/write.js';
import { respond } from '../http/call.js';
import { toHttpError } from '../http/failure/status.js';
import { mergeHeaders, setDefault, setHeader } from '../http/headers.js';
import { afterLink, senderOf, trusts, withoutKeys } from '../http/trust.js';
import type { Client, Outgoing, Sent } from '../http/types.js';
import { createAudit } from './audit.js';
import { askedRequest } from './by-caller.js';
import { cutShort } from './errors.js';
import type { Listed } from './items.js';
import type { PagingOptions } from './options.js';
import { paramsOf } from './params.js';
import { chooseRule } from './rules.js';
import { readSigns } from './signs.js';
import type { Page, PageRequest, Rule } from './types.js';

/**
 * Keeps the place in a collection. For each page, `fetch` it, `read` its signs, and `advance`. The
 * rule is chosen at the first page. With the option `nextPage`, that is the rule and the audit.
 */
export function createPager(
  home: Client,
  first: Outgoing,
  { json, form, nextPage }: PagingOptions,
) {
  let request: PageRequest | undefined = { method: first.method, url: first.url, json, form };
  const params = paramsOf(request, first.operation, home.secrets.query);
  const audit = createAudit(params);
  const asked = new Set<string>();
  let client = home;
  let rule: Rule | undefined;
  let page: Page | undefined;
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
    const isGuess = current.basis === 'guess';
    try {
      const sent = await respond(client, outgoing);
      const { response } = sent;
      const { hasLeft, last, wasRedirected } = sent.journey;
      if (isGuess && !response.ok) throw await toHttpError(client, outgoing, response);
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
      return { ...sent, isGuess };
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
  ): unknown[] | undefined {
    const { path = [], items } = listed ?? {};
    if (nextPage || !request) return items ?? [];
    const signs = readSigns(response, body, path);
    const current = {
      request,
      signs,
      length: items?.length,
      firstItem: items?.[0],
      lastItem: items?.at(-1),
    };
    const fresh = audit.admit(current, items);
    // A server that ignores the param would be asked for ever.
    repeats = fresh ? 0 : repeats + 1;
    page = fresh || (request.mayOverlap && repeats < 2) ? current : undefined;
    return fresh;
  }

  async function advance(response: Response, body: unknown): Promise<void> {
    const next = nextPage ? await byCaller(nextPage, response, body) : byRule();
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

  function byRule(): PageRequest | undefined {
    if (!page) return undefined;
    const { progress } = audit;
    rule ??= chooseRule(page, params, progress, first.operation);
    const next = rule?.next(page, progress);
    const isSpent =
      page.length === 0 && !page.signs.more && progress.count >= (progress.total ?? Infinity);
    if (!next || isSpent) return undefined;
    const key = keyOf({ ...next, url: new URL(withoutKeys(home, next.url.href)) });
    if (!asked.has(key)) return next;
    // One address may give page after page, as a scroll does. If it gives the same, that is the end.
    const mayGoOn =
      key === keyOf(page.request) && page.length && progress.count < (progress.total ?? Infinity);
    return mayGoOn ? { ...next, basis: 'guess', isPosition: false } : undefined;
  }

  function finish(): void {
    request = undefined;
    audit.end(rule);
  }

  return { fetch, read, advance };
}

function keyOf({ method, url, json, form, headers }: PageRequest): string {
  const body = json === undefined ? form && String(toForm(form, undefined)) : toJson(json);
  return JSON.stringify([method, url.href, body, headers]);
}

function outgoingFor(
  { method, url, json, form, type, headers: own }: PageRequest,
  first: Outgoing,
): Outgoing {
  const { operation } = first;
  const headers = mergeHeaders(first.headers, own);
  if (type && (!first.headers.has('accept') || first.acceptFrom === 'link'))
    setHeader(headers, 'accept', type);
  if (json !== undefined) setDefault(headers, 'content-type', jsonTypeFor(json, operation));
  else if (method !== first.method) headers.delete('content-type');
  const body = json !== undefined ? toJson(json) : form && toForm(form, operation);
  return { ...first, method, url, headers, body };
}
