import type { CookieJar } from './options.js';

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

/** The headers with the jar's cookies for a URL, after any that the caller wrote. */
export async function withCookies(headers: Headers, jar: CookieJar, url: string): Promise<Headers> {
  const cookies = await jar.getCookieString(url);
  if (!cookies) return headers;
  const copy = new Headers(headers);
  copy.set('cookie', [headers.get('cookie') ?? [], cookies].flat().join('; '));
  return copy;
}

export async function keepCookies(cookies: string[], jar: CookieJar, url: string): Promise<void> {
  for (const cookie of cookies) await jar.setCookie(cookie, url, { ignoreError: true });
}
