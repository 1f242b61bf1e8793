import { withUrl } from '../body/read.js';
import type { Client } from '../client.js';
import { explainFailure } from '../failure/network-errors.js';
import { type Outgoing, toInit } from '../outgoing.js';
import { inBrowser } from '../urls.js';
import { keepCookies, withCookies } from './cookies.js';
import { callOwnFetch } from './own-fetch.js';

/** One request and its response, with cookies both ways. */
export async function exchange(
  client: Client,
  hop: Outgoing,
  signal: AbortSignal,
): Promise<Response> {
  const url = hop.url.href;
  const jar = hop.options.credentials === 'omit' ? undefined : client.jar;
  const init = toInit(hop, signal);
  if (jar) init.headers = await withCookies(hop.headers, jar, url);
  // Node keeps a copy of a stream for redirects, unless it is told both of these.
  if (hop.body instanceof ReadableStream && init.redirect === 'error') init.window = null;
  else if (!inBrowser) init.redirect = 'manual';

  signal.throwIfAborted();
  const response = await (client.fetch
    ? callOwnFetch(client.fetch, url, init)
    : (client.transport ?? fetch)(url, init)
  ).catch((error) => {
    throw signal.aborted ? error : explainFailure(error, hop);
  });
  if (jar && response.headers.has('set-cookie'))
    await keepCookies(response.headers.getSetCookie(), jar, url);
  return withUrl(hop.options.signal && !response.url ? abortable(response, signal) : response, url);
}

/** A body that was made in this process knows nothing of the signal. */
function abortable(response: Response, signal: AbortSignal): Response {
  if (!response.body) return response;
  const body = response.body.pipeThrough(new TransformStream(), { signal });
  return new Response(body, response);
}
