// What `#tough-cookie` is in a page's bundle. A browser keeps cookies itself and never loads this.
import { PathToError } from '../errors.js';

/**
 * Stands in for the jar when a page's bundle is run elsewhere, and a server sets a cookie. That
 * response is still handed over, since its request was carried out. Later requests are refused,
 * because they would go without the cookie.
 */
export class CookieJar {
  async setCookie(): Promise<void> {}

  async getCookieString(): Promise<string> {
    throw new PathToError(
      'A server set a cookie, but pathto was bundled for a browser and so has no cookie jar. ' +
        'Bundle for this runtime (in esbuild, --platform=node or --conditions=worker), ' +
        "or pass the option cookies: a CookieJar of tough-cookie, or false if you don't need them.",
    );
  }
}
