import { singularOf } from '../util/singular.js';

/** The last letter of a word in camel case: the `e` of `createIssue`, or the `I` of `APIKey`. */
const endOfCamelCaseWord = /\p{Ll}(?=\p{Lu})|\p{Lu}(?=\p{Lu}\p{Ll}{2})/gu;
/** An ending such as `-ation`, `-ing`, `-ed` or `-e`, if enough of the word comes before it. */
const ending = /(?<=.{4})at(?:ion|ing|ed?)$|(?<=.{3})(?:ing|ed?)$/;
/** The `rr` that is left of `starred` without its ending. */
const doubledLastLetter = /(?<=..)(\p{L})\1$/u;

const filler = new Set(
  wordsOf('a an the of for to in on by from with and or is all how what do i'),
);

/** Words that count as others. */
const synonyms = new Map([
  ['repository', 'repo'],
  ['organization', 'org'],
  ['organisation', 'org'],
  ['application', 'app'],
  ['configuration', 'config'],
  ['environment', 'env'],
  ['information', 'info'],
  ['webhook', 'hook'],
  ['my', 'me'],
  ['current', 'me'],
  ['authenticated', 'me'],
]);

/** In lower case, with `createIssue` and `APIKey` as two words each. */
export function wordsOf(text: string): string[] {
  const spaced = text.replace(endOfCamelCaseWord, '$& ');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The terms by which a text is searched. */
export function termsOf(text: string): string[] {
  return wordsOf(text)
    .filter((word) => !isFiller(word))
    .map(termOf);
}

/** One term for all forms of a word: `star` and `starred`, or `invites` and `invitation`. */
export function termOf(word: string): string {
  const singular = singularOf(word);
  return (synonyms.get(singular) ?? singular).replace(ending, '').replace(doubledLastLetter, '$1');
}

export function isFiller(word: string): boolean {
  return filler.has(word);
}

export function isPlural(word = ''): boolean {
  return singularOf(word) !== word;
}
