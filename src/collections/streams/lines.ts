import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { attempt } from '../../util/functions.js';
import {
  checkNotCutNumber,
  type JsonParser,
  maxLength,
  parseItem,
  StreamProblem,
  type StreamReader,
  tooLong,
} from './reader.js';

/** Turns lines into items. */
interface LineReader {
  lineEnd: RegExp;
  read(line: string, items: unknown[]): void;
  /** Is given what follows the last line break. */
  end(rest: string, items: unknown[]): void;
}

/** Cuts the text of a stream into lines, for a format that is made of them. */
export function byLines(lines: LineReader): StreamReader {
  let number = 1;
  let rest = '';
  let endedInReturn = false;
  return {
    place: () => `line ${number}`,
    take(text, items) {
      // A chunk may end between the two characters of a CRLF.
      const pieces = (endedInReturn ? text.replace(/^\n/, '') : text).split(lines.lineEnd);
      if (text) endedInReturn = text.endsWith('\r') && pieces.at(-1) === '';
      for (const [index, piece] of pieces.entries()) {
        rest += piece;
        if (rest.length > maxLength) throw new StreamProblem(tooLong);
        if (index === pieces.length - 1) break;
        lines.read(rest, items);
        rest = '';
        number++;
      }
    },
    end: (items) => lines.end(rest, items),
  };
}

/** JSON Lines has a value a line. In a sequence (RFC 7464), each begins with RS and may take several. */
export function jsonReader(parseJson: JsonParser, isSequence: boolean): LineReader {
  let record = '';

  function flush(items: unknown[], problem: string): void {
    if (record.trim() !== '') items.push(parseItem(record, parseJson, problem));
    record = '';
  }

  function add(line: string, items: unknown[]): void {
    for (const [index, piece] of (isSequence ? line.split('\x1e') : [line]).entries()) {
      if (index > 0) flush(items, 'follows a record that is not JSON');
      record += `${piece}\n`;
    }
    if (record.length > maxLength + 1) throw new StreamProblem(tooLong);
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
      checkNotCutNumber(record);
      flush(items, 'was cut off, or is not JSON');
    },
  };
}

export function eventReader(): LineReader {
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
      if (size > maxLength) throw new StreamProblem(`is in an event that ${tooLong}`);
      parser.feed(`${line}\n`);
      if (event) items.push({ data: event.data, event: event.event, id: event.id });
      event = undefined;
    },
    end(rest) {
      if (size > 0 || /^[^:]/.test(rest))
        throw new StreamProblem('was cut off in the middle of an event');
    },
  };
}
