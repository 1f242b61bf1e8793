// Frameworks go on with `setImmediate` and `process.nextTick`: Fastify to start, and Express after
// an error or a 404. Fake timers stop those too, and the application would hang.
import * as timers from 'node:timers';

const { setImmediate: realImmediate } = timers;

/** Runs work, and meanwhile whatever is due at once. The faked time does not move. */
export function evenWithFakeTimers<Result>(work: () => Promise<Result>): Promise<Result> {
  const clock = [process.nextTick, setImmediate, queueMicrotask]
    .map((fake) => Reflect.get(fake, 'clock'))
    .find(Boolean);
  if (clock) return ticking(clock, work);
  return setImmediate === realImmediate ? work() : withRealImmediate(work);
}

/** The fakes of vitest and Jest lead to their clock. */
async function ticking<Result>(
  clock: { tick(ms: number): void },
  work: () => Promise<Result>,
): Promise<Result> {
  const result = work();
  const isDone = result.then(
    () => true,
    () => true,
  );
  while (!(await Promise.race([isDone, new Promise((resolve) => realImmediate(resolve, false))])))
    clock.tick(0);
  return result;
}

let users = 0;
let fake: typeof setImmediate;
const standIn = ((...args: Parameters<typeof setImmediate>) =>
  realImmediate(...args)) as typeof setImmediate;

/** Those of node:test do not, so the real function stands in for as long as the work lasts. */
async function withRealImmediate<Result>(work: () => Promise<Result>): Promise<Result> {
  if (setImmediate !== standIn) fake = setImmediate;
  globalThis.setImmediate = standIn;
  users++;
  try {
    return await work();
  } finally {
    // The test may have put the real timers back by now.
    if (--users === 0 && setImmediate === standIn) globalThis.setImmediate = fake;
  }
}
