import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { App, AppOptions } from '../chain/types.js';
import { discoverFor } from '../discover.js';
import type { Needs } from '../discovery/find.js';
import type { Place } from '../discovery/place.js';
import { ProtocolError } from '../errors.js';
import { isNetworkError, reasonOf } from '../http/failure/network-errors.js';
import { proxyAdviceIn } from '../http/failure/proxy-advice.js';
import type { Auth } from '../http/options.js';
import { parseHttpUrl, showUrl } from '../http/urls.js';
import { pathTo } from '../path-to.js';
import { attempt } from '../util/functions.js';
import { parseExactly } from '../util/json.js';
import { isSameServer } from '../util/origins.js';
import { loadFile, noFile } from './source-file.js';
import { isUrl, type Target, UsageError } from './target.js';
import { warn, withProgress } from './terminal.js';
import { withBriefLog } from './wire/verbose.js';

/** The application that a command works on. */
export interface Subject {
  app: App;
  /** Why each `$ref` that has been followed in its description led to nothing. */
  unresolved: ReadonlySet<string>;
  /** Where discovery found the description. */
  place?: Place;
  /** The name of its profile. */
  profile?: string;
}

/** How a command wants its application loaded. */
export interface Loading {
  auth: Auth | undefined;
  withSchemas: boolean;
  /** Whether to go on without a description if none is found. */
  mayBeOpen?: boolean;
  discover?: Discoverer | undefined;
}

export type Discoverer = typeof discoverTarget;

export class Unreachable extends Error {}

/** Discovers a URL, or reads a file or standard input. */
export async function load(target: Target, loading: Loading): Promise<Subject> {
  const { source, headers, base, isOpen } = target;
  const { auth, withSchemas, mayBeOpen, discover = discoverTarget } = loading;
  const options = { headers, base, auth, parseJson: parseExactly };
  const open = () => ({ app: pathTo(source, options), unresolved: new Set<string>() });
  if (isOpen) return open();
  if (!/^https?:\/\//i.test(source)) return loadFile(source, options, withSchemas);

  const shown = showUrl(source);
  try {
    const discovery = withBriefLog(() => discover(target, options, { withSchemas }));
    return await withProgress(() => `Discovering ${shown}`, discovery);
  } catch (error) {
    if (isNetworkError(error) && Object(error).cause)
      throw new Unreachable(`Cannot reach ${shown}: ${reasonOf(error)}${proxyAdviceIn(error)}`);
    if (!mayBeOpen || !isNotFound(error)) throw error;
    warn(
      `Found no description of ${shown}, so this goes on as with --open. If it has one, pass --description, or credentials in PATHTO_AUTH.`,
    );
    return open();
  }
}

export function isNotFound(error: unknown): boolean {
  return error instanceof ProtocolError && error.message.startsWith('Found no');
}

export function authFromEnvironment(): Auth | undefined {
  return parseAuth(process.env.PATHTO_AUTH ?? '', 'PATHTO_AUTH');
}

/** The option `auth` as text: a key or a token, or JSON for an object. */
export function parseAuth(given: string, role: string): Auth | undefined {
  const text = given.trim();
  if (!text.startsWith('{')) return text || undefined;
  // The parser's own message would quote the secret.
  const auth = attempt(() => JSON.parse(text));
  if (auth) return auth;
  throw new UsageError(`${role} begins with {, but is not JSON. Its names need double quotes.`);
}

/** `wantsHeaders` is set if the description's host is not the API's, and yet wants the API's headers. */
export async function discoverTarget(
  { source, base, description }: Target,
  options: AppOptions,
  { wantsHeaders = false, ...needs }: Needs & { wantsHeaders?: boolean },
) {
  const descriptionUrl = description === undefined ? undefined : locate(description);
  const find = (own: AppOptions) => discoverFor(needs, source, { ...own, descriptionUrl });
  const { headers, ...others } = options;
  const isApart =
    base && !isSameServer(new URL(base).origin, parseHttpUrl(source, 'SOURCE').origin);
  const hasHeadersForApi = isApart && String(headers) !== '';
  if (!hasHeadersForApi || wantsHeaders) return { ...(await find(options)), wantsHeaders };

  // With --base on another server, the headers of -H are meant for that one. So the description is
  // first asked for without them. A host that wants them may answer 401, 404 or a login page, so any
  // answer that is no description leads to a second try, with the headers.
  try {
    const found = await find(others);
    return { ...found, app: found.app.$with({ headers }), wantsHeaders };
  } catch (error) {
    if (error instanceof ProtocolError) return { ...(await find(options)), wantsHeaders: true };
    throw error;
  }
}

function locate(description: string): string | URL {
  if (isUrl(description)) return description;
  if (existsSync(description)) return pathToFileURL(description);
  throw noFile(description);
}
