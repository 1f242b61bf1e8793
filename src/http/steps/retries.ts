import ky, {
  HTTPError as KyHttpError,
  type RetryOptions as KyRetryOptions,
  type ShouldRetryState,
} from 'ky';
import { HTTPError, PathToError } from '../../errors.js';
import { drain } from '../body/read.js';
import { retryOptions } from '../client.js';
import { isFailure } from '../failure/status.js';
import type { FetchBody, RetryOptions } from '../options.js';
import { isRateLimit, waitAskedBy } from '../rate-limit.js';
import { withNativeAbort } from '../transport/abort-controller-swap.js';
import { trusts } from '../trust.js';
import type { Call, Journey, Next, Outgoing, Sent } from '../types.js';
import { isAttemptTimeout } from './timeout.js';

const maxRetryAfter = 30_000;
// ky's defaults, which it does not export.
const retriedMethods = ['get', 'put', 'head', 'delete', 'options', 'trace'];
const retriedStatuses = [408, 413, 429, 500, 502, 503, 504];
const waitedStatuses = [413, 429, 503];

/** Sends a call again while it fails, and gives the last response whatever its status. */
export async function retries(call: Call, next: Next): Promise<Sent> {
  const { request } = call;
  const nextBody = replayable(request, retryOptions(request.options.retry));
  let journey: Journey = { ...call.journey, last: request };
  let latest: Response | undefined;

  async function attempt(): Promise<Response> {
    if (latest) drain(latest);
    // A write whose redirect asked for a GET has taken effect, so a retry goes on from that GET.
    const startsOver = journey.last.method === request.method;
    if (startsOver)
      journey = { ...call.journey, hasLeft: false, last: { ...request, body: nextBody() } };
    latest = (await next({ ...call, journey })).response;
    return latest;
  }

  // Most calls succeed at once, and are spared the Request and the signals that ky would build.
  const first = attempt();
  const hasSucceeded = await first.then(
    ({ status }) => !isFailure(status, request.options),
    () => false,
  );
  const response = await (hasSucceeded ? first : retryWithKy(call, first, attempt));
  return { response, journey };
}

/** Has ky judge the first attempt, and run the others after their waits. */
async function retryWithKy(
  call: Call,
  first: Promise<Response>,
  attempt: () => Promise<Response>,
): Promise<Response> {
  const { method, url, options } = call.request;
  const policy = retryOptions(options.retry);
  const retry = {
    maxRetryAfter,
    // `shouldRetry` lets only a 403 through that says when to come back, as GitHub's does.
    statusCodes: [...retriedStatuses, 403],
    afterStatusCodes: [...waitedStatuses, 403],
    ...policy,
    shouldRetry: (state: ShouldRetryState) => shouldRetry(call, policy, state),
  } as KyRetryOptions;
  const throwHttpErrors = (status: number) => isFailure(status, options);
  let count = 0;
  const fetch = () => (count++ === 0 ? first : attempt());

  try {
    return await withNativeAbort(() =>
      ky(url, { method, timeout: false, signal: options.signal, retry, throwHttpErrors, fetch }),
    );
  } catch (error) {
    if (error instanceof KyHttpError) return error.response;
    throw error;
  }
}

/** Undefined leaves the decision to ky, and true asks for the usual backoff. */
async function shouldRetry(
  { client, request, isLogin }: Call,
  policy: RetryOptions,
  { error, retryCount }: ShouldRetryState,
): Promise<boolean | undefined> {
  const isTimeout = isAttemptTimeout(error);
  const isOurRefusal = error instanceof PathToError && !isTimeout;
  if (isOurRefusal || request.options.signal?.aborted) return false;

  const wish = await policy.shouldRetry?.({ error: asOwnError(error, request), retryCount });
  if (wish !== undefined) return wish;
  if (isTimeout) return Boolean(policy.retryOnTimeout);
  if (!(error instanceof KyHttpError)) return undefined;
  // The step `throttle` has had this one, and has sent it as often as it may.
  const isThrottled =
    client.settings.throttle && !isLogin && trusts(client, new URL(error.response.url).origin);
  if (isThrottled && isRateLimit(error.response)) return false;
  return isWorthRetrying(error.response, policy);
}

/** Undefined has ky wait as long as the response says. */
function isWorthRetrying(response: Response, policy: RetryOptions): boolean | undefined {
  const { status } = response;
  const wait = waitAskedBy(response);
  // A body that is too large will be so again, unless the server has said when to come back.
  if (wait === undefined)
    return status !== 413 && (policy.statusCodes ?? retriedStatuses).includes(status);
  const isSpentForLong = status === 403 && wait > (policy.maxRetryAfter ?? maxRetryAfter);
  return isSpentForLong && !policy.statusCodes?.includes(status) ? false : undefined;
}

/** ky's errors are not part of our interface. */
function asOwnError(error: Error, { method }: Outgoing): Error {
  if (!(error instanceof KyHttpError)) return error;
  const { response } = error;
  return new HTTPError(`${method} was answered with ${response.status}`, {
    method,
    response,
    data: undefined,
  });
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
