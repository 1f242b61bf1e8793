import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { ProtocolError } from '../../errors.js';
import { mediaTypeOf } from '../../http/body/read.js';
import { reasonOf } from '../../http/failure/network-errors.js';
import { showUrl } from '../../http/urls.js';
import { attempt } from '../../util/functions.js';
import { eventStreamType } from '../../util/media-types.js';
import { excerpt, messageOf } from '../../util/text.js';

const maxLength = 16 * 2 ** 20;
const tooLong = 'exceeds the limit of 16 Mi characters';

/** Turns lines into items. A `LineProblem` that it throws says what is wrong with the latest. */
interface LineReader {
  lineEnd: RegExp;
  read(line: string, items: unknown[]): void;
  /** Is given what follows the last line break. */
  end(rest: string, items: unknown[]): void;
}

class LineProblem extends Error {}

/** The items of JSON Lines, a JSON text sequence or server-sent events, as many at a time as arrive. */
export async function* readStream(
  response: Response,
  parseJson: (text: string) => unknown = JSON.parse,
  signal?: AbortSignal | null,
): AsyncGenerator<unknown[], void, undefined> {
  const type = mediaTypeOf(response);
  const lines =
    type === eventStreamType ? eventReader() : jsonReader(parseJson, type.endsWith('json-seq'));
  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  let [number, rest, endedInReturn] = [1, '', false];
  let items: unknown[] = [];

  function take(text: string): void {
    // A chunk may end between the two characters of a CRLF.
    const pieces = (endedInReturn ? text.replace(/^\n/, '') : text).split(lines.lineEnd);
    if (text) endedInReturn = text.endsWith('\r') && pieces.at(-1) === '';
    for (const [index, piece] of pieces.entries()) {
      rest += piece;
      if (rest.length > maxLength) throw new LineProblem(tooLong);
      if (index === pieces.length - 1) break;
      lines.read(rest, items);
      rest = '';
      number++;
    }
  }

  try {
    for (let isDone = !reader; reader && !isDone; items = []) {
      const { done, value } = await reader.read().catch((cause) => {
        throw signal?.aborted
          ? cause
          : new LineProblem(`was cut off: ${reasonOf(cause)}`, { cause });
      });
      isDone = done;
      take(decoder.decode(value, { stream: !done }));
      if (done) lines.end(rest, items);
      if (items.length > 0) yield items;
    }
  } catch (error) {
    if (!(error instanceof LineProblem)) throw error;
    // What came before the broken line is sound.
    yield items;
    throw new ProtocolError(
      `In the stream at ${showUrl(response.url)}, line ${number} ${error.message}`,
      { cause: error.cause },
    );
  } finally {
    reader?.cancel().catch(() => {});
  }
}

/** JSON Lines has a value a line. In a sequence (RFC 7464), each begins with RS and may take several. */
function jsonReader(parseJson: (text: string) => unknown, isSequence: boolean): LineReader {
  let record = '';

  function parse(problem: string): unknown {
    try {
      return parseJson(record);
    } catch (cause) {
      throw new LineProblem(`${problem}: ${excerpt(messageOf(cause))}`, { cause });
    }
  }

  function flush(items: unknown[], problem: string): void {
    if (record.trim() !== '') items.push(parse(problem));
    record = '';
  }

  function add(line: string, items: unknown[]): void {
    for (const [index, piece] of (isSequence ? line.split('\x1e') : [line]).entries()) {
      if (index > 0) flush(items, 'follows a record that is not JSON');
      record += `${piece}\n`;
    }
    if (record.length > maxLength + 1) throw new LineProblem(tooLong);
  }

  return {
    lineEnd: /\n/,
    read(line, items) {
      add(line, items);
      // An indented line cannot end a record, which saves parsing a long one again and again.
      const isWhole =
        !isSequence || (/^\S/.test(line) && attempt(() => parseJson(record)) !== undefined);
      if (isWhole) flush(items, 'is not JSON');
    },
    end(rest, items) {
      add(rest, items);
      // `12` may be the start of `123`. Any other value shows where it ends.
      if (/^\s*-?[\d.eE+-]+\n$/.test(record))
        throw new LineProblem('is a number without a line break, and may have been cut off');
      flush(items, 'was cut off, or is not JSON');
    },
  };
}

function eventReader(): LineReader {
  let event: EventSourceMessage | undefined;
  let size = 0;
  const parser = createParser({
    onEvent: (message) => {
      event = message;
    },
  });

  return {
    lineEnd: /\r\n?|\n/,
    read(line, items) {
      // Comments keep a quiet connection open for days, and are not kept.
      if (line === '') size = 0;
      else if (line.startsWith('data')) size += line.length;
      if (size > maxLength) throw new LineProblem(`is in an event that ${tooLong}`);
      parser.feed(`${line}\n`);
      if (event) items.push({ data: event.data, event: event.event, id: event.id });
      event = undefined;
    },
    end(rest) {
      if (size > 0 || /^[^:]/.test(rest))
        throw new LineProblem('was cut off in the middle of an event');
    },
  };
}
