import { truncate } from '../../template/expand.js';
import { originOf, splitAtQuery } from '../../template/sections.js';
import {
  formatPart,
  type Part,
  symbolOf,
  type Template,
  type Variable,
} from '../../template/syntax.js';
import { scalarText, toText, ValueProblem } from '../../template/values.js';
import { encodeComponent } from '../../util/encoding.js';
import { quote } from '../../util/text.js';

export interface PathVariable extends Variable {
  /** A `{+path}`, whose slashes stay slashes. */
  multiSegment: boolean;
  /** Whether no slash precedes it in the pattern, as in `/files{+path}`. */
  bringsSlash: boolean;
  /** Whether its value must begin with a slash, so that `//host{+path}` cannot extend the host. */
  needsSlash: boolean;
}

/** No host has more parts. The limit keeps a very long pattern from taking quadratic time. */
const maxHostParts = 16;

export function pathVariablesOf({ parts }: Template): PathVariable[] {
  const [path] = splitAtQuery(parts);
  return path.flatMap((part, index) => {
    if (typeof part === 'string' || part.kind === 'opt' || part.kind === 'neg') return [];
    const multiSegment = symbolOf(part) === '+';
    // A leading `{+base}` is an address, not a value within one.
    if (multiSegment && index === 0) return [];
    const before = path[index - 1];
    const bringsSlash = typeof before !== 'string' || !before.endsWith('/');
    const needsSlash = multiSegment && index < maxHostParts && isBareOrigin(path.slice(0, index));
    return part.variables.map((variable) => ({
      ...variable,
      multiSegment,
      bringsSlash,
      needsSlash,
    }));
  });
}

/** Whether the parts are a scheme and a host, with no slash after them. */
function isBareOrigin(parts: Part[]): boolean {
  const pattern = parts.map(formatPart).join('');
  return !pattern.endsWith('/') && originOf(pattern) === pattern;
}

/** The value as it may go into a path. Throws a ValueProblem for one that would leave its place. */
export function pathValue(variable: PathVariable, value: unknown, required: boolean): unknown {
  if (value == null && !required) return value;
  if (typeof value !== 'object' || value instanceof Date) return pathItem(variable, value);
  if (toText(value) === undefined && required) {
    throw wouldMisdirect(value === null ? 'is null' : 'is empty');
  }
  if (Array.isArray(value)) return value.map((item) => pathItem(variable, item));
  const entries = value instanceof Map ? [...value] : Object.entries(value ?? {});
  return new Map(entries.map(([key, item]) => [pathItem(variable, key), pathItem(variable, item)]));
}

/** A value as one encoded segment, for a path that has no template. A list is joined by commas. */
export function segmentOf(value: unknown): string {
  if (value == null) throw wouldMisdirect(`is ${value}`);
  const items = Array.isArray(value) ? value : [value];
  if (items.length === 0) throw wouldMisdirect('is empty');
  return items.map((item) => encodeComponent(pathItem({}, item))).join();
}

function pathItem(
  { multiSegment, bringsSlash, needsSlash, maxLength }: Partial<PathVariable>,
  item: unknown,
): string {
  if (item == null) throw wouldMisdirect(`has an item that is ${item}`);
  if (Number.isInteger(item) && !Number.isSafeInteger(item)) {
    throw new ValueProblem(
      `is ${item}, too large for a number to be exact. Pass a string or a bigint`,
    );
  }
  const text = maxLength ? truncate(scalarText(item), maxLength) : scalarText(item);
  if (isUnsafeSegment(text)) throw wouldMisdirect(text ? `is ${quote(text)}` : 'is empty');
  if (!multiSegment) return maxLength ? scalarText(item) : text;

  if (needsSlash && !text.startsWith('/')) throw wouldMisdirect("does not begin with '/'");
  const hasOwnSlash = bringsSlash && text.startsWith('/');
  const segments = (hasOwnSlash ? text.slice(1) : text).split('/');
  if (segments.some(isUnsafeSegment)) {
    throw wouldMisdirect(`is ${quote(text)}, with a segment that is empty, '.' or '..'`);
  }
  // Reserved expansion would let these through as syntax.
  return text.replace(/[%?#&+]/g, encodeComponent);
}

function isUnsafeSegment(text: string): boolean {
  return text === '' || text === '.' || text === '..';
}

export function wouldMisdirect(problem: string): ValueProblem {
  return new ValueProblem(
    `${problem}, so it would address another resource. Check where the value comes from`,
  );
}
