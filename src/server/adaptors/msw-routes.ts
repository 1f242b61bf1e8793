import { RouteError } from '../../errors.js';
import { resolveHttpUrl } from '../../http/urls.js';
import { pathUnder, withoutOrigin } from '../../model/address/base.js';
import { ResourceTemplates } from '../../model/resource-templates.js';
import { buildTree } from '../../model/routes/tree.js';
import { originOf } from '../../template/sections.js';
import { excerpt, quote, trimSlashes } from '../../util/text.js';
import { routesOfTable, type TableRoute } from './route-table.js';

interface Handler {
  info?: { method?: unknown; path?: unknown };
}

export function isHandlerList(value: unknown): value is Handler[] {
  return (
    Array.isArray(value) && value.some((item) => typeof item?.run === 'function' && 'info' in item)
  );
}

/** A description for each origin that msw handlers mock, or for the given base alone. */
export function describeHandlers(
  handlers: readonly Handler[],
  givenBase: string | URL | undefined,
): { base: string; templates: ResourceTemplates }[] {
  const given = givenBase === undefined ? undefined : trimSlashes(String(givenBase));
  const byBase = routesByBase(handlers, given);
  if (byBase.size === 0)
    throw new RouteError(
      `None of the handlers has a path${given ? ` under ${quote(given)}` : ''} that can be described.`,
    );

  const warn = (message: string) => console.warn(`pathto: ${excerpt(message, 1000)}`);
  return Array.from(byBase, ([base, routes]) => ({
    base,
    templates: new ResourceTemplates(
      buildTree(routesOfTable({ list: () => routes, groups: '' }, warn)),
    ),
  }));
}

function routesByBase(
  handlers: readonly Handler[],
  givenBase: string | undefined,
): Map<string, TableRoute[]> {
  // msw takes a path without an origin, or with `*` for one, to be on the page's own.
  const pageOrigin = originOf(givenBase ?? '') ?? globalThis.location?.origin;
  const byBase = new Map<string, TableRoute[]>();

  for (const { info: { method, path } = {} } of handlers) {
    // A regular expression, a predicate and GraphQL have no path to describe.
    if (typeof path !== 'string') continue;
    const address = addressOf(path);
    const origin = originOf(address) ?? pageOrigin;
    if (!origin)
      throw new RouteError(
        `The handler for ${quote(path)} names no origin. Pass one, as in { base: 'https://api.test' }.`,
      );
    const base = givenBase ?? origin;
    const rest = pathUnder(base, origin + withoutOrigin(address));
    const isCatchAll = rest === '/*';
    if (!rest || isCatchAll || !namesOneServer(base)) continue;
    const methods = typeof method === 'string' ? [method.toUpperCase()] : [];
    byBase.set(base, [...(byBase.get(base) ?? []), { path: rest, methods }]);
  }
  return byBase;
}

/** A handler's path without a `*` for its origin, and without its query. The `?` of `:id?` stays. */
function addressOf(path: string): string {
  const [address = ''] = path.replace(/^\*(?=\/)/, '').split(/\?(?=\w)/);
  return address;
}

/** A base such as `https://*.example.com` names many, so no description can be served for it. */
function namesOneServer(base: string): boolean {
  return resolveHttpUrl(base) !== undefined && !base.includes('*');
}
