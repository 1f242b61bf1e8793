import { RouteError } from '../errors.js';
import { attempt } from '../util/functions.js';
import { quote } from '../util/text.js';
import type { HeadersOption } from './options.js';

/** A copy of the headers with others laid over them. */
export function mergeHeaders(
  headers: Headers | undefined,
  added: HeadersOption | undefined,
): Headers {
  const merged = new Headers(headers);
  if (added == null) return merged;
  if (typeof added !== 'object')
    throw new RouteError('headers must be an object, Headers or a list of pairs');

  const entries = Symbol.iterator in added ? [...added] : Object.entries(added);
  for (const [name] of entries) change(name, () => merged.delete(name));
  for (const [name, value] of entries)
    if (value != null) change(name, () => merged.append(name, value));
  return merged;
}

function change(name: string, act: () => void): void {
  try {
    act();
  } catch {
    // The platform's message would quote the value, which is often a secret.
    throw new RouteError(
      `The header ${quote(String(name))} cannot be sent: a name is a token, and a value is one line of Latin-1`,
    );
  }
}

/** What an untrusted origin may see: the two headers that describe the message itself. */
export function publicHeaders(headers: Headers): Headers {
  return new Headers([...headers].filter(([name]) => name === 'accept' || name === 'content-type'));
}

export function setHeader(headers: Headers, name: string, value: string): void {
  change(name, () => headers.set(name, value));
}

/** Descriptions have names that no header can have, and asking for one throws. */
export function hasHeader(headers: Headers, name: string): boolean {
  return attempt(() => headers.has(name)) ?? false;
}

export function setDefault(headers: Headers, name: string, value: string): void {
  if (!headers.has(name)) headers.set(name, value);
}
