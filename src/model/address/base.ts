import { originOf } from '../../template/sections.js';
import { trimSlashes } from '../../util/text.js';
import { mapTree, type ResourceTemplateData } from '../data.js';

/**
 * A path that needs no slash before it. It is empty, or it begins with `/`, `?` or `#`, or with an
 * expression that writes one, as `{/id}`, `{+path}` and `{-prefix|/|id}` do.
 */
const delimitedPath = /^(?:$|[/?#]|\{[/?#+]|\{-\w+\|[/?])/;

/**
 * Appends a path, or a path template, to a base. A base may end inside a query, as WordPress's
 * `index.php?rest_route=/` does, and then the path's own query continues that one.
 */
export function appendPath(base: string, path: string): string {
  // Without the slash, a path could extend the host name.
  const slash = delimitedPath.test(path) ? '' : '/';
  return trimSlashes(base) + slash + (base.includes('?') ? path.replace('?', '&') : path);
}

/** What precedes the path template in a URI template, or else its origin. */
export function baseOf(uriTemplate: string, pathTemplate: string | undefined): string | undefined {
  if (!pathTemplate) return originOf(uriTemplate);
  // After a base that ends inside a query, the path's `?` is written as `&`.
  for (const path of [pathTemplate, pathTemplate.replace('?', '&')]) {
    if (uriTemplate.endsWith(path)) return uriTemplate.slice(0, -path.length) || undefined;
  }
  return originOf(uriTemplate);
}

export function withoutOrigin(uri: string): string {
  return uri.slice(originOf(uri)?.length);
}

/** The inverse of {@link appendPath}, or undefined if the URI is not under the base. */
export function pathUnder(base: string, uri: string): string | undefined {
  const prefix = trimSlashes(base);
  const inQuery = prefix.includes('?');
  const whole = inQuery ? restoreSlashes(uri) : uri;
  if (!whole.startsWith(prefix)) return undefined;
  const path = inQuery ? whole.slice(prefix.length).replace('&', '?') : whole.slice(prefix.length);
  if (/^(?:$|[?#])/.test(path)) return `/${path}`;
  return path.startsWith('/') ? path : undefined;
}

/** Servers write a path within a query both as `/a/b` and as `%2Fa%2Fb`. */
export function restoreSlashes(uri: string): string {
  const start = uri.indexOf('?');
  return start === -1 ? uri : uri.slice(0, start) + uri.slice(start).replace(/%2F/gi, '/');
}

/** Puts every template under a base, which may be a path alone. */
export function rebase(tree: ResourceTemplateData[], base: string): ResourceTemplateData[] {
  return mapTree(tree, (template) => ({
    ...template,
    uri_template: appendPath(base, pathPatternOf(template)),
    api_base: undefined,
    method_bases: undefined,
  }));
}

export function pathPatternOf({ path_template, uri_template = '' }: ResourceTemplateData): string {
  return path_template ?? withoutOrigin(uri_template);
}
