import { RouteError } from '../errors.js';
import { withUrl } from './body.js';
import { vendorFetchOptions } from './check-options.js';
import type { Client } from './client.js';
import { keepCookies, withCookies } from './cookies.js';
import { type Outgoing, toInit } from './outgoing.js';
import { keepAlive } from './signals.js';
import { inBrowser } from './urls.js';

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
  const response = await (client.fetch ? callOwnFetch(client.fetch, url, init) : fetch(url, init));
  if (jar && response.headers.has('set-cookie'))
    await keepCookies(response.headers.getSetCookie(), jar, url);
  return withUrl(hop.options.signal && !response.url ? abortable(response, signal) : response, url);
}

async function callOwnFetch(
  ownFetch: (request: Request, init?: RequestInit) => Response | Promise<Response>,
  url: string,
  init: RequestInit,
): Promise<Response> {
  const request = new Request(url, init);
  const vendor = Object.entries(init).filter(([name]) =>
    vendorFetchOptions.some((known) => known === name),
  );
  // Hono would take a second argument for its environment.
  const response = await (vendor.length > 0
    ? ownFetch(request, Object.fromEntries(vendor))
    : ownFetch(request));
  if (typeof response?.status !== 'number')
    throw new RouteError('The option fetch gave no Response');
  keepAlive(response.body ?? response, request);
  return response;
}

/** A body that was made in this process knows nothing of the signal. */
function abortable(response: Response, signal: AbortSignal): Response {
  if (!response.body) return response;
  const body = response.body.pipeThrough(new TransformStream(), { signal });
  return new Response(body, response);
}
