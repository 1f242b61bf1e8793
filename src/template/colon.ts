import { encodeName, encodeReserved, hasLoneSurrogate } from './encoding.js';
import { checkPattern, templateError } from './syntax.js';

/** Literal text or a finished expression, a parameter, or an optional group. */
type Token = string | { name: string; wildcard: boolean } | Token[];

const maxNesting = 32;
const maxAlternatives = 64;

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

/** Like {@link colonToTemplate}, with one pattern more for each group that RFC 6570 lacks. */
export function colonToTemplates(pattern: string): string[] {
  checkPattern(pattern);
  if (hasLoneSurrogate(pattern)) throw templateError(pattern, 'it has a lone surrogate');

  function alternatives(tokens: Token[]): string[] {
    let heads = [''];
    for (const token of tokens) {
      const tails = tailsOf(token);
      heads = heads.flatMap((head) => tails.map((tail) => head + tail));
      if (heads.length > maxAlternatives) {
        throw templateError(pattern, `its groups exceed the limit of ${maxAlternatives} forms`);
      }
    }
    return heads;
  }

  function tailsOf(token: Token): string[] {
    if (typeof token === 'string') return [token];
    if (!Array.isArray(token)) return [`{${token.wildcard ? '+' : ''}${token.name}}`];
    const inner = alternatives(token);
    const [only = ''] = inner;
    const expressible =
      inner.length === 1 && /^(?:[/.]\{[^+?&}]+\})?(?:\{[/.][^}]+\})*$/.test(only);
    return expressible ? [only.replace(/^([/.])\{/, '{$1')] : ['', ...inner];
  }

  return alternatives(tokenize(pattern));
}

function tokenize(pattern: string): Token[] {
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
    if (lookingAt(groupAfterParameter) || lookingAt(queryExpression)) return;
    const end = endOfGroup(pattern, position);
    if (end === undefined) fail('a constraint is not closed', position);
    position = end;
  }

  function readParameter(match: RegExpExecArray, tokens: Token[]): void {
    const name = match[1] ?? match[2] ?? match[3] ?? `wildcard${unnamed++ ? unnamed : ''}`;
    position += match[0].length;
    skipConstraint();
    const modifier = lookingAt(/\?(?![\w%[\]-]+=)|[*+](?!\w)/y)?.[0] ?? '';
    position += modifier.length;
    const wildcard = match[0].startsWith('*') || modifier === '*' || modifier === '+';
    const token = { name: encodeName(name), wildcard };
    if (modifier !== '?') return void tokens.push(token);
    // The slash or dot before an optional parameter is optional with it.
    const lead = tokens.at(-1) === '/' || tokens.at(-1) === '.' ? tokens.splice(-1) : [];
    tokens.push([...lead, token]);
  }

  function readGroup(depth: number): Token[] {
    const start = position - 1;
    const close = depth === 0 ? undefined : pattern[start] === '(' ? ')' : '}';
    if (depth > maxNesting) fail(`groups nest beyond the limit of ${maxNesting}`, start);

    const tokens: Token[] = [];
    while (position < pattern.length) {
      const match = lookingAt(parameter);
      if (match) {
        readParameter(match, tokens);
        continue;
      }
      const [text] = lookingAt(queryExpression) ?? lookingAt(/\\.|::|%[\da-f]{2}|./isuy) ?? [''];
      position += text.length;
      if (text === close) return tokens;
      if (text === ')' || text === '}') fail(`'${text}' closes no group`, position - 1);
      if (text === '(' || text === '{') tokens.push(readGroup(depth + 1));
      else if (text.startsWith('{')) tokens.push(text);
      else tokens.push(encodeReserved(text.replace(/^[\\:](?=.)/s, '')));
    }
    if (close) fail('a group is not closed', start);
    return tokens;
  }

  return readGroup(0);
}

/** The position after the bracket that closes the one at `start`, within a regular expression. */
export function endOfGroup(source: string, start: number): number | undefined {
  const open = source[start];
  const close = open === '(' ? ')' : '}';
  let depth = 0;
  let inClass = false;
  for (let index = start; index < source.length; index++) {
    const character = source[index];
    if (character === '\\') index++;
    else if (inClass) inClass = character !== ']';
    else if (character === '[') inClass = true;
    else if (character === open) depth++;
    else if (character === close && --depth === 0) return index + 1;
  }
  return undefined;
}
