import { RouteError } from '../errors.js';
import { encodePairs } from '../model/address/query.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { withoutUndefined } from '../util/objects.js';
import { isSameServer, serverOf } from '../util/origins.js';
import { createSession, type Session } from './auth/session.js';
import { mergeHeaders, publicHeaders } from './headers.js';
import type {
  ClientOptions,
  CookieJar,
  Middleware,
  RequestDefaults,
  RetryOptions,
} from './options.js';
import type { Outgoing } from './outgoing.js';
import { createJar } from './send/cookies.js';
import { anySignal } from './signals.js';
import { inBrowser, parseHttpUrl, takeCredentials, withHttpsForm } from './urls.js';

/** Everything that an app's requests share. Never changed once made. */
export interface Client extends Pick<ClientOptions, 'fetch' | 'parseJson'> {
  defaults: Defaults;
  /** Undefined while there are none. */
  headers: Headers | undefined;
  /** Authorization headers from `user:password@`, each for the server of its URL alone. */
  credentials: ReadonlyMap<string, string>;
  /** The default query, as encoded pairs. */
  query: readonly string[];
  middleware: readonly Middleware[];
  jar: CookieJar | undefined;
  base: string | undefined;
  auth: Session | undefined;
  /** Undefined during discovery. */
  templates?: ResourceTemplates;
  /** What discovery suspects, should a request get a 404. */
  notFoundAdvice?: string | undefined;
  /** In place of the global fetch, for `testClient`. */
  transport?: Transport | undefined;
  /** Throws if a response breaks its description. */
  validate?: ((request: Outgoing, response: Response) => Promise<void>) | undefined;
  /** Whether an origin gets the caller's headers and default query. */
  trusts(origin: string): boolean;
}

export type Transport = (url: string, init: RequestInit) => Promise<Response>;

type Defaults = Omit<RequestDefaults, 'headers' | 'searchParams'>;

export function createClient(trusts: Client['trusts']): Client {
  return {
    defaults: {},
    headers: undefined,
    credentials: new Map(),
    query: [],
    middleware: [],
    jar: inBrowser ? undefined : createJar(),
    base: undefined,
    auth: undefined,
    trusts,
  };
}

/** A client that trusts the URL's origin and its https form, and has both URLs' credentials. */
export function clientFor(url: URL, descriptionUrl?: URL): Client {
  const origins = withHttpsForm(url).map(serverOf);
  const client = createClient((origin) => origins.includes(serverOf(origin)));
  const credentials = withCredentialsOf(url, client.credentials);
  return {
    ...client,
    credentials: descriptionUrl ? withCredentialsOf(descriptionUrl, credentials) : credentials,
  };
}

/** A client with further options. Headers, queries, middleware and origins add up. */
export function extendClient(client: Client, options: ClientOptions): Client {
  const {
    auth,
    headers,
    searchParams,
    middleware = [],
    cookies,
    trustedOrigins = [],
    ...others
  } = options;
  const {
    base: baseOption,
    fetch = client.fetch,
    parseJson = client.parseJson,
    ...defaults
  } = others;

  const base = baseOption === undefined ? undefined : parseHttpUrl(baseOption, 'base');
  if (base && (base.hash || !/^$|=(?:\/[^&]*)?$/.test(base.search))) {
    throw new RouteError('base takes no query or fragment. A default query goes in searchParams.');
  }
  const credentials = base ? withCredentialsOf(base, client.credentials) : client.credentials;
  const origins = trustedOrigins.map(
    (origin) => parseHttpUrl(origin, 'Each of trustedOrigins').origin,
  );
  if (base) origins.push(base.origin);
  return {
    ...client,
    defaults: mergeDefaults(client.defaults, defaults),
    headers: headers ? mergeHeaders(client.headers, headers) : client.headers,
    credentials,
    query:
      searchParams == null ? client.query : mergeQueries(client.query, encodePairs(searchParams)),
    middleware: [...client.middleware, ...middleware],
    jar:
      cookies === undefined || inBrowser
        ? client.jar
        : cookies === true
          ? createJar()
          : cookies || undefined,
    base: base?.href ?? client.base,
    auth: auth == null ? client.auth : createSession(auth),
    notFoundAdvice: base ? undefined : client.notFoundAdvice,
    trusts: origins.length > 0 ? alsoTrusting(client, origins) : client.trusts,
    fetch,
    parseJson,
  };
}

/** Moves a URL's `user:password@`, if it has any, into a copy of the credentials. */
function withCredentialsOf(url: URL, credentials: Client['credentials']): Client['credentials'] {
  const authorization = takeCredentials(url);
  if (!authorization) return credentials;
  return new Map([
    ...credentials,
    ...withHttpsForm(url).map((origin) => [serverOf(origin), authorization] as const),
  ]);
}

export function alsoTrusting({ trusts }: Client, origins: readonly string[]): Client['trusts'] {
  return (origin) => origins.some((trusted) => isSameServer(trusted, origin)) || trusts(origin);
}

/** Later options win, except that both signals abort and retry options add up. */
export function mergeDefaults(earlier: Defaults, later: Defaults): Defaults {
  const given = withoutUndefined(later);
  if (Object.keys(given).length === 0) return earlier;
  return {
    ...earlier,
    ...given,
    signal: anySignal(earlier.signal, later.signal) ?? null,
    retry: { ...retryOptions(earlier.retry), ...retryOptions(later.retry) },
  };
}

export function retryOptions(retry: RequestDefaults['retry']): RetryOptions {
  if (retry == null) return {};
  return typeof retry === 'object' ? withoutUndefined(retry) : { limit: Number(retry) };
}

/** The pairs of both queries, but for the defaults whose names the other has. */
function mergeQueries(defaults: readonly string[], pairs: readonly string[]): string[] {
  return [...missingFrom(pairs.join('&'), defaults), ...pairs];
}

export function missingFrom(query: string, pairs: readonly string[]): string[] {
  const present = new URLSearchParams(query);
  return pairs.filter((pair) => !present.has(decodeURIComponent(pair.slice(0, pair.indexOf('=')))));
}

/**
 * The client for what a stranger's response leads to. As with redirects, a link back gets no
 * credentials either.
 */
export function withoutTrust(client: Client): Client {
  return {
    ...client,
    trusts: () => false,
    credentials: new Map(),
    auth: undefined,
    headers: client.headers && publicHeaders(client.headers),
    query: [],
  };
}
