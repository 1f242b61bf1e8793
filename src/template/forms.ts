import { checkPattern, templateError } from './syntax.js';

/** A piece of a router's pattern: template text, a parameter, or a group. */
export type Piece =
  string | { name: string; wildcard: boolean } | { choices: Piece[][]; optional: boolean };

export const maxNesting = 32;
const maxForms = 64;

/**
 * What RFC 6570 can make optional: `/{id}` or `.{format}`, and then only expressions that are
 * optional already, as in `/{id}{.format}`.
 */
const expressibleGroup = /^(?:[/.]\{[^+?&/.][^}]*\})?(?:\{[/.][^}]+\})*$/;
/** In a regular expression: a class such as `[a-z]`, an escape such as `\d`, or one character. */
const regexAtom = /\[(?:[^\\\]]|\\.)*\]?|\\.|./gs;
/** A slash, or one of the classes `\S`, `\W` and `\D`, which include it. */
const slashOrItsClass = /\/|\\[SWD]/;

/**
 * An optional parameter as a group. In `/users/:id?` the slash is optional with it, so if `before`
 * ends in one of the `separators`, that is moved from there into the group.
 */
export function optionalParameter(parameter: Piece, before: Piece[], separators: string[]): Piece {
  const followsSeparator = separators.some((separator) => separator === before.at(-1));
  const lead = followsSeparator ? before.splice(-1) : [];
  return { choices: [[...lead, parameter]], optional: true };
}

/**
 * The URI templates that a router's pattern stands for. An optional `/{name}` or `.{name}` needs
 * only one, and any other group multiplies them.
 */
export function formsOf(pattern: string, pieces: Piece[]): string[] {
  let heads = [''];
  for (const piece of pieces) {
    const tails = formsOfPiece(pattern, piece);
    if (heads.length * tails.length > maxForms) {
      throw templateError(pattern, `its groups exceed the limit of ${maxForms} forms`);
    }
    heads = heads.flatMap((head) => tails.map((tail) => head + tail));
  }
  for (const form of heads) checkPattern(form);
  return heads;
}

function formsOfPiece(pattern: string, piece: Piece): string[] {
  if (typeof piece === 'string') return [piece];
  if ('name' in piece) return [`{${piece.wildcard ? '+' : ''}${piece.name}}`];
  const forms = piece.choices.flatMap((choice) => formsOf(pattern, choice));
  if (!piece.optional) return forms;
  const [only = ''] = forms;
  if (forms.length > 1 || !expressibleGroup.test(only)) return ['', ...forms];
  // `/{id}` becomes `{/id}`.
  return [only.replace(/^([/.])\{/, '{$1')];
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
    else if (character === close) depth--;
    if (depth === 0) return index + 1;
  }
  return undefined;
}

/** Whether a regular expression lets a value span several segments. */
export function canMatchSlash(source: string): boolean {
  const atoms = source.match(regexAtom) ?? [];
  return atoms.some((atom) => {
    if (atom === '.') return true;
    const namesSlash = slashOrItsClass.test(atom);
    const isNegatedClass = atom.startsWith('[^');
    return isNegatedClass ? !namesSlash : namesSlash;
  });
}
