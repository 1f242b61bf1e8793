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
import { alsoTrusting, createTrust, noSecrets } from './trust.js';
import type { Client, Defaults, Runtime, Secrets, Settings, Trust } from './types.js';
import { inBrowser, parseHttpUrl, takeCredentials, withHttpsForm } from './urls.js';

export function createClient(trust: Trust, runtime: Runtime = {}): Client {
  return {
    settings: {
      base: undefined,
      defaults: {},
      middleware: [],
      jar: inBrowser ? undefined : createJar(),
      hasFullErrors: false,
    },
    secrets: noSecrets,
    trust,
    description: { templates: new ResourceTemplates([]) },
    runtime,
  };
}

/** A client that trusts the URL's origin and its https form, and has both URLs' credentials. */
export function clientFor(url: URL, descriptionUrl?: URL): Client {
  const client = createClient(createTrust(withHttpsForm(url)));
  const secrets = withCredentialsOf(descriptionUrl, withCredentialsOf(url, noSecrets));
  return { ...client, secrets };
}

/** A client with further options. Headers, queries, middleware and origins add up. */
export function extendClient(client: Client, options: ClientOptions): Client {
  const { auth, headers, searchParams, trustedOrigins = [], base: givenBase, ...others } = options;
  const base = givenBase === undefined ? undefined : parseBase(givenBase);
  const origins = trustedOrigins.map(
    (origin) => parseHttpUrl(origin, 'Each of trustedOrigins').origin,
  );
  // This takes `user:password@` out of the base, before the settings get it.
  const inherited = withCredentialsOf(base, client.secrets);
  return {
    ...alsoTrusting(client, base ? [...origins, base.origin] : origins),
    secrets: extendSecrets(inherited, { auth, headers, searchParams }),
    settings: extendSettings(client.settings, others, base),
    description: base ? { ...client.description, notFoundAdvice: undefined } : client.description,
  };
}

/** No query, or one that ends in a path, as WordPress's `?rest_route=/` does. */
const queryOfBase = /^$|=(?:\/[^&]*)?$/;

function parseBase(given: string | URL): URL {
  const base = parseHttpUrl(given, 'base');
  if (!base.hash && queryOfBase.test(base.search)) return base;
  throw new RouteError('base takes no query or fragment. A default query goes in searchParams.');
}

function extendSettings(settings: Settings, options: ClientOptions, base?: URL): Settings {
  const {
    middleware = [],
    cookies,
    throttle,
    fetch = settings.fetch,
    parseJson = settings.parseJson,
    ...defaults
  } = options;
  return {
    ...settings,
    base: base?.href ?? settings.base,
    defaults: mergeDefaults(settings.defaults, defaults),
    middleware: [...settings.middleware, ...middleware],
    jar: jarAfter(settings.jar, cookies),
    throttle: throttle === undefined ? settings.throttle : limitsOf(throttle),
    fetch,
    parseJson,
  };
}

function limitsOf(throttle: ClientOptions['throttle']): Settings['throttle'] {
  if (!throttle) return undefined;
  return throttle === true ? {} : { ...throttle };
}

function jarAfter(jar: Settings['jar'], cookies: ClientOptions['cookies']): Settings['jar'] {
  if (cookies === undefined || inBrowser) return jar;
  return cookies === true ? createJar() : cookies || undefined;
}

function extendSecrets(secrets: Secrets, { auth, headers, searchParams }: ClientOptions): Secrets {
  // A header that was removed earlier does not hold back a new `auth`.
  const lateHeaders = [...secrets.lateHeaders].filter(([, source]) => source || !auth);
  return {
    ...secrets,
    headers: headers ? mergeHeaders(secrets.headers, headers) : secrets.headers,
    lateHeaders: mergeLateHeaders(lateHeaders, headers),
    query:
      searchParams == null ? secrets.query : mergeQueries(secrets.query, encodePairs(searchParams)),
    auth: sessionAfter(secrets.auth, auth),
  };
}

function sessionAfter(session: Secrets['auth'], auth: ClientOptions['auth']): Secrets['auth'] {
  if (auth === undefined) return session;
  return auth ? createSession(auth) : undefined;
}

/** Moves a URL's `user:password@`, if it has any, into a copy of the secrets. */
function withCredentialsOf(url: URL | undefined, secrets: Secrets): Secrets {
  const authorization = url && takeCredentials(url);
  if (!authorization) return secrets;
  const credentials = new Map(secrets.credentials);
  for (const origin of withHttpsForm(url)) credentials.set(serverOf(origin), authorization);
  return { ...secrets, credentials };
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
