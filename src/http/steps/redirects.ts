import { ProtocolError } from '../../errors.js';
import { quote } from '../../util/text.js';
import { drain, withFields } from '../body/read.js';
import { redirectRefused } from '../failure/network-errors.js';
import { isExpected } from '../failure/status.js';
import { withoutAnyKey, withoutKeys, withoutWrappedKeys } from '../trust.js';
import type { Call, Client, Next, Outgoing, Sent } from '../types.js';
import { escapeRawBytes, redact, resolveLink, resolveUrl, showUrl } from '../urls.js';

const maxRedirects = 20;
const redirectStatuses = new Set([301, 302, 303, 307, 308]);

/**
 * Sends a journey's last hop and follows its redirects, noting each in the journey. Fetch would
 * follow them itself, but it keeps no cookies on the way, and takes every header but Authorization
 * along to other origins.
 */
export async function redirects(call: Call, next: Next): Promise<Sent> {
  const { client, journey } = call;
  const first = journey.last;

  for (let count = 0; ; count++) {
    const hop = journey.last;
    const { response, isFinal } = await next({ ...call, request: hop });
    const written = isFinal ? undefined : locationToFollow(hop, response);
    if (!written) {
      const wholeUrl = withoutKeys(client, response.url);
      const url = withoutWrappedKeys(client, wholeUrl);
      journey.wholeUrl = url === wholeUrl ? undefined : wholeUrl;
      const fields = { url, redirected: journey.wasRedirected };
      return { response: withFields(response, fields), journey };
    }

    drain(response);
    const location = withoutKeys(client, written);
    if (first.options.redirect === 'error') throw redirectRefused(labelOf(client, first));
    if (count === maxRedirects) {
      throw new ProtocolError(
        `${labelOf(client, first)} exceeded the limit of ${maxRedirects} redirects, last to ${quoteAddress(client, location)}`,
      );
    }
    journey.last = redirected(call, hop, response.status, location);
    journey.wasRedirected = true;
    journey.redirects = [...journey.redirects, { hop, response }];
  }
}

/** Where a response redirects to, unless the caller wants to see that response itself. */
export function locationToFollow({ options }: Outgoing, response: Response): string | undefined {
  if (!redirectStatuses.has(response.status)) return undefined;
  if (options.redirect === 'manual' || isExpected(response.status, options.expectedStatus))
    return undefined;
  return escapeRawBytes(response.headers.get('location') ?? '') || undefined;
}

/** Whether the caller wants to see some redirect itself. */
export function expectsRedirect({ options }: Outgoing): boolean {
  return [...redirectStatuses].some((status) => isExpected(status, options.expectedStatus));
}

/** The request that a redirect asks for, by the rules of the Fetch standard. */
function redirected(
  { client, isLogin }: Call,
  hop: Outgoing,
  status: number,
  location: string,
): Outgoing {
  const url = resolveLink(location, hop.url);
  const answer = (address: string) =>
    `${labelOf(client, hop)} was redirected to ${quoteAddress(client, address)}`;
  if (!url) throw new ProtocolError(`${answer(location)}, which is not an http or https URL`);

  if (status === 301 && hop.method === 'POST' && hasMoved(hop.url, url, location)) {
    const advice = isLogin ? 'Give that address as tokenUrl in auth.' : 'Send it to that address.';
    throw new ProtocolError(
      `${answer(resolveUrl(location, hop.url)?.href ?? url.href)} by a 301, which would make it a GET and lose its body. ${advice}`,
    );
  }

  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  if (becomesGet) {
    // The write has changed the ETag, so its condition would make the GET fail.
    const isOfWrite = (name: string) => name.startsWith('content-') || name === 'if-match';
    const headers = new Headers([...hop.headers].filter(([name]) => !isOfWrite(name)));
    return { ...hop, method: 'GET', url, headers, body: undefined };
  }
  if (hop.body instanceof ReadableStream) {
    throw new ProtocolError(
      `${answer(location)}, but a stream can be read only once. Send it there, or send a Blob.`,
    );
  }
  return { ...hop, url };
}

/**
 * Whether a 301 corrects the address of a request, which has then not been carried out. A 301 to
 * another path of the same server may show the result of a POST, as a 303 does.
 */
function hasMoved(from: URL, to: URL, written: string): boolean {
  if (to.origin !== from.origin) return true;
  // `to` has our own name for the server, even if the server wrote another.
  const isRenamed = resolveUrl(written, from)?.origin !== from.origin;
  const isRespelled = isRenamed || to.pathname !== from.pathname;
  return isRespelled && segmentsOf(to) === segmentsOf(from);
}

/** A path without what servers tidy up: its case, and slashes that are doubled or at its end. */
function segmentsOf({ pathname }: URL): string {
  return pathname.toLowerCase().split('/').filter(Boolean).join('/');
}

function labelOf(client: Client, { method, url }: Outgoing): string {
  return `${method} ${showUrl(withoutAnyKey(client, url.href))}`;
}

function quoteAddress(client: Client, address: string): string {
  return quote(redact(withoutAnyKey(client, address)));
}
