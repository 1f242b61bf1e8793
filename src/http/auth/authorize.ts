import { PathToError, RouteError } from '../../errors.js';
import { addPairs, encodePairs } from '../../model/address/query.js';
import type { SecurityScheme } from '../../model/operation.js';
import { encodeComponent } from '../../util/encoding.js';
import { excerpt, quote } from '../../util/text.js';
import { discard } from '../body/read.js';
import { type Client, missingFrom } from '../client.js';
import { isExpected } from '../failure/status.js';
import { hasHeader, setHeader } from '../headers.js';
import type { Outgoing } from '../outgoing.js';
import { addCookies } from '../send/cookies.js';
import { sendWithRetries } from '../send/retry.js';
import { basicAuthorization } from '../urls.js';
import { type Grant, grantsFor } from './schemes.js';
import {
  noteSecret,
  type Session,
  type Token,
  withoutEchoedKey,
  withoutSecrets,
} from './session.js';
import { tokenFrom, tokenSourceOf } from './tokens.js';

interface PlacedSecret {
  scheme: SecurityScheme;
  /** A key, a token, or a whole Authorization header for Basic. */
  value: string;
  token?: Token;
}

/** Sends a request with the option `auth`, and once more with fresh tokens if those get a 401. */
export async function sendAuthorized(
  client: Client,
  session: Session,
  request: Outgoing,
): Promise<Response> {
  const { operation, options } = request;
  const isOpen = (scheme: SecurityScheme) => !hasOwnValue(request, scheme);
  const grants = grantsFor(session.auth, operation, client.templates, isOpen).filter(({ scheme }) =>
    isOpen(scheme),
  );
  // A stream can be sent only once.
  const canResend = !(request.body instanceof ReadableStream);
  const isRefusal = (response: Response, ...statuses: number[]) =>
    statuses.includes(response.status) && client.trusts(new URL(response.url).origin);
  const mayResend = ({ status }: Response) =>
    canResend && !isExpected(status, options.expectedStatus);

  // Nobody is logged in for a call that does not ask for it, such as the one that registers the
  // user.
  const wouldLogIn = session.tokens.size === 0 && grants.some(isFlow);
  if (canResend && (operation?.credentials === 'none' || (operation?.credentials && wouldLogIn))) {
    const response = await sendWithRetries(client, request);
    if (grants.length === 0 || !isRefusal(response, 401, 403) || !mayResend(response))
      return response;
    discard(response);
  }

  for (let isFirst = true; ; isFirst = false) {
    const credentials = await Promise.all(
      grants.map((grant) => credentialOf(client, session, grant)),
    );
    const response = await sendWith(client, session, request, credentials);
    const tokens = isRefusal(response, 401) ? credentials.flatMap(({ token }) => token ?? []) : [];
    for (const token of tokens) token.expiresAt = 0;
    if (tokens.length === 0 || !isFirst || !mayResend(response)) return response;
    discard(response);
  }
}

function isFlow({ secret, scheme }: Grant): boolean {
  return typeof secret === 'object' && scheme.type === 'bearer';
}

/** What the caller has put in a scheme's place wins. */
function hasOwnValue(
  { headers, url }: Outgoing,
  { in: place, key = 'authorization' }: SecurityScheme,
): boolean {
  if (place === 'query') return url.searchParams.has(key);
  return place !== 'cookie' && hasHeader(headers, key);
}

async function credentialOf(client: Client, session: Session, grant: Grant): Promise<PlacedSecret> {
  const { secret, scheme } = grant;
  if (scheme.type === 'unusable') {
    throw new RouteError(
      `The security scheme ${quote(scheme.name)} ${excerpt(scheme.problem ?? 'cannot be used')}, so the secret is not sent. Write the header yourself, in the option headers.`,
    );
  }
  const source = tokenSourceOf(client, session, grant);
  const token = source && tokenFrom(session, source);
  const isLogin = !token && typeof secret === 'object' && 'username' in secret;
  const text = isLogin
    ? basicAuthorization(secret.username, secret.password)
    : ((await token?.value) ?? String(secret));
  if (scheme.in === 'query') noteSecret(session, `${scheme.key}=${text}`);
  noteSecret(session, text);
  if (isLogin) noteSecret(session, secret.password);
  return { scheme, token, value: isLogin || scheme.type === 'apiKey' ? text : `Bearer ${text}` };
}

async function sendWith(
  client: Client,
  session: Session,
  request: Outgoing,
  credentials: PlacedSecret[],
): Promise<Response> {
  const pairs = credentials.flatMap(({ scheme, value }) =>
    scheme.in === 'query' ? encodePairs([[scheme.key ?? '', value]]) : [],
  );

  function authorize(hop: Outgoing): Outgoing {
    const headers = new Headers(hop.headers);
    for (const {
      scheme: { in: place, key = 'authorization' },
      value,
    } of credentials) {
      if (place === 'cookie')
        addCookies(headers, `${key}=${value.replace(/[^!#-+\--:<-[\]-~]/gu, encodeComponent)}`);
      else if (place !== 'query') setHeader(headers, key, value);
    }
    const url = new URL(addPairs(hop.url.href, missingFrom(hop.url.search, pairs)));
    return { ...hop, headers, url };
  }

  try {
    const response = await sendWithRetries(client, { ...request, authorize });
    if (pairs.length === 0) return response;
    const url = withoutEchoedKey(new URL(response.url), session);
    return Object.defineProperty(response, 'url', { value: url.href, configurable: true });
  } catch (error) {
    if (error instanceof PathToError || error instanceof TypeError) {
      error.message = withoutSecrets(error.message, session);
      error.stack &&= withoutSecrets(error.stack, session);
    }
    throw error;
  }
}
