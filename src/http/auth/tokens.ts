import { HTTPError, ProtocolError, RouteError, TimeoutError } from '../../errors.js';
import { appendPath, pathUnder } from '../../model/address/base.js';
import { encodeComponent } from '../../util/encoding.js';
import { type Fields, fieldsOf, kindOf } from '../../util/objects.js';
import { quote, trimSlashes } from '../../util/text.js';
import type { Client } from '../client.js';
import { defaultTimeout, toHttpError } from '../failure/status.js';
import { prepare } from '../outgoing.js';
import { sendWithRetries } from '../send/retry.js';
import { withDeadline } from '../signals.js';
import { basicAuthorization, inBrowser, resolveHttpUrl, resolveLink, showUrl } from '../urls.js';
import { type Grant, noFlow } from './schemes.js';
import { noteSecret, type Session, type Token } from './session.js';

/** Where a grant's tokens come from. */
export interface TokenSource {
  /** The same for grants that can share a token. */
  key: unknown;
  obtain(): Promise<{ value: string; seconds?: number }>;
}

/** Undefined for a secret that is sent as it is. */
export function tokenSourceOf(
  client: Client,
  session: Session,
  { secret, scheme }: Grant,
): TokenSource | undefined {
  if (typeof secret === 'string') return undefined;
  if (typeof secret === 'function') return { key: secret, obtain: () => askFunction(secret) };
  const isLogin = 'username' in secret;
  const address = isLogin ? scheme.passwordUrl : scheme.clientCredentialsUrl;
  if (!address && isLogin) return undefined;
  if (!address) throw noFlow('client credentials');

  const url = tokenEndpoint(client, address);
  const scope =
    ((isLogin ? undefined : secret.scopes) ?? scheme.scopes ?? []).join(' ') || undefined;
  noteSecret(session, isLogin ? secret.password : secret.clientSecret);
  return {
    key: `${scheme.name} ${url} ${scope}`,
    obtain: () =>
      isLogin
        ? requestToken(client, url, { grant_type: 'password', ...secret, scope })
        : requestAsClient(client, url, secret, { grant_type: 'client_credentials', scope }),
  };
}

/**
 * The kept token, or else a new one. Requests that come meanwhile share it, and a failure is not
 * kept.
 */
export function tokenFrom(session: Session, source: TokenSource): Token {
  const kept = session.tokens.get(source.key);
  if (kept && Date.now() < kept.expiresAt) return kept;
  const token: Token = {
    expiresAt: Infinity,
    value: source.obtain().then(
      ({ value, seconds = Infinity }) => {
        // A little early, so that it does not expire on its way.
        token.expiresAt = Date.now() + Math.max(seconds * 0.9, seconds - 30) * 1000;
        return value;
      },
      (error) => {
        token.expiresAt = 0;
        throw error;
      },
    ),
  };
  session.tokens.set(source.key, token);
  return token;
}

async function askFunction(ask: () => string | Promise<string>): Promise<{ value: string }> {
  const value: unknown = await ask();
  if (typeof value === 'string' && value !== '') return { value };
  throw new RouteError(
    `The function in auth must give the token as text, but gave ${value === '' ? 'none' : kindOf(value)}`,
  );
}

/**
 * A token endpoint may be relative to the API's base, and moves with it under the option `base`.
 */
function tokenEndpoint({ base: own, templates, trusts }: Client, address: string): URL {
  const described = templates?.base;
  const base = resolveHttpUrl(`${trimSlashes(own ?? described ?? '')}/`);
  const path = own && described && pathUnder(described, address);
  const url = resolveLink(path ? appendPath(own, path) : address, base);
  if (url && trusts(url.origin)) return url;
  throw new RouteError(
    url
      ? `The description's token endpoint is at ${url.origin}, and secrets go to trusted origins only. To send it there, set { trustedOrigins: [${quote(url.origin)}] }.`
      : `The description's token endpoint ${quote(address)} is not an http or https URL. Set the option base.`,
  );
}

/** RFC 6749 has every server take the client's secret by Basic, but some look only in the form. */
async function requestAsClient(
  client: Client,
  url: URL,
  { clientId, clientSecret }: { clientId: string; clientSecret: string },
  form: Fields,
) {
  const authorization = basicAuthorization(
    encodeComponent(clientId),
    encodeComponent(clientSecret),
  );
  return requestToken(client, url, form, authorization).catch((error) => {
    if (!(error instanceof HTTPError && (error.status === 400 || error.status === 422)))
      throw error;
    return requestToken(client, url, { ...form, client_id: clientId, client_secret: clientSecret });
  });
}

async function requestToken(client: Client, url: URL, form: Fields, authorization?: string) {
  const headers = { accept: 'application/json', authorization, 'content-type': undefined };
  const request = prepare(client, 'POST', url.href, { form, headers });
  // Many calls may wait for this one, so none's options apply. Nor does middleware, which may log
  // it.
  const { timeout = defaultTimeout, dispatcher } = client.defaults;
  const late = () =>
    new TimeoutError(
      `POST ${showUrl(url)} gave no token within the limit of ${timeout} ms (timeout)`,
    );

  return withDeadline({ after: timeout, error: late, signal: undefined }, async (signal) => {
    const options = {
      signal,
      dispatcher,
      timeout: false,
      redirect: inBrowser ? 'error' : 'follow',
    } as const;
    const sent = { ...request, options, hasSecretBody: true };
    const response = await sendWithRetries(client, sent);
    if (!response.ok) throw await toHttpError(client, sent, response);
    const { access_token: value, expires_in } = fieldsOf(await response.json().catch(() => {}));
    if (typeof value === 'string' && value)
      return { value, seconds: Number(expires_in) || undefined };
    throw new ProtocolError(`The token endpoint ${showUrl(url)} answered with no access_token`);
  });
}
