import { quote } from '../errors.js';
import { decode } from '../template/encoding.js';

/** In a browser, cookies and redirects are the browser's. A DOM emulated in Node is no browser. */
export const inBrowser = 'location' in globalThis && !globalThis.process?.versions?.node;

/** Parses a URL that the caller gave. In a browser it may be relative to the page. */
export function parseHttpUrl(url: string | URL, role: string): URL {
  const parsed = resolveHttpUrl(url, inBrowser ? location.href : undefined);
  if (parsed) return parsed;
  throw new TypeError(
    `${role} must begin with http:// or https://, unlike ${quote(withoutCredentials(String(url)))}`,
  );
}

export function resolveHttpUrl(url: string | URL, base?: string | URL): URL | undefined {
  const parsed = typeof url === 'string' || url instanceof URL ? resolveUrl(url, base) : undefined;
  return parsed?.protocol === 'http:' || parsed?.protocol === 'https:' ? parsed : undefined;
}

export function resolveUrl(url: string | URL, base?: string | URL): URL | undefined {
  try {
    return new URL(url, base);
  } catch {
    return undefined;
  }
}

export function withoutCredentials(url: string): string {
  return url.replace(/^([\w+.-]+:\/\/)?[^/?#]*@/, '$1');
}

/** Removes `user:password@` from a URL, and gives it as the value of an Authorization header. */
export function takeCredentials(url: URL): string | undefined {
  if (!url.username && !url.password) return undefined;
  const text = [url.username, url.password].map((part) => decode(part) ?? part).join(':');
  url.username = url.password = '';
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(text)))}`;
}
