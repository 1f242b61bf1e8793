// What `#tough-cookie` is in a page's bundle. A browser keeps cookies itself and never uses this.
// But a bundle that was made for a page may be run elsewhere, and its logins must still work.
import { PathToError } from '../errors.js';

interface Cookie {
  /** `name=value`. */
  pair: string;
  /** The host that set it, and the wider domain that it asks to be sent to, if any. */
  host: string;
  domain: string | undefined;
  path: string;
  isSecure: boolean;
  expiresAt: number;
}

/**
 * Gives each host its own cookies back. Sharing one with other hosts is safe only with the list of
 * public suffixes, which is most of tough-cookie's size. So a request that needs that is refused.
 */
export class CookieJar {
  readonly #cookies = new Map<string, Cookie>();

  async setCookie(text: string, address: string): Promise<void> {
    const url = new URL(address);
    const [pair = '', ...others] = text.split(';').map((part) => part.trim());
    const attribute = (name: string) =>
      others.findLast((part) => part.toLowerCase().startsWith(`${name}=`))?.slice(name.length + 1);
    const path = attribute('path') || url.pathname.replace(/\/[^/]*$/, '') || '/';
    this.#cookies.set(`${url.hostname} ${path} ${pair.split('=')[0]}`, {
      pair,
      host: url.hostname,
      domain: attribute('domain')?.replace(/^\./, '').toLowerCase(),
      path,
      isSecure: others.some((part) => part.toLowerCase() === 'secure'),
      expiresAt: expiryOf(attribute('max-age'), attribute('expires')),
    });
  }

  async getCookieString(address: string): Promise<string> {
    const url = new URL(address);
    const due = [...this.#cookies.values()].filter((cookie) => isDueAt(url, cookie));
    const shared = due.find(({ host }) => host !== url.hostname);
    if (!shared) return due.map(({ pair }) => pair).join('; ');
    throw new PathToError(
      `${shared.host} set a cookie for ${url.hostname} too, but pathto was bundled for a browser and cannot share it. ` +
        'Bundle for this runtime (in esbuild, --platform=node or --conditions=worker), ' +
        'or pass a CookieJar of tough-cookie as the option cookies.',
    );
  }
}

function expiryOf(maxAge: string | undefined, expires = ''): number {
  const time = maxAge ? Date.now() + Number(maxAge) * 1000 : Date.parse(expires);
  return Number.isNaN(time) ? Infinity : time;
}

const loopbackHosts = ['localhost', '127.0.0.1', '[::1]'];

function isDueAt({ hostname, pathname, protocol }: URL, cookie: Cookie): boolean {
  const isSecure = protocol === 'https:' || loopbackHosts.includes(hostname);
  if (cookie.expiresAt <= Date.now() || (cookie.isSecure && !isSecure)) return false;
  const isInDomain = cookie.domain && `.${hostname}`.endsWith(`.${cookie.domain}`);
  const isUnderPath = `${pathname}/`.startsWith(cookie.path.replace(/\/?$/, '/'));
  return Boolean(hostname === cookie.host || isInDomain) && isUnderPath;
}
