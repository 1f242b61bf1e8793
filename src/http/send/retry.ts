import ky, {
  HTTPError as KyHttpError,
  type RetryOptions as KyRetryOptions,
  TimeoutError as KyTimeoutError,
  type ShouldRetryState,
} from 'ky';
import { HTTPError, PathToError, TimeoutError } from '../../errors.js';
import { withNativeAbort } from '../abort-controller-swap.js';
import { discard } from '../body/read.js';
import { retryOptions } from '../client.js';
import { defaultTimeout, isFailure } from '../failure/status.js';
import type { FetchBody, RetryOptions } from '../options.js';
import { anySignal, withDeadline } from '../signals.js';
import type { Client, Hooks, Journey, Outgoing, Sent } from '../types.js';
import { showUrl } from '../urls.js';
import { follow } from './redirects.js';

const maxRetryAfter = 30_000;
// ky's defaults, which it does not export.
const retriedMethods = ['get', 'put', 'head', 'delete', 'options', 'trace'];
const retriedStatuses = [408, 413, 429, 500, 502, 503, 504];

/**
 * Has ky run a call: its attempts, their timeout and the waits between them. Redirects, cookies and
 * trust are beneath it, as its `fetch`. Gives the last response whatever its status. `before` is
 * the journey so far, if `request` is a hop that is sent again.
 */
export async function sendWithRetries(
  client: Client,
  request: Outgoing,
  hooks: Hooks,
  before?: Journey,
): Promise<Sent> {
  const { method, url, options } = request;
  const { timeout = defaultTimeout, signal } = options;
  const policy = retryOptions(options.retry);
  const retry = {
    maxRetryAfter,
    ...policy,
    shouldRetry: (state: ShouldRetryState) => shouldRetry(request, policy, state),
  } as KyRetryOptions;
  const throwHttpErrors = (status: number) => isFailure(status, options);
  // ky knows only the global timers.
  const timers = client.harness?.timers;
  const nextBody = replayable(request, policy);
  const start = { wasRedirected: false, redirects: [], ...before, hasLeft: false, last: request };
  let journey: Journey = start;
  let last: Response | undefined;

  async function fetch(attempt: RequestInfo | URL): Promise<Response> {
    if (last) discard(last);
    // A write whose redirect asked for a GET has taken effect, so a retry goes on from that GET.
    if (journey.last.method === method)
      journey = { ...start, last: { ...request, body: nextBody() } };
    const late = (attempt as Request).signal;
    // ky's signal follows the caller's too, but only while ky holds on to it, and so not in the
    // body.
    const run = (either: AbortSignal) => follow(client, journey, hooks, either);
    const error = () => new KyTimeoutError(attempt as Request);
    last = await (timers
      ? withDeadline({ after: timeout, error, signal, timers }, run)
      : run(anySignal(signal, late) ?? late));
    return last;
  }

  try {
    const response = await withNativeAbort(() =>
      ky(url, { method, timeout: !timers && timeout, signal, retry, throwHttpErrors, fetch }),
    );
    return { ...journey, response };
  } catch (error) {
    if (error instanceof KyHttpError) return { ...journey, response: error.response };
    throw asOwnError(error, request);
  }
}

/** Undefined leaves the decision to ky, and true asks for the usual backoff. */
async function shouldRetry(
  request: Outgoing,
  policy: RetryOptions,
  { error, retryCount }: ShouldRetryState,
): Promise<boolean | undefined> {
  if (error instanceof PathToError || request.options.signal?.aborted) return false;
  const wish = await policy.shouldRetry?.({ error: asOwnError(error, request), retryCount });
  if (wish !== undefined || !(error instanceof KyHttpError)) return wish;
  const { status } = error.response;
  const isRetried = (policy.statusCodes ?? retriedStatuses).includes(status) && status !== 413;
  return saysHowLongToWait(error.response) ? undefined : isRetried;
}

/** ky's errors are not part of our interface. */
function asOwnError<Other>(
  error: Other,
  { method, url, options, body }: Outgoing,
): Other | PathToError {
  if (error instanceof KyTimeoutError) {
    const isUpload =
      body !== undefined &&
      (typeof body !== 'string' || body.length > 100_000) &&
      !(body instanceof URLSearchParams);
    const upload = isUpload
      ? '. The time of the upload counts, so raise timeout for a large body.'
      : '';
    return new TimeoutError(
      `${method} ${showUrl(url)} got no answer within the limit of ${options.timeout ?? defaultTimeout} ms (timeout)${upload}`,
    );
  }
  if (!(error instanceof KyHttpError)) return error;
  const { response } = error;
  return new HTTPError(`${method} was answered with ${response.status}`, {
    method,
    response,
    data: undefined,
  });
}

/** The headers that ky takes for a wait, in its order. */
const waitHeaders = [
  'retry-after',
  'ratelimit-reset',
  'x-ratelimit-retry-after',
  'x-ratelimit-reset',
  'x-rate-limit-reset',
];

/**
 * ky waits its longest for a value that it cannot read, and for the reset of a quota that is not
 * spent.
 */
function saysHowLongToWait({ headers, status }: Response): boolean {
  const name = waitHeaders.find((candidate) => headers.has(candidate));
  const value = (name && headers.get(name)) ?? '';
  const isReadable =
    /^\d+(?:\.\d+)?$/.test(value) || (/\d:\d\d/.test(value) && Date.parse(value) > 0);
  if (!isReadable || !name?.endsWith('reset')) return isReadable;
  const remaining = headers.get(name.replace('reset', 'remaining'));
  return remaining === null ? status === 429 : Number(remaining) === 0;
}

/** Gives the body for each attempt. A stream is copied as it goes, but only if it may be needed. */
function replayable(
  { method, body }: Outgoing,
  { limit, methods = retriedMethods }: RetryOptions,
): () => FetchBody | undefined {
  if (!(body instanceof ReadableStream)) return () => body;
  if (limit === 0 || !methods.some((name) => name.toUpperCase() === method)) return () => body;
  let spare = body;
  return () => {
    const [current, next] = spare.tee();
    spare = next;
    return current;
  };
}
