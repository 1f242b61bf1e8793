import { discard, jsonTypeOf } from '../http/body/read.js';
import { respond } from '../http/call.js';
import { toHttpError } from '../http/failure/status.js';
import { afterLink, senderOf, trusts, withoutKeys } from '../http/trust.js';
import type { Outgoing, Sent } from '../http/types.js';
import { lazily } from '../util/functions.js';
import { guideFor, type History } from './guides.js';
import type { Listed } from './items/find.js';
import type { Collection, PageRequest } from './page.js';
import { isGuess } from './page.js';
import { createPrefetcher } from './run/prefetch.js';
import { keyOf, outgoingFor } from './run/requests.js';

/** The answer for a page. Its body is being read, whether the reader has got there or not. */
export interface Fetched extends Sent {
  body: Promise<unknown>;
}

/** A page that it is the reader's turn to have. */
export interface Current extends Fetched {
  /** With the address and the method that were answered, after redirects. */
  request: PageRequest;
}

/**
 * Keeps the place in a collection, and sends its requests. For each page, `fetch` it and `admit` it.
 * `close` it at the end.
 */
export function createPager(
  collection: Collection,
  readBody: (response: Response, request: Outgoing) => Promise<unknown>,
) {
  const { client: home, first, options } = collection;
  const start = { method: first.method, url: first.url, json: options.json, form: options.form };
  const asked = new Set<string>();
  const history: History = {
    has: (request) => asked.has(keyOf(request)),
    withoutKeys: (request) => ({ ...request, url: new URL(withoutKeys(home, request.url.href)) }),
  };
  const guide = guideFor(collection, start, history);
  const prefetcher = createPrefetcher(load, first.options.signal);
  let client = home;
  /** Gives the request for the page after the one that was admitted last. */
  let nextRequest = async (): Promise<PageRequest | undefined> => start;

  async function load(request: PageRequest, signal?: AbortSignal): Promise<Fetched> {
    const { firstPage } = collection;
    if (request === start && firstPage)
      return { ...firstPage, body: Promise.resolve(firstPage.body) };
    const outgoing = request === start ? first : laterRequest(request, signal);
    const sent = await respond(client, outgoing);
    const { response } = sent;
    if (isGuess(request) && !response.ok) throw await toHttpError(client, outgoing, response);
    const body = readBody(response, outgoing);
    // The reader may stop before this is awaited.
    body.catch(() => {});
    return { ...sent, body };
  }

  function laterRequest(request: PageRequest, signal = first.options.signal): Outgoing {
    const outgoing = { ...outgoingFor(request, first), options: { ...first.options, signal } };
    // A body must not go where a stranger says. The first address may be an untrusted one that
    // the caller's URL was redirected to, and it has had the body already.
    const isCallersChoice =
      outgoing.url.origin === first.url.origin && !trusts(home, first.url.origin);
    if (!isCallersChoice) senderOf(afterLink(client, false), outgoing, String);
    return outgoing;
  }

  /** The next page, or undefined at the end. */
  async function fetch(): Promise<Current | undefined> {
    const wanted = await nextRequest();
    const fetched = wanted && (await answerTo(wanted));
    if (!wanted || !fetched) return void guide.end?.();

    const { response, journey } = fetched;
    if (journey.hasLeft && client === home) {
      // From here on a stranger chooses the addresses, and what is under way was sent with secrets.
      client = afterLink(home, true);
      prefetcher.dropAll();
    }
    const request = asAnswered(wanted, fetched);
    // A redirect can lead back to an earlier page too.
    if (journey.wasRedirected && history.has(request)) {
      discard(response);
      return void guide.end?.();
    }
    asked.add(keyOf(wanted)).add(keyOf(request));
    return { ...fetched, request };
  }

  /** Undefined if the server says that there is no such page. */
  async function answerTo(request: PageRequest): Promise<Fetched | undefined> {
    try {
      return await (prefetcher.take(request) ?? load(request));
    } catch (error) {
      if (!guide.isPastEnd?.(error, request)) throw error;
      return undefined;
    }
  }

  /** Gives those of a page's items that are new. Undefined if it has been read before. */
  function admit(
    { request, response }: Current,
    body: unknown,
    listed: Partial<Listed> & { mostItems?: number | undefined } = {},
  ): readonly unknown[] | undefined {
    const { path: listPath = [], items, mostItems } = listed;
    const fresh = guide.admit({ request, response, body, items, mostItems, listPath });
    nextRequest = lazily(() => requestAfter(response));
    // An error about the next page comes at its place, after this page's items.
    if (options.prefetch)
      nextRequest()
        .then(readAhead)
        .catch(() => {});
    return fresh;
  }

  async function requestAfter(response: Response): Promise<PageRequest | undefined> {
    const next = await guide.next();
    return next && { ...history.withoutKeys(next), type: next.type ?? jsonTypeOf(response) };
  }

  function readAhead(next: PageRequest | undefined): void {
    if (!next) prefetcher.dropAll();
    else prefetcher.expect(next, guide.predict?.(next, (options.prefetch ?? 1) - 1) ?? []);
  }

  return { fetch, admit, close: prefetcher.close };
}

function asAnswered(request: PageRequest, { response, journey }: Sent): PageRequest {
  const url = new URL(journey.wholeUrl ?? response.url);
  const { method } = journey.last;
  if (method === request.method) return { ...request, url };
  return { ...request, url, method, json: undefined, form: undefined };
}
