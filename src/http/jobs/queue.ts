import type { ThrottleLimits } from '../options.js';

/** A place in the queue. Its holder must call one of these. */
export interface Place {
  /** Its request has been answered, or has failed. */
  leave(): void;
  /** Nothing was sent, so the place does not count against `perSecond`. */
  giveBack(): void;
}

interface Waiter {
  ticket: number;
  enter(place: Place): void;
}

/**
 * A server counts a request when it arrives, which is between its start and its answer. So we count
 * it from its answer, but no more than this many milliseconds after its start.
 */
const maxTimeOnTheWay = 100;

export type Queue = ReturnType<typeof createQueue>;

/** Lets requests start in the order of their tickets, within the limits. */
export function createQueue({ concurrency, perSecond }: ThrottleLimits) {
  const maxAtOnce = concurrency ?? (perSecond === undefined ? 8 : Infinity);
  // Half a request a second is one in two seconds.
  const maxInWindow = Math.max(1, Math.floor(perSecond ?? Infinity));
  const window = Number.isFinite(perSecond) ? (1000 * maxInWindow) / (perSecond ?? 1) : 0;

  const waiting: Waiter[] = [];
  /** The requests that count against `perSecond`, each with the time until which it does. */
  const counted = new Set<{ until: number }>();
  /** After a pause this starts at 1 and grows with each answer, or all would be refused at once again. */
  let allowedAtOnce = maxAtOnce;
  let underWay = 0;
  let pausedUntil = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Lets in as many as may start now. A timer runs only while some wait, so that a script can end. */
  function admit(): void {
    clearTimeout(timer);
    while (waiting.length > 0 && underWay < allowedAtOnce) {
      const delay = nextStart() - performance.now();
      if (delay > 0) {
        timer = setTimeout(admit, Math.ceil(delay));
        return;
      }
      waiting.shift()?.enter(takePlace());
    }
  }

  function nextStart(): number {
    const now = performance.now();
    let soonest = Infinity;
    for (const request of counted) {
      if (request.until <= now) counted.delete(request);
      else soonest = Math.min(soonest, request.until);
    }
    return Math.max(pausedUntil, counted.size < maxInWindow ? 0 : soonest);
  }

  function takePlace(): Place {
    const request = { until: performance.now() + maxTimeOnTheWay + window };
    if (window > 0) counted.add(request);
    underWay++;
    function leave(): void {
      request.until = Math.min(request.until, performance.now() + window);
      underWay--;
      admit();
    }
    function giveBack(): void {
      counted.delete(request);
      leave();
    }
    return { leave, giveBack };
  }

  /** Waits for a place. A call that comes back with its old ticket goes before all later ones. */
  function enter(ticket: number, signal: AbortSignal | null | undefined): Promise<Place> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const waiter = {
        ticket,
        enter(place: Place) {
          signal?.removeEventListener('abort', withdraw);
          resolve(place);
        },
      };
      function withdraw(): void {
        waiting.splice(waiting.indexOf(waiter), 1);
        reject(signal?.reason);
        admit();
      }
      signal?.addEventListener('abort', withdraw);
      waiting.splice(waiting.findLastIndex((other) => other.ticket < ticket) + 1, 0, waiter);
      admit();
    });
  }

  /** Lets nothing start for so many milliseconds. */
  function pause(duration: number): void {
    pausedUntil = Math.max(pausedUntil, performance.now() + duration);
    allowedAtOnce = 1;
  }

  /** Notes that a request was not refused. */
  function accept(): void {
    if (performance.now() >= pausedUntil) allowedAtOnce = Math.min(allowedAtOnce + 1, maxAtOnce);
  }

  return { enter, pause, accept };
}
