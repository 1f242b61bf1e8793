import { ProtocolError } from '../../errors.js';
import { addPairs } from '../../model/address/query.js';
import { serverOf } from '../../util/origins.js';
import { quote } from '../../util/text.js';
import { withoutEchoedKey } from '../auth/session.js';
import { discard } from '../body/read.js';
import { type Client, missingFrom } from '../client.js';
import { isExpected } from '../failure/status.js';
import { publicHeaders, setDefault } from '../headers.js';
import type { Outgoing } from '../outgoing.js';
import { escapeRawBytes, resolveLink, showUrl } from '../urls.js';
import { exchange } from './exchange.js';

const maxRedirects = 20;
const redirectStatuses = new Set([301, 302, 303, 307, 308]);

/**
 * Sends a request and follows its redirects. Fetch would follow them itself, but it keeps no
 * cookies on the way, and takes every header but Authorization along to other origins.
 */
export async function follow(
  client: Client,
  first: Outgoing,
  signal: AbortSignal,
): Promise<Response> {
  const { redirect = 'follow', expectedStatus } = first.options;
  let hop = first;
  let hasLeft = false;

  first.onHop?.(first.url, false);
  for (let count = 0; ; count++) {
    const authorization =
      !hasLeft && client.credentials.size > 0 && client.credentials.get(serverOf(hop.url.origin));
    // What is private stays off for good, since the next address is then a stranger's choice.
    hasLeft ||= !client.trusts(hop.url.origin);
    if (hasLeft && hop.hasSecretBody && hop.body) {
      throw new ProtocolError(
        `${showUrl(first.url)} redirected a secret to ${hop.url.origin}, which is not in trustedOrigins`,
      );
    }
    const sent = hasLeft
      ? { ...hop, headers: publicHeaders(hop.headers) }
      : withPrivateParts(client, hop);
    const response = await exchange(
      client,
      authorization ? withAuthorization(sent, authorization) : sent,
      signal,
    );
    const location = redirectStatuses.has(response.status) && response.headers.get('location');
    const target = location && first.onHop && resolveLink(location, hop.url);
    const isLast =
      !location || redirect === 'manual' || isExpected(response.status, expectedStatus);
    if (isLast || (target && !first.onHop?.(target, true))) {
      return count === 0
        ? response
        : Object.defineProperty(response, 'redirected', { value: true, configurable: true });
    }

    discard(response);
    const request = `${first.method} ${showUrl(first.url)}`;
    if (redirect === 'error')
      throw new ProtocolError(`${request} was redirected, and redirect is 'error'`);
    if (count === maxRedirects) {
      throw new ProtocolError(
        `${request} exceeded the limit of ${maxRedirects} redirects, last to ${quote(location)}`,
      );
    }
    hop = redirected(hop, response.status, location);
    hop.url = withoutEchoedKey(hop.url, client.auth);
  }
}

function withPrivateParts(client: Client, hop: Outgoing): Outgoing {
  const request = withDefaultQuery(client, hop);
  return hop.authorize?.(request) ?? request;
}

function withDefaultQuery({ query }: Client, request: Outgoing): Outgoing {
  if (query.length === 0) return request;
  const { href, search } = request.url;
  return { ...request, url: new URL(addPairs(href, missingFrom(search, query))) };
}

function withAuthorization(request: Outgoing, authorization: string): Outgoing {
  const headers = new Headers(request.headers);
  setDefault(headers, 'authorization', authorization);
  return { ...request, headers };
}

/** The request that a redirect asks for, by the rules of the Fetch standard. */
function redirected(hop: Outgoing, status: number, location: string): Outgoing {
  const url = resolveLink(escapeRawBytes(location), hop.url);
  const answer = `${hop.method} ${showUrl(hop.url)} was redirected to ${quote(location)}`;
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
