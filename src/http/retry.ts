import type { Options } from 'ky';
import { excerpt, ProtocolError, TimeoutError } from '../errors.js';
import { discard } from './body.js';
import { type Client, retryOptions } from './client.js';
import type { RetryOptions } from './options.js';
import type { Outgoing } from './outgoing.js';
import { follow } from './redirects.js';
import { withDeadline } from './signals.js';
import { defaultTimeout, isFailure } from './status.js';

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
      : outcome.error instanceof ProtocolError || options.signal?.aborted === true;

  let outcome = await attempt();
  if (!isFinal(outcome)) {
    let isReported = false;
    await askKy(request, async () => {
      if (isReported) {
        if (outcome.response) discard(outcome.response);
        outcome = await attempt();
      }
      isReported = true;
      return isFinal(outcome) ? undefined : outcome;
    });
  }
  if (outcome.response) return outcome.response;
  throw outcome.error;
}

function sendInTime(client: Client, request: Outgoing): Promise<Response> {
  const { timeout = defaultTimeout, signal } = request.options;
  const error = () =>
    new TimeoutError(
      `${request.method} ${excerpt(request.url.href)} got no answer within the limit of ${timeout} ms (timeout)`,
    );
  return withDeadline({ after: timeout, error, signal }, (inTime) =>
    follow(client, request, inTime),
  );
}

/** Calls `nextFailure` for as long as ky's policy allows, and until it gives none. */
async function askKy(
  { method, url, options }: Outgoing,
  nextFailure: () => Promise<Outcome | undefined>,
): Promise<void> {
  // A page that has gone offline cannot load it, and then the first failure stands.
  const library = await import('ky').catch(() => undefined);
  if (!library) return;
  const { default: ky, TimeoutError: KyTimeoutError } = library;
  let isStarted = false;
  const retry = { maxRetryAfter, ...retryOptions(options.retry) } as NonNullable<Options['retry']>;
  try {
    await ky(url, {
      method,
      retry,
      signal: options.signal ?? null,
      timeout: false,
      async fetch(request) {
        isStarted = true;
        const failure = await nextFailure();
        if (!failure) return new Response();
        if (failure.response) return failure.response;
        throw failure.error instanceof TimeoutError
          ? new KyTimeoutError(request as Request)
          : failure.error;
      },
    });
  } catch (error) {
    // Past its start, ky only repeats the failure that it was told of.
    if (!isStarted) throw error;
    options.signal?.throwIfAborted();
  }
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
