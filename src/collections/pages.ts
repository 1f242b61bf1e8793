import { askForJson } from '../http/call.js';
import { toHttpError } from '../http/failure/status.js';
import { setDefault } from '../http/headers.js';
import { controllerFollowing } from '../http/signals.js';
import type { Sent } from '../http/types.js';
import { peekJson, tooLarge, tooLargeError } from '../links/json-body.js';
import { attempt } from '../util/functions.js';
import { describedStreamOf } from './items/described.js';
import { createItemFinder, type Listed, longestListIn, ownItemsOf } from './items/find.js';
import { checkMembersAreListed } from './items/members.js';
import { noItems, notReady } from './items/no-items.js';
import type { Collection } from './page.js';
import { isGuess } from './page.js';
import { type Current, createPager } from './pager.js';
import { type StreamFormat, streamFormatOf } from './streams/format.js';
import { readPageBody } from './streams/page-body.js';

/** The responses of a collection's pages. Each body is left for the caller to read. */
export async function* pages(collection: Collection): AsyncGenerator<Response, void, undefined> {
  const { client, first, options } = collection;
  const over = controllerFollowing(first.options.signal);
  const pager = createPager(collection, (response) => peekJson(client, response, over.signal));
  const findItems = createItemFinder(first.operation);

  /** Gives whether the page has anything new. */
  async function admit(page: Current): Promise<boolean> {
    const peeked = await page.body;
    const needsNoBody =
      options.nextPage || options.paging === false || page.response.headers.has('link');
    if (peeked === tooLarge && !needsNoBody)
      throw tooLargeError(page.response, 'Pass nextPage, or ask for smaller pages.');
    const body = peeked === tooLarge ? undefined : peeked;
    const listed = body === undefined ? undefined : findItems(body);
    const fresh = pager.admit(page, body, listed ?? { mostItems: longestListIn(body) });
    return fresh !== undefined && listed?.items.length !== 0;
  }

  try {
    for (let page = await pager.fetch(); page; page = await pager.fetch()) {
      const isNew = admit(page);
      // The caller may stop before this is awaited.
      isNew.catch(() => {});
      // A guess that was wrong is no page of the collection.
      if (!isGuess(page.request) || (await isNew)) yield page.response;
      await isNew;
    }
  } finally {
    pager.close();
    over.abort();
  }
}

const notAPage =
  '$items() reads only pages with a 2xx status, whatever expectedStatus or throwHttpErrors allow. Catch this error and look at its status, or use get() for the response itself.';

export type ItemList = Sent & { body?: unknown; items: readonly unknown[] };

/** The items of a collection: a page's worth at a time, or what has arrived of a stream. */
export async function* itemLists(
  collection: Collection,
): AsyncGenerator<ItemList, void, undefined> {
  const { client, first, options } = collection;
  const stream = describedStreamOf(first.operation);
  if (stream) setDefault(first.headers, 'accept', stream.type);
  askForJson(first);
  const findItems = createItemFinder(first.operation, options.items);
  const pager = createPager(collection, async (response, request) => {
    // Even if the caller wants no errors thrown, an error's body must not pass for the last page.
    if (!response.ok) throw await toHttpError(client, first, response, [notAPage]);
    return streamFormatOf(response, options) ? undefined : readPageBody(client, request, response);
  });

  function listOf(response: Response, body: unknown): Listed {
    if (collection.findItems)
      return { ...collection.findItems(body, response), select: (fresh) => fresh };
    const isAccepted = response.status === 202;
    const listed = isAccepted ? attempt(() => findItems(body)) : findItems(body);
    if (isAccepted && !listed?.items.length) throw notReady(response.url);
    if (!options.items) checkMembersAreListed(response, body, listed);
    if (!listed) throw noItems(client, response.url, body, options.items);
    return listed;
  }

  try {
    for (let page = await pager.fetch(); page; page = await pager.fetch()) {
      const { response, journey } = page;
      const body = await page.body;
      const format = streamFormatOf(response, options);
      if (format) {
        for await (const items of streamedItems(collection, response, format))
          yield { response, journey, items };
        pager.admit(page, undefined);
        continue;
      }
      const listed = listOf(response, body);
      const fresh = pager.admit(page, body, listed);
      if (fresh) yield { response, journey, body, items: listed.select(fresh) };
    }
  } finally {
    pager.close();
  }
}

async function* streamedItems(
  { client, first, options }: Collection,
  response: Response,
  format: StreamFormat,
) {
  const { readStream } = await import('./streams/read.js');
  const { items: own } = options;
  for await (const values of readStream(
    response,
    format,
    client.settings.parseJson,
    first.options.signal,
  ))
    yield own ? values.flatMap((value) => ownItemsOf(own, value)) : values;
}
