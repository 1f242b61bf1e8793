import { RouteError } from '../errors.js';
import type { Operation } from '../model/operation.js';
import { fetchOptionNames } from '../options/table.js';
import { isJsonType } from '../util/media-types.js';
import { quote } from '../util/text.js';
import { toForm } from './body/form.js';
import { declaredTypeFor, jsonTypeFor, toBody, toJson } from './body/write.js';
import { mergeDefaults } from './client.js';
import { mergeHeaders, mergeLateHeaders, setDefault, setHeader } from './headers.js';
import { etagOf } from './if-match.js';
import type { FetchBody, HeadersOption, RequestOptions } from './options.js';
import type { Call, Client, Outgoing } from './types.js';
import { resolveHttpUrl, takeCredentials } from './urls.js';

/** Checks a call and lays it over the client's defaults. `uri` has its `searchParams` already. */
export function prepare(
  client: Client,
  method: string,
  uri: string,
  given: RequestOptions,
  operation?: Operation,
): Outgoing {
  const { json, form, body: _, searchParams: __, headers: added, ifMatch, ...options } = given;
  const url = resolveHttpUrl(uri);
  if (!url) throw new RouteError(`${quote(uri)} is not an http or https URL. Set the option base.`);
  checkBodyOptions(method, given);

  const headers = mergeHeaders(client.secrets.headers, added);
  const authorization = takeCredentials(url);
  if (authorization) setDefault(headers, 'authorization', authorization);
  const lateHeaders = mergeLateHeaders(client.secrets.lateHeaders, added);
  if ('ifMatch' in given) {
    setHeader(headers, 'if-match', etagOf(ifMatch));
    lateHeaders.delete('if-match');
  }
  const content = bodyOf(given, operation);
  if (json !== undefined) setDefault(headers, 'content-type', jsonTypeFor(json, operation));
  else if (isTypedByItself(content, form != null, headers, added)) headers.delete('content-type');
  else if (!lateHeaders.has('content-type')) {
    const type = declaredTypeFor(content, operation);
    if (type) setDefault(headers, 'content-type', type);
  }
  return {
    method,
    url,
    headers,
    lateHeaders,
    body: content,
    options: mergeDefaults(client.settings.defaults, options),
    operation,
  };
}

function checkBodyOptions(method: string, { json, form, body }: RequestOptions): void {
  // `json: null` is a body, but `form: null` and `body: null` are none.
  const isGiven = { json: json !== undefined, form: form != null, body: body != null };
  const names = (['json', 'form', 'body'] as const).filter((name) => isGiven[name]);
  if (names.length > 1) throw new RouteError(`Pass ${names[0]} or ${names.at(-1)}, not both`);
  if (names.length > 0 && (method === 'GET' || method === 'HEAD'))
    throw new RouteError(`A ${method} has no body. A query goes in searchParams.`);
}

function bodyOf({ json, form, body }: RequestOptions, operation?: Operation) {
  if (json !== undefined) return toJson(json);
  return form == null ? toBody(body) : toForm(form, operation);
}

/**
 * Only a multipart body knows its boundary. And an app's default JSON type is not meant for its
 * forms.
 */
function isTypedByItself(
  body: FetchBody | undefined,
  isForm: boolean,
  headers: Headers,
  own: HeadersOption | undefined,
): boolean {
  if (!(body instanceof URLSearchParams)) return isForm || body instanceof FormData;
  return (
    isJsonType(headers.get('content-type') ?? '') &&
    !mergeHeaders(undefined, own).has('content-type')
  );
}

const fetchOptions = new Set([...fetchOptionNames('standard'), ...fetchOptionNames('vendor')]);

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

let calls = 0;

/** A call that has not gone anywhere yet. */
export function startCall(client: Client, request: Outgoing): Call {
  const journey = { last: request, hasLeft: false, wasRedirected: false, redirects: [] };
  return { client, request, journey, order: calls++ };
}
