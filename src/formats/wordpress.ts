import { TemplateError } from '../errors.js';
import { restoreSlashes } from '../model/address/base.js';
import type { QueryParam, Route } from '../model/routes/route.js';
import { buildTree } from '../model/routes/tree.js';
import { regexToTemplates } from '../template/regex.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../util/objects.js';
import type { Reader } from './reader.js';

/** The index of WordPress's REST API, or of one of its namespaces. */
export const wordPress: Reader = {
  recognizes: (data) =>
    isPlainObject(data) &&
    isPlainObject(data.routes) &&
    (Array.isArray(data.namespaces) || typeof data.namespace === 'string'),

  read(data, { url }) {
    const { routes, home } = data as Fields;
    const entries = Object.entries(fieldsOf(routes));
    const base =
      baseOf(entries) ?? url?.href ?? (typeof home === 'string' ? `${home}/wp-json` : undefined);
    return buildTree(
      entries.flatMap(([pattern, route]) => routesOf(pattern, fieldsOf(route), base)),
    );
  },
};

/** A route without variables links to itself, under `/wp-json` or `index.php?rest_route=`. */
function baseOf(entries: [string, unknown][]): string | undefined {
  for (const [path, route] of entries) {
    const { self } = fieldsOf(fieldsOf(route)._links);
    const href = typeof self === 'string' ? self : fieldsOf(itemsOf(self)[0]).href;
    const address = typeof href === 'string' ? restoreSlashes(href) : '';
    if (path && address.endsWith(path)) return address.slice(0, -path.length);
  }
  return undefined;
}

function routesOf(pattern: string, route: Fields, base: string | undefined): Route[] {
  const methods = itemsOf(route.methods).flatMap(
    (method) =>
      scalarOf(method)
        .toUpperCase()
        .match(/^[A-Z-]+$/) ?? [],
  );
  const query = itemsOf(route.endpoints).map(fieldsOf).flatMap(queryOf);
  try {
    return regexToTemplates(pattern).map((path) => ({ path, methods, base, query }));
  } catch (error) {
    // One plugin's odd route must not cost the site its client.
    if (error instanceof TemplateError) return [];
    throw error;
  }
}

/** The arguments of other methods belong in the body. */
function queryOf({ methods, args }: Fields): QueryParam[] {
  if (!itemsOf(methods).some((method) => method === 'GET' || method === 'DELETE')) return [];
  return Object.entries(fieldsOf(args)).flatMap(([name, argument]) => {
    // PHP keeps only the last of a repeated key, so lists go with commas and maps with brackets.
    const isMap = [fieldsOf(argument).type].flat().includes('object');
    return name ? { name, explode: isMap, style: isMap ? ('deepObject' as const) : undefined } : [];
  });
}
