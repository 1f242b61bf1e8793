import { ProtocolError, RouteError } from '../errors.js';
import { addPairs, missingFrom } from '../model/address/query.js';
import { encodeComponent } from '../util/encoding.js';
import { isSameServer, serverOf } from '../util/origins.js';
import { quote } from '../util/text.js';
import { hideSecretsIn } from './auth/session.js';
import { setDefault } from './headers.js';
import type { Call, Client, Journey, Next, Outgoing, Secrets, Sent, Trust } from './types.js';
import { isSecretName, resolveUrl, showUrl, withoutPairs } from './urls.js';
import { cutKeys, type Key, keyFinder, maskKeys } from './wrapped-keys.js';

// The promise that a secret goes only where it is trusted is kept here. Other files ask this one,
// and none compares origins itself. A secret is anything in `client.secrets`.

export const noSecrets: Secrets = {
  headers: undefined,
  lateHeaders: new Map(),
  credentials: new Map(),
  query: [],
  auth: undefined,
};

const noServers = () => new Set<string>();

/** Trust in the origins that the caller named, and in those of a description that they supplied. */
export function createTrust(
  origins: readonly string[],
  describedServers: Trust['describedServers'] = noServers,
): Trust {
  return { servers: origins.map(serverOf), describedServers, addresses: { by: 'caller' } };
}

export function trusts({ trust }: Pick<Client, 'trust'>, origin: string): boolean {
  const server = serverOf(origin);
  return trust.servers.includes(server) || trust.describedServers().has(server);
}

export function alsoTrusting(client: Client, origins: readonly string[]): Client {
  const servers = [...client.trust.servers, ...origins.map(serverOf)];
  return { ...client, trust: { ...client.trust, servers } };
}

/** A `tokenUrl` of the caller's is trusted with the login, but not with the app's other secrets. */
export function forTokenEndpoint(client: Client, origin: string): Client {
  if (trusts(client, origin)) return client;
  const jar = isOtherPortOfHome(client, origin) ? undefined : client.settings.jar;
  // `auth` is not sent there. It is kept because it knows what to hide in messages.
  const { auth, credentials } = client.secrets;
  const secrets = { ...noSecrets, auth, credentials };
  return alsoTrusting({ ...client, secrets, settings: { ...client.settings, jar } }, [origin]);
}

// Who chose the address

/** The client of a description that a server gave. `landing` is where the caller's URL led. */
export function afterDiscovery(client: Client, landing: string): Client {
  return { ...client, trust: { ...client.trust, addresses: { by: 'discovery', landing } } };
}

/**
 * The client for where a link leads, and for every step from there. If a stranger wrote the link,
 * it has no secrets and trusts nobody. Otherwise a stranger could have us delete anything at home.
 */
export function afterLink(client: Client, isForeign: boolean): Client {
  const addresses = { by: 'link' } as const;
  if (!isForeign) return { ...client, trust: { ...client.trust, addresses } };
  const former = client.trust.former ?? client.trust;
  const { headers } = client.secrets;
  return {
    ...client,
    trust: {
      servers: [],
      describedServers: noServers,
      addresses,
      former,
      hadCredentials: hasCredentials(client),
    },
    secrets: { ...noSecrets, headers: headers && publicHeaders(headers) },
  };
}

/** Whether the caller gave a way to log in, even if a stranger's link has dropped it since. */
export function hasCredentials({ secrets, trust }: Client): boolean {
  const hasHeader =
    secrets.headers?.has('authorization') || secrets.lateHeaders.get('authorization');
  return Boolean(secrets.auth || hasHeader || trust.hadCredentials);
}

/** An address that the caller built is trusted, as `{tenant}.example.com` is with their tenant. */
export function withOwnOrigin(client: Client, origin: string | undefined): Client {
  return origin && client.trust.addresses.by === 'caller' ? alsoTrusting(client, [origin]) : client;
}

/** Whether a node at an origin is a stranger's, or was reached by way of one. */
export function isForeign(client: Client, origin: string | undefined): boolean {
  return origin === undefined ? client.trust.former !== undefined : !trusts(client, origin);
}

/**
 * The client that sends a request.
 * @throws RouteError if the request may not go there at all.
 */
export function senderOf(own: Client, { method, url }: Outgoing, label: () => string): Client {
  const client = withOwnOrigin(own, url.origin);
  if (trusts(client, url.origin)) return client;
  const { addresses } = client.trust;
  const advice = `To go on, set { trustedOrigins: [${quote(url.origin)}] }.`;
  if (addresses.by !== 'discovery') {
    if (isSafe(method)) return client;
    throw new RouteError(
      `A link leads to ${url.origin}, which is not trusted or was reached through an origin that is not, so ${method} is not sent. ${advice}`,
    );
  }
  // A local server whose description names production must not send a test suite there.
  if (isSameServer(url.origin, addresses.landing)) return client;
  const base = addresses.landing + (client.description.templates.prefix ?? '');
  throw new RouteError(
    `The description sends ${label()} to ${url.origin}, but it was discovered at ${addresses.landing}. ` +
      `To stay there, set { base: ${quote(base)} }. ${advice}`,
  );
}

export function isSafe(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

// What each hop carries

/**
 * The step that gives a hop its secrets, or takes them off. Once a journey has left, the secrets stay
 * off even if it comes back, since a stranger has then chosen the address.
 */
export async function trust(call: Call, next: Next): Promise<Sent> {
  const { client, request: hop, journey } = call;
  // These are for the server of their own URL, which may be a description's and not be trusted.
  const credentials = journey.hasLeft
    ? undefined
    : client.secrets.credentials.get(serverOf(hop.url.origin));
  journey.hasLeft ||= !trusts(client, hop.url.origin);
  if (journey.hasLeft && call.isLogin && hop.body) throw loginHasLeft(journey);

  const request = journey.hasLeft ? withoutSecrets(client, hop) : withSecrets(call);
  const sent = await next({ ...call, request: withUrlCredentials(request, credentials) });
  noteAnswer(client, journey, sent.response);
  return sent;
}

function loginHasLeft({ last, redirects }: Journey): ProtocolError {
  const first = redirects[0]?.hop ?? last;
  return new ProtocolError(
    `${showUrl(first.url)} redirected a secret to ${last.url.origin}, which is not in trustedOrigins`,
  );
}

function withUrlCredentials(hop: Outgoing, credentials: string | undefined): Outgoing {
  const isHeaderRemoved = hop.lateHeaders.has('authorization');
  if (!credentials || isHeaderRemoved) return hop;
  const headers = new Headers(hop.headers);
  setDefault(headers, 'authorization', credentials);
  return { ...hop, headers };
}

/** A browser follows redirects itself, and then only the last address shows where they led. */
export function noteAnswer(client: Client, journey: Journey, response: Response): void {
  journey.wasRedirected ||= response.redirected;
  if (response.url) journey.hasLeft ||= !trusts(client, new URL(response.url).origin);
}

function withSecrets({ client, request: hop, authorize = (same) => same }: Call): Outgoing {
  const { query } = client.secrets;
  if (query.length === 0) return authorize(hop);
  const url = new URL(addPairs(hop.url.href, missingFrom(hop.url.search, query)));
  return authorize({ ...hop, url });
}

/** Servers copy the query of a request into a redirect or a next link, with any key that it has. */
function withoutSecrets(client: Client, hop: Outgoing): Outgoing {
  const holdsKey = keyFinder(privatePairsOf(client));
  const plain = withoutPairs(hop.url.href, (name, value) => isDefaultPair(client, name, value));
  const url = cutKeys(withoutKeys(client, plain), holdsKey);
  const masked = maskKeys(url, holdsKey);
  if (masked !== url) {
    throw new ProtocolError(
      `${hop.method} ${showUrl(masked)} is not sent, since the server has put your key in that address, and it is not trusted with it. If you trust its origin, add that to trustedOrigins.`,
    );
  }
  return { ...hop, url: new URL(url), headers: publicHeaders(hop.headers) };
}

/** What an untrusted origin may see: the two headers that describe the message itself. */
function publicHeaders(headers: Headers): Headers {
  return new Headers([...headers].filter(([name]) => name === 'accept' || name === 'content-type'));
}

/**
 * An address without the params that are keys, of `auth` or of the default query. If it is requested
 * at a trusted origin, they are added again. A key that is wrapped in another param stays.
 */
export function withoutKeys(client: Client, address: string): string {
  if (!client.secrets.auth && client.secrets.query.length === 0) return address;
  return withoutPairs(
    address,
    (name, value) =>
      client.secrets.auth?.secrets.has(`${name}=${value}`) ||
      (isDefaultPair(client, name, value) && looksLikeKey(name, value)),
  );
}

/** An address without the keys that its params wrap. Its path stays, since links build on it. */
export function withoutWrappedKeys(client: Client, address: string): string {
  return cutKeys(address, keyFinder(keysOf(client)));
}

/** An address for an error, with no key in any part of it. */
export function withoutAnyKey(client: Client, address: string): string {
  const holdsKey = keyFinder(keysOf(client));
  return maskKeys(cutKeys(withoutKeys(client, address), holdsKey), holdsKey);
}

/** A link as it is listed and followed. At home it keeps a cursor that wraps a key, or it would fail. */
export function linkWithoutKeys(client: Client, address: string): string {
  if (keysOf(client).length === 0) return withoutKeys(client, address);
  const origin = resolveUrl(address)?.origin;
  if (origin && !trusts(client, origin)) return withoutAnyKey(client, address);
  return cutKeys(withoutKeys(client, address), keyFinder(keysOf(client)), { keepsOpaque: true });
}

const encodedWord = /[\w%+/=-]{8,}/g;

/** A text without the secrets that a server has repeated in it. */
export function withoutSecretsIn(client: Client, text: string): string {
  const keys = keysOf(client);
  const values = keys.flatMap(({ value }) => [value, encodeComponent(value)]);
  const holdsKey = keyFinder(keys);
  const hidden = hideSecretsIn(text, [...(client.secrets.auth?.secrets ?? []), ...values]);
  return hidden.replace(encodedWord, (word) => (holdsKey(word) ? '…' : word));
}

/** The pairs that `auth` and the default query add to an address. */
function privatePairsOf({ secrets: { auth, query } }: Client): Key[] {
  const ofAuth = [...(auth?.queryKeys ?? [])].map(([value, name]) => ({
    name,
    value,
    isSecret: true,
  }));
  if (query.length === 0) return ofAuth;
  const defaults = [...new URLSearchParams(query.join('&'))].map(([name, value]) => ({
    name,
    value,
    isSecret: isSecretName(name),
  }));
  return [...ofAuth, ...defaults];
}

function keysOf(client: Client): Key[] {
  return privatePairsOf(client).filter(
    ({ name, value, isSecret }) => isSecret || looksLikeKey(name, value),
  );
}

function looksLikeKey(name: string, value: string): boolean {
  return isSecretName(name) || /^[\w-]{20,}$/.test(value);
}

function isDefaultPair({ secrets: { query } }: Client, name: string, value: string): boolean {
  return new URLSearchParams(query.join('&')).getAll(name).includes(value);
}

/**
 * Whether an origin is an untrusted port of a trusted host. Cookies know no ports, so a jar would
 * give it the session of the trusted one.
 */
export function isOtherPortOfHome({ trust }: Client, origin: string): boolean {
  const all = trust.former ? [trust, trust.former] : [trust];
  if (all.some((each) => trusts({ trust: each }, origin))) return false;
  const hostOf = (server: string) => resolveUrl(server)?.hostname;
  const servers = all.flatMap((each) => [...each.servers, ...each.describedServers()]);
  return servers.some((server) => hostOf(server) === hostOf(serverOf(origin)));
}
