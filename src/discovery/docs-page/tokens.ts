/** A comment, a number, a word, or any other character, which may be the quote of a string. */
const tokenStart = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|-?\d[\w.+-]*|[\w$]+|\S/g;

/** The words, strings and signs of a script, without its comments. */
export function tokenize(text: string): string[] {
  const tokens: string[] = [];
  tokenStart.lastIndex = 0;
  for (let match = tokenStart.exec(text); match; match = tokenStart.exec(text)) {
    const [token] = match;
    if (isString(token)) tokenStart.lastIndex = endOfString(text, match.index);
    if (!/^\/[/*]/.test(token)) tokens.push(text.slice(match.index, tokenStart.lastIndex));
  }
  return tokens;
}

export function isString(token: string): boolean {
  return token[0] === '"' || token[0] === "'" || token[0] === '`';
}

/**
 * A string ends with its line at the latest, so that a stray quote, as in `/"/`, spoils no more.
 * This is a loop because a regular expression would overflow the stack on a long string.
 */
function endOfString(text: string, start: number): number {
  const quote = text[start];
  for (let index = start + 1; index < text.length; index++) {
    const character = text[index];
    if (character === '\\') index++;
    else if (character === quote || (character === '\n' && quote !== '`')) return index + 1;
  }
  return text.length;
}

const escapes: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', '\n': '' };
/** `\u00e9`, `\xe9`, or a backslash before any other character. */
const escapeSequence = /\\(?:u([\da-f]{4})|x([\da-f]{2})|(.))/gis;

/** The value of a string, or any other token as it is. */
export function textOfToken(token: string): string {
  if (!isString(token)) return token;
  return token
    .slice(1, -1)
    .replace(escapeSequence, (_, long, short, other) =>
      other ? (escapes[other] ?? other) : String.fromCharCode(Number.parseInt(long ?? short, 16)),
    );
}

/** An object literal as JSON: with its keys in quotes, and without commas at the ends. */
export function literalToJson(tokens: readonly string[]): string {
  return tokens
    .map((token, index) => {
      const next = tokens[index + 1];
      if (token === ',' && (next === '}' || next === ']')) return '';
      if (isString(token) || next === ':') return JSON.stringify(textOfToken(token));
      return token === 'undefined' ? 'null' : token;
    })
    .join('');
}
