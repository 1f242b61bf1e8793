import { DescriptionError } from '../errors.js';
import { maxPatternLength } from '../template/syntax.js';
import { quote } from '../util/text.js';

export const defaultMaxDescriptionBytes = 128 * 1024 * 1024;
const maxTemplates = 100_000;
const maxDepth = 64;

/** Checks that a template at this depth, counted from 1, is within the limit. */
export function checkDepth(depth: number, where: string): void {
  if (depth > maxDepth) {
    throw new DescriptionError(`${quote(where)} is nested beyond the limit of ${maxDepth} levels`);
  }
}

export function checkCount(count: number): void {
  if (count > maxTemplates) {
    throw new DescriptionError('The description exceeds the limit of 100,000 templates');
  }
}

/** Checks the size of a description, as text or with whatever it repeats written out. */
export function checkSize(bytes: number, limit = defaultMaxDescriptionBytes, form = ''): void {
  if (bytes <= limit) return;
  const size = limit % 2 ** 20 === 0 ? `${limit / 2 ** 20} MiB` : `${limit} bytes`;
  throw new DescriptionError(
    `The description${form && ` ${form}`} exceeds the limit of ${size} (maxDescriptionBytes)`,
  );
}

/** Checks the length that a route's template will have, with its base and its query. */
export function checkPatternLength(length: number, path: string): void {
  if (length > maxPatternLength) {
    throw new DescriptionError(`The template for ${quote(path)} exceeds the limit of 64 KiB`);
  }
}
