import { PathToError } from '../../errors.js';
import { codeOf, isRefusal, type Refusal } from '../../http/auth/oauth.js';
import type { ExpiringToken } from '../../http/auth/tokens.js';
import type { Auth, Secret } from '../../http/options.js';
import {
  type Credential,
  type StoredLogin,
  type StoredToken,
  secretsFile,
} from '../store/secrets.js';
import { type Home, requestToken } from './provider.js';

// A stored login in use: as the option `auth`, and with its tokens renewed.

/** One credential of one profile's login. */
export interface Slot {
  name: string;
  scheme: string | undefined;
  home: Home;
}

/** A token is renewed this many seconds early, so that it does not expire on its way. */
const marginForCalls = 30;

export function authOf(
  name: string,
  { origin, credentials }: StoredLogin,
  headers: Home['headers'],
): Auth {
  const secretOf = (credential: Credential): Secret => {
    if ('secret' in credential) return credential.secret;
    const slot = { name, scheme: credential.scheme, home: { origin, headers } };
    return { header: 'authorization', token: tokenFunction(slot, credential.token) };
  };
  const [only] = credentials;
  if (only && only.scheme === undefined) return secretOf(only);
  return { schemes: Object.fromEntries(credentials.map((each) => [each.scheme, secretOf(each)])) };
}

/** An app asks again when the token is about to expire, or has got a 401. */
function tokenFunction(slot: Slot, stored: StoredToken): ExpiringToken {
  let token = stored;
  let wasAsked = false;
  async function authorization(): Promise<string> {
    const isSpent = wasAsked;
    wasAsked = true;
    token = isSpent ? await renew(slot, token) : await fresh(slot, token, marginForCalls);
    return `${token.prefix ?? 'Bearer'} ${token.accessToken}`;
  }
  return Object.assign(authorization, { secondsLeft: () => secondsLeft(token) });
}

function secondsLeft({ expiresAt }: StoredToken): number {
  return expiresAt ? (Date.parse(expiresAt) - Date.now()) / 1000 : Infinity;
}

function canBeRenewed({ refreshToken, grant }: StoredToken): boolean {
  return refreshToken !== undefined || grant === 'client_credentials';
}

export function stateOf({ credentials }: StoredLogin): string {
  const isDead = (credential: Credential) =>
    'token' in credential && secondsLeft(credential.token) <= 0 && !canBeRenewed(credential.token);
  return credentials.some(isDead) ? 'login expired' : 'logged in';
}

/** A token that lasts for `margin` more seconds, or for half its life if that is shorter. */
export async function fresh(slot: Slot, token: StoredToken, margin: number): Promise<StoredToken> {
  const age = (Date.now() - Date.parse(token.issuedAt)) / 1000;
  const left = secondsLeft(token);
  if (left > 0 && left > Math.min(margin, age)) return token;
  return renew(slot, token).catch((error) => {
    if (secondsLeft(token) > 0) return token;
    throw error;
  });
}

/**
 * A token in the place of one that is spent. Some providers take a refresh token only once, and end the
 * login if they see it again. So the file stays locked from reading it until the new token is saved.
 */
function renew(slot: Slot, spent: StoredToken): Promise<StoredToken> {
  const { name, scheme, home } = slot;
  return secretsFile.change(name, async (secrets = {}, save) => {
    const { login } = secrets;
    const credential = login?.credentials.find((each) => each.scheme === scheme);
    if (login?.origin !== home.origin || !credential || !('token' in credential))
      throw new LoginNeeded(name, 'has been removed or replaced');
    const { token } = credential;
    const isUsable = secondsLeft(token) > 0;
    const wasRenewedByAnother = token.issuedAt !== spent.issuedAt;
    if (isUsable && (wasRenewedByAnother || !canBeRenewed(token))) return token;
    if (!canBeRenewed(token)) throw new LoginNeeded(name, 'has expired');

    try {
      return await uninterrupted(async () => {
        credential.token = await successorOf(token, home);
        await save(secrets);
        return credential.token;
      });
    } catch (error) {
      // A provider that is down says nothing about the login, which is kept for the next run.
      if (!isFinalRefusal(error)) throw error;
      if (codeOf(error) === 'invalid_grant') {
        credential.token = { ...token, refreshToken: undefined };
        await save(secrets);
      }
      throw new LoginNeeded(name, `could not be renewed (${error.message})`);
    }
  });
}

/** Puts off Ctrl+C until work is done. The provider may have spent the refresh token already. */
async function uninterrupted<Result>(work: () => Promise<Result>): Promise<Result> {
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals) => {
    received = signal;
  };
  for (const signal of signals) process.on(signal, note);
  try {
    return await work();
  } finally {
    for (const signal of signals) process.off(signal, note);
    if (received && process.listenerCount(received) === 0) process.kill(process.pid, received);
  }
}

function isFinalRefusal(error: unknown): error is Refusal {
  return isRefusal(error) && !(Object(error).status >= 500);
}

async function successorOf(token: StoredToken, home: Home): Promise<StoredToken> {
  const { grant, refreshToken, scope } = token;
  if (grant === 'client_credentials')
    return requestToken(token, { grant_type: grant, scope }, home);
  const form = { grant_type: 'refresh_token', refresh_token: refreshToken };
  const next = await requestToken(token, form, home);
  return { ...next, refreshToken: next.refreshToken ?? refreshToken };
}

/** The stored login is of no more use. */
export class LoginNeeded extends PathToError {
  constructor(name: string, problem: string) {
    super(`The login of @${name} ${problem}. Run: pathto login @${name}`);
  }
}
