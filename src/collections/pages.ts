import { mediaTypeOf } from '../http/body/read.js';
import { askForJson, readJson } from '../http/call.js';
import { toHttpError } from '../http/failure/status.js';
import { setDefault } from '../http/headers.js';
import { controllerFollowing } from '../http/signals.js';
import type { Client, Outgoing, Sent } from '../http/types.js';
import { peekJson, tooLarge, tooLargeError } from '../links/json-body.js';
import { isStreamType } from '../util/media-types.js';
import { describedStreamOf } from './items/described.js';
import { createItemFinder, ownItemsOf } from './items/find.js';
import { noItems } from './items/no-items.js';
import type { PagingOptions } from './options.js';
import { createPager } from './pager.js';

/** The responses of a collection's pages. Each body is left for the caller to read. */
export async function* pages(
  client: Client,
  first: Outgoing,
  options: PagingOptions,
): AsyncGenerator<Response, void, undefined> {
  const pager = createPager(client, first, options);
  const findItems = createItemFinder(first.operation);
  const over = controllerFollowing(first.options.signal);

  async function read(response: Response) {
    const peeked = await peekJson(client, response, over.signal);
    if (peeked === tooLarge && !options.nextPage && !response.headers.has('link'))
      throw tooLargeError(response, 'Pass nextPage, or ask for smaller pages.');
    const body = peeked === tooLarge ? undefined : peeked;
    const listed = body === undefined ? undefined : findItems(body);
    const fresh = pager.read(response, body, listed);
    return { body, isNew: fresh !== undefined && listed?.items.length !== 0 };
  }

  try {
    for (let sent = await pager.fetch(); sent; sent = await pager.fetch()) {
      const { response, isGuess } = sent;
      const reading = read(response);
      // The caller may stop before this is awaited.
      reading.catch(() => {});
      // A guess that was wrong is no page of the collection.
      if (!isGuess || (await reading).isNew) yield response;
      await pager.advance(response, (await reading).body);
    }
  } finally {
    over.abort();
  }
}

/** The items of a collection: a page's worth at a time, or what has arrived of a stream. */
export async function* itemLists(
  client: Client,
  first: Outgoing,
  options: PagingOptions,
): AsyncGenerator<Sent & { body?: unknown; items: readonly unknown[] }, void, undefined> {
  const stream = describedStreamOf(first.operation);
  if (stream) setDefault(first.headers, 'accept', stream.type);
  askForJson(first);
  const pager = createPager(client, first, options);
  const findItems = createItemFinder(first.operation, options.items);

  for (let sent = await pager.fetch(); sent; sent = await pager.fetch()) {
    const { response } = sent;
    // Even if the caller wants no errors thrown, an error's body must not pass for the last page.
    if (!response.ok) throw await toHttpError(client, first, response);
    if (isStreamType(mediaTypeOf(response))) {
      const { readStream } = await import('./streams/lines.js');
      for await (const items of readStream(
        response,
        client.settings.parseJson,
        first.options.signal,
      ))
        yield {
          ...sent,
          items: options.items ? items.flatMap((item) => ownItemsOf(options.items, item)) : items,
        };
      pager.read(response, undefined, undefined);
      await pager.advance(response, undefined);
      continue;
    }
    const body = await readJson(client, first, response);
    const listed = findItems(body);
    if (!listed) throw noItems(client, response.url, body);
    const fresh = pager.read(response, body, listed);
    if (fresh) yield { ...sent, body, items: listed.select(fresh) };
    await pager.advance(response, body);
  }
}
