import { ProtocolError } from '../errors.js';
import { resolveLink } from '../http/urls.js';
import { targetUrlOf } from '../links/choose.js';
import { fieldsOf, isPlainObject } from '../util/objects.js';
import { excerpt, quote } from '../util/text.js';
import { cutShort } from './errors.js';
import { isWhole } from './signs.js';
import type { Page, PageRequest, Rule } from './types.js';
import { means, wordsOf } from './vocabulary.js';

/** The rule for a page with a next link, in a header or in its body. */
export function byLink(first: Page): Rule | undefined {
  return first.signs.link && { next: linkedRequest };
}

function linkedRequest({ request, signs }: Page): PageRequest | undefined {
  if (!signs.link) return undefined;
  const { link, fields } = signs.link;
  const url = link.templated ? targetUrlOf(link, {}, request.url) : nextUrl(link.uri, request.url);
  // A search is sent again to its own address. Another address is only read, lest a POST create.
  const isSameSearch = url.origin + url.pathname === request.url.origin + request.url.pathname;
  const method = link.method?.toUpperCase() ?? (isSameSearch ? request.method : 'GET');
  if (method !== 'GET' && method !== request.method)
    throw cutShort(
      request.url,
      `has a next page that takes ${excerpt(method, 20)}, but was begun with ${request.method}`,
    );

  const isPosition = [...url.searchParams].some(
    ([name, value]) => isWhole(value) && isPositionName(name),
  );
  const next = { method, url, type: link.type, basis: 'link', isPosition } as const;
  if (method === 'GET') return next;
  // STAC's link has the next body, or with `merge` what is new in it.
  const { body, merge } = fields;
  if (!isPlainObject(body)) return { ...next, json: request.json, form: request.form };
  return { ...next, json: merge === true ? { ...fieldsOf(request.json), ...body } : body };
}

/** `from` and `start` are left out, since a link may as well hold an id or a time in them. */
function isPositionName(name: string): boolean {
  const words = wordsOf(name);
  return means({ words }, 'page') || words.includes('offset') || words.includes('skip');
}

export function nextUrl(address: string, current: URL): URL {
  const url = resolveLink(address, current);
  if (url) return url;
  throw new ProtocolError(
    `The next page is at ${quote(address)}, which is not an http or https URL`,
  );
}
