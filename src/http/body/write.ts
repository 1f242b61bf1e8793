import { RouteError } from '../../errors.js';
import type { Operation } from '../../model/operation.js';
import { stringifyExactly } from '../../util/json.js';
import { declaredJsonTypes, isConcreteType } from '../../util/media-types.js';
import { isPlainObject, kindOf } from '../../util/objects.js';
import { messageOf, quote } from '../../util/text.js';
import type { FetchBody, RequestOptions } from '../options.js';

export function isBlob(value: unknown): value is Blob {
  return kindOf(value) === 'Blob' || kindOf(value) === 'File';
}

/** JSON would write each of these as `{}`. */
const notJson =
  /^(?:Blob|File|FormData|URLSearchParams|ReadableStream|ArrayBuffer|\w+\dArray|Map|Set|Promise)$/;

/** The text for the option `json`. */
export function toJson(json: unknown): string {
  function check(key: string, value: unknown): unknown {
    if (typeof value !== 'object' || !notJson.test(kindOf(value))) return value;
    const where = key ? ` at ${quote(key)}` : '';
    throw new TypeError(
      `the ${kindOf(value)}${where} would be lost. A form, a Blob or a stream goes in body, not in json, and a form's fields go in form`,
    );
  }

  try {
    const text = stringifyExactly(json, check);
    if (text === undefined) throw new TypeError(`it is a ${typeof json}`);
    return text;
  } catch (cause) {
    throw new RouteError(`The option json cannot be written as JSON: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/**
 * The media type for the option `json`: plain JSON, unless the operation takes only other kinds.
 */
export function jsonTypeFor(json: unknown, operation: Operation | undefined): string {
  const types = declaredJsonTypes(operation?.requestTypes);
  // A JSON Patch is a list, and what is offered beside it is not.
  const fitting = types.find((type) => type.includes('json-patch') === Array.isArray(json));
  return fitting ?? types[0] ?? 'application/json';
}

/** The one media type that an operation takes, for a body that has none of its own. */
export function declaredTypeFor(
  body: FetchBody | undefined,
  operation: Operation | undefined,
): string | undefined {
  const [type = '', ...others] = operation?.requestTypes ?? [];
  const isUsable = isConcreteType(type) && !type.startsWith('multipart/') && others.length === 0;
  if (body === undefined || !isUsable) return undefined;
  const hasOwnType = body instanceof URLSearchParams || (isBlob(body) && body.type !== '');
  // For text, fetch says `text/plain` itself, and adds the charset.
  const fetchSaysSame = typeof body === 'string' && type === 'text/plain';
  return hasOwnType || fetchSaysSame ? undefined : type;
}

/**
 * The option `body` as fetch takes it. What can change is copied, as fetch does, since a loop may fill
 * one buffer or form anew before its request has left.
 */
export function toBody(body: RequestOptions['body']): FetchBody | undefined {
  if (body == null) return undefined;
  if (typeof body !== 'object' || body instanceof ReadableStream) return body as FetchBody;
  if (ArrayBuffer.isView(body))
    return new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice();
  if (body instanceof ArrayBuffer) return body.slice(0);
  if (body instanceof URLSearchParams) return new URLSearchParams(body);
  if (Symbol.asyncIterator in body) return new Response(body as FetchBody).body ?? undefined;
  if (isPlainObject(body) || Array.isArray(body)) {
    throw new RouteError('An object goes in json. For a form, pass it as form.');
  }
  const own =
    kindOf(body) === 'FormData' && Symbol.iterator in body ? copyForm(body as FormData) : body;
  if (!isSentAsItsName(own)) return own as FetchBody;
  throw new RouteError(
    `fetch cannot send this body, and would send the text ${quote(String(body))}. ` +
      "Use the FormData or Blob that belongs to the platform's fetch.",
  );
}

/** The copy is of the FormData that fetch knows, whichever package made the form. */
function copyForm(form: FormData): FormData {
  const copy = new FormData();
  for (const [name, value] of form) copy.append(name, value);
  return copy;
}

/** Fetch turns a body of a kind that it does not know into text, such as `[object FormData]`. */
function isSentAsItsName(body: object): boolean {
  const type = new Response(body as FetchBody).headers.get('content-type');
  return type === 'text/plain;charset=UTF-8' && String(body).startsWith('[object ');
}
