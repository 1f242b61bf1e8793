import { scalarText, ValueProblem } from '../../template/values.js';
import { encodeComponent, encodeReserved } from '../../util/encoding.js';
import { isPlainObject } from '../../util/objects.js';
import { messageOf } from '../../util/text.js';

/** The ways to write a query parameter that a URI template cannot express. */
export const paramStyles = [
  'spaceDelimited',
  'pipeDelimited',
  'tabDelimited',
  'deepObject',
  'json',
] as const;

export type ParamStyle = (typeof paramStyles)[number];

/** How a value is written into an address or a form. These are OpenAPI's terms. */
export interface Style {
  style?: ParamStyle | undefined;
  /** Whether each item of a list, or each field of an object, is a pair of its own. */
  explode?: boolean | undefined;
  /** Whether characters such as `/` and `:` stay as they are. */
  allowReserved?: boolean | undefined;
  /** A Date is written without its time. */
  format?: 'date' | undefined;
}

/** A name, and the items that its value lists. */
type Pair = [name: string, items: unknown[]];

export const delimiters: Record<string, string> = {
  spaceDelimited: ' ',
  pipeDelimited: '|',
  tabDelimited: '\t',
};

/** The pairs that a value becomes in a query or a form. `null` and `undefined` are left out. */
export function styledPairs(name: string, { style, explode }: Style, value: unknown): Pair[] {
  if (value == null) return [];
  if (style === 'json') return [[name, [typeof value === 'string' ? value : jsonText(value)]]];
  if (style === 'deepObject') return bracketedPairs(name, value, 0);
  const fields = entriesOfMap(value)?.filter(([, item]) => item != null);
  const isExploded = explode && !style;
  if (isExploded) {
    if (!fields) return repeatedPairs(name, value);
    return fields.flatMap(([key, item]) => repeatedPairs(scalarText(key), item));
  }
  const items = (fields ?? [value]).flat().filter((item) => item != null);
  return items.length > 0 ? [[name, items]] : [];
}

/** Whether a value is more than a list of scalars, and so needs brackets unless a style is given. */
export function isNested(value: unknown): boolean {
  return [value].flat().some((item) => isPlainObject(item) || Array.isArray(item));
}

function repeatedPairs(name: string, value: unknown): Pair[] {
  return [value].flat().flatMap((item): Pair[] => (item == null ? [] : [[name, [item]]]));
}

function bracketedPairs(name: string, value: unknown, depth: number): Pair[] {
  const fields = Array.isArray(value) ? Object.entries(value) : entriesOfMap(value);
  // A circular object stops at this depth. It is then passed on as an item, which `scalarText`
  // refuses with an error.
  if (!fields || depth > 16) return value == null ? [] : [[name, [value]]];
  return fields.flatMap(([key, item]) => bracketedPairs(`${name}[${key}]`, item, depth + 1));
}

function entriesOfMap(value: unknown): [unknown, unknown][] | undefined {
  if (value instanceof Map) return [...value];
  return isPlainObject(value) ? Object.entries(value) : undefined;
}

function jsonText(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch (error) {
    throw new ValueProblem(`cannot be written as JSON: ${messageOf(error)}`);
  }
}

/** The items of one pair as text. A comma that separates them is not encoded. */
export function joinItems(
  { style, format }: Style,
  items: unknown[],
  encode = (text: string) => text,
): string {
  const delimiter = style && delimiters[style];
  return items
    .map((item) => encode(scalarText(withFormat(format, item))))
    .join(delimiter ? encode(delimiter) : ',');
}

function withFormat(format: Style['format'], item: unknown): unknown {
  return format && item instanceof Date ? scalarText(item).replace(/T.*/, '') : item;
}

/** The encoded `name=value` pairs of a query param. */
export function queryPairs(name: string, style: Style, value: unknown): string[] {
  const encode = style.allowReserved ? encodeWithinQuery : encodeComponent;
  return styledPairs(name, style, value).map(
    ([key, items]) => `${encodeComponent(key)}=${joinItems(style, items, encode)}`,
  );
}

/** Keeps the reserved characters, but for those that would end the value or change it. */
function encodeWithinQuery(text: string): string {
  return encodeReserved(text).replace(/[#&+[\]]/g, encodeComponent);
}

/** Whether a path param has a style that its template cannot express. */
export function changesPathValue({ style, format }: Style): boolean {
  return style !== undefined || format !== undefined;
}

/** A value for a path, reshaped so that the template writes it in its style. */
export function styledPathValue(style: Style, value: unknown): unknown {
  if (!style.style) {
    return Array.isArray(value)
      ? value.map((item) => withFormat(style.format, item))
      : withFormat(style.format, value);
  }
  if (typeof value !== 'object') return value;
  return styledPairs('', style, value)
    .map(([, items]) => joinItems(style, items))
    .join();
}
