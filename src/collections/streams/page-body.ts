import { ProtocolError } from '../../errors.js';
import { parseJson } from '../../http/call.js';
import { rethrowForBody } from '../../http/failure/network-errors.js';
import { defaultTimeout } from '../../http/failure/status.js';
import { withDeadline } from '../../http/signals.js';
import type { Client, Outgoing } from '../../http/types.js';
import { showUrl } from '../../http/urls.js';
import { attempt } from '../../util/functions.js';
import { createValueSplitter } from './split-values.js';

// A watch of etcd or Kubernetes says `application/json` as a page does, but it never ends.

/** The JSON of a page. If the body turns out to be a stream, the error names the option for that. */
export async function readPageBody(
  client: Client,
  request: Outgoing,
  response: Response,
): Promise<unknown> {
  const hasKnownEnd = response.headers.has('content-length');
  const text = await (hasKnownEnd ? response.text() : readWatchfully(client, request, response));
  try {
    return parseJson(client, request, response, text);
  } catch (error) {
    const values = createValueSplitter().push(text);
    throw values.length > 1 && areJson(values.slice(0, 2)) ? severalValues(response) : error;
  }
}

/** Reads a body to its end, unless it goes on after a whole value. */
async function readWatchfully(client: Client, { options }: Outgoing, response: Response) {
  const reader = response.body?.getReader();
  if (!reader) return '';
  const decoder = new TextDecoder();
  const splitter = createValueSplitter();
  const values: string[] = [];
  let text = '';
  let isDone = false;

  const readUntil = async (count: number) => {
    while (!isDone && values.length < count) {
      const { done, value } = await reader.read().catch((error) => rethrowForBody(response, error));
      const piece = decoder.decode(value, { stream: !done });
      isDone = done;
      text += piece;
      if (values.length < 2) values.push(...splitter.push(piece).slice(0, 2));
    }
  };

  try {
    await readUntil(1);
    // What does not begin as JSON does is for the option `parseJson` to judge, once it has all.
    if (beginsAsJson(text)) {
      const { timeout: after = defaultTimeout, signal } = options;
      const error = () => stalled(response, after);
      await withDeadline({ after, error, signal, timers: client.runtime.timers }, () =>
        readUntil(2),
      );
      if (areJson(values) && !canParse(client, values)) throw severalValues(response);
    }
    await readUntil(Infinity);
    return text;
  } finally {
    reader.cancel().catch(() => {});
  }
}

function beginsAsJson(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

/** Whether there are two values or more, and each is an object or a list. */
function areJson(values: string[]): boolean {
  const isSound = (value: string) => beginsAsJson(value) && attempt(() => JSON.parse(value));
  return values.length > 1 && values.every(isSound);
}

/** The option `parseJson` may be one that takes a value a line. */
function canParse({ settings }: Client, values: string[]): boolean {
  const lines = values.map((value) => value.trim()).join('\n');
  return attempt(() => settings.parseJson?.(lines)) !== undefined;
}

const streamAdvice = 'To have each value as an item, as it arrives, pass { stream: true }.';

function severalValues({ url }: Response): ProtocolError {
  return new ProtocolError(
    `The page at ${showUrl(url)} is several JSON values, one after another. ${streamAdvice}`,
  );
}

function stalled({ url }: Response, timeout: number | false): ProtocolError {
  return new ProtocolError(
    `The page at ${showUrl(url)} has a whole JSON value, but has not ended within the limit of ${timeout} ms (timeout). If the server is only slow to end it, raise timeout. It may also be a stream. ${streamAdvice}`,
  );
}
