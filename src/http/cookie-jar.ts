import type { CookieJar } from './options.js';

/** An empty jar that loads tough-cookie only when it is first given a cookie. */
export function createJar(): CookieJar {
  let jar: Promise<CookieJar> | undefined;
  return {
    getCookieString: async (url) => (jar ? (await jar).getCookieString(url) : ''),
    async setCookie(...args) {
      // build.js points this import at platform/, so that a page's bundle can leave it out.
      jar ??= import('tough-cookie').then(({ CookieJar }) => new CookieJar());
      return (await jar).setCookie(...args);
    },
  };
}
