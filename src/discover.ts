import { rootNode } from './chain/node.js';
import { createScope, extendScope } from './chain/scope.js';
import type { App, AppOptions } from './chain/types.js';
import type { Needs } from './discovery/find.js';
import { findDescription, type SearchOptions } from './discovery/find.js';
import { parseHttpUrl } from './http/urls.js';
import { checkOptions } from './options/check.js';

/** The options of `discover`. Those that concern requests apply to discovery too. */
export interface DiscoverOptions extends AppOptions, SearchOptions {}

/**
 * Finds the description of the application behind a URL, and gives its root node. Pass the `Api`
 * of generated types to have the chain checked.
 *
 * @example
 * const app = await discover('http://localhost:3000/users/dojo');
 * await app.users['dojo'].articles.recent.get().json();
 *
 * @throws ProtocolError if there is no description, and DescriptionError if it is broken.
 */
export async function discover<Api = App>(
  url: string | URL,
  options: DiscoverOptions = {},
): Promise<Api> {
  const isApplication =
    typeof url === 'function' || ['fetch', 'listen', 'inject'].some((key) => key in Object(url));
  if (isApplication) {
    throw new TypeError(
      'discover() takes a URL. For an application in this process, use testClient(app) of pathto/test.',
    );
  }
  return (await discoverFor({}, url, options)).app as Api;
}

/** `discover`, for a caller that may need more of the description than requests do. */
export async function discoverFor(needs: Needs, url: string | URL, options: DiscoverOptions) {
  const start = parseHttpUrl(url, 'The URL to discover');
  checkOptions(options, 'discover');
  const { params, strict, mixins, paging, ...others } = options;
  const { client, unresolved, place } = await findDescription(start, others, needs);
  const scope = createScope(client);
  return {
    app: rootNode(extendScope(scope, { params, strict, mixins, paging })) as App,
    unresolved,
    place,
  };
}
