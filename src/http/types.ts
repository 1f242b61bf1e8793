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
  ThrottleLimits,
} from './options.js';

/** Everything that an app's requests share. Never changed once made. */
export interface Client {
  settings: Settings;
  secrets: Secrets;
  trust: Trust;
  description: KnownDescription;
  runtime: Runtime;
}

/** The options of an app that are not private. They apply wherever a request goes. */
export interface Settings extends Pick<ClientOptions, 'fetch' | 'parseJson'> {
  base: string | undefined;
  defaults: Defaults;
  middleware: readonly Middleware[];
  /** A jar decides for itself which host gets which cookie. */
  jar: CookieJar | undefined;
  /** Its identity stands for the queue, which nodes share until `$with` gives them another. */
  throttle?: ThrottleLimits | undefined;
  /** Whether an `HTTPError` shows the whole body, and has the stack of the line that sent it. */
  hasFullErrors: boolean;
}

/** All that is private. It goes to trusted origins only, and a stranger's link drops it whole. */
export interface Secrets {
  /** Undefined while there are none. */
  headers: Headers | undefined;
  lateHeaders: LateHeaders;
  /** Authorization headers from `user:password@`, each for the server of its URL alone. */
  credentials: ReadonlyMap<string, string>;
  /** The default query, as encoded pairs. */
  query: readonly string[];
  auth: Session | undefined;
}

/** What a client knows of its application. */
export interface KnownDescription {
  /** Empty for `pathTo`, and while the description is still to be found. */
  templates: ResourceTemplates;
  /** Set while the description, and so its security schemes, are still to be found. */
  isPending?: boolean;
  /** Set if the application is known to answer without the described prefix. */
  isPrefixOptional?: boolean;
  /** What may be wrong with the described base, should a request get a 404. */
  notFoundAdvice?: string | undefined;
}

/** What a layer above `http/` puts in place of the platform's own, or adds to the way of a request. */
export interface Runtime {
  /** In place of the global fetch. */
  transport?: Transport;
  /** In place of the global timers, which a test may have faked. */
  timers?: Timers;
  /** Run once for each call. */
  callSteps?: readonly Step[];
  /** Run once for each request that is sent. */
  hopSteps?: readonly Step[];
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
  /** Whether there were credentials before that, so that a 401 can say what became of them. */
  hadCredentials?: boolean;
}

/** The option `auth`, and what has come of it. Nodes share it until `$with` gives them another. */
export interface Session {
  auth: Auth;
  /** By the function or the endpoint that gave them. */
  tokens: Map<unknown, Token>;
  /** The token endpoints that take a client's secret only in the form. */
  formEndpoints: Set<string>;
  /** Each token endpoint and client with which a password has worked, the client going by Basic. */
  basicLogins: Set<string>;
  /** What has lately been sent, so that no message repeats it. */
  secrets: Set<string>;
  /** The keys that have lately been sent in a query, each with the name of its param. */
  queryKeys: Map<string, string>;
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

/** What has happened to a request on its way. The steps note it here as they go. */
export interface Journey {
  /** Its latest hop, without the secrets. */
  last: Outgoing;
  /** Whether any hop went to an origin that is not trusted. */
  hasLeft: boolean;
  /** Whether the first request has been answered by a redirect, and so must not be sent again. */
  wasRedirected: boolean;
  /** The hops that were answered by a redirect. A browser does not tell. */
  redirects: readonly { hop: Outgoing; response: Response }[];
  /** The address that answered, if a param that wraps a key is left out of the response's `url`. */
  wholeUrl?: string | undefined;
}

/** A request on its way through the steps of `way.ts`. */
export interface Call {
  client: Client;
  request: Outgoing;
  journey: Journey;
  /** Calls are numbered as they start. One that is sent again keeps its place in the queue by this. */
  order: number;
  /** Aborts one attempt, at its timeout or when the caller aborts. The step `timeout` sets it. */
  signal?: AbortSignal | undefined;
  /** Adds the option `auth` to a hop. The step `auth` sets it, and `trust` decides where to use it. */
  authorize?: (hop: Outgoing) => Outgoing;
  /** Has `authorize` use a new token, if its own has expired by now. Otherwise it gives undefined. */
  renewExpired?: () => Promise<void> | undefined;
  /** Set if the step `auth` sends it, to get a token. */
  isLogin?: boolean;
}

/** A response, and what happened on the way to it. */
export interface Sent {
  response: Response;
  journey: Journey;
  /** The request that it answers, if that is a later one than the call's, as after a 202. */
  answers?: Outgoing;
  /** Set by a step that does not want a redirect to be followed. */
  isFinal?: boolean;
}

/** Sends a call through the steps that are left. */
export type Next = (call: Call) => Promise<Sent>;

/** One concern of a request. It may change the call, answer it itself, or call `next` again. */
export type Step = (call: Call, next: Next) => Promise<Sent>;
