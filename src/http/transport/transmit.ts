import { withUrl } from '../body/read.js';
import { isBlob } from '../body/write.js';
import { explainFailure } from '../failure/network-errors.js';
import { isUnreachable, proxyAdvice, usesPlainFetch } from '../failure/proxy-advice.js';
import { toInit } from '../outgoing.js';
import { expectsRedirect } from '../steps/redirects.js';
import { withoutAnyKey } from '../trust.js';
import type { Call, Outgoing, Sent } from '../types.js';
import { inBrowser } from '../urls.js';
import { callOwnFetch } from './own-fetch.js';

/** The end of the way: hands one request to fetch. */
export async function transmit(call: Call): Promise<Sent> {
  const { client, request, journey, signal } = call;
  signal?.throwIfAborted();
  const url = request.url.href;
  const init = toInit(request, signal ?? null);
  // Node keeps a copy of the whole body for redirects, unless it is told both of these.
  if (init.redirect === 'error' && isReadAsSent(request.body) && !expectsRedirect(request))
    init.window = null;
  else if (!inBrowser) init.redirect = 'manual';

  const { settings, runtime } = client;
  let response: Response;
  try {
    response = await (settings.fetch
      ? callOwnFetch(settings.fetch, url, init)
      : (runtime.transport ?? fetch)(url, init));
  } catch (error) {
    if (signal?.aborted) throw error;
    const advice = isUnreachable(error) && usesPlainFetch(call) ? proxyAdvice(request.url) : '';
    const shown = withoutAnyKey(client, journey.last.url.href);
    throw explainFailure(error, request.method, shown, advice);
  }
  // Only a response that was made in this process has no URL.
  if (response.url) return { response, journey };
  return {
    response: withUrl(request.options.signal ? abortable(response, signal) : response, url),
    journey,
  };
}

/** Whether a body may be larger than memory. */
function isReadAsSent(body: Outgoing['body']): boolean {
  return body instanceof ReadableStream || body instanceof FormData || isBlob(body);
}

/** A body that was made in this process knows nothing of the signal. */
function abortable(response: Response, signal: AbortSignal | undefined): Response {
  if (!response.body) return response;
  const body = response.body.pipeThrough(new TransformStream(), { signal });
  return new Response(body, response);
}
