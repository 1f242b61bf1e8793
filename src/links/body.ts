import { resolveReference } from '../http/urls.js';
import { fieldsOf, isPlainObject, ownValue } from '../util/objects.js';
import { formats } from './formats/all.js';
import { type BodyLink, isAddress } from './formats/format.js';
import { urlFields } from './formats/url-fields.js';
import type { Link } from './header.js';

/** The links in a JSON body as it has them, in any of the formats. `document` is the body that it stood in. */
export function writtenLinksIn(body: unknown, url: string, document?: unknown): BodyLink[] {
  const fields = fieldsOf(body);
  const formal = formats
    .filter((format) => format !== urlFields)
    .flatMap((format) => format.links?.(fields, document) ?? []);
  // Beside a `self` link, a `url` is the resource's own data.
  const plain = (urlFields.links?.(fields) ?? []).filter(
    ({ rel }) => !formal.some((link) => link.rel === rel),
  );
  return [...formal, ...plain, ...(urlFields.entryPoints?.(fields, url) ?? [])];
}

/** The links in a JSON body that came from `url`. */
export function linksInBody(body: unknown, url: string, document?: unknown): Link[] {
  return toLinks(writtenLinksIn(body, url, document), url);
}

/** The names of a body's fields that belong to its format, and so are never a page's items. */
export function markupOf(body: unknown): string[] {
  return formats.flatMap((format) => format.markup?.(fieldsOf(body)) ?? []);
}

/** The links to an API's resources, if the body is its root. */
export function entryPointsIn(body: unknown, url: string): Link[] {
  const fields = fieldsOf(body);
  return toLinks(
    formats.flatMap((format) => format.entryPoints?.(fields, url) ?? format.links?.(fields) ?? []),
    url,
  );
}

/**
 * What a field of that name leads to: it holds a URL or a path, or a resource with an address of
 * its own.
 */
export function linksInField(body: unknown, name: string, url: string): Link[] {
  return [ownValue(fieldsOf(body), name)].flat().flatMap((value) => {
    if (isPlainObject(value))
      return linksInBody(value, url).flatMap((link) =>
        link.rel === 'self' ? { ...link, rel: name } : [],
      );
    if (!isAddress(value)) return [];
    return toLinks([{ rel: name, href: value, fields: { templated: value.includes('{') } }], url);
  });
}

export function toLinks(found: readonly BodyLink[], url: string): Link[] {
  return found.flatMap(({ rel, href, fields = {} }) => {
    const texts = Object.entries(fields).filter(
      ([name, value]) => typeof value === 'string' && name !== 'href' && name !== 'templated',
    );
    const own = Object.fromEntries(texts) as Record<string, string>;
    // A template is expanded first, and resolved only then.
    if (fields.templated === true) return { ...own, uri: href, rel, templated: 'true' };
    const uri = resolveReference(href, url);
    return uri === undefined ? [] : { ...own, uri, rel };
  });
}
