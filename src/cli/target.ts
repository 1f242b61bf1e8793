import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { resolveHttpUrl } from '../http/urls.js';
import { isLoopback } from '../util/origins.js';

/** The command line is wrong, as opposed to what it names. */
export class UsageError extends Error {}

/** Which application a command is about, as SOURCE and its flags say. */
export interface Target {
  source: string;
  headers: [string, string][];
  base: string | undefined;
  description: string | undefined;
  isOpen: boolean;
}

export const noFlags: Omit<Target, 'source'> = {
  headers: [],
  base: undefined,
  description: undefined,
  isOpen: false,
};

export function isUrl(address: string): boolean {
  return /^(?:https?|file):/i.test(address);
}

/** The name in a SOURCE such as `@staging`, unless there is such a file. */
export function profileNameIn(source: string): string | undefined {
  return source.startsWith('@') && !existsSync(source) ? source.slice(1) : undefined;
}

const hostWithPort = /^(?:localhost|[\w.-]+:\d+)$/i;
const domainName = /^(?:[\p{L}\p{N}-]+\.)+\p{L}{2,}$/u;
const ipAddress = /^(?:\d+(?:\.\d+){3}|\[[\d:a-f]+\](?::\d+)?)$/i;
/** A mistyped `openapi.json` is a missing file, and must not be looked up as a host. */
const fileName = /\.(?:json[5c]?|ya?ml|xml|txt|text|raml|html?|gz|[cm]?[jt]s|rb|md|routes)$/i;

/** `localhost:3000` as a URL: http for a loopback host, and https for others. A file stays one. */
export function withScheme(source: string, folder = '.'): string {
  const [first = ''] = source.split(/[/\\?#]/);
  const host = first.slice(first.lastIndexOf('@') + 1);
  const isHost = [hostWithPort, domainName, ipAddress].some((form) => form.test(host));
  if (!isHost || fileName.test(host) || first.startsWith('@')) return source;
  const url = resolveHttpUrl(`https://${source}`);
  if (!url || existsSync(resolve(folder, first))) return source;
  return `${isLoopback(url) ? 'http' : 'https'}://${source}`;
}

export function checkTarget({ source, base, description, isOpen }: Target): void {
  if (base !== undefined && !resolveHttpUrl(base))
    throw new UsageError('--base must begin with http:// or https://.');
  if (isOpen && description !== undefined)
    throw new UsageError('--open uses no description, so it takes no --description.');
  if (resolveHttpUrl(source) || profileNameIn(source) !== undefined) return;
  if (isOpen) throw new UsageError('With --open, SOURCE is the URL of the API.');
  if (description !== undefined)
    throw new UsageError('With --description, SOURCE is the URL of the API.');
}
