import { resolveReference } from '../http/urls.js';
import { fieldsOf, isPlainObject, ownValue } from '../util/objects.js';
import { type BodyLink, isHttpUrl, type LinkFormat } from './formats/format.js';
import { hal } from './formats/hal.js';
import { hydra } from './formats/hydra.js';
import { jsonApi } from './formats/json-api.js';
import { linkList } from './formats/link-list.js';
import { oData } from './formats/odata.js';
import { urlFields } from './formats/url-fields.js';
import type { Link } from './header.js';

const formats: LinkFormat[] = [hal, jsonApi, linkList, oData, hydra, urlFields];

/**
 * The links in a JSON body, in any of the formats. `url` is where the body came from, and
 * `context` is the OData context of the page that it stood on.
 */
export function linksInBody(body: unknown, url: string, context?: string): Link[] {
  const fields = fieldsOf(body);
  const [formal, plain] = [
    formats
      .filter((format) => format !== urlFields)
      .flatMap((format) => format.links(fields, context)),
    urlFields.links(fields),
  ];
  // Beside a `self` link, a `url` is the resource's own data.
  const found = [
    ...formal,
    ...plain.filter(({ rel }) => !formal.some((link) => link.rel === rel)),
    ...(urlFields.entryPoints?.(fields, url) ?? []),
  ];
  return toLinks(found, url);
}

/** The links to an API's resources, if the body is its root. */
export function entryPointsIn(body: unknown, url: string): Link[] {
  const fields = fieldsOf(body);
  return toLinks(
    formats.flatMap((format) => format.entryPoints?.(fields, url) ?? format.links(fields)),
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
    const isAddress = isHttpUrl(value) || (typeof value === 'string' && /^\/\S*$/.test(value));
    return isAddress
      ? toLinks(
          [{ rel: name, href: String(value), fields: { templated: String(value).includes('{') } }],
          url,
        )
      : [];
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
