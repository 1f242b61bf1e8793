import { ProtocolError, TimeoutError } from '../errors.js';
import { discard, drain } from '../http/body/read.js';
import { isNetworkError, reasonOf } from '../http/failure/network-errors.js';
import type { RequestDefaults } from '../http/options.js';
import { prepare } from '../http/outgoing.js';
import { locationToFollow } from '../http/steps/redirects.js';
import type { Client, Outgoing, Sent, Step } from '../http/types.js';
import { resolveLink, showUrl, withoutCredentials } from '../http/urls.js';
import { send } from '../http/way.js';

/** One run of discovery. */
export interface Search {
  client: Client;
  url: URL;
  /** Aborts at the deadline, when the caller aborts, and when the search is over. */
  signal: AbortSignal;
  maxBytes: number;
  /** Whether the caller needs all the schemas of a description that is many files. */
  withSchemas: boolean;
  /** Whether the caller named a description that is in a file, or on another origin. */
  isKeptApart: boolean;
  /** Further steps for each request of the search, which the app does not keep. */
  steps: readonly Step[];
  /** Each request by its method and URL, and what came of it. */
  log: Map<string, Entry>;
  /** The requests so far, with their redirects and retries. */
  sent: number;
  /** How much of the budget is kept back for a later step. */
  reserved: number;
  /** Where guesses were redirected to, without the query, and how many to each place. */
  redirects: Map<string, number>;
  /** The JSON at the given URL and at the paths above it, by URL, which may be an API's root. */
  bodies: Map<string, { data: unknown; type: string | undefined }>;
  /** The headers that tell what kind of server it is, in lower case. */
  signature: string;
  /** Set if a docs page named a description that was refused. */
  isDescriptionProtected?: boolean;
  /** Set once the server has refused a request, after which the option `auth` is sent. */
  wantsAuth?: boolean;
  /** Where the given URL led, after redirects. */
  finalUrl: URL;
}

export function createSearch(
  given: Pick<
    Search,
    'client' | 'url' | 'signal' | 'maxBytes' | 'withSchemas' | 'isKeptApart' | 'steps'
  >,
): Search {
  const progress = {
    log: new Map(),
    sent: 0,
    reserved: 0,
    redirects: new Map(),
    bodies: new Map(),
  };
  return { ...given, finalUrl: given.url, signature: '', ...progress };
}

export interface Entry {
  status?: number;
  outcome: string;
  isGuess?: boolean;
  /** Set if it was refused: its WWW-Authenticate, and its address if that got no secrets. */
  refusal?: { challenge: string | null; untrustedUrl: string | undefined };
}

/** A response, and the line of the log that tells of it. */
export interface Answer {
  response: Response;
  entry: Entry;
}

const usualAccept = 'application/json, application/yaml;q=0.9, application/xml;q=0.8, */*;q=0.1';

/**
 * The most that a search sends on the strength of guesses. What a server points at is not limited.
 */
const maxRequests = 60;

export function budgetOf({ sent, reserved }: Search): number {
  return maxRequests - reserved - sent;
}

export function hasBudget(search: Search): boolean {
  return budgetOf(search) > 0;
}

export function hasAsked({ log }: Search, method: string, url: string): boolean {
  return log.has(`${method} ${withoutCredentials(url)}`);
}

/** Sends one request of the search, and gives its response whatever the status. */
export async function ask(
  search: Search,
  method: string,
  url: string,
  {
    isGuess,
    accept = usualAccept,
    ...options
  }: RequestDefaults & { isGuess?: boolean; accept?: string } = {},
): Promise<Answer> {
  const { client, signal, log } = search;
  const address = withoutCredentials(url);
  const entry: Entry = { outcome: 'no answer', isGuess };
  log.set(`${method} ${address}${accept === usualAccept ? '' : ` as ${accept}`}`, entry);
  const request = prepare(client, method, address, options);
  // What the caller expects of the application's resources says nothing about these.
  request.options = {
    ...request.options,
    signal,
    expectedStatus: undefined,
    throwHttpErrors: true,
    wait: false,
    onDownloadProgress: undefined,
  };
  request.headers.set('accept', accept);
  // Python's HTTPServer serves one connection at a time, and would wait on each that is kept open.
  if (search.signature.startsWith('basehttp/')) request.headers.set('connection', 'close');
  // Counted now, so that the redirects of requests that run beside it cannot take its share.
  search.sent++;
  const runtime = { ...client.runtime, hopSteps: [counting(search, isGuess), ...search.steps] };

  try {
    const { response, journey } = await sendOnceChallenged(search, { ...client, runtime }, request);
    // An application that is called in-process may answer a HEAD with a body.
    if (method === 'HEAD') discard(response);
    entry.status = response.status;
    if (isRefusal(response)) {
      const challenge = response.headers.get('www-authenticate');
      entry.refusal = { challenge, untrustedUrl: journey.hasLeft ? response.url : undefined };
    }
    entry.outcome = response.status + (response.redirected ? ` at ${showUrl(response.url)}` : '');
    return { response, entry };
  } catch (error) {
    entry.outcome = reasonOf(error);
    throw error;
  }
}

/**
 * The step that counts the further hops of one request against the budget: its redirects and
 * retries. It also stops a guess at a redirect that is not worth following.
 */
function counting(search: Search, isGuess = false): Step {
  let isNextCounted = true;
  return async (call, next) => {
    if (call.isLogin) return next(call);
    if (!isNextCounted) search.sent++;
    isNextCounted = false;

    const sent = await next(call);
    const location = isGuess && locationToFollow(call.request, sent.response);
    const target = location && resolveLink(location, call.request.url);
    if (!target) return sent;
    if (!isWorthFollowing(search, target)) return { ...sent, isFinal: true };
    search.sent++;
    isNextCounted = true;
    return sent;
  };
}

/** Where every guess leads to one login page, that page is fetched once. */
function isWorthFollowing(search: Search, { origin, pathname }: URL): boolean {
  const count = search.redirects.get(origin + pathname) ?? 0;
  search.redirects.set(origin + pathname, count + 1);
  return count === 0 && hasBudget(search);
}

/** Whether an answer says that credentials are missing, or are not enough. */
export function isRefusal({ status }: { status?: number }): boolean {
  return status === 401 || status === 403;
}

/** A description is usually public, and a guess needs no secret. */
async function sendOnceChallenged(
  search: Search,
  client: Client,
  request: Outgoing,
): Promise<Sent> {
  if (!client.secrets.auth || search.wantsAuth) return send(client, request);
  const sent = await send({ ...client, secrets: { ...client.secrets, auth: undefined } }, request);
  if (!isRefusal(sent.response) || sent.journey.hasLeft) return sent;
  await drain(sent.response);
  search.wantsAuth = true;
  return send(client, request);
}

/**
 * Lets the search go on after a request that failed, which the log has. Any other error is thrown.
 */
export function asDeadEnd({ signal }: Search): (error: unknown) => undefined {
  return (error) => {
    signal.throwIfAborted();
    if (
      !isNetworkError(error) &&
      !(error instanceof TimeoutError || error instanceof ProtocolError)
    )
      throw error;
  };
}

/** Logs a body that broke off, so that the search can go on. */
export function passOver(entry: Entry): (error: unknown) => undefined {
  return (error) => {
    if (!isNetworkError(error)) throw error;
    entry.outcome += `, then ${reasonOf(error)}`;
  };
}
