import { decode, escapeByte } from '../util/encoding.js';
import { asReached } from '../util/origins.js';
import { excerpt, quote } from '../util/text.js';

/** In a browser, cookies and redirects are the browser's. A DOM emulated in Node is no browser. */
export const inBrowser = 'location' in globalThis && !globalThis.process?.versions?.node;

/** In a URL that cannot be parsed, a password may reach past a `/` or a `#`. */
const upToLastAt = /^([\w+.-]+:\/\/)?.*@/s;

/** Parses a URL that the caller gave. In a browser it may be relative to the page. */
export function parseHttpUrl(url: string | URL, role: string): URL {
  const parsed = resolveHttpUrl(url, inBrowser ? location.href : undefined);
  if (parsed) return parsed;
  const shown = quote(String(url).replace(upToLastAt, '$1'));
  const advice = /^https?:\/\/.*@/i.test(String(url))
    ? `is malformed: ${shown}. In a password, write # as %23, / as %2F and ? as %3F.`
    : `must begin with http:// or https://, unlike ${shown}`;
  throw new TypeError(`${role} ${advice}`);
}

export function resolveHttpUrl(url: string | URL, base?: string | URL): URL | undefined {
  const parsed = typeof url === 'string' || url instanceof URL ? resolveUrl(url, base) : undefined;
  return parsed?.protocol === 'http:' || parsed?.protocol === 'https:' ? parsed : undefined;
}

/** Where a server that was reached at `base` says to go. Credentials in the address are dropped. */
export function resolveLink(address: string, base?: URL): URL | undefined {
  const url = resolveHttpUrl(address, base);
  if (url) url.username = url.password = url.hash = '';
  return url && base ? asReached(url, base) : url;
}

/** A reference in a response as an absolute URI, of any scheme. */
export function resolveReference(reference: string, base: string | URL): string | undefined {
  const url = resolveUrl(reference, base);
  return url && asReached(url, new URL(base)).href;
}

export function resolveUrl(url: string | URL, base?: string | URL): URL | undefined {
  try {
    return new URL(url, base);
  } catch {
    return undefined;
  }
}

const schemeAndCredentials = /^([\w+.-]+:\/\/)?[^/?#]*@/;

export function withoutCredentials(url: string): string {
  return url.replace(schemeAndCredentials, '$1');
}

/** Removes `user:password@` from a URL, and gives it as the value of an Authorization header. */
export function takeCredentials(url: URL): string | undefined {
  if (!url.username && !url.password) return undefined;
  const [username = '', password = ''] = [url.username, url.password].map(
    (part) => decode(part) ?? part,
  );
  url.username = url.password = '';
  return basicAuthorization(username, password);
}

export function basicAuthorization(username: string, password: string): string {
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}`;
}

/** The origin of a URL, and that of its https form. */
export function withHttpsForm({ origin }: URL): string[] {
  return [origin, new URL(origin.replace(/^http:/, 'https:')).origin];
}

/** `auth` is meant to find `authorization` and `x-auth`, but not `author` or `author_id`. */
const secretName = /key$|token|secret|passw|auth(?!or$|or_)|signature|credential|^sig$|jwt/i;

export function isSecretName(name: string): boolean {
  return secretName.test(name);
}

const queryPair = /([?&])([^=&?]*)=[^&#{]*/g;

/** A URI for a message or a log, without what looks like a credential. */
export function redact(uri: string): string {
  return withoutCredentials(uri).replace(queryPair, (pair, mark, name) =>
    isSecretName(name) ? `${mark}${name}=…` : pair,
  );
}

/** A URL as a message shows it. */
export function showUrl(url: string | URL, length?: number): string {
  return excerpt(redact(String(url)), length);
}

/** Headers arrive as one character a byte, and some servers put raw UTF-8 in an address. */
export function escapeRawBytes(address: string): string {
  return address.replace(/[\x80-\xff]/g, escapeByte);
}

/** What precedes the query, the query, and then a fragment or an expression such as `{&page}`. */
const aroundQuery = /^([^?#]*)\?(.*?)((?:#|\{[&#]).*)?$/s;

/** An address or a template without some pairs of its query. The rest stays as it was written. */
export function withoutPairs(
  address: string,
  isDropped: (name: string, value: string) => unknown,
): string {
  const [, head = '', query = '', tail = ''] = aroundQuery.exec(address) ?? [];
  const pairs = query.split('&');
  const kept = pairs.filter(
    (pair) => ![...new URLSearchParams(pair)].some(([name, value]) => isDropped(name, value)),
  );
  if (kept.length === pairs.length) return address;
  return head + (kept.length > 0 || tail.startsWith('{&') ? '?' : '') + kept.join('&') + tail;
}
