import * as oauth from 'oauth4webapi';
import { ProtocolError } from '../../../errors.js';
import { prepare, startCall } from '../../../http/outgoing.js';
import { showUrl } from '../../../http/urls.js';
import type { SecurityScheme } from '../../../model/operation.js';
import { attempt } from '../../../util/functions.js';
import { type Fields, fieldsOf, itemsOf, scalarOf } from '../../../util/objects.js';
import { isLoopback } from '../../../util/origins.js';
import { excerpt } from '../../../util/text.js';
import { isAt } from '../../profiles/confine.js';
import type { StoredToken } from '../../store/secrets.js';
import { asClient, type OAuthClient } from '../client.js';
import { type Context, confirmHost, type Endpoints, endpointsOf } from '../endpoints.js';
import { endpointAt, toStoredToken } from '../provider.js';
import { ask } from '../questions.js';
import { scopesOf } from '../ways.js';

// What the two flows with a person have in common: oauth4webapi, set up for one provider.

export interface PersonFlow {
  context: Context;
  endpoints: Endpoints;
  start: URL;
  server: oauth.AuthorizationServer;
  client: oauth.Client & OAuthClient;
  scope: string | undefined;
  /** For each request of oauth4webapi. */
  options: oauth.TokenEndpointRequestOptions;
}

export async function prepareFlow(
  kind: 'browser' | 'device',
  scheme: SecurityScheme | undefined,
  context: Context,
): Promise<PersonFlow> {
  const endpoints = await endpointsOf(kind, scheme, context);
  const { token, start = token, metadata } = endpoints;
  for (const url of [start, token]) checkEncrypted(url, context);
  // The code goes back to whoever issued it, which gives nothing away. Any other host could use it.
  if (!isAt(start.origin, token)) await confirmHost(endpoints, 'the code of your login', context);

  const clientId = context.clientId ?? (await ask(`Client id, as registered at ${start.host}`));
  return {
    context,
    endpoints,
    start,
    server: {
      ...metadata,
      issuer: scalarOf(metadata?.issuer) || start.origin,
      token_endpoint: token.href,
      device_authorization_endpoint: start.href,
    },
    client: { client_id: clientId, clientId },
    scope: context.scope ?? (usualScope(scheme, metadata, context) || undefined),
    options: {
      [oauth.allowInsecureRequests]: true,
      [oauth.customFetch]: (url, init) => post(new URL(url), init, endpoints, context),
    },
  };
}

/** An API that is itself reached over http, as inside a network, may have its provider there too. */
function checkEncrypted(url: URL, { home }: Context): void {
  const api = new URL(home.origin);
  const isApiPlain = api.protocol === 'http:' && !isLoopback(api);
  if (url.protocol === 'https:' || isLoopback(url) || isApiPlain) return;
  throw new Error(`${showUrl(url)} is not https, so the login is not sent there.`);
}

/** The described scopes. An OpenID provider wants `openid`, and renews only with `offline_access`. */
function usualScope(
  scheme: SecurityScheme | undefined,
  metadata: Fields | undefined,
  { client }: Context,
): string {
  const supported = itemsOf(metadata?.scopes_supported);
  const own = ['openid', 'offline_access'].filter((scope) => supported.includes(scope));
  return [...new Set([...own, ...scopesOf(client.description.templates, scheme)])].join(' ');
}

/** The provider has answered with an error of OAuth2. */
export class Refused extends ProtocolError {
  constructor(readonly data: Fields) {
    const reasons = [data.error, data.error_description].map(scalarOf).filter(Boolean);
    super(`The provider refused the login: ${excerpt(reasons.join(': '))}`);
  }
}

/** Sends a request of oauth4webapi our way, so that it has our timeout, errors and --verbose. */
async function post(
  url: URL,
  { headers, body }: { headers: Record<string, string>; body: URLSearchParams },
  { metadata }: Endpoints,
  { home }: Context,
): Promise<Response> {
  const { client, send } = endpointAt(url, home);
  const request = prepare(client, 'POST', url.href, { headers, body, redirect: 'error' });
  const { response } = await send({ ...startCall(client, request), isLogin: true });
  const text = await response.text();
  const data = fieldsOf(attempt(() => JSON.parse(text)));
  // GitHub answers an error with the status 200.
  if (data.error) throw new Refused(data);
  if (!response.ok)
    throw new ProtocolError(`POST ${showUrl(url)} answered ${response.status}: ${excerpt(text)}`);
  // We have no use for an ID token, and without metadata there is no issuer to check it against.
  return Response.json(metadata ? data : { ...data, id_token: undefined });
}

/** Runs a request to the provider as the flow's client, whose secret is asked for if it needs one. */
export function withClient<Result>(
  flow: PersonFlow,
  request: (authentication: oauth.ClientAuth) => Promise<Result>,
): Promise<Result> {
  const { context, endpoints } = flow;
  function run({ clientSecret }: OAuthClient): Promise<Result> {
    flow.client.clientSecret = clientSecret;
    if (clientSecret === undefined) return request(oauth.None());
    const method = wantsSecretInForm(flow) ? oauth.ClientSecretPost : oauth.ClientSecretBasic;
    return request(method(clientSecret));
  }
  return asClient(flow.client, context, run, () =>
    confirmHost(endpoints, "the client's secret", context),
  );
}

/** RFC 6749 has every provider take the secret by Basic, unless its metadata says otherwise. */
function wantsSecretInForm({ server }: PersonFlow): boolean {
  const methods = server.token_endpoint_auth_methods_supported;
  return methods !== undefined && !methods.includes('client_secret_basic');
}

export function tokenOf(
  flow: PersonFlow,
  grant: StoredToken['grant'],
  { access_token, expires_in, refresh_token }: oauth.TokenEndpointResponse,
): StoredToken {
  const { endpoints, client, scope } = flow;
  const issuer = {
    grant,
    tokenUrl: endpoints.token.href,
    refreshUrl: endpoints.refresh?.href,
    clientId: client.client_id,
    clientSecret: client.clientSecret,
    wantsSecretInForm: wantsSecretInForm(flow) || undefined,
    scope,
  };
  const seconds = expires_in || undefined;
  return toStoredToken(issuer, { value: access_token, seconds, refreshToken: refresh_token });
}
