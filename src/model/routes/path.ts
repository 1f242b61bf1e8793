import { parseTemplate } from '../../template/parse.js';
import { leadOf, splitAtQuery, splitSegments } from '../../template/sections.js';
import {
  formatPart,
  impliesOptional,
  type Part,
  symbolOf,
  variablesOf,
} from '../../template/syntax.js';
import { decode } from '../../util/encoding.js';
import { createNamer } from '../../util/namer.js';
import { shapeOf, withoutOperators } from '../address/shape.js';

/** One segment of a route's path, which is one step in the tree. */
export interface Segment {
  /** The same for segments that differ only in the names of their variables. */
  key: string;
  shape: string;
  /** The segment for people: decoded, and without its optional parts. */
  text: string;
  /** Whether the segment is one variable and nothing else. */
  isMember: boolean;
  /** The pattern of the segment, with the slash before it. */
  pattern: string;
  params: string[];
  optionalParams: string[];
}

export interface RoutePath {
  pattern: string;
  segments: Segment[];
  /** The same for paths that differ only in their names and their optional parts. */
  shape: string;
  /** Where its optional parts stand: the segment and the operator of each. */
  slots: string[];
  hasTrailingSlash: boolean;
  /** The literal part of the query, which tells `/a?x` from `/a?y`. */
  fixedQuery: string;
  params: string[];
  optionalParams: string[];
}

const plainPath = /^(?:\/(?:[\w.~-]+|\{\+?\w+\})){1,64}$/;
/** The name in `{id}` or `{+path}`. */
const variableName = /(?<=\{\+?)[\w%][\w%.-]*(?=\})/g;

/**
 * Whether a path is only words and whole-segment variables, and so is sound without being parsed.
 */
export function isPlainPath(pattern: string): boolean {
  return pattern.length <= 1000 && plainPath.test(pattern);
}

/** Nested routers may make `/users/{id}/posts/{id}`. The second `id` then becomes `id_2`. */
export function numberRepeats(pattern: string): string {
  const claim = createNamer();
  return pattern.replace(variableName, (name) => claim(name));
}

/** Takes a route's path apart. A variable in `required` is not optional, even as `{.format}`. */
export function parseRoutePath(pattern: string, required: readonly string[] = []): RoutePath {
  const { parts } = parseTemplate(pattern, 'draft');
  const isOptional = (part: Part) => isOptionalPart(part, required);
  const essential = (some: Part[]) => some.filter((part) => !isOptional(part));

  const [path, query] = splitAtQuery(parts);
  const segments: Segment[] = [];
  const slots: string[] = [];
  // The parts since the last segment. A wholly optional segment waits here, and joins the next.
  let pending: Part[] = [];
  for (const [index, segment] of splitSegments(path).entries()) {
    if (index > 0) pending.push('/');
    pending.push(...segment);
    const pieces = essential(segment);
    // An optional part belongs to this segment, or to the one before if it stands alone.
    const segmentNumber = pieces.length > 0 ? segments.length + 1 : segments.length;
    for (const part of segment.filter(isOptional)) slots.push(`${segmentNumber}${leadOf(part)}`);
    if (pieces.length === 0) continue;
    segments.push({
      key: withoutOperators(shapeOf(pieces)),
      shape: shapeOf(pieces),
      text: textOf(pieces),
      isMember: pieces.length === 1 && typeof pieces[0] !== 'string',
      pattern: pending.map(formatPart).join(''),
      params: keysOf(pieces),
      optionalParams: keysOf(pending.filter(isOptional)),
    });
    pending = [];
  }

  const fixedQuery = textOf(essential(query)).replace(/^\?$/, '');
  const shape = shapeOf(essential(path));
  return {
    pattern,
    segments,
    shape: (shape || '/') + fixedQuery,
    slots,
    hasTrailingSlash: segments.length > 0 && shape.endsWith('/'),
    fixedQuery,
    params: [...new Set(keysOf(essential(parts)))],
    optionalParams: [...new Set(keysOf(parts.filter(isOptional)))],
  };
}

/** Whether a URI can do without a part, as without `{?page}`, `{/id}` or `{lang=en}`. */
function isOptionalPart(part: Part, required: readonly string[]): boolean {
  if (typeof part === 'string') return false;
  if (part.variables.some(({ key }) => required.includes(key))) return false;
  if (impliesOptional(part) || symbolOf(part) === '/') return true;
  return part.variables.every(({ fallback }) => fallback !== undefined);
}

function keysOf(parts: Part[]): string[] {
  return variablesOf(parts).map(({ key }) => key);
}

function textOf(parts: Part[]): string {
  return parts
    .map((part) => (typeof part === 'string' ? part : formatPart(part)))
    .map((text) => decode(text) ?? text)
    .join('');
}
