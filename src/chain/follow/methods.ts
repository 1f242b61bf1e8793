import type { PagingOptions } from '../../collections/options.js';
import type { Collection } from '../../collections/page.js';
import { RouteError } from '../../errors.js';
import { call } from '../../http/call.js';
import { callerOf } from '../../http/failure/call-site.js';
import type { RequestDefaults, RequestOptions } from '../../http/options.js';
import type { Prepared } from '../../http/types.js';
import type { Action } from '../../links/actions.js';
import type { Link } from '../../links/header.js';
import { checkOptions } from '../../options/check.js';
import { lazily } from '../../util/functions.js';
import type { Position } from '../position.js';
import { collectionAt } from '../request/collection.js';
import { requestAt } from '../request/prepare.js';
import { verbs } from '../reserved.js';
import type { ActOptions, FollowOptions, Items, RelatedOptions } from '../types.js';
import { withHelpers } from './items.js';

// The methods that read links and collections, and act on them. Each loads its code on first use.
const loadLinks = lazily(() => import('./follow.js'));
const loadCollections = lazily(() => import('./collection.js'));
const loadRelated = lazily(() => import('./related.js'));
const loadActions = lazily(() => import('./act.js'));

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

  function prepareCollection(
    options: RequestDefaults & PagingOptions,
    taker: '$pages' | '$items',
  ): Collection | Promise<Collection> {
    checkOptions(options, taker);
    if (!(start instanceof Promise)) return collectionAt(start, options);
    const collection = start.then((position) => collectionAt(position, options));
    // The failure is thrown by the iterator, which may be started only later.
    collection.catch(() => {});
    return collection;
  }

  return {
    prepareAt,

    $follow(target: string | Link, options?: FollowOptions): Promise<object> {
      const next = Promise.all([loadLinks(), start]).then(([{ followLink }, position]) =>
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
      const [{ linksAt }, position] = await Promise.all([loadLinks(), start]);
      return linksAt(position, options);
    },

    $related(rel: string, options: RelatedOptions = {}): Items<unknown> {
      if (typeof rel !== 'string') throw new RouteError("$related takes a rel, such as 'author'");
      checkOptions(options, '$related');
      return withHelpers(readRelated(start, rel, options));
    },

    async $actions(options?: RequestDefaults): Promise<Action[]> {
      const [{ actionsAt }, position] = await Promise.all([loadActions(), start]);
      return actionsAt(position, options);
    },

    $act: function act(action: string | Action, values?: unknown, options?: ActOptions) {
      const prepared = Promise.all([loadActions(), start]).then(([{ prepareAction }, position]) =>
        prepareAction(position, action, values, options),
      );
      return call(prepared, callerOf(act));
    },

    $pages(options: RequestDefaults & PagingOptions = {}): Items<Response> {
      return withHelpers(readPages(prepareCollection(options, '$pages')));
    },

    $items(options: RequestDefaults & PagingOptions = {}): Items<unknown> {
      return withHelpers(readItems(prepareCollection(options, '$items')));
    },
  };
}

async function* readRelated(start: Start, rel: string, options: RelatedOptions) {
  yield* (await loadRelated()).relatedAt(await start, rel, options);
}

async function* readPages(collection: Collection | Promise<Collection>) {
  yield* (await loadCollections()).pages(await collection);
}

async function* readItems(collection: Collection | Promise<Collection>) {
  for await (const items of (await loadCollections()).itemListsAt(await collection))
    for (const item of items) yield item;
}
