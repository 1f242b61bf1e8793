import { PathToError, RouteError } from '../../errors.js';
import { addPairs, encodePairs, missingFrom } from '../../model/address/query.js';
import type { SecurityScheme } from '../../model/operation.js';
import { encodeComponent } from '../../util/encoding.js';
import { excerpt, quote } from '../../util/text.js';
import { drain } from '../body/read.js';
import { isExpected } from '../failure/status.js';
import { isCallersHeader, setHeader } from '../headers.js';
import { addCookies } from '../steps/cookies.js';
import type { Call, Next, Outgoing, Sent, Session, Token } from '../types.js';
import { basicAuthorization } from '../urls.js';
import type { Asker } from './provider.js';
import { type Grant, grantsFor } from './schemes.js';
import { hideSecretsIn, noteQueryKey, noteSecret } from './session.js';
import { tokenFor } from './tokens.js';

interface PlacedSecret {
  scheme: SecurityScheme;
  /** A key, a token, or a whole Authorization header for Basic. */
  value: string;
  token?: Token;
}

/** Sends a call with the option `auth`. If a token gets a 401, that hop is sent once more. */
export async function sendAuthorized(call: Call, session: Session, next: Next): Promise<Sent> {
  const { client, request } = call;
  const isOpen = (scheme: SecurityScheme) => !hasOwnValue(request, scheme);
  const grants = grantsFor(session.auth, request.operation, client.description, isOpen).filter(
    ({ scheme }) => isOpen(scheme),
  );

  /** Also tells whether a token was refused, and so is worth another try with a new one. */
  async function sendWithSecrets(from: Call): Promise<Sent & { hasStaleToken: boolean }> {
    const asker = { client, send: next };
    let placed: PlacedSecret[] = [];
    async function place(): Promise<void> {
      placed = await Promise.all(grants.map((grant) => credentialOf(asker, session, grant)));
    }
    const hasExpired = ({ token }: PlacedSecret) => token && token.expiresAt <= Date.now();
    const renewExpired = () => (placed.some(hasExpired) ? place() : undefined);
    const authorize = (hop: Outgoing) => withCredentials(hop, placed);

    await place();
    const sent = await next({ ...from, authorize, renewExpired }).catch((error) =>
      rethrowHidden(error, session),
    );
    const stale = isRefused(sent, [401]) ? placed.flatMap(({ token }) => token ?? []) : [];
    for (const token of stale) token.expiresAt = 0;
    return { ...sent, hasStaleToken: stale.length > 0 };
  }

  let start = call;
  if (isTriedWithoutSecret(request, session, grants)) {
    const sent = await next(call);
    const needsSecret = grants.length > 0 && isRefused(sent, [401, 403]);
    if (!needsSecret || !mayResend(sent)) return sent;
    start = callAfterRefusal(call, sent);
  }
  const sent = await sendWithSecrets(start);
  if (!sent.hasStaleToken || !mayResend(sent)) return sent;
  return sendWithSecrets(callAfterRefusal(call, sent));
}

/** Nobody is logged in for a call that does not ask for it, such as the one that registers the user. */
function isTriedWithoutSecret(request: Outgoing, session: Session, grants: Grant[]): boolean {
  const credentials = request.operation?.credentials;
  if (!credentials || !canResend(request)) return false;
  const wouldLogIn = session.tokens.size === 0 && grants.some(isFlow);
  return credentials === 'none' || wouldLogIn;
}

/** A stranger's 401 is no reason to log in. */
function isRefused({ response, journey }: Sent, statuses: number[]): boolean {
  return statuses.includes(response.status) && !journey.hasLeft;
}

function mayResend({ response, journey: { last } }: Sent): boolean {
  return canResend(last) && !isExpected(response.status, last.options.expectedStatus);
}

/** After a redirect the first request has taken effect, so only the refused hop is repeated. */
function callAfterRefusal(call: Call, { response, journey }: Sent): Call {
  drain(response);
  return { ...call, request: journey.last, journey };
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

async function credentialOf(asker: Asker, session: Session, grant: Grant): Promise<PlacedSecret> {
  const { secret, scheme } = grant;
  if (scheme.type === 'unusable') {
    throw new RouteError(
      `The security scheme ${quote(scheme.name)} ${excerpt(scheme.problem ?? 'cannot be used')}, so the secret is not sent. Write the header yourself, in the option headers.`,
    );
  }
  const token = tokenFor(asker, session, grant);
  const isLogin = !token && typeof secret === 'object' && 'username' in secret;
  const text = isLogin
    ? basicAuthorization(secret.username, secret.password)
    : ((await token?.value) ?? String(secret));
  if (scheme.in === 'query') noteQueryKey(session, scheme.key ?? '', text);
  noteSecret(session, text);
  if (isLogin) noteSecret(session, secret.password);
  const { prefix = 'Bearer' } = scheme;
  const isWhole = isLogin || scheme.type === 'apiKey' || text.startsWith(`${prefix} `);
  return { scheme, token, value: isWhole ? text : `${prefix} ${text}` };
}

/** All but RFC 6265's `cookie-octet`. */
const notInCookie = /[^!#-+\--:<-[\]-~]/gu;

function withCredentials(hop: Outgoing, placed: PlacedSecret[]): Outgoing {
  const headers = new Headers(hop.headers);
  const pairs: string[] = [];
  for (const { scheme, value } of placed) {
    const { in: place, key = 'authorization' } = scheme;
    if (place === 'query') pairs.push(...encodePairs([[key, value]]));
    else if (place !== 'cookie') setHeader(headers, key, value);
    else addCookies(headers, `${key}=${value.replace(notInCookie, encodeComponent)}`);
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
