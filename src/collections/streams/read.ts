import { ProtocolError } from '../../errors.js';
import { reasonOf } from '../../http/failure/network-errors.js';
import { showUrl } from '../../http/urls.js';
import type { StreamFormat } from './format.js';
import { byLines, eventReader, jsonReader } from './lines.js';
import {
  checkNotCutNumber,
  type JsonParser,
  maxLength,
  parseItem,
  StreamProblem,
  type StreamReader,
  tooLong,
} from './reader.js';
import { createValueSplitter } from './split-values.js';

const readers: Record<StreamFormat, (parseJson: JsonParser) => StreamReader> = {
  lines: (parseJson) => byLines(jsonReader(parseJson, false)),
  sequence: (parseJson) => byLines(jsonReader(parseJson, true)),
  events: () => byLines(eventReader()),
  values: valueReader,
};

/** The items of a stream, as many at a time as arrive. */
export async function* readStream(
  response: Response,
  format: StreamFormat,
  parseJson: JsonParser = JSON.parse,
  signal?: AbortSignal | null,
): AsyncGenerator<unknown[], void, undefined> {
  const body = response.body?.getReader();
  if (!body) return;
  const reader = readers[format](parseJson);
  const decoder = new TextDecoder();
  let items: unknown[] = [];

  function cutOff(cause: unknown): never {
    throw signal?.aborted ? cause : new StreamProblem(`was cut off: ${reasonOf(cause)}`, { cause });
  }

  try {
    for (let isDone = false; !isDone; items = []) {
      const { done, value } = await body.read().catch(cutOff);
      isDone = done;
      reader.take(decoder.decode(value, { stream: !done }), items);
      if (done) reader.end(items);
      if (items.length > 0) yield items;
    }
  } catch (error) {
    if (!(error instanceof StreamProblem)) throw error;
    // What came before the problem is sound.
    yield items;
    throw new ProtocolError(
      `In the stream at ${showUrl(response.url)}, ${reader.place()} ${error.message}`,
      { cause: error.cause },
    );
  } finally {
    body.cancel().catch(() => {});
  }
}

/** JSON values one after another, with or without anything between them. */
function valueReader(parseJson: JsonParser): StreamReader {
  const splitter = createValueSplitter();
  let number = 1;
  return {
    place: () => `value ${number}`,
    take(text, items) {
      for (const value of splitter.push(text)) {
        items.push(parseItem(value, parseJson, 'is not JSON'));
        number++;
      }
      if (splitter.rest().length > maxLength) throw new StreamProblem(tooLong);
    },
    end(items) {
      const rest = splitter.rest();
      checkNotCutNumber(rest);
      if (rest) items.push(parseItem(rest, parseJson, 'was cut off, or is not JSON'));
    },
  };
}
