import { TimeoutError } from '../../errors.js';
import { isLoopback } from '../../util/origins.js';
import { proxyAdvice, usesPlainFetch } from '../failure/proxy-advice.js';
import { defaultTimeout } from '../failure/status.js';
import { withDeadline } from '../signals.js';
import type { Call, Next, Outgoing, Sent } from '../types.js';
import { showUrl } from '../urls.js';

const attemptTimeouts = new WeakSet<Error>();

/** Gives one attempt, with all its redirects, a limited time until the headers of its response. */
export function timeout(call: Call, next: Next): Promise<Sent> {
  const { client, request } = call;
  const deadline = {
    after: request.options.timeout ?? defaultTimeout,
    error: () => timeoutError(call),
    signal: request.options.signal,
    timers: client.runtime.timers,
  };
  return withDeadline(deadline, (signal) => next({ ...call, signal }));
}

/** Whether an error is this step's, and not that of another limit. */
export function isAttemptTimeout(error: Error): boolean {
  return attemptTimeouts.has(error);
}

function timeoutError(call: Call): TimeoutError {
  const { method, url, options, body } = call.request;
  // A firewall that wants a proxy to be used often just drops packets, but none to this machine.
  const mayBeBlocked = usesPlainFetch(call) && !isLoopback(url);
  const advice = mayBeLarge(body)
    ? '. The time of the upload counts, so raise timeout for a large body.'
    : '';
  const error = new TimeoutError(
    `${method} ${showUrl(url)} got no answer within the limit of ${options.timeout ?? defaultTimeout} ms (timeout)${advice}${mayBeBlocked ? proxyAdvice(url) : ''}`,
  );
  attemptTimeouts.add(error);
  return error;
}

function mayBeLarge(body: Outgoing['body']): boolean {
  if (typeof body === 'string') return body.length > 100_000;
  return body !== undefined && !(body instanceof URLSearchParams);
}
