import { splitOnce } from '../../util/text.js';
import type { CookieJar } from '../options.js';

/** An empty jar that loads tough-cookie only when it is first given a cookie. */
export function createJar(): CookieJar {
  let jar: Promise<CookieJar> | undefined;
  return {
    getCookieString: async (url) => (jar ? (await jar).getCookieString(url) : ''),
    async setCookie(...args) {
      jar ??= import('tough-cookie').then(({ CookieJar }) => new CookieJar());
      return (await jar).setCookie(...args);
    },
  };
}

/** The headers with the jar's cookies for a URL. One that the caller wrote replaces the jar's. */
export async function withCookies(headers: Headers, jar: CookieJar, url: string): Promise<Headers> {
  const cookies = await jar.getCookieString(forJar(url));
  if (!cookies) return headers;
  const copy = new Headers(headers);
  addCookies(copy, cookies);
  return copy;
}

/** Adds those of the cookies whose names the Cookie header does not have yet. */
export function addCookies(headers: Headers, cookies: string): void {
  const nameOf = (cookie: string) => splitOnce(cookie, '=')[0].trim();
  const own = headers.get('cookie')?.split(/;\s*/).filter(Boolean) ?? [];
  const names = new Set(own.map(nameOf));
  const added = cookies.split('; ').filter((cookie) => !names.has(nameOf(cookie)));
  headers.set('cookie', [...own, ...added].join('; '));
}

export async function keepCookies(cookies: string[], jar: CookieJar, url: string): Promise<void> {
  for (const text of cookies) {
    const cookie = Object(await jar.setCookie(text, forJar(url), { ignoreError: true }));
    // tough-cookie counts Max-Age from the last use, and RFC 6265 from now.
    if (!(Number.isFinite(cookie.maxAge) && cookie.maxAge > 0)) continue;
    cookie.expires = new Date(Date.now() + Math.min(cookie.maxAge, maxCookieSeconds) * 1000);
    cookie.maxAge = null;
  }
}

/** The 400 days that browsers allow, which also keeps the date a valid one. */
const maxCookieSeconds = 400 * 24 * 3600;

/** tough-cookie decodes a URL's path, where RFC 6265 compares it as it is written. */
function forJar(url: string): string {
  return url.replaceAll('%', '%25');
}
