import { decode } from '../../util/encoding.js';
import { isString, literalToJson, textOfToken, tokenize } from './tokens.js';

// Reads JavaScript and JSON as text, for the description that they hold or name. Nothing is run.

/** What a script says of a description. */
export interface Clues {
  /** Descriptions that stand in it, as JSON or YAML. */
  inline: string[];
  addresses: NamedAddress[];
  /** The name of the one that Swagger UI shows first. */
  primaryName?: string | undefined;
  /** The page's path within its application, which Scalar for ASP.NET Core is told. */
  pagePath?: string | undefined;
}

export interface NamedAddress {
  href: string;
  /** What the page's menu and its query call it. */
  names?: string[];
  /** Whether Scalar shows it first. */
  isDefault?: boolean;
  /** Fastify's page takes its own URL for a folder. */
  isBelowPage?: boolean;
}

/** An object literal whose end has not come yet. */
interface OpenObject {
  start: number;
  isDescription?: boolean;
  /** Its addresses, and the fields that tell which is which. */
  addresses: NamedAddress[];
  fields: Map<string, string>;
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
  const objects: OpenObject[] = [];
  // A description may hold a smaller one as an example, so the longest is taken.
  let longest = { start: 0, end: 0 };

  for (const [index, token] of tokens.entries()) {
    const word = textOfToken(token);
    const [mark, value = ''] = [tokens[index + 1], tokens[index + 2]];
    if (token === '{') objects.push({ start: index, fields: new Map(), addresses: [] });
    else if (token === '}') {
      const { start = -1, isDescription, fields, addresses = [] } = objects.pop() ?? {};
      const names = ['name', 'title', 'slug'].flatMap((key) => fields?.get(key) ?? []);
      const isDefault = /^(?:true|!)$/.test(fields?.get('default') ?? '');
      for (const address of addresses) Object.assign(address, { names, isDefault });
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
      const addresses = addressIn(tokens.slice(index + 2, index + 12));
      clues.addresses.push(...addresses);
      objects.at(-1)?.addresses.push(...addresses);
    } else if (mark === ':' && /^(?:name|title|slug|default)$/.test(word)) {
      objects.at(-1)?.fields.set(word, textOfToken(value));
    } else if (word === 'initialize' && mark === '(' && isString(value)) {
      clues.pagePath = /^\/.*/.exec(decode(textOfToken(value)) ?? '')?.[0];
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
