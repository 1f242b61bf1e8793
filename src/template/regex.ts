import { encodeName, encodeReserved, hasLoneSurrogate } from '../util/encoding.js';
import {
  canMatchSlash,
  endOfGroup,
  formsOf,
  maxNesting,
  optionalParameter,
  type Piece,
} from './forms.js';
import { checkPattern, templateError } from './syntax.js';

/** `(`, `(?:`, or the `(?P<id>` or `(?<id>` of a named group. */
const groupOpening = /^\((?:\?P?<(\w+)>|\?:)?/;
/** Part of a class such as `[a-z]`, a repetition such as `+` or `{2}`, or a stray bracket. */
const operator = /^[[\]{})*+?]/;
/** An escape with a meaning, such as `\d` or `\1`, or a backslash that ends the route. */
const specialEscape = /^\\(?:[a-z\d]|$)/i;

/**
 * The URI templates for a route that is a regular expression, such as `/posts/(?P<id>[\d]+)`.
 * @throws TemplateError if it matches text that no named group stands for.
 */
export function regexToTemplates(route: string): string[] {
  checkPattern(route);
  return formsOf(route, [{ choices: choicesOf(route, route, 0), optional: false }]);
}

/** The pieces of each alternative in `source`, which is the route or the body of a group in it. */
function choicesOf(route: string, source: string, depth: number): Piece[][] {
  if (depth > maxNesting) fail(route);
  let pieces: Piece[] = [];
  const choices = [pieces];
  let position = 0;
  while (position < source.length) {
    const atom = atomAt(source, position) ?? fail(route);
    position += atom.length;
    const isOptional = source[position] === '?';
    if (isOptional) position++;

    if (atom === '|') {
      pieces = [];
      choices.push(pieces);
    } else if (atom.startsWith('(')) {
      const group = groupOf(route, atom, isOptional, pieces, depth);
      pieces.push(group);
    } else if (!isLiteralOrAnchor(atom)) {
      fail(route);
    } else if (isNeededInUri(atom, isOptional)) {
      pieces.push(literalOf(atom));
    }
  }
  return choices;
}

/** The whole group, the escape or the character at a position. Undefined for an unclosed group. */
function atomAt(source: string, position: number): string | undefined {
  if (source[position] === '(') {
    const end = endOfGroup(source, position);
    return end === undefined ? undefined : source.slice(position, end);
  }
  if (source[position] === '\\') return source.slice(position, position + 2);
  return String.fromCodePoint(source.codePointAt(position) ?? 0);
}

/** A named group is a parameter, whatever is in it. Any other group is a choice, as `(a|b)` is. */
function groupOf(
  route: string,
  group: string,
  optional: boolean,
  before: Piece[],
  depth: number,
): Piece {
  const [opening = '', name] = groupOpening.exec(group) ?? [];
  const body = group.slice(opening.length, -1);
  if (!name) return { choices: choicesOf(route, body, depth + 1), optional };
  const parameter = { name: encodeName(name), wildcard: canMatchSlash(body) };
  return optional ? optionalParameter(parameter, before, ['/']) : parameter;
}

function isLiteralOrAnchor(atom: string): boolean {
  return !operator.test(atom) && !specialEscape.test(atom) && !hasLoneSurrogate(atom);
}

/** An anchor matches no text, and `/posts/?` is served without its optional slash too. */
function isNeededInUri(atom: string, isOptional: boolean): boolean {
  const isAnchor = atom === '^' || atom === '$';
  return !isAnchor && !isOptional;
}

/** A route matches a path alone, so a `?` or a `#` in it must not begin a query or a fragment. */
function literalOf(atom: string): string {
  const character = atom.replace(/^\\/, '');
  return encodeReserved(character).replace(/[?#]/, encodeURIComponent);
}

function fail(route: string): never {
  throw templateError(route, 'it matches text that has no name');
}
