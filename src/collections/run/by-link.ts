import { ProtocolError } from '../../errors.js';
import { resolveLink } from '../../http/urls.js';
import { targetUrlOf } from '../../links/choose.js';
import { fieldsOf, isPlainObject } from '../../util/objects.js';
import { excerpt, quote } from '../../util/text.js';
import { cutShort, ownWayAdvice } from '../errors.js';
import type { Move, NextLink, Page, PageRequest, Progress } from '../page.js';
import { hasReachedTotal, isShort, isShortOfTotal } from './progress.js';

export function moveByLink(page: Page, progress: Progress): Move {
  const { request, signs } = page;
  if (!signs.link) return { lead: signs.isNextEmpty ? 'blank' : 'absent' };
  return saysItIsLast(page, progress) ? {} : { request: linkedRequest(request, signs.link) };
}

/**
 * Zendesk's last page has a next link too, and `has_more: false`. A flag that is never anything but
 * false may be about something else, so it ends the reading only if more speaks for that.
 */
function saysItIsLast(page: Page, progress: Progress): boolean {
  if (page.signs.more !== false || isShortOfTotal(progress)) return false;
  return progress.hasSaidMore || hasReachedTotal(progress) || isShort(page, progress);
}

function linkedRequest(request: PageRequest, { link, fields, isPosition }: NextLink): PageRequest {
  const url = link.templated ? targetUrlOf(link, {}, request.url) : nextUrl(link.uri, request.url);
  // A search is sent again to its own address. Another address is only read, lest a POST create.
  const isSameSearch = url.origin + url.pathname === request.url.origin + request.url.pathname;
  const method = link.method?.toUpperCase() ?? (isSameSearch ? request.method : 'GET');
  if (method !== 'GET' && method !== request.method)
    throw cutShort(
      request.url,
      `has a next page that takes ${excerpt(method, 20)}, but was begun with ${request.method}`,
      ownWayAdvice,
    );

  const next = { method, url, type: link.type, basis: 'link', isPosition } as const;
  if (method === 'GET') return next;
  // STAC's link has the next body, or with `merge` what is new in it.
  const { body, merge } = fields;
  if (!isPlainObject(body)) return { ...next, json: request.json, form: request.form };
  return { ...next, json: merge === true ? { ...fieldsOf(request.json), ...body } : body };
}

export function nextUrl(address: string, current: URL): URL {
  const url = resolveLink(address, current);
  if (url) return url;
  throw new ProtocolError(
    `The next page is at ${quote(address)}, which is not an http or https URL`,
  );
}
