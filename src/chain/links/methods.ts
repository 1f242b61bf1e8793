import { call } from '../../http/call.js';
import { checkOptions, requestDefaultNames } from '../../http/check-options.js';
import { callerOf } from '../../http/failure/call-site.js';
import type { RequestDefaults, RequestOptions } from '../../http/options.js';
import type { Prepared } from '../../http/types.js';
import type { Link } from '../../links/header.js';
import type { PagingOptions } from '../../links/paging/options.js';
import { lazily } from '../../util/functions.js';
import type { Position } from '../position.js';
import { requestAt } from '../request.js';
import { verbs } from '../reserved.js';
import type { FollowOptions } from '../types.js';

// The methods that read links and collections. What they need is loaded when the first is used.
const load = lazily(() => import('./follow.js'));

/** A node may still be on its way, as after `$follow`. */
type Start = Position | Promise<Position>;

export function linkMethods(start: Start, toNode: (position: Position) => object) {
  /**
   * A node that is at hand checks its request at once, so that the error points at the caller's
   * line.
   */
  function prepareAt(
    method: string,
    options: RequestOptions | undefined,
  ): Prepared | Promise<Prepared> {
    return start instanceof Promise
      ? start.then((position) => requestAt(position, method, options))
      : requestAt(start, method, options);
  }

  function preparePaging(
    options: RequestDefaults & PagingOptions,
    own: string[],
  ): Prepared | Promise<Prepared> {
    checkOptions(options, [...own, ...requestDefaultNames]);
    const { items: _, nextPage: __, ...others } = options;
    const prepared = prepareAt('GET', others);
    // The failure is thrown by the iterator, which may be started only later.
    if (prepared instanceof Promise) prepared.catch(() => {});
    return prepared;
  }

  return {
    prepareAt,

    $follow(target: string | Link, options?: FollowOptions): Promise<object> {
      const next = Promise.all([load(), start]).then(([{ followLink }, position]) =>
        followLink(position, target, options),
      );
      const { prepareAt: prepareNext, ...members } = linkMethods(next, toNode);
      const sends = verbs.map((verb) => [
        verb,
        function send(given?: RequestOptions) {
          return call(prepareNext(verb.toUpperCase(), given), callerOf(send));
        },
      ]);
      const node = next.then(toNode);
      // Where hops are chained, only the last one's promise is awaited.
      node.catch(() => {});
      return Object.assign(node, Object.fromEntries(sends), members);
    },

    async $links(options?: RequestDefaults): Promise<Link[]> {
      const [{ linksAt }, position] = await Promise.all([load(), start]);
      return linksAt(position, options);
    },

    $pages(
      options: RequestDefaults & PagingOptions = {},
    ): AsyncGenerator<Response, void, undefined> {
      return readPages(preparePaging(options, ['nextPage']), options);
    },

    $items(
      options: RequestDefaults & PagingOptions = {},
    ): AsyncGenerator<unknown, void, undefined> {
      return readItems(preparePaging(options, ['items', 'nextPage']), options);
    },
  };
}

async function* readPages(prepared: Prepared | Promise<Prepared>, options: PagingOptions) {
  yield* (await load()).pages(...(await prepared), options);
}

function readItems(
  prepared: Prepared | Promise<Prepared>,
  options: PagingOptions,
): AsyncGenerator<unknown, void, undefined> {
  let page: unknown[] = [];
  let index = 0;
  async function* read() {
    try {
      for await (page of (await load()).itemListsAt(await prepared, options)) {
        for (index = 0; index < page.length; ) yield page[index++];
      }
    } finally {
      page = [];
    }
  }
  // Resuming the generator costs more than parsing an item, so the rest of a page is handed out
  // directly.
  const items = read();
  const resume = items.next.bind(items);
  items.next = () =>
    index < page.length ? Promise.resolve({ done: false, value: page[index++] }) : resume();
  return items;
}
