import type { Options } from 'ky';
import { HTTPError, PathToError, TimeoutError } from '../errors.js';
import { discard } from './body.js';
import { type Client, retryOptions } from './client.js';
import type { RetryOptions } from './options.js';
import type { Outgoing } from './outgoing.js';
import { follow } from './redirects.js';
import { withDeadline } from './signals.js';
import { defaultTimeout, isFailure } from './status.js';
import { showUrl } from './urls.js';

const maxRetryAfter = 30_000;

type Outcome = { response: Response } | { response?: undefined; error: unknown };

/**
 * Sends a request, again if need be, and gives the last response whatever its status.
 *
 * ky decides whether and when to retry, but hears of a request only once it has failed: setting
 * up a call through ky costs about half as much again as the call itself.
 */
export async function sendWithRetries(client: Client, request: Outgoing): Promise<Response> {
  const { options } = request;
  const nextBody = replayable(request);
  const attempt = (): Promise<Outcome> =>
    sendInTime(client, { ...request, body: nextBody() }).then(
      (response) => ({ response }),
      (error) => ({ error }),
    );
  const isFinal = (outcome: Outcome) =>
    outcome.response
      ? outcome.response.ok || !isFailure(outcome.response, options)
      : (outcome.error instanceof PathToError && !(outcome.error instanceof TimeoutError)) ||
        options.signal?.aborted === true;

  const first = await attempt();
  const outcome = isFinal(first) ? first : await retryByKy(request, first, attempt, isFinal);
  if (outcome.response) return outcome.response;
  throw outcome.error;
}

function sendInTime(client: Client, request: Outgoing): Promise<Response> {
  const { timeout = defaultTimeout, signal } = request.options;
  const error = () =>
    new TimeoutError(
      `${request.method} ${showUrl(request.url)} got no answer within the limit of ${timeout} ms (timeout)`,
    );
  return withDeadline({ after: timeout, error, signal }, (inTime) =>
    follow(client, request, inTime),
  );
}

/** Attempts again for as long as ky's policy allows. Its `fetch` only reports how each one went. */
async function retryByKy(
  { method, url, options }: Outgoing,
  first: Outcome,
  attempt: () => Promise<Outcome>,
  isFinal: (outcome: Outcome) => boolean,
): Promise<Outcome> {
  // A page that has gone offline cannot load it, and then the first failure stands.
  const library = await import('ky').catch(() => undefined);
  if (!library) return first;
  let outcome = first;
  let reports = 0;

  async function report(request: Request): Promise<Response> {
    if (reports++ > 0) {
      if (outcome.response) discard(outcome.response);
      outcome = await attempt();
    }
    if (isFinal(outcome)) return new Response();
    if (outcome.response) return outcome.response;
    throw outcome.error instanceof TimeoutError ? new KyTimeoutError(request) : outcome.error;
  }

  const { default: ky, TimeoutError: KyTimeoutError, isKyError } = library;
  const { shouldRetry, ...policy } = retryOptions(options.retry);
  const ask = ({ retryCount }: { retryCount: number }) =>
    shouldRetry?.({
      error: outcome.response ? briefHttpError(method, outcome.response) : (outcome.error as Error),
      retryCount,
    });
  const retry = { maxRetryAfter, ...policy, shouldRetry: ask };
  try {
    await ky(url, {
      method,
      retry,
      signal: options.signal,
      timeout: false,
      fetch: report,
    } as Options);
  } catch (error) {
    const isOutcome = isKyError(error) || (!outcome.response && error === outcome.error);
    if (isOutcome) return outcome;
    if (outcome.response) discard(outcome.response);
    throw error;
  }
  return outcome;
}

function briefHttpError(method: string, response: Response): HTTPError {
  return new HTTPError(`${method} was answered with ${response.status}`, {
    method,
    response,
    data: undefined,
  });
}

/** Gives the body for each attempt. A stream is copied as it goes, but only if it may be needed. */
function replayable({ method, body, options }: Outgoing): () => BodyInit | undefined {
  if (!(body instanceof ReadableStream) || !mayRetry(method, retryOptions(options.retry)))
    return () => body;
  let spare = body;
  return () => {
    const [current, next] = spare.tee();
    spare = next;
    return current;
  };
}

function mayRetry(method: string, { limit, methods }: RetryOptions): boolean {
  if (limit === 0) return false;
  return (
    methods?.some((name) => name.toUpperCase() === method) ??
    (method !== 'POST' && method !== 'PATCH')
  );
}
