import { encodeName, encodeReserved, hasLoneSurrogate } from '../util/encoding.js';
import { canMatchSlash, endOfGroup, formsOf, maxNesting, type Piece } from './forms.js';
import { checkPattern, templateError } from './syntax.js';

/**
 * The URI templates for a route that is a regular expression, such as `/posts/(?P<id>[\d]+)`.
 * @throws TemplateError if it matches text that no named group stands for.
 */
export function regexToTemplates(route: string): string[] {
  checkPattern(route);
  const fail = (): never => {
    throw templateError(route, 'it matches text that has no name');
  };

  function choicesOf(source: string, depth: number): Piece[][] {
    if (depth > maxNesting) fail();
    const choices: Piece[][] = [[]];
    for (let position = 0; position < source.length; ) {
      const pieces = choices.at(-1) ?? [];
      const character = String.fromCodePoint(source.codePointAt(position) ?? 0);
      const end =
        character === '('
          ? (endOfGroup(source, position) ?? fail())
          : position + character.length + (character === '\\' ? 1 : 0);
      const text = source.slice(position, end);
      const isOptional = source[end] === '?';
      position = isOptional ? end + 1 : end;

      if (text === '|') choices.push([]);
      else if (character === '(') pieces.push(groupOf(text, isOptional, pieces, depth));
      else if (/^[[\]{})*+?]|^\\[a-z\d]|^\\$/i.test(text) || hasLoneSurrogate(text)) fail();
      // An optional character, such as a last slash, can be left out.
      else if (!isOptional && text !== '^' && text !== '$') {
        pieces.push(encodeReserved(text.replace(/^\\/, '')).replace(/[?#]/, encodeURIComponent));
      }
    }
    return choices;
  }

  function groupOf(group: string, optional: boolean, before: Piece[], depth: number): Piece {
    const [opening = '', name] = /^\((?:\?P?<(\w+)>|\?:)?/.exec(group) ?? [];
    const body = group.slice(opening.length, -1);
    if (!name) return { choices: choicesOf(body, depth + 1), optional };
    const parameter = { name: encodeName(name), wildcard: canMatchSlash(body) };
    if (!optional) return parameter;
    return {
      choices: [[...(before.at(-1) === '/' ? before.splice(-1) : []), parameter]],
      optional,
    };
  }

  return formsOf(route, [{ choices: choicesOf(route, 0), optional: false }]);
}
