import { RouteError } from '../errors.js';
import type { Operation } from '../model/operation.js';
import { isJsonType } from '../util/media-types.js';
import { quote } from '../util/text.js';
import { toForm } from './body/form.js';
import { jsonTypeFor, toBody, toJson } from './body/write.js';
import { standardFetchOptions, vendorFetchOptions } from './check-options.js';
import { type Client, mergeDefaults } from './client.js';
import { mergeHeaders, setDefault } from './headers.js';
import type { FetchBody, HeadersOption, RequestDefaults, RequestOptions } from './options.js';
import { resolveHttpUrl, takeCredentials } from './urls.js';

/** A request as plain data. Unlike a Request, it can be sent again and costs little to make. */
export interface Outgoing {
  method: string;
  url: URL;
  headers: Headers;
  body: FetchBody | undefined;
  options: RequestDefaults;
  /** What the description says of it, if anything. */
  operation?: Operation | undefined;
  /** Whether nothing but the caller's `.json()` says that the server has JSON. */
  isAcceptGuessed?: boolean;
  /** Whether the Accept header is that of the link that led here, and not the caller's. */
  isAcceptFromLink?: boolean;
  /** Adds the option `auth` to a hop that goes to a trusted origin. */
  authorize?(hop: Outgoing): Outgoing;
  /**
   * Is told of each hop before it is sent. If it gives false for a redirect, that is not followed.
   */
  onHop?(url: URL, isRedirect: boolean): boolean;
  /** Keeps a redirect from taking the body to an untrusted origin. */
  hasSecretBody?: boolean;
}

/** Checks a call and lays it over the client's defaults. `uri` has its `searchParams` already. */
export function prepare(
  client: Client,
  method: string,
  uri: string,
  given: RequestOptions,
  operation?: Operation,
): Outgoing {
  const { json, form, body, headers: added, searchParams: _, ...options } = given;
  const url = resolveHttpUrl(uri);
  if (!url) throw new RouteError(`${quote(uri)} is not an http or https URL. Set the option base.`);
  const bodies = Number(json !== undefined) + Number(form != null) + Number(body != null);
  if (bodies > 1)
    throw new RouteError(
      `Pass ${json === undefined ? 'form' : 'json'} or ${body == null ? 'form' : 'body'}, not both`,
    );
  if (bodies > 0 && (method === 'GET' || method === 'HEAD')) {
    throw new RouteError(`A ${method} has no body. A query goes in searchParams.`);
  }

  const headers = mergeHeaders(client.headers, added);
  const authorization = takeCredentials(url);
  if (authorization) setDefault(headers, 'authorization', authorization);
  const content =
    json !== undefined ? toJson(json) : form != null ? toForm(form, operation) : toBody(body);
  if (json !== undefined) setDefault(headers, 'content-type', jsonTypeFor(json, operation));
  if (headers.has('content-type') && isTypedByFetch(content, headers, added))
    headers.delete('content-type');
  return {
    method,
    url,
    headers,
    body: content,
    options: mergeDefaults(client.defaults, options),
    operation,
  };
}

/**
 * Only fetch knows a multipart body's boundary. And an app's default JSON type is not meant for its
 * forms.
 */
function isTypedByFetch(
  body: FetchBody | undefined,
  headers: Headers,
  own: HeadersOption | undefined,
): boolean {
  if (!(body instanceof URLSearchParams)) return body instanceof FormData;
  return (
    isJsonType(headers.get('content-type') ?? '') &&
    !mergeHeaders(undefined, own).has('content-type')
  );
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
