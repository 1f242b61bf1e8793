import { askForJson, readJson } from '../../http/call.js';
import { toHttpError } from '../../http/failure/status.js';
import { controllerFollowing } from '../../http/signals.js';
import type { Client, Outgoing, Sent } from '../../http/types.js';
import { peekJson, tooLarge, tooLargeError } from '../json-body.js';
import { noItems } from './items.js';
import type { PagingOptions } from './options.js';
import { createPager } from './pager.js';

/** The responses of a collection's pages. Each body is left for the caller to read. */
export async function* pages(
  client: Client,
  first: Outgoing,
  { nextPage }: PagingOptions,
): AsyncGenerator<Response, void, undefined> {
  const pager = createPager(client, first, { nextPage });
  const over = controllerFollowing(first.options.signal);
  try {
    for (let page = await pager.fetch(); page; page = await pager.fetch()) {
      const { response } = page;
      const body = pager.needsBody(response) ? peekJson(client, response, over.signal) : undefined;
      // The caller may stop before this is awaited.
      body?.catch(() => {});
      yield response;
      const read = await body;
      if (read === tooLarge && !nextPage)
        throw tooLargeError(response, 'Pass nextPage, or ask for smaller pages.');
      pager.checkProgress(response, read);
      await pager.advance(response, read === tooLarge ? undefined : read);
    }
  } finally {
    over.abort();
  }
}

/** The items of a collection, a page's worth at a time. */
export async function* itemLists(
  client: Client,
  first: Outgoing,
  options: PagingOptions,
): AsyncGenerator<Sent & { body: unknown; items: unknown[] }, void, undefined> {
  const pager = createPager(client, first, options);
  askForJson(first);
  for (let page = await pager.fetch(); page; page = await pager.fetch()) {
    const { response } = page;
    // Even if the caller wants no errors thrown, an error's body must not pass for the last page.
    if (!response.ok) throw await toHttpError(client, first, response);
    const body = await readJson(client, first, response);
    const items = pager.itemsOf(body);
    if (!items) throw noItems(response.url, body);
    pager.checkProgress(response, body);
    yield { ...page, body, items };
    await pager.advance(response, body);
  }
}
