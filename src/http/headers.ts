import { RouteError } from '../errors.js';
import { attempt } from '../util/functions.js';
import { kindOf } from '../util/objects.js';
import { quote } from '../util/text.js';
import type { HeaderSource, HeadersOption } from './options.js';
import type { Outgoing } from './types.js';

/** A copy of the headers with others laid over them. Those that are functions are left out. */
export function mergeHeaders(
  headers: Headers | undefined,
  added: HeadersOption | undefined,
): Headers {
  const merged = new Headers(headers);
  if (added == null) return merged;
  if (typeof added !== 'object')
    throw new RouteError('headers must be an object, Headers or a list of pairs');

  const entries = entriesOf(added);
  for (const [name] of entries) change(name, () => merged.delete(name));
  for (const [name, value] of entries) {
    if (kindOf(value) === 'Promise')
      throw new RouteError(`The header ${quote(name)} is a promise. Await it, or pass a function.`);
    if (value != null && typeof value !== 'function')
      change(name, () => merged.append(name, value));
  }
  return merged;
}

/** The other half of {@link mergeHeaders}: the headers that are functions, or have been removed. */
export function mergeLateHeaders(
  late: Iterable<readonly [string, HeaderSource | undefined]>,
  added: HeadersOption | undefined,
): Map<string, HeaderSource | undefined> {
  const merged = new Map(late);
  for (const [name, value] of entriesOf(added ?? [])) {
    if (value == null || typeof value === 'function')
      merged.set(name.toLowerCase(), value ?? undefined);
    else merged.delete(name.toLowerCase());
  }
  return merged;
}

function entriesOf(
  headers: HeadersOption,
): (readonly [string, string | HeaderSource | undefined])[] {
  return Symbol.iterator in headers ? [...headers] : Object.entries(headers);
}

/** Whether the caller has set a header, removed it, or left it to a function. */
export function isCallersHeader({ headers, lateHeaders }: Outgoing, name: string): boolean {
  return hasHeader(headers, name) || lateHeaders.has(name.toLowerCase());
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
