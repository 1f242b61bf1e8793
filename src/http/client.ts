import { RouteError } from '../errors.js';
import { encodePairs } from '../model/query.js';
import { createJar } from './cookies.js';
import { mergeHeaders } from './headers.js';
import type {
  ClientOptions,
  CookieJar,
  Middleware,
  RequestDefaults,
  RetryOptions,
} from './options.js';
import { anySignal } from './signals.js';
import { inBrowser, parseHttpUrl, takeCredentials } from './urls.js';

/** Everything that an app's requests share. Never changed once made. */
export interface Client extends Pick<ClientOptions, 'fetch' | 'parseJson'> {
  defaults: Defaults;
  headers: Headers;
  /** The default query, as encoded pairs. */
  query: readonly string[];
  middleware: readonly Middleware[];
  jar: CookieJar | undefined;
  base: string | undefined;
  /** The origins that get the caller's headers and default query. */
  trusted: ReadonlySet<string>;
}

type Defaults = Omit<RequestDefaults, 'headers' | 'searchParams'>;

export function createClient(): Client {
  return {
    defaults: {},
    headers: new Headers(),
    query: [],
    middleware: [],
    jar: inBrowser ? undefined : createJar(),
    base: undefined,
    trusted: new Set(),
  };
}

/** A client with further options. Headers, queries, middleware and origins add up. */
export function extendClient(client: Client, options: ClientOptions): Client {
  const {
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
  if (!Array.isArray(middleware) || middleware.some((step) => typeof step !== 'function')) {
    throw new RouteError(
      'middleware must be a list of functions: [(request, next) => next(request)]',
    );
  }
  if (!Array.isArray(trustedOrigins))
    throw new RouteError('trustedOrigins must be a list of origins');

  const base = baseOption === undefined ? undefined : parseHttpUrl(baseOption, 'base');
  const authorization = base && takeCredentials(base);
  const origins = trustedOrigins.map(
    (origin) => parseHttpUrl(origin, 'Each of trustedOrigins').origin,
  );
  return {
    defaults: mergeDefaults(client.defaults, defaults),
    headers: mergeHeaders(
      mergeHeaders(client.headers, authorization ? { authorization } : {}),
      headers,
    ),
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
    trusted: new Set([...client.trusted, ...origins, ...(base ? [base.origin] : [])]),
    fetch,
    parseJson,
  };
}

/** Later options win, except that both signals abort and retry options add up. */
export function mergeDefaults(earlier: Defaults, later: Defaults): Defaults {
  const given = Object.entries(later).filter(([, value]) => value !== undefined);
  if (given.length === 0) return earlier;
  return {
    ...earlier,
    ...Object.fromEntries(given),
    signal: anySignal(earlier.signal, later.signal) ?? null,
    retry: { ...retryOptions(earlier.retry), ...retryOptions(later.retry) },
  };
}

export function retryOptions(retry: RequestDefaults['retry']): RetryOptions {
  return typeof retry === 'object' ? retry : retry === undefined ? {} : { limit: Number(retry) };
}

/** The pairs of both queries, but for the defaults whose names the other has. */
function mergeQueries(defaults: readonly string[], pairs: readonly string[]): string[] {
  return [...missingFrom(pairs.join('&'), defaults), ...pairs];
}

export function missingFrom(query: string, pairs: readonly string[]): string[] {
  const present = new URLSearchParams(query);
  return pairs.filter((pair) => !present.has(decodeURIComponent(pair.slice(0, pair.indexOf('=')))));
}
