import { quote, trimSlashes } from '../util/text.js';
import { leadOf, originOf, splitAtQuery } from './sections.js';
import { formatPart, type Part, type Template, templateError } from './syntax.js';

/** A query of nothing but expressions, such as `{?a}{&b}`. */
const onlyQueryExpressions = /^\{\?[^}]*\}(?:\{&[^}]*\})*$/;

const format = (parts: Part[]) => parts.map(formatPart).join('');

/** The pattern of one path followed by another, with one slash between them and queries last. */
export function joinPatterns(left: Template, right: Template): string {
  if (originOf(right.pattern) !== undefined) {
    throw templateError(left.pattern, `${quote(right.pattern)} has a host, so it cannot follow`);
  }
  const [leftPath, leftRest] = splitAtQuery(left.parts);
  const [rightPath, rightRest] = splitAtQuery(right.parts);
  const path = joinPaths(format(leftPath), rightPath);
  return path + joinQueries(left.pattern, format(leftRest), format(rightRest));
}

function joinQueries(pattern: string, leftQuery: string, rightQuery: string): string {
  if (!leftQuery || !rightQuery) return leftQuery + rightQuery;

  // `{?a}{&b}` and `{?c}` become `{?a,b,c}`.
  if (onlyQueryExpressions.test(leftQuery) && rightQuery.startsWith('{?')) {
    const unclosed = leftQuery.replaceAll('}{&', ',').slice(0, -1);
    return `${unclosed},${rightQuery.slice('{?'.length)}`;
  }
  // A query that is certain to have its '?' goes first, so that the other can go on with '&'.
  const [first, second] =
    rightQuery.startsWith('?') && !leftQuery.startsWith('?')
      ? [rightQuery, leftQuery]
      : [leftQuery, rightQuery];
  if (first.includes('#')) {
    throw templateError(pattern, `${quote(second)} cannot follow a fragment`);
  }
  return first + second.replace(/^([^#?]*)\?/, '$1&');
}

function joinPaths(left: string, right: Part[]): string {
  const [start] = right;
  if (start === undefined || left === '') return left + format(right);
  if (leadOf(start).startsWith('/')) return trimSlashes(left) + format(right);
  // `{.format}` and `{;version}` belong to the last segment, so they get no slash.
  const isSuffix = typeof start !== 'string' && leadOf(start) !== '';
  return isSuffix ? left + format(right) : `${trimSlashes(left)}/${format(right)}`;
}
