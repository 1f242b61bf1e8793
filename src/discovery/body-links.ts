import { resolveReference } from '../http/urls.js';
import type { Link } from '../links/header.js';
import { fieldsOf } from '../util/objects.js';
import type { Examined } from './examine.js';
import { baseUrlOf, elementsOf } from './html.js';

/** The links within a body: HTML's `<link>` elements, or JSON's `links` and `_links`. */
export function bodyLinks({ html, data }: Examined, url: string): Link[] {
  const tags = html === undefined ? [] : elementsOf(html);
  const base = baseUrlOf(tags, url);
  const { links, _links } = fieldsOf(data);
  const found = [
    ...tags.filter(({ name }) => name === 'link').map(({ attributes }) => attributes),
    ...[links, _links].flatMap(jsonLinks),
  ];

  return found.flatMap(({ href, rel, meta }) => {
    const uri = typeof href === 'string' ? resolveReference(href, base) : undefined;
    if (!uri || typeof rel !== 'string') return [];
    return rel
      .toLowerCase()
      .split(/\s+/)
      .map((name) => ({ uri, rel: name, meta: typeof meta === 'string' ? meta : '' }));
  });
}

/** Reads `[{ rel, href }]`, and `{ [rel]: href | { href } | [{ href }] }`. */
function jsonLinks(links: unknown): Record<string, unknown>[] {
  if (Array.isArray(links)) return links.map(fieldsOf);
  return Object.entries(fieldsOf(links)).flatMap(([rel, targets]) =>
    [targets].flat().map((target) => ({ href: target, ...fieldsOf(target), rel })),
  );
}
