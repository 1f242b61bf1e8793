import { drain } from '../body/read.js';
import { retryOptions } from '../client.js';
import { isExpected } from '../failure/status.js';
import type { ThrottleLimits } from '../options.js';
import { isRateLimit, waitAskedBy } from '../rate-limit.js';
import type { Call, Next, Sent } from '../types.js';
import { createQueue, type Place, type Queue } from './queue.js';

/** How often one call is sent, if a rate limit refuses it each time. */
const maxRefusals = 10;
const defaultMaxPause = 5 * 60_000;
/** `Retry-After: 0` must not make a busy loop. */
const minPause = 100;

/** By the limits of a client, which its nodes share until `$with` gives them others. */
const queues = new WeakMap<ThrottleLimits, Queue>();

/**
 * Has each attempt wait for its turn. If a rate limit refuses it, the whole queue pauses, and then it
 * is sent again whatever its method, since it was not carried out.
 */
export async function throttle(call: Call, next: Next): Promise<Sent> {
  const limits = call.client.settings.throttle ?? {};
  const queue = queues.get(limits) ?? createQueue(limits);
  queues.set(limits, queue);

  for (let refusals = 1; ; refusals++) {
    const place = await placeFor(call, queue);
    try {
      // The journey has the hop that was refused, so a write that was redirected is not repeated.
      const sent = await next(call);
      // A stranger must not hold up the calls to our own server.
      if (!isRateLimit(sent.response) || sent.journey.hasLeft) {
        queue.accept();
        return sent;
      }
      const pause = pauseAfter(sent, refusals);
      if (pause === undefined) return sent;
      queue.pause(pause);
      if (refusals === maxRefusals || !maySendAgain(sent)) return sent;
      drain(sent.response);
    } finally {
      place.leave();
    }
  }
}

/** A token may expire in a long queue. It is renewed without a place, since that may need one too. */
async function placeFor(call: Call, queue: Queue): Promise<Place> {
  for (;;) {
    const place = await queue.enter(call.order, call.request.options.signal);
    const renewing = call.renewExpired?.();
    if (!renewing) return place;
    place.giveBack();
    await renewing;
  }
}

/** How long the queue must pause after a refusal. Undefined if that is longer than we wait. */
function pauseAfter({ response, journey }: Sent, refusals: number): number | undefined {
  const { maxRetryAfter = defaultMaxPause } = retryOptions(journey.last.options.retry);
  const backoff = Math.min(1000 * 2 ** (refusals - 1), 30_000, maxRetryAfter);
  const pause = waitAskedBy(response) ?? backoff;
  return pause > maxRetryAfter ? undefined : Math.max(pause, minPause);
}

function maySendAgain({ response, journey: { last } }: Sent): boolean {
  const isReadOnce = last.body instanceof ReadableStream;
  return !isReadOnce && !isExpected(response.status, last.options.expectedStatus);
}
