import { resolveReference } from '../http/urls.js';
import type { Link } from '../links/header.js';
import { fieldsOf } from '../util/objects.js';
import type { Examined } from './examine.js';

/** The links within a body: HTML's `<link>` elements, or JSON's `links` and `_links`. */
export function bodyLinks({ html, data }: Examined, url: string): Link[] {
  const tags = html === undefined ? [] : tagsOf(html);
  const baseHref = tags.find(([name]) => name === 'base')?.[1].href;
  const base = (baseHref && resolveReference(baseHref, url)) || url;
  const { links, _links } = fieldsOf(data);
  const found = [
    ...tags.filter(([name]) => name === 'link').map(([, attributes]) => attributes),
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

/** The `<link>` and `<base>` tags of a page, but not those in comments and scripts. */
function tagsOf(html: string): [name: string, attributes: Record<string, string>][] {
  const markup = /<!--.*?(?:-->|$)|<script\b.*?(?:<\/script|$)|<(link|base)\s([^<>]*)/gis;
  const attribute = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|(\S*)))?/g;
  return Array.from(html.matchAll(markup), ([, name = '', text = '']) => [
    name.toLowerCase(),
    Object.fromEntries(
      Array.from(text.matchAll(attribute), ([, key = '', ...values]) => [
        key.toLowerCase(),
        values.join('').replace(/&(?:amp|#0*38|#x0*26);/gi, '&'),
      ]),
    ),
  ]);
}
