import { ProtocolError } from '../../errors.js';
import { type Issued, requestAsClient } from '../../http/auth/oauth.js';
import { askProvider, type Endpoint } from '../../http/auth/provider.js';
import { createSession, noteSecret } from '../../http/auth/session.js';
import { clientFor, extendClient } from '../../http/client.js';
import { resolveLink, showUrl } from '../../http/urls.js';
import { sendCall } from '../../http/way.js';
import { type Fields, scalarOf } from '../../util/objects.js';
import { quote, trimSlashes } from '../../util/text.js';
import { isAt } from '../profiles/confine.js';
import type { StoredToken, TokenIssuer } from '../store/secrets.js';

/** A profile's API. Its headers go to an endpoint at its own origin, which may be behind one gateway. */
export interface Home {
  origin: string;
  headers: [string, string][];
}

export function endpointAt(url: URL, home: Home): Endpoint {
  const headers = isAt(home.origin, url) ? home.headers : [];
  return { url, client: extendClient(clientFor(url), { headers }), send: sendCall };
}

export function toStoredToken(issuer: TokenIssuer, issued: Issued): StoredToken {
  const { value, seconds, refreshToken } = issued;
  const now = Date.now();
  // A lifetime that no Date can hold is none.
  const end = new Date(now + (seconds ?? Infinity) * 1000);
  return {
    ...issuer,
    accessToken: value,
    refreshToken,
    issuedAt: new Date(now).toISOString(),
    expiresAt: Number.isNaN(end.getTime()) ? undefined : end.toISOString(),
  };
}

/** Asks a token endpoint as the option `auth` does. `form` has the grant. */
export async function requestToken(
  issuer: TokenIssuer,
  form: Record<string, string | undefined>,
  home: Home,
): Promise<StoredToken> {
  const url = new URL((form.refresh_token && issuer.refreshUrl) || issuer.tokenUrl);
  // The session is there to keep these out of error messages.
  const session = createSession('');
  for (const secret of [issuer.clientSecret, form.password, form.refresh_token])
    if (secret) noteSecret(session, secret);
  if (issuer.wantsSecretInForm) session.formEndpoints.add(url.href);

  const { client, send } = endpointAt(url, home);
  const hiding = { ...client, secrets: { ...client.secrets, auth: session } };
  const endpoint = { url, client: hiding, send };
  const issued = await requestAsClient(endpoint, session, issuer, { ...form, ...issuer.params });
  const wantsSecretInForm = session.formEndpoints.has(url.href) || undefined;
  return toStoredToken({ ...issuer, wantsSecretInForm }, issued);
}

const wellKnown = /\/\.well-known\/(?:openid-configuration|oauth-authorization-server)/;

/** What a provider says of itself at an address, after a check that it is the issuer of that address. */
export async function metadataAt(url: URL, home: Home): Promise<Fields> {
  const metadata = await askProvider(endpointAt(url, home));
  const issuer = scalarOf(metadata.issuer);
  const [named] = resolveLink(issuer, url)?.href.split('?') ?? [];
  // RFC 8414, 3.3. Where the address is not a well-known one, only the origins can be compared.
  const isSame = wellKnown.test(url.pathname)
    ? trimSlashes(named ?? '') === trimSlashes(url.origin + url.pathname.replace(wellKnown, ''))
    : named !== undefined && isAt(url.origin, named);
  if (issuer && isSame) return metadata;
  throw new ProtocolError(
    `${showUrl(url)} gives the issuer ${quote(issuer)}, which is not the one that it was asked about. If you trust that issuer, name it with --issuer.`,
  );
}

/** The metadata of an issuer, at OpenID's address or else at that of RFC 8414. */
export async function metadataOfIssuer(issuer: URL, home: Home): Promise<Fields> {
  if (wellKnown.test(issuer.pathname)) return metadataAt(issuer, home);
  const { origin } = issuer;
  const path = trimSlashes(issuer.pathname);
  try {
    return await metadataAt(new URL(`${origin}${path}/.well-known/openid-configuration`), home);
  } catch (error) {
    if (Object(error).status !== 404) throw error;
    return metadataAt(new URL(`${origin}/.well-known/oauth-authorization-server${path}`), home);
  }
}
