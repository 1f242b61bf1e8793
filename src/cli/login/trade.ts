import { urlOf } from '../../http/auth/provider.js';
import type { ClientCredentials, Login } from '../../http/options.js';
import type { SecurityScheme } from '../../model/operation.js';
import type { StoredToken, TokenIssuer } from '../store/secrets.js';
import { asClient } from './client.js';
import { type Context, confirmHost, type Endpoints, endpointsOf } from './endpoints.js';
import { requestToken } from './provider.js';
import { scopesOf } from './ways.js';

// OAuth2's flows without a browser. They trade a password, or a client's secret, for a token.

/** Where a secret is traded. The user has agreed to that host. */
export async function agreedEndpoints(
  flow: 'password' | 'client',
  scheme: SecurityScheme | undefined,
  context: Context,
  ownUrl?: string | URL,
): Promise<Endpoints> {
  if (ownUrl) return { token: urlOf(context.client, String(ownUrl), true) };
  const endpoints = await endpointsOf(flow, scheme, context);
  await confirmHost(
    endpoints,
    flow === 'password' ? 'your password' : "the client's secret",
    context,
  );
  return endpoints;
}

/** The password is not in what this gives, and so is not kept. A client's secret is, to get the next token. */
export function trade(
  secret: Login | ClientCredentials,
  scheme: SecurityScheme | undefined,
  endpoints: Endpoints,
  context: Context,
): Promise<StoredToken> {
  const { templates } = context.client.description;
  const scope = secret.scopes?.join(' ') ?? context.scope ?? scopesOf(templates, scheme).join(' ');
  const login =
    'username' in secret ? { username: secret.username, password: secret.password } : undefined;
  const issuer: TokenIssuer = {
    grant: login ? 'password' : 'client_credentials',
    tokenUrl: endpoints.token.href,
    refreshUrl: endpoints.refresh?.href,
    scope: scope || undefined,
    params: secret.params,
    prefix: scheme?.prefix,
  };
  const form = { grant_type: issuer.grant, ...login, scope: issuer.scope };
  const { clientId = context.clientId, clientSecret } = secret;
  return asClient({ clientId, clientSecret }, context, (client) =>
    requestToken({ ...issuer, ...client }, form, context.home),
  );
}
