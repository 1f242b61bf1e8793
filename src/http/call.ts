import { declaredJsonTypes, isJsonType } from '../util/media-types.js';
import { excerpt, messageOf } from '../util/text.js';
import { explainBrokenBody, mediaTypeOf, override, parseBody } from './body/read.js';
import { type CallSite, rethrowAt } from './failure/call-site.js';
import { isFailure, toHttpError } from './failure/status.js';
import { setDefault } from './headers.js';
import { noteOrigin, provenanceOf, provenances } from './provenance.js';
import type { Client, Outgoing, Prepared, Sent } from './types.js';
import { showUrl } from './urls.js';
import { send } from './way.js';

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

/** Sends a request. It may be a promise, since a followed link is known only later. */
export function call(prepared: Prepared | Promise<Prepared>, caller?: CallSite): ResponsePromise {
  let chooseAccept: ((request: Outgoing) => void) | undefined;
  let sent: Prepared;
  // Sending waits a moment, for a shortcut such as `.json()` to choose the Accept header.
  const promise = Promise.resolve(prepared).then((ready) => {
    sent = ready;
    chooseAccept?.(ready[1]);
    const answered = respond(...ready).then(({ response }) => response);
    return caller ? answered.catch((error) => rethrowAt(caller, error)) : answered;
  });
  const accepting = (type: string) => {
    chooseAccept ??= ({ headers }) => setDefault(headers, 'accept', type);
    return promise;
  };
  const shortcuts: Omit<ResponsePromise, keyof Promise<Response>> = {
    async json<T>() {
      chooseAccept ??= askForJson;
      const response = await promise;
      return parseJson(...sent, response, await response.text()) as T;
    },
    async parsed<T>() {
      const response = await promise;
      return (await readParsed(...sent, response)) as T;
    },
    text: async () => (await accepting('text/*, */*;q=0.8')).text(),
    blob: async () => (await promise).blob(),
    arrayBuffer: async () => (await promise).arrayBuffer(),
    formData: async () => (await accepting('multipart/form-data, */*;q=0.8')).formData(),
  };
  return Object.assign(promise, shortcuts);
}

/** Asks for the JSON types that the operation declares, or else for plain JSON. */
export function askForJson(request: Outgoing): void {
  if (request.headers.has('accept')) return;
  const declared = request.operation?.responseTypes ?? [];
  request.headers.set('accept', declaredJsonTypes(declared).join(', ') || 'application/json');
  if (!declared.some(isJsonType)) request.acceptFrom = 'guess';
}

/** The response to a request, or an `HTTPError` if its status is one. */
export async function respond(client: Client, request: Outgoing): Promise<Sent> {
  const sent = await send(client, request);
  const { response } = sent;
  const { hasLeft } = sent.journey;
  const provenance = provenanceOf(response, hasLeft);
  provenances.set(response, provenance);
  if (isFailure(response.status, request.options)) {
    const error = await toHttpError(client, sent.answers ?? request, response);
    provenances.set(error.response, provenance);
    noteOrigin(error.data, provenance);
    throw error;
  }
  explainBrokenBody(response);
  const nativeJson = response.json.bind(response);
  const json = async () =>
    client.settings.parseJson || hasLeft
      ? parseJson(client, request, response, await response.text())
      : noteOrigin(await nativeJson(), provenance);
  override(response, 'json', json);
  return sent;
}

/** The body by its Content-Type. */
export async function readParsed(
  client: Client,
  request: Outgoing,
  response: Response,
): Promise<unknown> {
  const bytes = new Uint8Array(await response.arrayBuffer());
  return parseBody(response, bytes, (text) => parseJson(client, request, response, text));
}

/** The text of a response as data, or undefined if it is empty. */
export function parseJson(
  client: Client,
  { method }: Outgoing,
  response: Response,
  text: string,
): unknown {
  if (!/\S/.test(text)) return undefined;
  try {
    return noteOrigin((client.settings.parseJson ?? JSON.parse)(text), provenances.get(response));
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    const type = excerpt(mediaTypeOf(response) || 'a body');
    throw new SyntaxError(
      `${method} ${showUrl(response.url)} answered with ${type} that is not valid JSON: ${excerpt(messageOf(cause))}`,
      { cause },
    );
  }
}
