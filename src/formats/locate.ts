import { appendPath } from '../model/base.js';
import { childrenOf, type LazyData } from '../model/data.js';
import { originOf } from '../template/sections.js';

/** Makes every address absolute and secure, given the URL that the description came from. */
export function locate(tree: readonly LazyData[], url: URL | undefined): readonly LazyData[] {
  if (!url) return tree;
  return tree.map(({ method_bases, resource_templates, ...template }) => ({
    ...template,
    uri_template: template.uri_template
      ? resolve(template.uri_template, url)
      : resolve(template.path_template ?? '', url, url.origin),
    method_bases:
      method_bases &&
      Object.fromEntries(
        Object.entries(method_bases).map(([method, base]) => [method, resolve(base, url)]),
      ),
    resource_templates: () => locate(childrenOf(resource_templates), url),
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

/** Whether a server means itself by an origin, although it was reached by another. */
export function isOwnOrigin(origin: string, url: URL): boolean {
  const loopback = /(?<=\/\/)(?:localhost|127\.0\.0\.1|\[::1\])(?=:|$)/;
  if (origin.replace(loopback, '') === url.origin.replace(loopback, '')) return true;
  // A server behind a TLS proxy often believes that it speaks http.
  const hosts = [url.host, url.hostname, `${url.hostname}:80`];
  return url.protocol === 'https:' && hosts.some((host) => origin === `http://${host}`);
}
