import type { PagingOptions } from '../../collections/options.js';
import { RouteError } from '../../errors.js';
import { call } from '../../http/call.js';
import { callerOf } from '../../http/failure/call-site.js';
import type { RequestDefaults, RequestOptions } from '../../http/options.js';
import type { Prepared } from '../../http/types.js';
import type { Link } from '../../links/header.js';
import { checkOptions } from '../../options/check.js';
import { lazily } from '../../util/functions.js';
import { excerpt } from '../../util/text.js';
import type { Position } from '../position.js';
import { allows } from '../request/allowed-methods.js';
import { requestAt } from '../request/prepare.js';
import { verbs } from '../reserved.js';
import { labelOf } from '../steps/navigate.js';
import type { FollowOptions, Items } from '../types.js';
import { withHelpers } from './items.js';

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
    taker: '$pages' | '$items',
  ): Prepared | Promise<Prepared> {
    checkOptions(options, taker);
    const prepared =
      start instanceof Promise
        ? start.then((position) => firstPageAt(position, options))
        : firstPageAt(start, options);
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

    $pages(options: RequestDefaults & PagingOptions = {}): Items<Response> {
      return withHelpers(readPages(preparePaging(options, '$pages'), options));
    },

    $items(options: RequestDefaults & PagingOptions = {}): Items<unknown> {
      return withHelpers(readItems(preparePaging(options, '$items'), options));
    },
  };
}

async function* readPages(prepared: Prepared | Promise<Prepared>, options: PagingOptions) {
  yield* (await load()).pages(...(await prepared), options);
}

async function* readItems(prepared: Prepared | Promise<Prepared>, options: PagingOptions) {
  for await (const items of (await load()).itemListsAt(await prepared, options))
    for (const item of items) yield item;
}

/** Listing must not create, so only a body or the option `method` makes it anything but a GET. */
function firstPageAt(position: Position, options: RequestDefaults & PagingOptions): Prepared {
  const { items: _, nextPage: __, method: named, ...others } = options;
  const method =
    named?.toUpperCase() ?? (others.json !== undefined || others.form ? 'POST' : 'GET');
  if (named === undefined && position.kind === 'described') {
    const { resource, scope } = position;
    const { operation } = position.arrival;
    const isPostOnly =
      scope.strict &&
      !allows(resource.template, method) &&
      resource.template.methods.includes('POST');
    const meant = operation?.method ?? (isPostOnly ? 'POST' : method);
    if (meant !== method) {
      throw new RouteError(
        `${operation?.id ? excerpt(operation.id) : labelOf(position)} takes ${meant}, and a collection is read by ${method} unless you say so. ` +
          `Pass { method: '${meant}' }${meant === 'POST' ? ', or the search as { json } or { form }' : ''}.`,
      );
    }
  }
  return requestAt(position, method, others);
}
