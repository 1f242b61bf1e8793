import { explainFailure } from '../failure/network-errors.js';
import { toInit } from '../outgoing.js';
import type { Client, Outgoing } from '../types.js';
import { inBrowser } from '../urls.js';
import { jarsFor, keepCookies, withCookies } from './cookies.js';
import { callOwnFetch } from './own-fetch.js';

/** One request and its response, with cookies both ways. `sent` is `hop` with its secrets. */
export async function exchange(
  client: Client,
  hop: Outgoing,
  sent: Outgoing,
  signal: AbortSignal,
): Promise<Response> {
  const url = sent.url.href;
  const jars = hop.options.credentials === 'omit' ? [] : jarsFor(client, sent.url.origin);
  const init = toInit(sent, signal);
  if (jars[0]) init.headers = await withCookies(sent.headers, jars[0], url);
  // Node keeps a copy of a stream for redirects, unless it is told both of these.
  if (hop.body instanceof ReadableStream && init.redirect === 'error') init.window = null;
  else if (!inBrowser) init.redirect = 'manual';

  signal.throwIfAborted();
  const response = await (client.fetch
    ? callOwnFetch(client.fetch, url, init)
    : (client.harness?.transport ?? fetch)(url, init)
  ).catch((error) => {
    throw signal.aborted ? error : explainFailure(error, hop);
  });
  if (response.headers.has('set-cookie'))
    for (const jar of jars) await keepCookies(response, jar, url, [hop.headers, sent.headers]);
  return hop.options.signal && !response.url ? abortable(response, signal) : response;
}

/** A body that was made in this process knows nothing of the signal. */
function abortable(response: Response, signal: AbortSignal): Response {
  if (!response.body) return response;
  const body = response.body.pipeThrough(new TransformStream(), { signal });
  return new Response(body, response);
}
