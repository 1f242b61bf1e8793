import { RouteError } from '../errors.js';
import { quote } from '../util/text.js';
import { standardFetchOptions, vendorFetchOptions } from './check-options.js';
import { type Client, mergeDefaults } from './client.js';
import { mergeHeaders } from './headers.js';
import type { FetchBody, RequestDefaults, RequestOptions } from './options.js';
import { toBody, toJson } from './request-body.js';
import { resolveHttpUrl, takeCredentials } from './urls.js';

/** A request as plain data. Unlike a Request, it can be sent again and costs little to make. */
export interface Outgoing {
  method: string;
  url: URL;
  headers: Headers;
  body: FetchBody | undefined;
  options: RequestDefaults;
}

/** Checks a call and lays it over the client's defaults. `uri` has its `searchParams` already. */
export function prepare(
  client: Client,
  method: string,
  uri: string,
  given: RequestOptions,
): Outgoing {
  const { json, body, headers: added, searchParams: _, ...options } = given;
  const url = resolveHttpUrl(uri);
  if (!url) throw new RouteError(`${quote(uri)} is not an http or https URL. Set the option base.`);
  if (json !== undefined && body != null) throw new RouteError('Pass json or body, not both');
  if ((json !== undefined || body != null) && (method === 'GET' || method === 'HEAD')) {
    throw new RouteError(`A ${method} has no body. A query goes in searchParams.`);
  }

  const headers = mergeHeaders(client.headers, added);
  const authorization = takeCredentials(url);
  if (authorization) setDefault(headers, 'authorization', authorization);
  const content = json === undefined ? toBody(body) : toJson(json);
  if (json !== undefined) setDefault(headers, 'content-type', 'application/json');
  // Only fetch knows the boundary that a multipart body's type must name.
  if (content instanceof FormData) headers.delete('content-type');
  // An app's default type is meant for its JSON.
  if (
    content instanceof URLSearchParams &&
    !mergeHeaders(undefined, added).has('content-type') &&
    headers.get('content-type')?.includes('json')
  )
    headers.delete('content-type');
  return { method, url, headers, body: content, options: mergeDefaults(client.defaults, options) };
}

export function setDefault(headers: Headers, name: string, value: string): void {
  if (!headers.has(name)) headers.set(name, value);
}

const fetchOptions = new Set<string>([...standardFetchOptions, ...vendorFetchOptions]);

/** The second argument of fetch, or of `new Request()`. */
export function toInit(
  { method, headers, body, options }: Outgoing,
  signal: AbortSignal | null,
): RequestInit {
  const init: Record<string, unknown> = { method, headers, signal };
  for (const [name, value] of Object.entries(options))
    if (fetchOptions.has(name)) init[name] = value;
  return body === undefined ? init : Object.assign(init, { body, duplex: 'half' });
}
