import { type Parameter, requiredParameters } from '../../model/operation.js';
import { propertiesOf } from '../../model/schema.js';
import { essenceOf, isConcreteType } from '../../util/media-types.js';
import { isPlainObject } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt, quote, trimSlashes } from '../../util/text.js';
import { mediaTypeOf } from '../body/read.js';
import { isCallersHeader } from '../headers.js';
import { rateLimitAdvice } from '../rate-limit.js';
import { withoutSecretsIn } from '../trust.js';
import type { Client, Outgoing } from '../types.js';
import { authAdvice } from './auth-advice.js';
import { jsonWithoutSecrets, maxReasonLength, reasonsIn } from './reasons.js';

/** How much of a text is searched for markup and secrets. Far less of it is shown. */
const maxSearchedLength = 20_000;

/**
 * What a failed response's body adds to an error message: the reason that it gives, or else its
 * start.
 */
export function explanationOf(response: Response, data: unknown, client: Client): string {
  // The `title` of a 200 is data, and no complaint.
  const isComplaint = response.status >= 400 && (isPlainObject(data) || Array.isArray(data));
  const lines = isComplaint ? reasonsIn(data) : [textOfData(data, mediaTypeOf(response))];
  return lines
    .map((line) => line.slice(0, maxSearchedLength))
    .map((line) => line && `: ${excerpt(withoutSecretsIn(client, line), maxReasonLength)}`)
    .join('');
}

const maxLines = 20;

/** For a test's failure, the JSON body too, unless the first line has said all of it. */
export function bodyLines(response: Response, data: unknown, client: Client): string[] {
  if (typeof data !== 'object' || ArrayBuffer.isView(data)) return [];
  const said = explanationOf(response, data, client);
  const whole = textOfData(data);
  const isSaid = (value: unknown) =>
    value === response.status || value === response.statusText || said.includes(textOfData(value));
  if (said.includes(whole) || (isPlainObject(data) && Object.values(data).every(isSaid))) return [];
  const lines = withoutSecretsIn(client, jsonWithoutSecrets(data, 2)).split('\n');
  // Without its indentation, a screen holds much more of a long body.
  if (lines.length > maxLines) return [excerpt(withoutSecretsIn(client, whole), 80 * maxLines)];
  return lines.map((line) => excerpt(line, 160));
}

function textOfData(data: unknown, type = ''): string {
  if (data === undefined || ArrayBuffer.isView(data)) return '';
  if (typeof data !== 'string') return jsonWithoutSecrets(data);
  const start = data.slice(0, maxSearchedLength);
  const text = type.includes('html') ? start.replace(markup, ' ') : start;
  return text.replace(/\s+/g, ' ').trim();
}

const markup = /<(script|style)\b.*?(?:<\/\1>|$)|<[^<>]*>|&nbsp;/gis;

/** What the description or the response knows that the request lacked. */
export function adviceFor(client: Client, request: Outgoing, response: Response): string[] {
  const { status } = response;
  if (status < 400 || status > 499) return [];
  return [
    ...missingParamsAdvice(client, request),
    ...(status === 401 ? authAdvice(client, request, response) : []),
    ...(status === 404 ? baseAdvice(client) : []),
    ...rateLimitAdvice(response, client.settings.throttle !== undefined),
    ...(status === 412 ? changedAdvice(request) : []),
    ...(status === 415 ? typeAdvice(request, response) : []),
  ];
}

function missingParamsAdvice({ secrets }: Client, request: Outgoing): string[] {
  const { operation, url } = request;
  if (!operation) return [];
  const queryNames = [...new URLSearchParams([url.search, ...secrets.query].join('&')).keys()];
  const schemes = secrets.auth ? (operation.security ?? []).flat() : [];

  function wasSent(parameter: Parameter): boolean {
    const { name } = parameter;
    if (schemes.some(({ key }) => key?.toLowerCase() === name.toLowerCase())) return true;
    if (parameter.in === 'header') return isCallersHeader(request, name);
    return queryNames.some((queryName) => standsFor(queryName, parameter));
  }

  return requiredParameters(operation)
    .filter((parameter) => !wasSent(parameter))
    .map(({ name, in: place }) => `The required ${place} param ${quote(name)} was not sent.`);
}

/** An object param `filter` is sent as `filter[state]`, or if it is exploded as `state`. */
function standsFor(queryName: string, { name, explode, schema }: Parameter): boolean {
  if (queryName === name || queryName.startsWith(`${name}[`)) return true;
  return Boolean(explode) && propertiesOf(schema).has(queryName);
}

function changedAdvice({ headers }: Outgoing): string[] {
  const etag = headers.get('if-match');
  if (!etag) return [];
  const advice = 'The resource has changed since it was read. Read it again, and redo your change.';
  const ifWeak = 'Its ETag is a weak one (W/), which some servers never take for a match.';
  return etag.startsWith('W/') ? [advice, ifWeak] : [advice];
}

/** The type to send: the one that the server names, or else the kind of JSON that it speaks itself. */
function typeAdvice({ method, headers, operation }: Outgoing, response: Response): string[] {
  const named =
    response.headers.get(`accept-${method === 'PATCH' ? 'patch' : 'post'}`) ??
    response.headers.get('accept');
  const spoken = [
    headers.get('accept') ?? '',
    ...(operation?.responseTypes ?? []),
    mediaTypeOf(response),
  ];
  const candidates = (named?.split(',') ?? spoken.map(essenceOf).filter(isOwnKindOfJson))
    .map((type) => type.trim())
    .filter((type) => isConcreteType(type) && type !== headers.get('content-type'));
  const [type] = candidates;
  if (!type) return [];
  const says = named
    ? `The server takes ${listOf(candidates)}.`
    : `The server speaks ${excerpt(type)}.`;
  const orPatch =
    !named && method === 'PATCH' ? " A PATCH may need 'application/merge-patch+json'." : '';
  return [`${says} To send that, pass { headers: { 'content-type': ${quote(type)} } }.${orPatch}`];
}

/** A `+json` type, but not the one that only errors have. */
function isOwnKindOfJson(type: string): boolean {
  return type.endsWith('+json') && type !== 'application/problem+json';
}

/** Why every path might get a 404. */
function baseAdvice({ settings: { base }, description }: Client): string[] {
  const { templates, notFoundAdvice, isPrefixOptional } = description;
  if (notFoundAdvice) return [notFoundAdvice];
  const { prefix } = templates;
  if (!base || !prefix) return [];
  if (isPrefixOptional || trimSlashes(base).endsWith(prefix)) return [];
  return [
    `The option base has dropped the described prefix ${excerpt(prefix)}. To keep it, set { base: ${quote(new URL(base).origin + prefix)} }.`,
  ];
}
