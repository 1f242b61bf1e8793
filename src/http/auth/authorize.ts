import { PathToError, RouteError } from '../../errors.js';
import { addPairs, encodePairs, missingFrom } from '../../model/address/query.js';
import type { SecurityScheme } from '../../model/operation.js';
import { encodeComponent } from '../../util/encoding.js';
import { excerpt, quote } from '../../util/text.js';
import { discard } from '../body/read.js';
import { isExpected } from '../failure/status.js';
import { isCallersHeader, setHeader } from '../headers.js';
import { addCookies } from '../send/cookies.js';
import { sendWithRetries } from '../send/retry.js';
import type { Client, Hooks, Outgoing, Sent, Session, Token } from '../types.js';
import { basicAuthorization } from '../urls.js';
import { type Grant, grantsFor } from './schemes.js';
import { hideSecretsIn, noteSecret } from './session.js';
import { tokenFor } from './tokens.js';

interface PlacedSecret {
  scheme: SecurityScheme;
  /** A key, a token, or a whole Authorization header for Basic. */
  value: string;
  token?: Token;
}

/** Sends a request with the option `auth`. If a token gets a 401, that hop is sent once more. */
export async function sendAuthorized(
  client: Client,
  session: Session,
  request: Outgoing,
  hooks: Hooks,
): Promise<Sent> {
  const { operation, options } = request;
  const isOpen = (scheme: SecurityScheme) => !hasOwnValue(request, scheme);
  const grants = grantsFor(session.auth, operation, client, isOpen).filter(({ scheme }) =>
    isOpen(scheme),
  );
  // A stranger's 401 is no reason to log in.
  const isRefused = ({ response, hasLeft }: Sent, ...statuses: number[]) =>
    statuses.includes(response.status) && !hasLeft;
  const mayResend = ({ response, last }: Sent) =>
    canResend(last) && !isExpected(response.status, options.expectedStatus);
  let sent: Sent | undefined;

  // Nobody is logged in for a call that does not ask for it, such as the one that registers the user.
  const wouldLogIn = session.tokens.size === 0 && grants.some(isFlow);
  if (
    canResend(request) &&
    (operation?.credentials === 'none' || (operation?.credentials && wouldLogIn))
  ) {
    sent = await sendWithRetries(client, request, hooks);
    if (grants.length === 0 || !isRefused(sent, 401, 403) || !mayResend(sent)) return sent;
  }

  for (let isFirst = true; ; isFirst = false) {
    if (sent) discard(sent.response);
    const placed = await Promise.all(grants.map((grant) => credentialOf(client, session, grant)));
    const authorize = (hop: Outgoing) => withCredentials(hop, placed);
    // After a redirect the first request has taken effect, so only the refused hop is repeated.
    sent = await sendWithRetries(
      client,
      sent?.last ?? request,
      { ...hooks, authorize },
      sent,
    ).catch((error) => rethrowHidden(error, session));
    const tokens = isRefused(sent, 401) ? placed.flatMap(({ token }) => token ?? []) : [];
    for (const token of tokens) token.expiresAt = 0;
    if (tokens.length === 0 || !isFirst || !mayResend(sent)) return sent;
  }
}

function canResend({ body }: Outgoing): boolean {
  return !(body instanceof ReadableStream);
}

function isFlow({ secret, scheme }: Grant): boolean {
  return typeof secret === 'object' && scheme.type === 'bearer';
}

/** What the caller has put in a scheme's place wins, and so does its removal. */
function hasOwnValue(
  request: Outgoing,
  { in: place, key = 'authorization' }: SecurityScheme,
): boolean {
  if (place === 'query') return request.url.searchParams.has(key);
  return place === 'cookie' ? request.lateHeaders.has('cookie') : isCallersHeader(request, key);
}

async function credentialOf(client: Client, session: Session, grant: Grant): Promise<PlacedSecret> {
  const { secret, scheme } = grant;
  if (scheme.type === 'unusable') {
    throw new RouteError(
      `The security scheme ${quote(scheme.name)} ${excerpt(scheme.problem ?? 'cannot be used')}, so the secret is not sent. Write the header yourself, in the option headers.`,
    );
  }
  const token = tokenFor(client, session, grant);
  const isLogin = !token && typeof secret === 'object' && 'username' in secret;
  const text = isLogin
    ? basicAuthorization(secret.username, secret.password)
    : ((await token?.value) ?? String(secret));
  if (scheme.in === 'query') noteSecret(session, `${scheme.key}=${text}`);
  noteSecret(session, text);
  if (isLogin) noteSecret(session, secret.password);
  const { prefix = 'Bearer' } = scheme;
  const isWhole = isLogin || scheme.type === 'apiKey' || text.startsWith(`${prefix} `);
  return { scheme, token, value: isWhole ? text : `${prefix} ${text}` };
}

function withCredentials(hop: Outgoing, placed: PlacedSecret[]): Outgoing {
  const headers = new Headers(hop.headers);
  const pairs: string[] = [];
  for (const { scheme, value } of placed) {
    const { in: place, key = 'authorization' } = scheme;
    if (place === 'query') pairs.push(...encodePairs([[key, value]]));
    else if (place !== 'cookie') setHeader(headers, key, value);
    else addCookies(headers, `${key}=${value.replace(/[^!#-+\--:<-[\]-~]/gu, encodeComponent)}`);
  }
  const url = new URL(addPairs(hop.url.href, missingFrom(hop.url.search, pairs)));
  return { ...hop, headers, url };
}

/** The option `fetch` may quote the request in its error. */
function rethrowHidden(error: unknown, session: Session): never {
  if (error instanceof PathToError || error instanceof TypeError) {
    error.message = hideSecretsIn(error.message, session.secrets);
    error.stack &&= hideSecretsIn(error.stack, session.secrets);
  }
  throw error;
}
