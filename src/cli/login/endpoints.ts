import { urlOf } from '../../http/auth/provider.js';
import type { Client } from '../../http/types.js';
import { resolveLink } from '../../http/urls.js';
import type { SecurityScheme } from '../../model/operation.js';
import { type Fields, scalarOf } from '../../util/objects.js';
import { isAt } from '../profiles/confine.js';
import { type Home, metadataAt, metadataOfIssuer } from './provider.js';
import { confirm } from './questions.js';

/** What one run of `pathto login` knows. */
export interface Context {
  home: Home;
  /** The app's own, which has the description and its base. */
  client: Client;
  clientId: string | undefined;
  issuer: string | undefined;
  scope: string | undefined;
  redirectUri: string | undefined;
  /** The origins that the user has named as --issuer, or has agreed to for the last login. */
  agreedOrigins: string[];
  /** Stands in where no scheme is described: the way of the last login, or what a 401 asked for. */
  fallbackScheme: SecurityScheme | undefined;
  /** False with --stdin, where the input holds the secret. */
  canAsk: boolean;
}

export type Flow = 'browser' | 'device' | 'password' | 'client';

/** Where a flow of OAuth2 is run. */
export interface Endpoints {
  /** Where a person starts, in the flows that have one. */
  start?: URL | undefined;
  token: URL;
  refresh?: URL | undefined;
  /** What the provider says of itself, if the endpoints are from there. */
  metadata?: Fields;
  /** The issuer whose metadata that is, if the user or the profile named it. */
  issuer?: URL;
}

const startFields = {
  browser: 'authorization_endpoint',
  device: 'device_authorization_endpoint',
  password: undefined,
  client: undefined,
};

/** Those of --issuer, or else the described ones, or else those of the described OpenID provider. */
export async function endpointsOf(
  flow: Flow,
  scheme: SecurityScheme | undefined,
  { client, issuer, home }: Context,
): Promise<Endpoints> {
  if (issuer) {
    const url = new URL(issuer);
    return { ...inMetadata(flow, await metadataOfIssuer(url, home), url), issuer: url };
  }
  const resolve = (address: string) => urlOf(client, address, false);
  const { startUrl, tokenUrl, refreshUrl } = (scheme && describedFor(flow, scheme)) ?? {};
  if (tokenUrl) {
    const token = resolve(tokenUrl);
    const refresh = refreshUrl ? resolve(refreshUrl) : undefined;
    // The user is asked about the token endpoint alone, so a third host gets no refresh token.
    const isKnown = refresh && (isAt(token.origin, refresh) || isAt(home.origin, refresh));
    const start = startUrl ? resolve(startUrl) : undefined;
    return { start, token, refresh: isKnown ? refresh : undefined };
  }
  if (scheme?.metadataUrl) {
    const url = resolve(scheme.metadataUrl);
    return inMetadata(flow, await metadataAt(url, home), url);
  }
  throw new Error(
    `The description names no endpoints for the ${flow} login of OAuth2. Name the provider with --issuer URL.`,
  );
}

function describedFor(
  flow: Flow,
  scheme: SecurityScheme,
): Partial<Record<'startUrl' | 'tokenUrl' | 'refreshUrl', string | undefined>> | undefined {
  return {
    browser: scheme.browserFlow,
    device: scheme.deviceFlow,
    password: { tokenUrl: scheme.passwordUrl, refreshUrl: scheme.passwordRefreshUrl },
    client: { tokenUrl: scheme.clientCredentialsUrl },
  }[flow];
}

function inMetadata(flow: Flow, metadata: Fields, url: URL): Endpoints {
  function endpoint(field: string): URL {
    const address = scalarOf(metadata[field]);
    const found = address && resolveLink(address, url);
    if (found) return found;
    throw new Error(`The provider at ${url.origin} names no ${field}, so it has no ${flow} login.`);
  }
  const startField = startFields[flow];
  const start = startField === undefined ? undefined : endpoint(startField);
  return { start, token: endpoint('token_endpoint'), metadata };
}

/** Whoever wrote the description, or a shared profile, could have named any host. So the user sees it before a secret goes there. */
export async function confirmHost(
  { token, issuer }: Endpoints,
  secret: string,
  { home, canAsk, agreedOrigins }: Context,
): Promise<void> {
  const isAgreed = [token, issuer].some((url) => url && agreedOrigins.includes(url.origin));
  if (isAgreed || isAt(home.origin, token)) return;
  const fact = `This login sends ${secret} to ${token.origin}, which is not the API's own ${home.origin}.`;
  if (!canAsk)
    throw new Error(
      `${fact} If you trust it, add "tokenUrl": ${JSON.stringify(token.href)} to the input.`,
    );
  if (!(await confirm(`${fact} Send it there?`)))
    throw new Error(`Nothing was sent to ${token.origin}.`);
}
