import { ProtocolError, quote } from '../errors.js';
import { discard } from './body.js';
import { call } from './call.js';
import type { Client } from './client.js';
import { ownLinks } from './links.js';
import type { Outgoing } from './outgoing.js';
import { resolveHttpUrl, takeCredentials } from './urls.js';

/** The responses along `rel="next"`, until there is no next page or it has been seen before. */
export async function* pages(
  client: Client,
  first: Outgoing,
): AsyncGenerator<Response, void, undefined> {
  const seen = new Set<string>();
  for (let url: URL | undefined = first.url; url && !seen.has(url.href); ) {
    const response: Response = await call(client, { ...first, url });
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
  const url = resolveHttpUrl(next.uri);
  if (!url)
    throw new ProtocolError(
      `The next page is at ${quote(next.uri)}, which is not an http or https URL`,
    );
  takeCredentials(url);
  url.hash = '';
  return url;
}
