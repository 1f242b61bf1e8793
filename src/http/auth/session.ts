import { encodeComponent } from '../../util/encoding.js';
import type { Auth } from '../options.js';
import { withoutPairs } from '../urls.js';

/** The option `auth`, and what has come of it. Nodes share it until `$with` gives them another. */
export interface Session {
  auth: Auth;
  /** By the function or the endpoint that gave them. */
  tokens: Map<unknown, Token>;
  /** What has lately been sent, so that no message repeats it. */
  secrets: Set<string>;
}

export interface Token {
  value: Promise<string>;
  expiresAt: number;
}

export function createSession(auth: Auth): Session {
  return { auth, tokens: new Map(), secrets: new Set() };
}

const maxSecrets = 64;

export function noteSecret({ secrets }: Session, secret: string): void {
  // A server may repeat `Token abc` without its prefix.
  for (const form of [secret, encodeComponent(secret), secret.slice(secret.indexOf(' ') + 1)]) {
    secrets.delete(form);
    secrets.add(form);
  }
  for (const oldest of secrets) if (secrets.size > maxSecrets) secrets.delete(oldest);
}

/**
 * A text without the session's secrets. A short one could be any word, so it is hidden only as a
 * value.
 */
export function withoutSecrets(text: string, session: Session | undefined): string {
  let hidden = text;
  for (const secret of session?.secrets ?? []) {
    if (secret)
      hidden =
        secret.length < 6 ? hidden.replaceAll(`=${secret}`, '=…') : hidden.replaceAll(secret, '…');
  }
  return hidden;
}

/**
 * A URL without the API key that a server has copied into it. Where the key belongs, it is added
 * anew.
 */
export function withoutEchoedKey(url: URL, session: Session | undefined): URL {
  return session
    ? withoutPairs(url, (name, value) => session.secrets.has(`${name}=${value}`))
    : url;
}
