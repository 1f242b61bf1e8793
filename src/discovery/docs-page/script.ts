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

/** A token of a script, seen as the start of `key: value`, `key = value` or `key(value`. */
interface Phrase {
  /** What stands before the dot, if this is `owner.key`. */
  owner: string | undefined;
  key: string;
  sign: string | undefined;
  /** Still a token, so a string has its quotes. */
  value: string;
}

/** The names that viewers give the address: `url`, `specUrl`, `data-url`, `apiDescriptionUrl`, … */
const addressKey =
  /^(?:data-|default)?(?:spec|swagger|openapi|api-?description|definition|schema|discovery|config)?[-_]?ur[il]$/i;
/** A text with none of these has no clue, and need not be split into tokens. */
const clueWords = /url|uri|openapi|swagger|redoc|loadSpec/i;
const yamlVersion = /^["']?(?:openapi|swagger)["']?: *["']?\d/m;
const yamlSection = /^["']?(?:paths|info)["']?:\s*$/m;
/** Text without the brackets of markup or of a placeholder, on one line. */
const plausibleAddress = /^[^\s{}<>][^\n{}<>]*$/;

/** The fields that name one of several descriptions. */
const nameKeys = ['name', 'title', 'slug'];
/** How many tokens of an expression are searched for an address. */
const maxExpressionLength = 10;
/** How deep strings within strings are searched. */
const maxNesting = 3;

export function isAddressKey(name: string): boolean {
  return addressKey.test(name);
}

/** Adds the clues of a text that is a script, JSON, or a description in YAML. */
export function scan(text: string, clues: Clues, nesting = 0): void {
  if (!clueWords.test(text)) return;
  if (isYamlDescription(text)) clues.inline.push(text);
  else scanTokens(tokenize(text), clues, nesting);
}

function isYamlDescription(text: string): boolean {
  const isJson = /^\s*[{[]/.test(text);
  // A script can hold YAML in a template literal, which is then found among its strings.
  const mayBeScript = text.includes('`');
  if (isJson || mayBeScript) return false;
  return yamlVersion.test(text) && yamlSection.test(text);
}

function scanTokens(tokens: string[], clues: Clues, nesting: number): void {
  const objects: OpenObject[] = [];
  // A description may hold a smaller one as an example, so the longest is taken.
  let longest = { start: 0, end: 0 };

  function closeObject(end: number): void {
    const object = objects.pop();
    if (!object) return;
    labelAddresses(object);
    const isLongest = end - object.start > longest.end - longest.start;
    if (object.isDescription && isLongest) longest = { start: object.start, end };
  }

  function readPhrase(token: string, index: number, object: OpenObject | undefined): void {
    const key = textOfToken(token);
    const phrase = {
      owner: tokens[index - 2],
      key,
      sign: tokens[index + 1],
      value: tokens[index + 2] ?? '',
    };
    if (statesVersion(phrase)) {
      if (object) object.isDescription = true;
    } else if (setsAddress(phrase) || loadsAddress(phrase)) {
      const addresses = addressIn(tokens.slice(index + 2, index + 2 + maxExpressionLength));
      clues.addresses.push(...addresses);
      object?.addresses.push(...addresses);
    } else if (setsLabel(phrase)) {
      object?.fields.set(key, textOfToken(phrase.value));
    } else if (initializesScalar(phrase)) {
      clues.pagePath = pathIn(phrase.value);
    } else if (key === 'urls.primaryName' && phrase.sign === ':') {
      clues.primaryName = textOfToken(phrase.value);
    } else if (mayHoldDocument(token, key) && nesting < maxNesting) {
      scan(key, clues, nesting + 1);
    }
  }

  for (const [index, token] of tokens.entries()) {
    const object = objects.at(-1);
    if (token === '{') objects.push({ start: index, fields: new Map(), addresses: [] });
    else if (token === '}') closeObject(index);
    else if (!object?.isDescription) readPhrase(token, index, object);
  }
  if (longest.end > 0)
    clues.inline.unshift(literalToJson(tokens.slice(longest.start, longest.end + 1)));
}

/** `openapi: '3.1.0'` or `swagger: '2.0'`, which makes the object around it a description. */
function statesVersion({ key, sign, value }: Phrase): boolean {
  const isVersionKey = key === 'openapi' || key === 'swagger';
  return isVersionKey && sign === ':' && /^[23]\.\d/.test(textOfToken(value));
}

/** `url: '/spec'` or `specUrl = '/spec'`. */
function setsAddress({ key, sign }: Phrase): boolean {
  return (sign === ':' || sign === '=') && isAddressKey(key);
}

/** RapiDoc's `loadSpec('/spec')`, or `Redoc.init('/spec')`. */
function loadsAddress({ owner, key }: Phrase): boolean {
  return key === 'loadSpec' || (owner === 'Redoc' && key === 'init');
}

/** `name: 'v2'` or `default: true`, which tell one of several addresses from the others. */
function setsLabel({ key, sign }: Phrase): boolean {
  return sign === ':' && (nameKeys.includes(key) || key === 'default');
}

/** `initialize('%2Fscalar%2F', …)`, by which Scalar for ASP.NET Core is told the page's path. */
function initializesScalar({ key, sign, value }: Phrase): boolean {
  return key === 'initialize' && sign === '(' && isString(value);
}

/** Whether a token is a string that may be JSON or YAML in its turn, as in `JSON.parse('{…}')`. */
function mayHoldDocument(token: string, text: string): boolean {
  return isString(token) && /[{\n]/.test(text);
}

function pathIn(token: string): string | undefined {
  const text = decode(textOfToken(token)) ?? '';
  return /^\/.*/.exec(text)?.[0];
}

/** Gives the addresses of an object the labels beside them, as in `{ url: '/v2.json', name: 'v2' }`. */
function labelAddresses({ addresses, fields }: OpenObject): void {
  const names = nameKeys.flatMap((key) => fields.get(key) ?? []);
  // A minifier writes `true` as `!0`, whose first token is `!`.
  const isDefault = ['true', '!'].includes(fields.get('default') ?? '');
  for (const address of addresses) Object.assign(address, { names, isDefault });
}

/**
 * The first string of an expression, as in `location.origin + '/spec'` or `resolveUrl('./json')`.
 */
function addressIn(tokens: string[]): NamedAddress[] {
  const endsExpression = (token: string) => /^[,;{}[]$/.test(token);
  const first = tokens.find((token) => isString(token) || endsExpression(token));
  if (!first || !isString(first)) return [];
  // A template literal may begin with the origin, as in `${location.origin}/spec`.
  const href = textOfToken(first).replace(/^\$\{[^}]*\}/, '');
  return plausibleAddress.test(href) ? [{ href, isBelowPage: tokens[0] === 'resolveUrl' }] : [];
}
