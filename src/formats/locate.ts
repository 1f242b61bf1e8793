import { appendPath } from '../model/address/base.js';
import { childrenOf, type LazyData } from '../model/data.js';
import { originOf } from '../template/sections.js';
import { isOwnOrigin } from '../util/origins.js';
import type { Source } from './reader.js';

/** Makes every address absolute and secure, given the URL that the description came from. */
export function locate(tree: readonly LazyData[], source: Source): readonly LazyData[] {
  const { url, base: givenBase } = source;
  if (!url) return tree;
  return tree.map(({ method_bases, resource_templates, ...template }) => ({
    ...template,
    uri_template: template.uri_template
      ? resolve(template.uri_template, url)
      : givenBase
        ? appendPath(givenBase, template.path_template ?? '')
        : resolve(template.path_template ?? '', url, url.origin),
    method_bases:
      method_bases &&
      Object.fromEntries(
        Object.entries(method_bases).map(([method, base]) => [method, resolve(base, url)]),
      ),
    resource_templates: () => locate(childrenOf(resource_templates), source),
  }));
}

/** Resolves a pattern as a relative URL. `new URL()` would encode its braces. */
function resolve(pattern: string, url: URL, base?: string): string {
  const origin = originOf(pattern);
  if (origin === undefined) {
    if (pattern.startsWith('{+')) return pattern;
    const [dots = ''] = /^(?:\.\.?\/)*/.exec(pattern) ?? [];
    const start = /^\{?\//.test(pattern) ? url.origin : (base ?? new URL(dots || '.', url).href);
    return appendPath(start, pattern.slice(dots.length));
  }
  if (origin.startsWith('//')) return url.protocol + pattern;

  return isOwnOrigin(origin.toLowerCase(), url)
    ? url.origin + pattern.slice(origin.length)
    : pattern;
}
