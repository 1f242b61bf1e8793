import { ProtocolError } from '../../errors.js';
import { quote } from '../../util/text.js';
import { drain, withFields } from '../body/read.js';
import { isExpected } from '../failure/status.js';
import { withoutKeys } from '../trust.js';
import type { Call, Next, Outgoing, Sent } from '../types.js';
import { escapeRawBytes, redact, resolveLink, showUrl } from '../urls.js';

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
      const url = withoutKeys(client, response.url);
      const fields = { url, redirected: journey.wasRedirected };
      return { response: withFields(response, fields), journey };
    }

    drain(response);
    const location = withoutKeys(client, written);
    const label = `${first.method} ${showUrl(first.url)}`;
    if (first.options.redirect === 'error')
      throw new ProtocolError(`${label} was redirected, and redirect is 'error'`);
    if (count === maxRedirects) {
      throw new ProtocolError(
        `${label} exceeded the limit of ${maxRedirects} redirects, last to ${quote(redact(location))}`,
      );
    }
    journey.last = redirected(hop, response.status, location);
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

/** The request that a redirect asks for, by the rules of the Fetch standard. */
function redirected(hop: Outgoing, status: number, location: string): Outgoing {
  const url = resolveLink(location, hop.url);
  const answer = `${hop.method} ${showUrl(hop.url)} was redirected to ${quote(redact(location))}`;
  if (!url) throw new ProtocolError(`${answer}, which is not an http or https URL`);

  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  if (becomesGet) {
    // The write has changed the ETag, so its condition would make the GET fail.
    const isOfWrite = (name: string) => name.startsWith('content-') || name === 'if-match';
    const headers = new Headers([...hop.headers].filter(([name]) => !isOfWrite(name)));
    return { ...hop, method: 'GET', url, headers, body: undefined };
  }
  if (hop.body instanceof ReadableStream) {
    throw new ProtocolError(
      `${answer}, but a stream can be read only once. Send it there, or send a Blob.`,
    );
  }
  return { ...hop, url };
}
