import type { SearchParams } from '../model/address/query.js';

/** Gives a header's value. It is called for each call, and `undefined` sends no header. */
export type HeaderSource = () => string | null | undefined | Promise<string | null | undefined>;

/**
 * Headers in any form that fetch takes. In an object, a value may be a function, and `undefined`
 * removes a header that is inherited or that `auth` would set.
 */
export type HeadersOption =
  | Headers
  | readonly (readonly [string, string])[]
  | Readonly<Record<string, string | HeaderSource | undefined>>;

/** `BodyInit`, which a project without the DOM library has no name for. */
export type FetchBody = NonNullable<RequestInit['body']>;

/** When and how a request is sent again. These are the retry options of ky. */
export interface RetryOptions {
  /** How many times. 2 by default. */
  limit?: number;
  /** By default GET, PUT, HEAD, DELETE, OPTIONS and TRACE. */
  methods?: readonly string[];
  /** By default 408, 413, 429, 500, 502, 503 and 504, and a 403 that says when to come back. */
  statusCodes?: readonly number[];
  /** The statuses whose Retry-After is obeyed. By default 403, 413, 429 and 503. */
  afterStatusCodes?: readonly number[];
  /** The longest wait that Retry-After can ask for, in milliseconds. 30 seconds by default, and 5 minutes for a rate limit under `throttle`. */
  maxRetryAfter?: number;
  /** The longest wait that `delay` can give, in milliseconds. */
  backoffLimit?: number;
  /** The wait before a retry, counted from 1. By default 300 ms, doubling. */
  delay?: (attempt: number) => number;
  /** Randomises the wait. */
  jitter?: boolean | ((delay: number) => number);
  /** Whether a request that timed out is retried. */
  retryOnTimeout?: boolean;
  /**
   * Overrules the other options, except `limit` and `methods`, unless it gives undefined. An
   * `HTTPError` has no `data` yet.
   */
  shouldRetry?: (state: {
    error: Error;
    retryCount: number;
  }) => boolean | undefined | Promise<boolean | undefined>;
}

/** How far a body has come. */
export interface Progress {
  /** From 0 to 1. If the size is not known, it is 0 until the end. */
  percent: number;
  transferredBytes: number;
  /** If the size is not known, the bytes so far. */
  totalBytes: number;
}

export type ProgressListener = (progress: Progress, chunk: Uint8Array) => void;

/** The limits of an app's queue. */
export interface ThrottleLimits {
  /** How many requests may await their response at once. 8 by default, unless `perSecond` is given. */
  concurrency?: number | undefined;
  /** How many may start within any one second. */
  perSecond?: number | undefined;
}

/** The options that a verb takes, and that an app takes as defaults. Fetch's own are included. */
export interface RequestDefaults
  extends Omit<RequestInit, 'method' | 'headers' | 'body' | 'dispatcher'> {
  /** Sent to trusted origins only. */
  headers?: HeadersOption | undefined;
  /** Adds to the template's query. */
  searchParams?: SearchParams | undefined;
  /** Milliseconds until the response's headers must have arrived. 10 seconds by default. */
  timeout?: number | false | undefined;
  /** A number of retries, or how to retry. POST and PATCH are never retried unless asked. */
  retry?: number | RetryOptions | undefined;
  /** Whether a status outside 200 to 299 is an `HTTPError`. It is by default. */
  throwHttpErrors?: boolean | ((status: number) => boolean) | undefined;
  /**
   * Any other status is an `HTTPError`. These are returned as they are: not followed or retried.
   */
  expectedStatus?: number | readonly number[] | undefined;
  /**
   * Turns a 202 into the final response, by polling its monitor. A function is given the body of each
   * other answer, and says whether the operation is done.
   */
  // biome-ignore lint/suspicious/noExplicitAny: a callback should not need a cast to read a body
  wait?: boolean | ((body: any) => boolean | Promise<boolean>) | undefined;
  /** Is told how much of the body has been sent. It starts again at 0 on a retry. */
  onUploadProgress?: ProgressListener | undefined;
  /** Is told how much of a successful response's body has been read. */
  onDownloadProgress?: ProgressListener | undefined;
  /** An undici dispatcher, for a proxy or a client certificate in Node. */
  dispatcher?: unknown;
}

/** The options of a verb. */
export interface RequestOptions extends RequestDefaults {
  /** A value to send as JSON. */
  json?: unknown;
  /**
   * The fields of a form. It is multipart if it holds a Blob or only that is described, and else
   * urlencoded.
   */
  form?: object | undefined;
  /**
   * Makes the write fail with a 412 if the resource has changed since you read it. It takes the
   * Response, the parsed body or the item that you read, or its ETag.
   */
  ifMatch?: object | string;
  /** A body as fetch takes it, or a Node stream. */
  body?: FetchBody | Uint8Array | AsyncIterable<Uint8Array> | null | undefined;
}

/** Wraps each call. It may change the request, answer it itself, or call `next` more than once. */
export type Middleware = (
  request: Request,
  next: (request: Request) => Promise<Response>,
) => Response | Promise<Response>;

/** What pathto needs of a cookie jar. A `CookieJar` of tough-cookie has it. */
export interface CookieJar {
  getCookieString(url: string): Promise<string>;
  setCookie(cookie: string, url: string, options: { ignoreError: boolean }): Promise<unknown>;
}

/** A key or a token, or a function that gives one. The function's is kept until it gets a 401. */
export type TokenOption = string | (() => string | Promise<string>);

/** What either of OAuth2's flows takes. */
export interface OAuthOptions {
  clientId?: string | undefined;
  clientSecret?: string | undefined;
  /** In place of the scopes of the operation. */
  scopes?: readonly string[] | undefined;
  /** The token endpoint, in place of the described one. It is trusted with these secrets. */
  tokenUrl?: string | URL | undefined;
  /** Further fields for the token endpoint, such as `audience`. */
  params?: Readonly<Record<string, string | readonly string[] | undefined>> | undefined;
}

/** A login: OAuth2's password flow if there is one, or else Basic. */
export interface Login extends OAuthOptions {
  username: string;
  password: string;
}

/** OAuth2's client credentials flow. */
export interface ClientCredentials extends OAuthOptions {
  clientId: string;
  clientSecret: string;
}

/** An API key or a token, the same in a header that you name, a login, or an OAuth2 client. */
export type Secret =
  TokenOption | { header: string; token: TokenOption } | Login | ClientCredentials;

/** One secret, or one for each of the description's security schemes by name. */
export type Auth = Secret | { schemes: Readonly<Record<string, Secret>> };

/** The options of an app that concern its requests. */
export interface ClientOptions extends RequestDefaults {
  /** Replaces the described base, so that one description serves staging and production. */
  base?: string | URL | undefined;
  /**
   * The secret to authenticate with. The description says where it goes. Sent to trusted origins
   * only. `false` or `null` is none, in place of an inherited one.
   */
  auth?: Auth | false | null | undefined;
  /** Further origins that may receive requests, and the caller's headers with them. */
  trustedOrigins?: readonly (string | URL)[] | undefined;
  /** Sends in place of the global fetch. A Hono application's `fetch` needs no socket. */
  fetch?: ((request: Request) => Response | Promise<Response>) | undefined;
  /** Wraps each call, the first outermost. */
  middleware?: readonly Middleware[] | undefined;
  /**
   * `false` keeps no cookies, `true` starts an empty jar, and a tough-cookie jar is used as it is.
   */
  cookies?: boolean | CookieJar | undefined;
  /**
   * Puts the requests of all nodes in one queue, which pauses at a rate limit and sends what was refused
   * again. `true` is `{ concurrency: 8 }`.
   */
  throttle?: boolean | ThrottleLimits | undefined;
  /** Parses response bodies in place of `JSON.parse`, for instance to keep 64-bit ids exact. */
  parseJson?: ((text: string) => unknown) | undefined;
}
