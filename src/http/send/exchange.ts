import { explainFailure } from '../failure/network-errors.js';
import { toInit } from '../outgoing.js';
import { anySignal } from '../signals.js';
import type { Departure, Interceptor } from '../types.js';
import { inBrowser } from '../urls.js';
import { jarsFor, keepCookies, withCookies } from './cookies.js';
import { callOwnFetch } from './own-fetch.js';

let intercept: Interceptor = (_, send) => send();

/** For the command, whose --dry-run and Ctrl+C must hold for every app in its process. */
export function interceptAll(interceptor: Interceptor): void {
  intercept = interceptor;
}

/** One request and its response, with cookies both ways. */
export async function exchange(departure: Departure, signal: AbortSignal): Promise<Response> {
  const { client, hop, sent } = departure;
  const url = sent.url.href;
  const jars = hop.options.credentials === 'omit' ? [] : jarsFor(client, sent.url.origin);
  const headers = jars[0] ? await withCookies(sent.headers, jars[0], url) : sent.headers;
  const whole = { ...departure, sent: { ...sent, headers } };

  signal.throwIfAborted();
  const response = await intercept(whole, (other) =>
    transmit(whole, anySignal(signal, other) ?? signal),
  );
  if (response.headers.has('set-cookie'))
    for (const jar of jars) await keepCookies(response, jar, url, [hop.headers, sent.headers]);
  return hop.options.signal && !response.url ? abortable(response, signal) : response;
}

function transmit({ client, hop, sent }: Departure, signal: AbortSignal): Promise<Response> {
  const init = toInit(sent, signal);
  // Node keeps a copy of a stream for redirects, unless it is told both of these.
  if (hop.body instanceof ReadableStream && init.redirect === 'error') init.window = null;
  else if (!inBrowser) init.redirect = 'manual';
  const response = client.fetch
    ? callOwnFetch(client.fetch, sent.url.href, init)
    : (client.harness?.transport ?? fetch)(sent.url.href, init);
  return response.catch((error) => {
    throw signal.aborted ? error : explainFailure(error, hop);
  });
}

/** A body that was made in this process knows nothing of the signal. */
function abortable(response: Response, signal: AbortSignal): Response {
  if (!response.body) return response;
  const body = response.body.pipeThrough(new TransformStream(), { signal });
  return new Response(body, response);
}
