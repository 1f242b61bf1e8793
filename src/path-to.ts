import { createNode } from './chain/node.js';
import { createScope, extendScope } from './chain/scope.js';
import { openRoot } from './chain/steps/without-template.js';
import type { App, AppOptions } from './chain/types.js';
import { clientFor } from './http/client.js';
import { parseHttpUrl } from './http/urls.js';
import { checkOptions } from './options/check.js';

/** The options of `pathTo`: those of an app, and a suffix. */
export interface PathToOptions extends AppOptions {
  /** Ends every path below the root: `'.json'` for Redmine, or `'/'` for Django. */
  suffix?: string | undefined;
}

/**
 * A client for any server, described or not. It sends nothing until a verb is called. Each word and
 * each value is a segment of the path, and named params are the query.
 *
 * @example
 * const api = pathTo('http://localhost:9292/v2', { auth: 'token' });
 * await api.images(id).tags.get().json();
 */
export function pathTo<Api = App>(url: string | URL, options: PathToOptions = {}): Api {
  const given = parseHttpUrl(url, 'The URL of pathTo');
  checkOptions(options, 'pathTo');
  const { suffix = '', ...others } = options;
  const client = clientFor(given);
  const base = others.base ?? given.origin + given.pathname;
  const scope = extendScope(createScope(client), { ...others, base });
  return createNode(
    openRoot({ ...scope, suffix }, scope.client.settings.base + given.search),
  ) as Api;
}
