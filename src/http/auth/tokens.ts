import { RouteError } from '../../errors.js';
import { kindOf } from '../../util/objects.js';
import type { Session, Token } from '../types.js';
import { type Issued, oAuthSourceOf, type TokenSource } from './oauth.js';
import type { Asker } from './provider.js';
import type { Grant } from './schemes.js';

/**
 * The kept token for a grant, or else a new one. Requests that come meanwhile share it, and a
 * failure is not kept. Undefined for a secret that is sent as it is.
 */
export function tokenFor(
  asker: Asker,
  session: Session,
  { secret, scheme }: Grant,
): Token | undefined {
  if (typeof secret === 'string') return undefined;
  const source: TokenSource | undefined =
    typeof secret === 'function'
      ? { key: secret, obtain: () => askFunction(secret) }
      : oAuthSourceOf(asker, session, secret, scheme);
  if (!source) return undefined;

  const kept = session.tokens.get(source.key);
  if (kept && Date.now() < kept.expiresAt) return kept;
  const token: Token = {
    expiresAt: Infinity,
    refreshToken: kept?.refreshToken,
    value: source.obtain(kept?.refreshToken).then(
      ({ value, seconds = Infinity, refreshToken }) => {
        // A little early, so that it does not expire on its way.
        token.expiresAt = Date.now() + Math.max(seconds * 0.9, seconds - 30) * 1000;
        token.refreshToken = refreshToken;
        return value;
      },
      (error) => {
        token.expiresAt = 0;
        // A user whose first login failed must still be able to register, with no token asked for.
        if (!kept) session.tokens.delete(source.key);
        throw error;
      },
    ),
  };
  session.tokens.set(source.key, token);
  return token;
}

/** A function for `auth` that may also know how long its token lasts, as that of a stored login does. */
export type ExpiringToken = (() => string | Promise<string>) & { secondsLeft?(): number };

async function askFunction(ask: ExpiringToken): Promise<Issued> {
  const value: unknown = await ask();
  if (typeof value === 'string' && value !== '') return { value, seconds: ask.secondsLeft?.() };
  throw new RouteError(
    `The function in auth must give the token as text, but gave ${value === '' ? 'none' : kindOf(value)}`,
  );
}
