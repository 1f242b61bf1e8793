import type { Operation } from '../model/operation.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import type {
  Auth,
  ClientOptions,
  CookieJar,
  FetchBody,
  HeaderSource,
  Middleware,
  RequestDefaults,
} from './options.js';

/** Everything that an app's requests share. Never changed once made. */
export interface Client extends Pick<ClientOptions, 'fetch' | 'parseJson'> {
  defaults: Defaults;
  /** Undefined while there are none. */
  headers: Headers | undefined;
  lateHeaders: LateHeaders;
  /** Authorization headers from `user:password@`, each for the server of its URL alone. */
  credentials: ReadonlyMap<string, string>;
  /** The default query, as encoded pairs. */
  query: readonly string[];
  middleware: readonly Middleware[];
  jar: CookieJar | undefined;
  base: string | undefined;
  auth: Session | undefined;
  trust: Trust;
  /** Empty during discovery, and for `pathTo`. */
  templates: ResourceTemplates;
  /** Set while the description, and so its security schemes, are still to be found. */
  isDiscovering?: boolean;
  /** What discovery suspects, should a request get a 404. */
  notFoundAdvice?: string | undefined;
  /** Set by `testClient`. */
  harness?: Harness | undefined;
}

/** What is different for an application under test. */
export interface Harness {
  /** In place of the global fetch. */
  transport: Transport;
  /** In place of the global timers, which the test may have faked. */
  timers: Timers;
  /** Sees every answer. It may throw, unless the answer is an `HTTPError` already. */
  inspect?:
    | ((client: Client, request: Outgoing, sent: Sent, isFailure: boolean) => Promise<void>)
    | undefined;
}

export type Timers = Pick<typeof globalThis, 'setTimeout' | 'clearTimeout'>;

export type Defaults = Omit<RequestDefaults, 'headers' | 'searchParams'>;

export type Transport = (url: string, init: RequestInit) => Promise<Response>;

/**
 * The headers that have no value yet, by their names in lower case: the function that gives each, or
 * undefined for one that the caller has removed, and that `auth` must therefore not set.
 */
export type LateHeaders = ReadonlyMap<string, HeaderSource | undefined>;

/** Who gets secrets. Only `trust.ts` looks inside. */
export interface Trust {
  /** The origins that the caller named, with the loopback names spelled alike. */
  servers: readonly string[];
  /** Those of a description that the caller supplied. Listing them builds every template. */
  describedServers(): ReadonlySet<string>;
  /** Who chooses the addresses of requests. `landing` is where the discovered URL led. */
  addresses: { by: 'caller' | 'link' } | { by: 'discovery'; landing: string };
  /** Set once a stranger has led here: who was trusted before. */
  former?: Trust;
}

/** The option `auth`, and what has come of it. Nodes share it until `$with` gives them another. */
export interface Session {
  auth: Auth;
  /** By the function or the endpoint that gave them. */
  tokens: Map<unknown, Token>;
  /** The token endpoints that take a client's secret only in the form. */
  formEndpoints: Set<string>;
  /** What has lately been sent, so that no message repeats it. */
  secrets: Set<string>;
}

export interface Token {
  value: Promise<string>;
  expiresAt: number;
  refreshToken?: string | undefined;
}

/** A request as plain data. Unlike a Request, it can be sent again and costs little to make. */
export interface Outgoing {
  method: string;
  url: URL;
  headers: Headers;
  lateHeaders: LateHeaders;
  body: FetchBody | undefined;
  options: RequestDefaults;
  /** What the description says of it, if anything. */
  operation?: Operation | undefined;
  /** Set if the Accept header is a guess that the server has JSON, or the type that a link names. */
  acceptFrom?: 'guess' | 'link' | undefined;
}

/** A request, and the client that is to send it. */
export type Prepared = [client: Client, request: Outgoing];

/** What has happened to a request on its way. */
export interface Journey {
  /** Its latest hop, without the secrets. */
  last: Outgoing;
  /** Whether any hop went to an origin that is not trusted. */
  hasLeft: boolean;
  /** Whether the first request has been answered by a redirect, and so must not be sent again. */
  wasRedirected: boolean;
  /** The hops that were answered by a redirect. A browser does not tell. */
  redirects: readonly { hop: Outgoing; response: Response }[];
}

/** A response, and what happened on the way to it. */
export interface Sent extends Journey {
  response: Response;
}

/** One hop as it is about to be sent. */
export interface Departure {
  client: Client;
  /** The hop before the app's secrets were added. */
  hop: Outgoing;
  /** The hop with its secrets and cookies. */
  sent: Outgoing;
  /** Whether the option `auth` sends it, to get a token. */
  isLogin: boolean;
}

/** Gives the response to a hop, usually by calling `send`, which also heeds the given signal. */
export type Interceptor = (
  departure: Departure,
  send: (signal?: AbortSignal) => Promise<Response>,
) => Promise<Response>;

/** What the layers above have to say about each hop of one request. */
export interface Hooks {
  /** Adds the option `auth` to a hop that gets secrets. */
  authorize?(hop: Outgoing): Outgoing;
  /** Is told of each hop before it is sent. If it gives false for a redirect, that is not followed. */
  onHop?(url: URL, isRedirect: boolean): boolean;
  /** Set for a request for a token. No redirect may take its body to an untrusted origin. */
  isLogin?: boolean;
}
