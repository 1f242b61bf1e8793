import { RouteError } from '../errors.js';
import { encodePairs, missingFrom } from '../model/address/query.js';
import { ResourceTemplates } from '../model/resource-templates.js';
import { withoutUndefined } from '../util/objects.js';
import { serverOf } from '../util/origins.js';
import { createSession } from './auth/session.js';
import { createJar } from './cookie-jar.js';
import { mergeHeaders, mergeLateHeaders } from './headers.js';
import type { ClientOptions, RequestDefaults, RetryOptions } from './options.js';
import { anySignal } from './signals.js';
import { alsoTrusting, createTrust } from './trust.js';
import type { Client, Defaults, Trust } from './types.js';
import { inBrowser, parseHttpUrl, takeCredentials, withHttpsForm } from './urls.js';

export function createClient(trust: Trust): Client {
  return {
    defaults: {},
    headers: undefined,
    lateHeaders: new Map(),
    credentials: new Map(),
    query: [],
    middleware: [],
    jar: inBrowser ? undefined : createJar(),
    base: undefined,
    auth: undefined,
    trust,
    templates: new ResourceTemplates([]),
  };
}

/** A client that trusts the URL's origin and its https form, and has both URLs' credentials. */
export function clientFor(url: URL, descriptionUrl?: URL): Client {
  const client = createClient(createTrust(withHttpsForm(url)));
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
  // A header that was removed earlier does not hold back a new `auth`.
  const inherited = auth
    ? [...client.lateHeaders].filter(([, source]) => source)
    : client.lateHeaders;
  return {
    ...alsoTrusting(client, origins),
    defaults: mergeDefaults(client.defaults, defaults),
    headers: headers ? mergeHeaders(client.headers, headers) : client.headers,
    lateHeaders: mergeLateHeaders(inherited, headers),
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
    auth: auth === undefined ? client.auth : auth ? createSession(auth) : undefined,
    notFoundAdvice: base ? undefined : client.notFoundAdvice,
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
