import { splitOnce } from '../../util/text.js';
import { createJar } from '../cookie-jar.js';
import type { CookieJar } from '../options.js';
import { isOtherPortOfHome } from '../trust.js';
import type { Call, Client, Next, Sent } from '../types.js';

/** Sends the jar's cookies with a request, and keeps those that its response sets. */
export async function cookies(call: Call, next: Next): Promise<Sent> {
  const { client, request, journey } = call;
  const jars = request.options.credentials === 'omit' ? [] : jarsFor(client, request.url.origin);
  if (!jars[0]) return next(call);

  const url = request.url.href;
  const headers = await withCookies(request.headers, jars[0], url);
  const sent = await next({ ...call, request: { ...request, headers } });
  if (sent.response.headers.has('set-cookie')) {
    const supplied = [journey.last.headers, request.headers];
    for (const jar of jars) await keepCookies(sent.response, jar, url, supplied);
  }
  return sent;
}

const portJars = new WeakMap<CookieJar, Map<string, CookieJar>>();

/**
 * The jars that keep an origin's cookies. It is sent those of the first. An untrusted port of a
 * trusted host has a jar of its own in front, so that it gets only what it has set.
 */
function jarsFor(client: Client, origin: string): CookieJar[] {
  const { jar } = client.settings;
  if (!jar || !isOtherPortOfHome(client, origin)) return jar ? [jar] : [];
  const byOrigin = portJars.get(jar) ?? new Map<string, CookieJar>();
  const own = byOrigin.get(origin) ?? createJar();
  portJars.set(jar, byOrigin.set(origin, own));
  return [own, jar];
}

/** The headers with the jar's cookies for a URL. One that the caller wrote replaces the jar's. */
async function withCookies(headers: Headers, jar: CookieJar, url: string): Promise<Headers> {
  const cookies = await jar.getCookieString(forJar(url));
  if (!cookies) return headers;
  const copy = new Headers(headers);
  addCookies(copy, cookies);
  return copy;
}

/** Adds those of the cookies whose names the Cookie header does not have yet. */
export function addCookies(headers: Headers, cookies: string): void {
  const own = cookiesIn(headers);
  const names = new Set(own.map(nameOf));
  const added = cookies.split('; ').filter((cookie) => !names.has(nameOf(cookie)));
  headers.set('cookie', [...own, ...added].join('; '));
}

function cookiesIn(headers: Headers): string[] {
  return headers.get('cookie')?.split(/;\s*/).filter(Boolean) ?? [];
}

function nameOf(cookie: string): string {
  return splitOnce(cookie, '=')[0].trim();
}

/**
 * Keeps the cookies that a response sets, but for those that the call supplied in its own headers.
 * Otherwise one visitor's renewed session would be sent for the next.
 */
async function keepCookies(
  response: Response,
  jar: CookieJar,
  url: string,
  supplied: Headers[],
): Promise<void> {
  const names = supplied.flatMap(cookiesIn).map(nameOf);
  for (const text of response.headers.getSetCookie()) {
    if (names.includes(nameOf(text))) continue;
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
