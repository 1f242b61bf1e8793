import { ProtocolError } from '../errors.js';
import { discard } from '../http/body.js';
import { call } from '../http/call.js';
import type { Client } from '../http/client.js';
import type { Outgoing } from '../http/outgoing.js';
import { resolveLink } from '../http/urls.js';
import { quote } from '../util/text.js';
import { ownLinks } from './header.js';

/** The responses along `rel="next"`, until there is no next page or it has been seen before. */
export async function* pages(
  client: Client,
  first: Outgoing,
): AsyncGenerator<Response, void, undefined> {
  const seen = new Set<string>();
  let sender = client;
  for (let url: URL | undefined = first.url; url && !seen.has(url.href); ) {
    const response: Response = await call(sender, { ...first, url });
    // As with redirects, a stranger's link back does not get the caller's headers either.
    if (!client.trusts(new URL(response.url).origin)) {
      sender = { ...client, trusts: () => false, credentials: new Map() };
    }
    // A redirect can lead back to an earlier page too.
    if (seen.has(response.url)) return discard(response);
    seen.add(url.href).add(response.url);
    yield response;
    url = nextOf(response);
  }
}

function nextOf(response: Response): URL | undefined {
  const next = ownLinks(response).find(({ rel }) => rel === 'next');
  if (!next) return undefined;
  const url = resolveLink(next.uri);
  if (!url)
    throw new ProtocolError(
      `The next page is at ${quote(next.uri)}, which is not an http or https URL`,
    );
  return url;
}
