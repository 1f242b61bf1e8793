import { excerpt, messageOf } from '../../util/text.js';

export const maxLength = 16 * 2 ** 20;
export const tooLong = 'exceeds the limit of 16 Mi characters';

/** Turns the text of a stream into items. A `StreamProblem` that it throws is about `place()`. */
export interface StreamReader {
  take(text: string, items: unknown[]): void;
  end(items: unknown[]): void;
  /** How far it has come, such as `line 3`. */
  place(): string;
}

export class StreamProblem extends Error {}

export type JsonParser = (text: string) => unknown;

/** `problem` says what it means if the text is not JSON. */
export function parseItem(text: string, parseJson: JsonParser, problem: string): unknown {
  try {
    return parseJson(text);
  } catch (cause) {
    throw new StreamProblem(`${problem}: ${excerpt(messageOf(cause))}`, { cause });
  }
}

const loneNumber = /^\s*-?[\d.eE+-]+\n?$/;

/** `12` at the very end may be the start of `123`. Any other value shows where it ends. */
export function checkNotCutNumber(rest: string): void {
  if (loneNumber.test(rest))
    throw new StreamProblem('is a number without a line break, and may have been cut off');
}
