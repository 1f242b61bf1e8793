import { RouteError } from '../errors.js';
import { addPairs, missingFrom } from '../model/address/query.js';
import { encodeComponent } from '../util/encoding.js';
import { isSameServer, serverOf } from '../util/origins.js';
import { quote } from '../util/text.js';
import { hideSecretsIn } from './auth/session.js';
import { setDefault } from './headers.js';
import type { Client, Journey, Outgoing, Trust } from './types.js';
import { isSecretName, resolveUrl, withoutPairs } from './urls.js';

// The promise that a secret goes only where it is trusted is kept here. Other files ask this one,
// and none compares origins itself. A secret is anything private that the caller gave: headers, a
// default query, `auth`, and the `user:password@` of a URL.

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
  const jar = isOtherPortOfHome(client, origin) ? undefined : client.jar;
  return alsoTrusting({ ...client, headers: undefined, query: [], jar }, [origin]);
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
  return {
    ...client,
    trust: { servers: [], describedServers: noServers, addresses, former },
    headers: client.headers && publicHeaders(client.headers),
    lateHeaders: new Map(),
    query: [],
    credentials: new Map(),
    auth: undefined,
  };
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
  const base = addresses.landing + (client.templates.prefix ?? '');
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
 * The journey's next hop as it is sent, which also notes whether it leaves. Once a journey has left,
 * the secrets stay off even if it comes back, since a stranger has then chosen the address.
 */
export function nextHop(
  client: Client,
  journey: Journey,
  authorize?: (hop: Outgoing) => Outgoing,
): Outgoing {
  const hop = journey.last;
  // These are for the server of their own URL, which may be a description's and not be trusted.
  const credentials = !journey.hasLeft && client.credentials.get(serverOf(hop.url.origin));
  journey.hasLeft ||= !trusts(client, hop.url.origin);
  const sent = journey.hasLeft ? withoutSecrets(client, hop) : withSecrets(client, hop, authorize);
  if (!credentials || hop.lateHeaders.has('authorization')) return sent;
  const headers = new Headers(sent.headers);
  setDefault(headers, 'authorization', credentials);
  return { ...sent, headers };
}

/** A browser follows redirects itself, and then only the last address shows where they led. */
export function noteAnswer(client: Client, journey: Journey, response: Response): void {
  journey.wasRedirected ||= response.redirected;
  if (response.url) journey.hasLeft ||= !trusts(client, new URL(response.url).origin);
}

function withSecrets({ query }: Client, hop: Outgoing, authorize = (it: Outgoing) => it): Outgoing {
  if (query.length === 0) return authorize(hop);
  const url = new URL(addPairs(hop.url.href, missingFrom(hop.url.search, query)));
  return authorize({ ...hop, url });
}

/** Servers copy the query of a request into a redirect or a next link, with any key that it has. */
function withoutSecrets(client: Client, hop: Outgoing): Outgoing {
  const url = withoutPairs(hop.url.href, (name, value) => isDefaultPair(client, name, value));
  return { ...hop, url: new URL(withoutKeys(client, url)), headers: publicHeaders(hop.headers) };
}

/** What an untrusted origin may see: the two headers that describe the message itself. */
function publicHeaders(headers: Headers): Headers {
  return new Headers([...headers].filter(([name]) => name === 'accept' || name === 'content-type'));
}

/**
 * An address without the keys of `auth` and of the default query, as it may be shown or kept. If it
 * is requested at a trusted origin, they are added again.
 */
export function withoutKeys(client: Client, address: string): string {
  if (!client.auth && client.query.length === 0) return address;
  return withoutPairs(
    address,
    (name, value) =>
      client.auth?.secrets.has(`${name}=${value}`) ||
      (isDefaultPair(client, name, value) && looksLikeKey(name, value)),
  );
}

/** A text without the secrets that a server has repeated in it. */
export function withoutSecretsIn(client: Client, text: string): string {
  const keys = [...new URLSearchParams(client.query.join('&'))].filter(([name, value]) =>
    looksLikeKey(name, value),
  );
  const values = keys.flatMap(([, value]) => [value, encodeComponent(value)]);
  return hideSecretsIn(text, [...(client.auth?.secrets ?? []), ...values]);
}

function looksLikeKey(name: string, value: string): boolean {
  return isSecretName(name) || /^[\w-]{20,}$/.test(value);
}

function isDefaultPair({ query }: Client, name: string, value: string): boolean {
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
