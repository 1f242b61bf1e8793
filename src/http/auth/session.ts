import { encodeComponent } from '../../util/encoding.js';
import type { Auth } from '../options.js';
import type { Session } from '../types.js';

export function createSession(auth: Auth): Session {
  return {
    auth,
    tokens: new Map(),
    formEndpoints: new Set(),
    basicLogins: new Set(),
    secrets: new Set(),
    queryKeys: new Map(),
  };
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

export function noteQueryKey(session: Session, name: string, key: string): void {
  noteSecret(session, `${name}=${key}`);
  const { queryKeys } = session;
  queryKeys.delete(key);
  queryKeys.set(key, name);
  for (const oldest of queryKeys.keys()) if (queryKeys.size > maxSecrets) queryKeys.delete(oldest);
}

/**
 * A text without some secrets. A short one could be any word, so it is hidden only as a
 * value.
 */
export function hideSecretsIn(text: string, secrets: Iterable<string>): string {
  let hidden = text;
  for (const secret of secrets) {
    if (secret)
      hidden =
        secret.length < 6 ? hidden.replaceAll(`=${secret}`, '=…') : hidden.replaceAll(secret, '…');
  }
  return hidden;
}
