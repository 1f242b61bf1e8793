// Frameworks go on with `setImmediate` and `process.nextTick`: Fastify to start, and Express after
// an error or a 404. Fake timers stop those too, and the application would hang. This file has all
// that pathto does to a test's timers.
import * as timers from 'node:timers';
import type { Timers } from '../../http/types.js';

// Taken at once, since fakes may replace those of the module too.
const { setImmediate: realImmediate, clearImmediate: realClear } = timers;

/** For our own timeouts, which the test's clock must neither fire nor count. */
export const realTimers = {
  setTimeout: timers.setTimeout,
  clearTimeout: timers.clearTimeout,
} as Timers;

/** The clock of @sinonjs/fake-timers, which vitest and Jest use. */
interface Clock {
  timers?: Record<string, FakeTimer> | Map<number, FakeTimer>;
  tick(ms: number): void;
  clearImmediate(id: number): void;
}

interface FakeTimer {
  id: number;
  immediate?: boolean;
  func(...args: unknown[]): void;
  args?: unknown[];
}

/** Runs work, and meanwhile the fake timers that have no delay. The faked time does not move. */
export function evenWithFakeTimers<Result>(work: () => Promise<Result>): Promise<Result> {
  const clock = [process.nextTick, setImmediate, queueMicrotask]
    .map((fake) => Reflect.get(fake, 'clock'))
    .find(Boolean);
  if (clock) return ticking(clock, work);
  return setImmediate === realImmediate ? work() : withRealImmediate(work);
}

async function ticking<Result>(clock: Clock, work: () => Promise<Result>): Promise<Result> {
  const result = work();
  const isDone = result.then(
    () => true,
    () => true,
  );
  const nextTurn = () => new Promise((resolve) => realImmediate(resolve, false));
  while (!(await Promise.race([isDone, nextTurn()]))) {
    clock.tick(0);
    // The clock puts off by a millisecond an immediate that is set during a tick. Express sets one
    // each time it leaves a Router. The time must not move, so such an immediate is run by hand.
    const pending =
      clock.timers && 'values' in clock.timers
        ? (clock.timers as Map<number, FakeTimer>).values()
        : Object.values(clock.timers ?? {});
    const next = [...pending].find(({ immediate }) => immediate);
    if (!next) continue;
    clock.clearImmediate(next.id);
    next.func(...(next.args ?? []));
  }
  return result;
}

let users = 0;
let fakes = { setImmediate, clearImmediate };
const realOnes = new WeakSet<object>();
const standIns = {
  setImmediate(...args: Parameters<typeof setImmediate>) {
    const immediate = realImmediate(...args);
    realOnes.add(immediate);
    return immediate;
  },
  clearImmediate: (immediate: NodeJS.Immediate) =>
    (realOnes.has(immediate) ? realClear : fakes.clearImmediate)(immediate),
};

/** The fakes of node:test do not lead to their clock, so real ones stand in while the work lasts. */
async function withRealImmediate<Result>(work: () => Promise<Result>): Promise<Result> {
  if (setImmediate !== standIns.setImmediate) fakes = { setImmediate, clearImmediate };
  Object.assign(globalThis, standIns);
  users++;
  try {
    return await work();
  } finally {
    // The test may have put the real timers back by now.
    if (--users === 0 && setImmediate === standIns.setImmediate) Object.assign(globalThis, fakes);
  }
}
