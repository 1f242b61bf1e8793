import { encodeReserved, encodeRfcName, hasLoneSurrogate } from '../util/encoding.js';
import { endOfGroup, formsOf, maxNesting, type Piece } from './forms.js';
import { checkPattern, templateError } from './syntax.js';

const parameter = /:(?:([\p{L}_$][\p{L}\p{N}_$]*)|"([^"]+)")|\*([\p{L}_][\p{L}\p{N}_]*)?/uy;
const queryExpression = /\{[?&][^{}]*\}/y;
// After a parameter, `(.:format)` and `{/edit}` are optional groups, and `(\d+)` is a constraint.
const groupAfterParameter = /[({](?:\/[\w(]|[/._-]?:[a-z_]|\/\*[a-z_]|\.\w+[)}]|\/[)}])/iy;

/** Whether a pattern of unknown syntax has a router's `:name` or `*name` in it. */
export function isColonPattern(pattern: string): boolean {
  return /(?:^|[/.(=-]):[a-z_]|\/\*(?:[a-z_]|$)/i.test(pattern);
}

/** The RFC 6570 equivalent of a router's pattern, such as `/users/:id(.:format)`. */
export function colonToTemplate(pattern: string): string {
  const [only, ...others] = colonToTemplates(pattern);
  if (only !== undefined && others.length === 0) return only;
  const position = pattern.search(/[({](?![/.]:)/);
  throw templateError(
    pattern,
    `RFC 6570 cannot express the optional group${position < 0 ? '' : ` at position ${position}`}. ` +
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

  return formsOf(pattern, tokenize(pattern, groups));
}

function tokenize(pattern: string, groups: string): Piece[] {
  let position = 0;
  let unnamed = 0;

  function lookingAt(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = position;
    return expression.exec(pattern);
  }

  function fail(problem: string, at: number): never {
    throw templateError(pattern, `${problem} at position ${at}`);
  }

  function skipConstraint(): void {
    const open = pattern[position];
    if (open !== '(' && open !== '{') return;
    // Express 5 has braces alone, and no constraints.
    const isGroup = groups === '{}' || (groups.includes(open) && lookingAt(groupAfterParameter));
    if (isGroup || lookingAt(queryExpression)) return;
    const end = endOfGroup(pattern, position);
    if (end === undefined) fail('a constraint is not closed', position);
    position = end;
  }

  function readParameter(match: RegExpExecArray, pieces: Piece[]): void {
    const name = match[1] ?? match[2] ?? match[3] ?? `wildcard${unnamed++ ? unnamed : ''}`;
    position += match[0].length;
    skipConstraint();
    const modifier = lookingAt(/\?(?![\w%[\]-]+=)|[*+](?!\w)\??/y)?.[0] ?? '';
    position += modifier.length;
    const wildcard = match[0].startsWith('*') || /^[*+]/.test(modifier);
    const piece = { name: encodeRfcName(name), wildcard };
    if (modifier !== '?') return void pieces.push(piece);
    // The slash or dot before an optional parameter is optional with it.
    const lead = pieces.at(-1) === '/' || pieces.at(-1) === '.' ? pieces.splice(-1) : [];
    pieces.push({ choices: [[...lead, piece]], optional: true });
  }

  function readGroup(depth: number): Piece[] {
    const start = position - 1;
    const close = depth === 0 ? undefined : pattern[start] === '(' ? ')' : '}';
    if (depth > maxNesting) fail(`groups nest beyond the limit of ${maxNesting}`, start);

    const pieces: Piece[] = [];
    while (position < pattern.length) {
      const match = lookingAt(parameter);
      if (match) {
        readParameter(match, pieces);
        continue;
      }
      const [text] = lookingAt(queryExpression) ?? lookingAt(/\\.|::|%[\da-f]{2}|./isuy) ?? [''];
      position += text.length;
      // A group is optional already, with or without a mark after it.
      if (text === close) {
        if (lookingAt(/\?(?![\w%[\]-]+=)/y)) position++;
        return pieces;
      }
      const isBracket = groups.includes(text) && text.length === 1;
      if (isBracket && /[)}]/.test(text)) fail(`'${text}' closes no group`, position - 1);
      if (isBracket) pieces.push({ choices: [readGroup(depth + 1)], optional: true });
      else if (/^\{[?&]/.test(text)) pieces.push(text);
      else pieces.push(encodeReserved(text.replace(/^[\\:](?=.)/s, '')));
    }
    if (close) fail('a group is not closed', start);
    return pieces;
  }

  return readGroup(0);
}
