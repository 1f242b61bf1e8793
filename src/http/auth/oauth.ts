import { HTTPError, ProtocolError } from '../../errors.js';
import type { SecurityScheme } from '../../model/operation.js';
import { encodeComponent } from '../../util/encoding.js';
import { stringifyExactly } from '../../util/json.js';
import { type Fields, fieldsOf, scalarOf } from '../../util/objects.js';
import { excerpt } from '../../util/text.js';
import type { ClientCredentials, Login, OAuthOptions } from '../options.js';
import type { Session } from '../types.js';
import { basicAuthorization, showUrl } from '../urls.js';
import {
  type Asker,
  askProvider,
  type Endpoint,
  refreshEndpointOf,
  tokenEndpointOf,
} from './provider.js';
import { needsToken, noFlow } from './schemes.js';
import { hideSecretsIn, noteSecret } from './session.js';

export interface Issued {
  value: string;
  seconds?: number | undefined;
  refreshToken?: string | undefined;
}

/** Where tokens come from. */
export interface TokenSource {
  /** The same for grants that can share a token. */
  key: unknown;
  obtain(refreshToken: string | undefined): Promise<Issued>;
}

/** The flow for a login or a client. Undefined for a login that goes as Basic. */
export function oAuthSourceOf(
  asker: Asker,
  session: Session,
  secret: Login | ClientCredentials,
  scheme: SecurityScheme,
): TokenSource | undefined {
  const isLogin = 'username' in secret;
  const described = isLogin ? scheme.passwordUrl : scheme.clientCredentialsUrl;
  const refreshUrl = isLogin ? scheme.passwordRefreshUrl : scheme.clientCredentialsRefreshUrl;
  const source = tokenEndpointOf(asker, secret.tokenUrl, described, scheme.metadataUrl);
  if (!source && needsToken(secret)) throw noFlow(secret);
  if (!source) return undefined;

  const scope = (secret.scopes ?? scheme.scopes ?? []).join(' ') || undefined;
  const grant = isLogin
    ? { grant_type: 'password', username: secret.username, password: secret.password }
    : { grant_type: 'client_credentials' };
  const secrets = [grant.password, secret.clientSecret, scalarOf(secret.params?.client_secret)];
  for (const text of secrets) if (text) noteSecret(session, text);

  async function obtain(endpoint: Endpoint, refreshToken: string | undefined): Promise<Issued> {
    const request = (at: Endpoint, form: Fields) => requestAsClient(at, session, secret, form);
    if (refreshToken) {
      noteSecret(session, refreshToken);
      try {
        const issued = await request(refreshEndpointOf(endpoint, described, refreshUrl), {
          ...secret.params,
          grant_type: 'refresh_token',
          refresh_token: refreshToken,
        });
        return { ...issued, refreshToken: issued.refreshToken ?? refreshToken };
      } catch (error) {
        // It may have expired or been revoked, and then the password still works.
        if (!isRefusal(error)) throw error;
      }
    }
    return request(endpoint, { ...grant, scope, ...secret.params });
  }

  return {
    key: `${scheme.name} ${source.url} ${scope}`,
    obtain: async (refreshToken) => obtain(await source.find(), refreshToken),
  };
}

/** A token endpoint's answer with the status 200 that has no token, as GitHub and Slack give. */
class NoToken extends ProtocolError {
  constructor(
    message: string,
    readonly data: unknown,
  ) {
    super(message);
  }
}

export type Refusal = HTTPError | NoToken;

export function isRefusal(error: unknown): error is Refusal {
  return error instanceof NoToken || (error instanceof HTTPError && error.status !== 429);
}

/** RFC 6749 has every server take the client's secret by Basic, but some look only in the form. */
export async function requestAsClient(
  endpoint: Endpoint,
  session: Session,
  { clientId, clientSecret }: OAuthOptions,
  form: Fields,
): Promise<Issued> {
  const inForm = () =>
    requestToken(endpoint, session, { client_id: clientId, client_secret: clientSecret, ...form });
  const hasSecret = clientId !== undefined && clientSecret !== undefined;
  if (!hasSecret || session.formEndpoints.has(endpoint.url.href)) return inForm();

  const authorization = basicAuthorization(
    encodeComponent(clientId),
    encodeComponent(clientSecret),
  );
  noteSecret(session, authorization);
  const isLogin = form.grant_type === 'password';
  const clientAtEndpoint = `${endpoint.url} ${clientId}`;
  try {
    const issued = await requestToken(endpoint, session, form, authorization);
    if (isLogin) session.basicLogins.add(clientAtEndpoint);
    return issued;
  } catch (first) {
    if (!isRefusal(first) || !mayBeAboutClient(first)) throw first;
    if (isLogin && (session.basicLogins.has(clientAtEndpoint) || blamesPassword(first)))
      throw first;
    const issued = await inForm().catch((second) => {
      throw isRefusal(second) && saysMore(first, second) ? first : second;
    });
    session.formEndpoints.add(endpoint.url.href);
    return issued;
  }
}

/** Only then is the form worth a try. A wrong password sent twice would bring a lockout nearer. */
function mayBeAboutClient(refusal: Refusal): boolean {
  const isAboutGrant = ['invalid_grant', 'invalid_scope'].includes(codeOf(refusal));
  const isServerError = refusal instanceof HTTPError && refusal.status >= 500;
  return !isAboutGrant && !isServerError;
}

/**
 * Whether a 401 says that the user's password is wrong, as FastAPI's tutorial does. By RFC 6749
 * (section 5.2), a 401 that refuses a client's Basic header has a Basic challenge, and then
 * "password" may mean the client's secret. A 401 that says nothing could be about either.
 */
function blamesPassword(refusal: Refusal): boolean {
  if (!(refusal instanceof HTTPError) || refusal.status !== 401) return false;
  const challenge = refusal.response.headers.get('www-authenticate') ?? '';
  const said = inWords(refusal.data);
  return /password/i.test(said) && !/client/i.test(said) && !/\bbasic\b/i.test(challenge);
}

/** A body as text. With the option `parseJson`, it may hold a bigint. */
function inWords(data: unknown): string {
  return stringifyExactly(data, (_, value) => value) ?? '';
}

export function codeOf({ data }: Refusal): string {
  const { error, error_description } = fieldsOf(data);
  // Authlib calls a wrong password an invalid request.
  const isWrongLogin =
    error === 'invalid_request' && /username.+password/i.test(scalarOf(error_description));
  return isWrongLogin ? 'invalid_grant' : scalarOf(error);
}

/** How far an attempt got. The further, the more its refusal tells. */
const stages = { notUnderstood: 0, clientRefused: 1, clientAccepted: 2 };

function stageOf(refusal: Refusal): number {
  const code = codeOf(refusal);
  const isPlain401 = !code && refusal instanceof HTTPError && refusal.status === 401;
  if (code === 'invalid_client' || isPlain401) return stages.clientRefused;
  return code && code !== 'invalid_request' ? stages.clientAccepted : stages.notUnderstood;
}

function saysMore(refusal: Refusal, other: Refusal): boolean {
  if (stageOf(refusal) !== stageOf(other)) return stageOf(refusal) > stageOf(other);
  const isDescribed = ({ data }: Refusal) => Boolean(fieldsOf(data).error_description);
  return isDescribed(refusal) && !isDescribed(other);
}

async function requestToken(
  endpoint: Endpoint,
  session: Session,
  form: Fields,
  authorization?: string,
): Promise<Issued> {
  const data = await askProvider(endpoint, form, authorization);
  const {
    access_token: value,
    expires_in,
    refresh_token,
    error,
    error_description,
    message,
  } = data;
  if (typeof value === 'string' && value)
    return {
      value,
      seconds: Number(expires_in) || undefined,
      refreshToken: scalarOf(refresh_token) || undefined,
    };
  const reasons = [error, error_description ?? message].map(scalarOf).filter(Boolean);
  const reason = excerpt(hideSecretsIn(['', ...reasons].join(': '), session.secrets));
  throw new NoToken(
    `The token endpoint ${showUrl(endpoint.url)} answered with no access_token${reason}`,
    { error, error_description },
  );
}
