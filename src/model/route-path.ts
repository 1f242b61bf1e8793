import { decode } from '../template/encoding.js';
import { parseTemplate } from '../template/parse.js';
import { splitAtQuery, splitSegments } from '../template/sections.js';
import {
  type Expression,
  formatPart,
  impliesOptional,
  type Part,
  symbolOf,
} from '../template/syntax.js';

/** One segment of a route's path, which is one step in the tree. */
export interface Step {
  /** The same for segments that differ only in the names of their variables. */
  key: string;
  /** The segment for people: decoded, and without its optional parts. */
  text: string;
  /** Whether the segment is one variable and nothing else. */
  isMember: boolean;
  /** The pattern of the segment, with the slash before it. */
  pattern: string;
  params: string[];
}

export interface RoutePath {
  pattern: string;
  steps: Step[];
  /** The same for paths that differ only in their names and their optional parts. */
  shape: string;
  hasTrailingSlash: boolean;
  /** The literal part of the query, which tells `/a?x` from `/a?y`. */
  fixedQuery: string;
  params: string[];
  optionalParams: string[];
}

/** Takes a route's path apart. `required` names variables that are so despite their operator. */
export function parseRoutePath(pattern: string, required: readonly string[] = []): RoutePath {
  const { parts } = parseTemplate(pattern, 'draft');
  const isOptional = (part: Part): part is Expression =>
    typeof part !== 'string' &&
    (impliesOptional(part) ||
      symbolOf(part) === '/' ||
      part.variables.every(({ fallback }) => fallback !== undefined)) &&
    !part.variables.some(({ key }) => required.includes(key));
  const essential = (some: Part[]) => some.filter((part) => !isOptional(part));

  const [path, query] = splitAtQuery(parts);
  const steps: Step[] = [];
  let pending = '';
  for (const [index, segment] of splitSegments(path).entries()) {
    pending += (index > 0 ? '/' : '') + segment.map(formatPart).join('');
    const pieces = essential(segment);
    if (pieces.length === 0) continue;
    steps.push({
      key: pieces.map((piece) => (typeof piece === 'string' ? piece : '{}')).join(''),
      text: textOf(pieces),
      isMember: pieces.length === 1 && typeof pieces[0] !== 'string',
      pattern: pending,
      params: keysOf(pieces),
    });
    pending = '';
  }

  const fixedQuery = textOf(essential(query)).replace(/^\?$/, '');
  const shape = essential(path)
    .map((part) => (typeof part === 'string' ? part : `{${symbolOf(part)}}`))
    .join('');
  return {
    pattern,
    steps,
    shape: (shape || '/') + fixedQuery,
    hasTrailingSlash: steps.length > 0 && shape.endsWith('/'),
    fixedQuery,
    params: [...new Set(keysOf(essential(parts)))],
    optionalParams: [...new Set(keysOf(parts.filter(isOptional)))],
  };
}

function keysOf(parts: Part[]): string[] {
  return parts.flatMap((part) =>
    typeof part === 'string' ? [] : part.variables.map(({ key }) => key),
  );
}

function textOf(parts: Part[]): string {
  return parts
    .map((part) => (typeof part === 'string' ? part : formatPart(part)))
    .map((text) => decode(text) ?? text)
    .join('');
}
