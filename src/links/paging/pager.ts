import { RouteError } from '../../errors.js';
import { discard, jsonTypeOf } from '../../http/body/read.js';
import { respond } from '../../http/call.js';
import { mergeHeaders } from '../../http/headers.js';
import { afterLink, withoutKeys } from '../../http/trust.js';
import type { Client, Outgoing, Sent } from '../../http/types.js';
import { parametersIn } from '../../model/operation.js';
import { attempt } from '../../util/functions.js';
import { kindOf } from '../../util/objects.js';
import { linksInBody } from '../body.js';
import { preferringJson } from '../choose.js';
import { type Link, ownLinks } from '../header.js';
import { createItemFinder } from './items.js';
import { byLink, cutShort, nextByFields, type Onward, urlOfNext } from './next-page.js';
import type { PagingOptions } from './options.js';
import { pagingFieldsOf, pagingHeadersOf, saysMore } from './page.js';

/** Keeps the place in a collection. It stops at a page that it has had before. */
export function createPager(
  trusted: Client,
  first: Outgoing,
  { items: ownItems, nextPage }: PagingOptions,
) {
  const hasOwnAccept = first.headers.has('accept') && first.acceptFrom !== 'link';
  const findItems = createItemFinder(first.operation);
  const seen = new Set<string>();
  const state = {
    index: 0,
    count: 0,
    firstUrl: first.url,
    firstLength: undefined as number | undefined,
    start: new Map(),
  };
  let client = trusted;
  let next: Onward | undefined = { url: first.url };
  let isByHeader = false;
  let lastEnds: string | undefined;

  async function fetch(): Promise<Sent | undefined> {
    if (!next || seen.has(next.url.href)) return undefined;
    const headers =
      next.type && !hasOwnAccept && next.type !== first.headers.get('accept')
        ? mergeHeaders(first.headers, { accept: next.type })
        : first.headers;
    const sent = await respond(client, { ...first, url: next.url, headers });
    const { response } = sent;
    if (sent.hasLeft) client = afterLink(client, true);
    // A redirect can lead back to an earlier page too.
    if (seen.has(response.url)) return void discard(response);
    seen.add(next.url.href).add(response.url);
    return sent;
  }

  function itemsOf(body: unknown): unknown[] | undefined {
    if (!ownItems) return findItems(body)?.items;
    const items: unknown = ownItems(body);
    if (Array.isArray(items)) return items;
    throw new RouteError(
      `items must give a list, but gave ${kindOf(items)}. For a page that lacks its list, add ?? [].`,
    );
  }

  /** A server that does not know a param answers with the same page again. */
  function checkProgress(response: Response, body: unknown): void {
    if (state.index > 0 && !next?.isInferred) return;
    const items = findItems(body)?.items ?? (ownItems && itemsOf(body)) ?? [];
    const previous = lastEnds;
    lastEnds =
      items.length > 0 ? attempt(() => JSON.stringify([items[0], items.at(-1)])) : undefined;
    if (next?.isInferred && lastEnds && lastEnds === previous)
      throw cutShort(new URL(response.url), 'gave the same page again');
  }

  async function advance(response: Response, body: unknown): Promise<void> {
    const url = new URL(response.url);
    const link = nextInHeader(response);
    if (nextPage) {
      const given = await nextPage(body, response);
      next = given ? { url: urlOfNext(given, url) } : undefined;
      if (next && seen.has(next.url.href))
        throw cutShort(
          url,
          'goes round in a loop, since nextPage gave a page that was already read',
        );
    } else if (link || isByHeader) {
      isByHeader = true;
      next = link && byLink(link, url);
    } else {
      next = byBody(url, response, body);
    }
    state.index++;
    next &&= {
      ...next,
      url: new URL(withoutKeys(trusted, next.url.href)),
      type: next.type ?? jsonTypeOf(response),
    };
  }

  function byBody(url: URL, response: Response, body: unknown): Onward | undefined {
    // The caller's `items` may leave some out, and an offset counts those of the server.
    const { path = [], items = ownItems && itemsOf(body) } = findItems(body) ?? {};
    state.count += items?.length ?? 0;
    state.firstLength ??= items?.length;
    const [link] = preferringJson(linksInBody(body, url.href).filter(({ rel }) => rel === 'next'));
    const linked = link && byLink(link, url);
    if (linked && !seen.has(linked.url.href)) return linked;

    const parameters = parametersIn(first.operation, 'query');
    const fields = [...pagingFieldsOf(body, path), ...pagingHeadersOf(response)];
    const page = { ...state, url, items, parameters, fields };
    const onward = linked ?? nextByFields(page);
    const isStuck =
      onward &&
      seen.has(onward.url.href) &&
      (saysMore(page) || (onward.isInferred && items?.length));
    if (isStuck) throw cutShort(url, 'has more, but leads back to a page that was already read');
    return onward;
  }

  const needsBody = (response: Response) =>
    nextPage !== undefined || !(isByHeader || nextInHeader(response));
  return { fetch, itemsOf, checkProgress, advance, needsBody };
}

function nextInHeader(response: Response): Link | undefined {
  return response.headers.has('link')
    ? preferringJson(ownLinks(response).filter(({ rel }) => rel === 'next'))[0]
    : undefined;
}
