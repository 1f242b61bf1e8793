import { encodeReserved, encodeRfcName, hasLoneSurrogate } from '../util/encoding.js';
import { endOfGroup, formsOf, maxNesting, optionalParameter, type Piece } from './forms.js';
import { checkPattern, templateError } from './syntax.js';

/** `:id`, `:"user id"`, `*path`, or a `*` without a name. */
const parameter =
  /:(?:(?<name>[\p{L}_$][\p{L}\p{N}_$]*)|"(?<quoted>[^"]+)")|\*(?<splat>[\p{L}_][\p{L}\p{N}_]*)?/uy;
/** The `?` of `/:id?`. In `/:id?page=1` the same character begins a query. */
const optionalMark = /\?(?![\w%[\]-]+=)/y;
/** The `*` or `+` of `/:path*`. In `/:id*rest` the star begins another parameter. */
const repeatMark = /[*+](?!\w)\??/y;
/** `{?page}` or `{&page}`, which is RFC 6570 already. */
const queryExpression = /\{[?&][^{}]*\}/y;
/** After a parameter, `(.:format)` and `{/edit}` are optional groups. `(\d+)` is a constraint. */
const groupAfterParameter = /[({](?:\/[\w(]|[/._-]?:[a-z_]|\/\*[a-z_]|\.\w+[)}]|\/[)}])/iy;
/** One literal character, however it is written: `\(`, `::` for a colon, `%20`, or as it is. */
const literalCharacter = /\\.|::|%[\da-f]{2}|./isuy;
/** The first half of `\(` or `::`. */
const escapeMark = /^[\\:](?=.)/s;

/** A `:name` at the start or after a separator, which rules out the verb of `/books:search`. */
const colonParameter = /(?:^|[/.(=-]):[a-z_]/i;
/** `/*path`, or `/*` at the end. */
const starParameter = /\/\*(?:[a-z_]|$)/i;
/** The bracket of a group that does not begin as `(/:id)` and `(.:format)` do. */
const inexpressibleGroup = /[({](?![/.]:)/;

/** A pattern, and how far it has been read. */
interface Cursor {
  readonly pattern: string;
  /** The brackets that make an optional group in this router. */
  readonly groups: string;
  position: number;
  unnamedWildcards: number;
}

/** Whether a pattern of unknown syntax has a router's `:name` or `*name` in it. */
export function isColonPattern(pattern: string): boolean {
  return colonParameter.test(pattern) || starParameter.test(pattern);
}

/** The RFC 6570 equivalent of a router's pattern, such as `/users/:id(.:format)`. */
export function colonToTemplate(pattern: string): string {
  const [only, ...others] = colonToTemplates(pattern);
  if (only !== undefined && others.length === 0) return only;
  const position = pattern.search(inexpressibleGroup);
  const where = position < 0 ? '' : ` at position ${position}`;
  throw templateError(
    pattern,
    `RFC 6570 cannot express the optional group${where}. ` +
      'It may hold only /:name and .:name; write one pattern with the group and one without.',
  );
}

/**
 * Like {@link colonToTemplate}, with one pattern more for each group that RFC 6570 lacks.
 * `groups` are the brackets that make an optional group in this router.
 */
export function colonToTemplates(pattern: string, groups = '(){}'): string[] {
  checkPattern(pattern);
  if (hasLoneSurrogate(pattern)) throw templateError(pattern, 'it has a lone surrogate');

  const cursor = { pattern, groups, position: 0, unnamedWildcards: 0 };
  const pieces = readPieces(cursor, 0);
  return formsOf(pattern, pieces);
}

/** Reads up to the bracket `close`, which it leaves unread, or else to the end of the pattern. */
function readPieces(cursor: Cursor, depth: number, close?: string): Piece[] {
  const { pattern } = cursor;
  const pieces: Piece[] = [];
  while (cursor.position < pattern.length && pattern[cursor.position] !== close) {
    const piece = readParameter(cursor, pieces) ?? readGroupOrText(cursor, depth);
    pieces.push(piece);
  }
  return pieces;
}

/** Reads a parameter with its constraint and its mark, as in `:id(\d+)?`, if one stands here. */
function readParameter(cursor: Cursor, before: Piece[]): Piece | undefined {
  const match = take(cursor, parameter);
  if (!match) return undefined;
  const { name, quoted, splat } = match.groups ?? {};
  const variable = encodeRfcName(name ?? quoted ?? splat ?? nameWildcard(cursor));
  const hasStar = match[0].startsWith('*');

  if (isAtConstraint(cursor)) skipConstraint(cursor);
  if (take(cursor, optionalMark)) {
    return optionalParameter({ name: variable, wildcard: hasStar }, before, ['/', '.']);
  }
  const isRepeated = take(cursor, repeatMark) !== null;
  return { name: variable, wildcard: hasStar || isRepeated };
}

/** The name of the next bare `*`: `wildcard`, then `wildcard2`. */
function nameWildcard(cursor: Cursor): string {
  cursor.unnamedWildcards++;
  return cursor.unnamedWildcards === 1 ? 'wildcard' : `wildcard${cursor.unnamedWildcards}`;
}

/** Whether the text after a parameter restricts its values, as `(\d+)` and `{[0-9]+}` do. */
function isAtConstraint(cursor: Cursor): boolean {
  const bracket = cursor.pattern[cursor.position];
  if (bracket !== '(' && bracket !== '{') return false;
  // Express 5 has braces alone, and no constraints.
  if (cursor.groups === '{}') return false;
  const opensGroup = cursor.groups.includes(bracket) && peek(cursor, groupAfterParameter) !== null;
  return !opensGroup && !peek(cursor, queryExpression);
}

function skipConstraint(cursor: Cursor): void {
  const end = endOfGroup(cursor.pattern, cursor.position);
  if (end === undefined) fail(cursor, 'a constraint is not closed');
  cursor.position = end;
}

function readGroupOrText(cursor: Cursor, depth: number): Piece {
  const query = take(cursor, queryExpression);
  if (query) return query[0];
  const isAtBracket = cursor.groups.includes(cursor.pattern.charAt(cursor.position));
  if (isAtBracket) return readGroup(cursor, depth + 1);
  const [written = ''] = take(cursor, literalCharacter) ?? [];
  return encodeReserved(written.replace(escapeMark, ''));
}

/** Reads an optional group, from its opening bracket to its closing one. */
function readGroup(cursor: Cursor, depth: number): Piece {
  const start = cursor.position;
  const bracket = cursor.pattern[start];
  if (bracket === ')' || bracket === '}') fail(cursor, `'${bracket}' closes no group`);
  if (depth > maxNesting) fail(cursor, `groups nest beyond the limit of ${maxNesting}`);

  const close = bracket === '(' ? ')' : '}';
  cursor.position++;
  const pieces = readPieces(cursor, depth, close);
  if (cursor.pattern[cursor.position] !== close) fail(cursor, 'a group is not closed', start);
  cursor.position++;
  // `(/edit)?` means the same as `(/edit)`.
  take(cursor, optionalMark);
  return { choices: [pieces], optional: true };
}

/** Matches a sticky expression at the cursor. */
function peek({ pattern, position }: Cursor, expression: RegExp): RegExpExecArray | null {
  expression.lastIndex = position;
  return expression.exec(pattern);
}

/** Like {@link peek}, and moves the cursor past the match. */
function take(cursor: Cursor, expression: RegExp): RegExpExecArray | null {
  const match = peek(cursor, expression);
  if (match) cursor.position += match[0].length;
  return match;
}

function fail(cursor: Cursor, problem: string, position = cursor.position): never {
  throw templateError(cursor.pattern, `${problem} at position ${position}`);
}
