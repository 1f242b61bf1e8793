import { declaredJsonTypes, isJsonType } from '../util/media-types.js';
import { excerpt, messageOf } from '../util/text.js';
import { discard, mediaTypeOf, parseBody } from './body.js';
import type { Client } from './client.js';
import { mergeHeaders, setDefault } from './headers.js';
import { send } from './middleware.js';
import type { Outgoing } from './outgoing.js';
import { isExpected, isFailure, toHttpError } from './status.js';
import { showUrl } from './urls.js';

/** The promise of a response, with shortcuts to its body. */
export interface ResponsePromise<Body = unknown> extends Promise<Response> {
  /** The body as JSON, or undefined if it is empty. */
  json: unknown extends Body ? <T = unknown>() => Promise<T> : DescribedJson<Body>;
  /** The body by its Content-Type: JSON parsed, text decoded, else bytes. Undefined if empty. */
  parsed<T = unknown>(): Promise<T>;
  /** The body as UTF-8 text. */
  text(): Promise<string>;
  /** The body as a Blob. */
  blob(): Promise<Blob>;
  /** The body as bytes. */
  arrayBuffer(): Promise<ArrayBuffer>;
  /** The body as a form. */
  formData(): Promise<FormData>;
}

/** Two signatures, so that what the result is assigned to cannot overrule the described type. */
interface DescribedJson<Body> {
  (): Promise<Body>;
  <T>(): Promise<T>;
}

export function call(client: Client, request: Outgoing): ResponsePromise {
  let isAcceptGuessed = false;
  const promise = respond(client, request, () => isAcceptGuessed);
  const accepting = (type: string) => {
    setDefault(request.headers, 'accept', type);
    return promise;
  };
  const shortcuts: Omit<ResponsePromise, keyof Promise<Response>> = {
    async json<T>() {
      const declared = request.operation?.responseTypes ?? [];
      isAcceptGuessed = !request.headers.has('accept') && !declared.some(isJsonType);
      const response = await accepting(
        declaredJsonTypes(declared).join(', ') || 'application/json',
      );
      return parseJson(client, request, response, await response.text()) as T;
    },
    async parsed<T>() {
      const response = await promise;
      const bytes = new Uint8Array(await response.arrayBuffer());
      return parseBody(response, bytes, (text) => parseJson(client, request, response, text)) as T;
    },
    text: async () => (await accepting('text/*, */*;q=0.8')).text(),
    blob: async () => (await promise).blob(),
    arrayBuffer: async () => (await promise).arrayBuffer(),
    formData: async () => (await accepting('multipart/form-data, */*;q=0.8')).formData(),
  };
  return Object.assign(promise, shortcuts);
}

async function respond(
  client: Client,
  request: Outgoing,
  isAcceptGuessed: () => boolean,
): Promise<Response> {
  // Waits for `.json()` to set the Accept header.
  await undefined;
  let response = await send(client, request);
  const isRefused = response.status === 406 && !isExpected(406, request.options.expectedStatus);
  if (isRefused && request.method === 'GET' && isAcceptGuessed()) {
    // Only now, since Rails answers HTML to any Accept that has a wildcard beside JSON.
    discard(response);
    response = await send(client, {
      ...request,
      headers: mergeHeaders(request.headers, { accept: '*/*' }),
    });
  }
  if (isFailure(response.status, request.options))
    throw await toHttpError(client, request, response);
  if (client.parseJson) {
    const json = async () => parseJson(client, request, response, await response.text());
    Object.defineProperty(response, 'json', { value: json, configurable: true });
  }
  return response;
}

function parseJson(
  client: Client,
  { method }: Outgoing,
  response: Response,
  text: string,
): unknown {
  if (!/\S/.test(text)) return undefined;
  try {
    return (client.parseJson ?? JSON.parse)(text);
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    const type = excerpt(mediaTypeOf(response) || 'a body');
    throw new SyntaxError(
      `${method} ${showUrl(response.url)} answered with ${type} that is not valid JSON: ${excerpt(messageOf(cause))}`,
      { cause },
    );
  }
}
