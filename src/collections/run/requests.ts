import { isListOfFields, toForm } from '../../http/body/form.js';
import { jsonTypeFor, toJson } from '../../http/body/write.js';
import { mergeHeaders, setDefault, setHeader } from '../../http/headers.js';
import type { Outgoing } from '../../http/types.js';
import { withoutPairs } from '../../http/urls.js';
import { addPairs, encodePairs, isKeyOf, type SearchParams } from '../../model/address/query.js';
import { type Fields, fieldsOf, isPlainObject } from '../../util/objects.js';
import type { PageRequest } from '../page.js';
import type { Place } from '../plan.js';
import { withValueAt } from '../values.js';

/** A request like this one, with a param set to a value. */
export function withParam(
  { method, url, json, form, headers }: PageRequest,
  param: Place,
  value: unknown,
): PageRequest {
  const request = { method, url, json, form, headers, sent: { param, value } };
  if (param.in === 'header')
    return { ...request, headers: { ...headers, [param.name]: String(value) } };
  if (param.in === 'query')
    return { ...request, url: withQuery(url, { [param.name]: String(value) }) };
  if (!form) return { ...request, json: withValueAt(json, param.path, value) };
  return { ...request, form: fieldsOf(withValueAt(fieldsOfForm(form), param.path, value)) };
}

export function fieldsOfForm(form: object | undefined): Fields {
  return isListOfFields(form) ? Object.fromEntries(form) : fieldsOf(form);
}

/** A URL with params laid over its query. */
export function withQuery(url: URL, params: Exclude<SearchParams, string>): URL {
  const names = isPlainObject(params)
    ? Object.keys(params)
    : [...(params as URLSearchParams).keys()];
  const rest = withoutPairs(url.href, (key) => isKeyOf(names, key));
  return new URL(addPairs(rest, encodePairs(params)));
}

/** The same text for two requests that ask for the same. */
export function keyOf({ method, url, json, form, headers }: PageRequest): string {
  const body = json === undefined ? form && String(toForm(form, undefined)) : toJson(json);
  return JSON.stringify([method, url.href, body, headers]);
}

/** The request for a later page, with the headers and options of the first. */
export function outgoingFor(
  { method, url, json, form, type, headers: own }: PageRequest,
  first: Outgoing,
): Outgoing {
  const { operation } = first;
  const headers = mergeHeaders(first.headers, own);
  if (type && (!first.headers.has('accept') || first.acceptFrom === 'link'))
    setHeader(headers, 'accept', type);
  if (json !== undefined) setDefault(headers, 'content-type', jsonTypeFor(json, operation));
  else if (method !== first.method) headers.delete('content-type');
  const body = json !== undefined ? toJson(json) : form && toForm(form, operation);
  return { ...first, method, url, headers, body };
}
