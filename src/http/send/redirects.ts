import { ProtocolError } from '../../errors.js';
import { quote } from '../../util/text.js';
import { discard, withFields } from '../body/read.js';
import { isExpected } from '../failure/status.js';
import { nextHop, noteAnswer, withoutKeys } from '../trust.js';
import type { Client, Hooks, Journey, Outgoing } from '../types.js';
import { escapeRawBytes, redact, resolveLink, showUrl } from '../urls.js';
import { exchange } from './exchange.js';

const maxRedirects = 20;
const redirectStatuses = new Set([301, 302, 303, 307, 308]);

/**
 * Sends a journey's last hop and follows its redirects, noting each in the journey. Fetch would
 * follow them itself, but it keeps no cookies on the way, and takes every header but Authorization
 * along to other origins.
 */
export async function follow(
  client: Client,
  journey: Journey,
  { authorize, onHop, isLogin = false }: Hooks,
  signal: AbortSignal,
): Promise<Response> {
  const first = journey.last;
  const { redirect = 'follow', expectedStatus } = first.options;

  onHop?.(first.url, false);
  for (let count = 0; ; count++) {
    const hop = journey.last;
    const sent = nextHop(client, journey, authorize);
    if (journey.hasLeft && isLogin && hop.body) {
      throw new ProtocolError(
        `${showUrl(first.url)} redirected a secret to ${hop.url.origin}, which is not in trustedOrigins`,
      );
    }
    const response = await exchange({ client, hop, sent, isLogin }, signal);
    noteAnswer(client, journey, response);
    const written = redirectStatuses.has(response.status) && response.headers.get('location');
    const location = withoutKeys(client, escapeRawBytes(written || ''));
    const target = written && onHop && resolveLink(location, hop.url);
    const isLast = !written || redirect === 'manual' || isExpected(response.status, expectedStatus);
    if (isLast || (target && !onHop?.(target, true))) {
      const url = withoutKeys(client, response.url || sent.url.href);
      return withFields(response, { url, redirected: journey.wasRedirected });
    }

    discard(response);
    const request = `${first.method} ${showUrl(first.url)}`;
    if (redirect === 'error')
      throw new ProtocolError(`${request} was redirected, and redirect is 'error'`);
    if (count === maxRedirects) {
      throw new ProtocolError(
        `${request} exceeded the limit of ${maxRedirects} redirects, last to ${quote(redact(location))}`,
      );
    }
    journey.last = redirected(hop, response.status, location);
    journey.wasRedirected = true;
    journey.redirects = [...journey.redirects, { hop, response }];
  }
}

/** The request that a redirect asks for, by the rules of the Fetch standard. */
function redirected(hop: Outgoing, status: number, location: string): Outgoing {
  const url = resolveLink(location, hop.url);
  const answer = `${hop.method} ${showUrl(hop.url)} was redirected to ${quote(redact(location))}`;
  if (!url) throw new ProtocolError(`${answer}, which is not an http or https URL`);

  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  if (becomesGet) {
    const headers = new Headers([...hop.headers].filter(([name]) => !name.startsWith('content-')));
    return { ...hop, method: 'GET', url, headers, body: undefined };
  }
  if (hop.body instanceof ReadableStream) {
    throw new ProtocolError(
      `${answer}, but a stream can be read only once. Send it there, or send a Blob.`,
    );
  }
  return { ...hop, url };
}
