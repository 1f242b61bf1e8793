import { withUrl } from '../body/read.js';
import { explainFailure } from '../failure/network-errors.js';
import { toInit } from '../outgoing.js';
import type { Call, Sent } from '../types.js';
import { inBrowser } from '../urls.js';
import { callOwnFetch } from './own-fetch.js';

/** The end of the way: hands one request to fetch. */
export async function transmit({ client, request, journey, signal }: Call): Promise<Sent> {
  signal?.throwIfAborted();
  const url = request.url.href;
  const init = toInit(request, signal ?? null);
  // Node keeps a copy of a stream for redirects, unless it is told both of these.
  if (request.body instanceof ReadableStream && init.redirect === 'error') init.window = null;
  else if (!inBrowser) init.redirect = 'manual';

  const { settings, runtime } = client;
  let response: Response;
  try {
    response = await (settings.fetch
      ? callOwnFetch(settings.fetch, url, init)
      : (runtime.transport ?? fetch)(url, init));
  } catch (error) {
    throw signal?.aborted ? error : explainFailure(error, journey.last);
  }
  // Only a response that was made in this process has no URL.
  if (response.url) return { response, journey };
  return {
    response: withUrl(request.options.signal ? abortable(response, signal) : response, url),
    journey,
  };
}

/** A body that was made in this process knows nothing of the signal. */
function abortable(response: Response, signal: AbortSignal | undefined): Response {
  if (!response.body) return response;
  const body = response.body.pipeThrough(new TransformStream(), { signal });
  return new Response(body, response);
}
