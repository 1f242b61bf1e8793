import { decode, encodeComponent } from '../util/encoding.js';
import { splitOnce } from '../util/text.js';

// A server may wrap the address that it was asked for, key and all, in one of its own:
// `/login?next=%2Freports%3Fapi_key%3Dabc`. This file finds such a key, and cuts it out.

/** A pair of a query that is to be kept private. */
export interface Key {
  name: string;
  value: string;
  /** Whether the value is a secret by itself. That of `lang=en` or of a project's id is not. */
  isSecret: boolean;
}

/** Tells whether a text holds a key. */
export type KeyFinder = (text: string) => boolean;

/** How many encodings or addresses, one within another, are undone. */
const maxLayers = 6;

export function keyFinder(keys: readonly Key[]): KeyFinder {
  const patterns = keys.filter(({ value }) => value !== '').map(patternOf);
  if (patterns.length === 0) return () => false;
  const pattern = new RegExp(patterns.join('|'));

  function isIn(bytes: string, layer: number): boolean {
    if (pattern.test(bytes)) return true;
    return layer < maxLayers && decodingsOf(bytes).some((inner) => isIn(inner, layer + 1));
  }
  return (text) => isIn(toBytes(text), 0);
}

/** A value that an address may have for other reasons, such as `1234` or `created_at`. */
const ordinaryValue = /^(?:.{1,7}|[a-z_]{1,15})$/;
/** What stands between a name and its value, in a query or in JSON. */
const assignment = `["']? ?[=:] ?\\[?["']?`;

function patternOf({ name, value, isSecret }: Key): string {
  if (isSecret && !ordinaryValue.test(value)) return literal(value);
  return `(?<![\\w-])${literal(name)}${assignment}${literal(value)}(?![\\w-])`;
}

/** A pattern for the bytes of a text. In a query, a space may be written as `+`. */
function literal(text: string): string {
  return toBytes(text)
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replaceAll(' ', '[ +]');
}

/** UTF-8 with one character a byte, which is what `atob` gives. */
function toBytes(text: string): string {
  const bytesOf = (run: string) =>
    Array.from(new TextEncoder().encode(run), (byte) => String.fromCharCode(byte)).join('');
  return text.replace(/\P{ASCII}+/gu, bytesOf);
}

const percentEscape = /%([\da-f]{2})/gi;
const jsonEscape = /\\u00([\da-f]{2})|\\(["/\\])/gi;
/** Ruby and MIME break base64 into lines. */
const lineBreak = /\r?\n/g;
const base64Run = /[\w+/-]{8,}/g;

/** What a text may stand for, with one layer of encoding taken off. */
function decodingsOf(bytes: string): string[] {
  const fromHex = (hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
  const unescaped = bytes
    .replace(percentEscape, (_, hex) => fromHex(hex))
    .replace(jsonEscape, (_, hex, character) => character ?? fromHex(hex));
  if (unescaped !== bytes) return [unescaped];
  // Base64 comes in groups of four characters, and the first group may begin anywhere in a run.
  const runs = bytes.replace(lineBreak, '').match(base64Run) ?? [];
  return runs.flatMap((run) => [0, 1, 2, 3].map((start) => fromBase64(run.slice(start))));
}

function fromBase64(run: string): string {
  const standard = run.replaceAll('-', '+').replaceAll('_', '/');
  // One character that is left over holds no whole byte.
  return atob(standard.length % 4 === 1 ? standard.slice(0, -1) : standard);
}

/** What precedes the query, the query, an expression such as `{&page}`, and the fragment. */
const partsOfAddress = /^([^?#]*)(?:\?([^#]*?))?(\{[&#][^}]*\})?(#.*)?$/s;

/**
 * An address without the keys in its query and its fragment. A key is cut out of an address that a
 * param holds. Any other param that holds one is left out whole, unless `keepsOpaque` is set.
 */
export function cutKeys(
  address: string,
  holdsKey: KeyFinder,
  { keepsOpaque = false, layer = 0 } = {},
): string {
  const [, head = '', query = '', expression = '', fragment = ''] =
    partsOfAddress.exec(address) ?? [];
  if (!holdsKey(query) && !holdsKey(fragment)) return address;

  const pairs = query.split('&').flatMap((pair) => {
    if (!holdsKey(pair)) return pair;
    const [name, value = ''] = splitOnce(pair, '=');
    const cut = cutFromValue(value, holdsKey, layer);
    if (cut !== undefined && !holdsKey(`${name}=${cut}`)) return `${name}=${cut}`;
    return keepsOpaque ? pair : [];
  });
  const rest = pairs.join('&');
  const mark = rest || expression.startsWith('{&') ? '?' : '';
  return head + mark + rest + expression + (holdsKey(fragment) ? '' : fragment);
}

const startOfAddress = /^(?:https?:)?\//i;

/** A param's value without its keys, encoded as often as it was. Undefined if it is no address. */
function cutFromValue(value: string, holdsKey: KeyFinder, layer: number): string | undefined {
  const decoded = decode(value.replaceAll('+', ' '));
  if (decoded === undefined || layer === maxLayers) return undefined;
  const isAddress = startOfAddress.test(decoded) && /[?#]/.test(decoded);
  const cut = isAddress
    ? cutKeys(decoded, holdsKey, { layer: layer + 1 })
    : cutFromValue(decoded, holdsKey, layer + 1);
  return cut === undefined ? undefined : encodeComponent(cut);
}

const originAndPath = /^((?:[\w+.-]+:)?\/\/[^/?#]*)?([^?#]*)/;

/** An address with `…` in place of a host or a path that holds a key. */
export function maskKeys(address: string, holdsKey: KeyFinder): string {
  const mask = (part: string) => (holdsKey(part) ? '…' : part);
  return address.replace(originAndPath, (_, origin = '', path: string) => {
    const masked = path.split('/').map(mask).join('/');
    // Base64 has slashes of its own, so a key may reach over several segments.
    return origin.split('/').map(mask).join('/') + (holdsKey(masked) ? '/…' : masked);
  });
}
