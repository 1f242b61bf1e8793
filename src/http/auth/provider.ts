import { ProtocolError, RouteError, TimeoutError } from '../../errors.js';
import { appendPath, pathUnder } from '../../model/address/base.js';
import { attempt } from '../../util/functions.js';
import { type Fields, fieldsOf, scalarOf } from '../../util/objects.js';
import { quote, trimSlashes } from '../../util/text.js';
import { defaultTimeout, toHttpError } from '../failure/status.js';
import { prepare, startCall } from '../outgoing.js';
import { withDeadline } from '../signals.js';
import { forTokenEndpoint, trusts } from '../trust.js';
import type { Client, Next } from '../types.js';
import { inBrowser, resolveHttpUrl, resolveLink, showUrl } from '../urls.js';

// Where an OAuth2 provider is, and how it is asked.

/** Who asks a provider. `send` is the way below the step `auth`, so no middleware sees a password. */
export interface Asker {
  client: Client;
  send: Next;
}

/** An address of the provider, and who may ask it. */
export interface Endpoint extends Asker {
  url: URL;
}

/**
 * The way to the token endpoint: the caller's own, or the described one, or the one that an OpenID
 * provider's metadata names. `url` tells it from others. Undefined if there is none of them.
 */
export function tokenEndpointOf(
  { client, send }: Asker,
  own: string | URL | undefined,
  described: string | undefined,
  metadata: string | undefined,
): { url: URL; find(): Endpoint | Promise<Endpoint> } | undefined {
  const address = own ?? described ?? metadata;
  if (!address) return undefined;
  if (own && /^[^/]*\/\/[^/]*@/.test(String(own)))
    throw new RouteError(
      'tokenUrl takes no user:password@. Give them as clientId and clientSecret.',
    );
  const url = urlOf(client, String(address), own !== undefined);
  if (own)
    return { url, find: () => ({ url, send, client: forTokenEndpoint(client, url.origin) }) };
  if (described) return { url, find: () => ifTrusted({ url, client, send }) };

  async function find(): Promise<Endpoint> {
    const named = scalarOf((await askProvider({ url, client, send })).token_endpoint);
    const found = named && resolveLink(named, url);
    if (found) return ifTrusted({ url: found, client, send });
    throw new ProtocolError(
      `The OpenID document ${showUrl(url)} names no token_endpoint. Add tokenUrl to auth.`,
    );
  }
  return { url, find };
}

/**
 * Where a refresh token goes. A described `refreshUrl` holds only for the tokens of the described
 * endpoint, and only if it is trusted. Otherwise the endpoint that gave the token is asked.
 */
export function refreshEndpointOf(
  issuer: Endpoint,
  tokenUrl: string | undefined,
  refreshUrl: string | undefined,
): Endpoint {
  const { client } = issuer;
  const resolve = (address = '') =>
    address ? attempt(() => urlOf(client, address, false)) : undefined;
  const url = resolve(refreshUrl);
  const isDescribedIssuer = resolve(tokenUrl)?.href === issuer.url.href;
  return url && isDescribedIssuer && trusts(client, url.origin) ? { ...issuer, url } : issuer;
}

/** An address may be relative to the API's base. A described one moves with the option `base`. */
export function urlOf(client: Client, address: string, isCallers: boolean): URL {
  const own = client.settings.base;
  const described = client.description.templates.base;
  const base = resolveHttpUrl(`${trimSlashes(own ?? described ?? '')}/`);
  const path = isCallers || !described ? undefined : pathUnder(described, address);
  const url = resolveLink(path && own ? appendPath(own, path) : address, base);
  if (url) return url;
  const advice = isCallers ? 'Write it whole.' : 'Set the option base.';
  throw new RouteError(
    `The token endpoint ${quote(address)} is not an http or https URL. ${advice}`,
  );
}

function ifTrusted(endpoint: Endpoint): Endpoint {
  const { origin } = endpoint.url;
  if (trusts(endpoint.client, origin)) return endpoint;
  throw new RouteError(
    `The description's token endpoint is at ${origin}, and secrets go to trusted origins only. To send it there, add it to auth as { tokenUrl: ${quote(showUrl(endpoint.url))} }, or set { trustedOrigins: [${quote(origin)}] }.`,
  );
}

/** The JSON that an endpoint answers a form with, or a GET if there is no form. */
export async function askProvider(
  { url, client, send }: Endpoint,
  form?: Fields,
  authorization?: string,
): Promise<Fields> {
  const method = form ? 'POST' : 'GET';
  const headers = { accept: 'application/json', authorization, 'content-type': undefined };
  const prepared = prepare(client, method, url.href, { form, headers });
  // Many calls may wait for this token, so the options of none of them apply.
  const { timeout = defaultTimeout, dispatcher } = client.settings.defaults;
  const late = () =>
    new TimeoutError(
      `${method} ${showUrl(url)} gave no token within the limit of ${timeout} ms (timeout)`,
    );

  return withDeadline(
    { after: timeout, error: late, signal: undefined, timers: client.runtime.timers },
    async (signal) => {
      const options = {
        signal,
        dispatcher,
        timeout: false,
        redirect: inBrowser && form ? 'error' : 'follow',
      } as const;
      // The removal of the app's Authorization is not meant for a `user:password@` in its URL.
      const request = { ...prepared, options, lateHeaders: new Map() };
      const sent = await send({ ...startCall(client, request), isLogin: true });
      if (!sent.response.ok) throw await toHttpError(client, request, sent.response);
      return fieldsOf(await sent.response.json().catch(() => {}));
    },
  );
}
