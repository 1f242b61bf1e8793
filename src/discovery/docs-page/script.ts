import { isString, literalToJson, textOfToken, tokenize } from './tokens.js';

// Reads JavaScript and JSON as text, for the description that they hold or name. Nothing is run.

/** What a script says of a description. */
export interface Clues {
  /** Descriptions that stand in it, as JSON or YAML. */
  inline: string[];
  addresses: NamedAddress[];
  /** The name of the one that Swagger UI shows first. */
  primaryName?: string;
}

export interface NamedAddress {
  href: string;
  /** What the page's menu calls it. */
  name?: string | undefined;
  /** Fastify's page takes its own URL for a folder. */
  isBelowPage?: boolean;
}

const addressKey =
  /^(?:data-|default)?(?:spec|swagger|openapi|api-?description|definition|schema|discovery|config)?[-_]?ur[il]$/i;
const versionKey = /^(?:openapi|swagger)$/;
const yamlVersion = /^["']?(?:openapi|swagger)["']?: *["']?\d/m;
const maxNesting = 3;

export function isAddressKey(name: string): boolean {
  return addressKey.test(name);
}

/** Adds the clues of a text that is a script, JSON, or a description in YAML. */
export function scan(text: string, clues: Clues, nesting = 0): void {
  if (!/url|uri|openapi|swagger|redoc|loadSpec/i.test(text)) return;
  if (
    !/^\s*[{[]/.test(text) &&
    yamlVersion.test(text) &&
    /^["']?(?:paths|info)["']?:\s*$/m.test(text) &&
    !text.includes('`')
  ) {
    clues.inline.push(text);
    return;
  }
  const tokens = tokenize(text);
  const objects: { start: number; isDescription?: boolean }[] = [];
  // Any other is an example within the longest.
  let longest = { start: 0, end: 0 };

  for (const [index, token] of tokens.entries()) {
    const word = textOfToken(token);
    const [mark, value = ''] = [tokens[index + 1], tokens[index + 2]];
    if (token === '{') objects.push({ start: index });
    else if (token === '}') {
      const { start = -1, isDescription } = objects.pop() ?? {};
      if (isDescription && index - start > longest.end - longest.start)
        longest = { start, end: index };
    } else if (mark === ':' && versionKey.test(word) && /^[23]\.\d/.test(textOfToken(value))) {
      Object.assign(objects.at(-1) ?? {}, { isDescription: true });
    } else if (objects.at(-1)?.isDescription) continue;
    else if (
      ((mark === ':' || mark === '=') && isAddressKey(word)) ||
      word === 'loadSpec' ||
      (word === 'init' && tokens[index - 2] === 'Redoc')
    ) {
      const name = nameBeside(tokens, index);
      clues.addresses.push(
        ...addressIn(tokens.slice(index + 2, index + 12)).map((address) => ({ ...address, name })),
      );
    } else if (word === 'urls.primaryName' && mark === ':') {
      clues.primaryName = textOfToken(value);
    } else if (isString(token) && nesting < maxNesting && /[{\n]/.test(word))
      scan(word, clues, nesting + 1);
  }
  if (longest.end > 0)
    clues.inline.unshift(literalToJson(tokens.slice(longest.start, longest.end + 1)));
}

/**
 * The first string of an expression, as in `location.origin + '/spec'` or `resolveUrl('./json')`.
 */
function addressIn(tokens: string[]): NamedAddress[] {
  const last = tokens.find((token) => isString(token) || /^[,;{}[]$/.test(token)) ?? '';
  const href = isString(last) ? textOfToken(last).replace(/^\$\{[^}]*\}/, '') : '';
  return /^[^\s{}<>][^\n{}<>]*$/.test(href)
    ? [{ href, isBelowPage: tokens[0] === 'resolveUrl' }]
    : [];
}

/** The name in `{ url: '…', name: '…' }`, whichever comes first. */
function nameBeside(tokens: string[], urlIndex: number): string | undefined {
  const index = [urlIndex + 4, urlIndex - 4].find((at) => textOfToken(tokens[at] ?? '') === 'name');
  return index === undefined ? undefined : textOfToken(tokens[index + 2] ?? '');
}
