import { RouteError } from '../../errors.js';
import type { SearchParams } from '../../model/address/query.js';
import { isPlainObject, kindOf } from '../../util/objects.js';
import type { NextPage } from '../options.js';
import type { PageRequest } from '../page.js';
import { nextUrl } from './by-link.js';
import { withQuery } from './requests.js';

/** The request that the option `nextPage` has asked for. */
export function askedRequest(
  next: NextPage,
  { method, url, json, form }: PageRequest,
): PageRequest {
  const same = { method, url, json, form };
  if (typeof next === 'string' || next instanceof URL)
    return { ...same, url: nextUrl(String(next), url) };
  if (!isPlainObject(next) && kindOf(next) !== 'URLSearchParams') {
    throw new RouteError(
      `nextPage must give a URL, an object of query params, { json } or nothing, but gave a ${kindOf(next)}`,
    );
  }
  // For a GET these are query params like any other.
  if (method === 'GET' || !('json' in next || 'form' in next))
    return { ...same, url: withQuery(url, next as Exclude<SearchParams, string>) };
  const { json: nextJson, form: nextForm, ...query } = next as { json?: unknown; form?: object };
  return { method, url: withQuery(url, query), json: nextJson, form: nextForm };
}
