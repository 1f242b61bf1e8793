import { RouteError } from '../../errors.js';
import { resolveHttpUrl } from '../../http/urls.js';
import { pathUnder, withoutOrigin } from '../../model/address/base.js';
import { ResourceTemplates } from '../../model/resource-templates.js';
import { buildTree } from '../../model/routes/tree.js';
import { originOf } from '../../template/sections.js';
import { excerpt, quote, trimSlashes } from '../../util/text.js';
import { routesOfTable } from './route-table.js';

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
  // msw takes a path without an origin, or with `*` for one, to be on the page's own.
  const home = originOf(given ?? '') ?? globalThis.location?.origin;
  const byBase = new Map<string, { path: string; methods: string[] }[]>();

  for (const { info: { method, path } = {} } of handlers) {
    // A regular expression, a predicate and GraphQL have no path to describe.
    if (typeof path !== 'string') continue;
    const [address = ''] = path.replace(/^\*(?=\/)/, '').split(/\?(?=\w)/);
    const origin = originOf(address) ?? home;
    if (!origin)
      throw new RouteError(
        `The handler for ${quote(path)} names no origin. Pass one, as in { base: 'https://api.test' }.`,
      );
    const base = given ?? origin;
    const rest = pathUnder(base, origin + withoutOrigin(address));
    if (!rest || rest === '/*' || !resolveHttpUrl(base) || base.includes('*')) continue;
    byBase.set(base, [
      ...(byBase.get(base) ?? []),
      { path: rest, methods: typeof method === 'string' ? [method.toUpperCase()] : [] },
    ]);
  }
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
