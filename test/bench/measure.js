import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Samples each contender in turn, round after round, and gives each one's median. */
export async function interleave(contenders, rounds, sample) {
  const entries = Object.entries(contenders).map(([name, contender]) => ({
    name,
    contender,
    samples: [],
  }));
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed;
  };
  // Round 0 warms up. The order is shuffled, so that nobody always inherits one neighbour's garbage.
  for (let round = 0; round <= rounds; round++) {
    const shuffled = entries.map((entry) => [random(), entry]).sort(([a], [b]) => a - b);
    for (const [, { contender, samples }] of shuffled) {
      const value = await sample(contender);
      if (round > 0) samples.push(value);
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, median(samples)]));
}

/** Microseconds a call. The results are used, so that no call can be optimised away. */
export const timeCalls = (count) => (work) => {
  let length = 0;
  const start = performance.now();
  for (let index = 0; index < count; index++) length += work(index).length;
  if (!(length > 0)) throw new Error(`${work} gave nothing`);
  return ((performance.now() - start) * 1000) / count;
};

export const timeAsyncCalls = (count) => async (work) => {
  const start = performance.now();
  for (let index = 0; index < count; index++) await work(index);
  return ((performance.now() - start) * 1000) / count;
};

/** Starts a script of this folder, and gives the first message that it sends. */
export async function startChild(script, args = [], execArgv = []) {
  const child = fork(new URL(script, import.meta.url), args, { execArgv });
  const exit = once(child, 'exit').then(([code]) => [new Error(`${script} ended with ${code}`)]);
  const [message] = await Promise.race([once(child, 'message'), exit]);
  if (message instanceof Error) throw message;
  return { message, stop: () => child.kill() };
}

/** Prints figures, each with its ratio to the one called `reference`. */
export function report(title, figures, unit, reference) {
  console.log(`\n${title}`);
  for (const [name, value] of Object.entries(figures)) {
    const figure = `${value < 100 ? value.toPrecision(3) : Math.round(value)} ${unit}`;
    console.log(
      `  ${name.padEnd(32)} ${figure.padStart(12)}   ${(value / figures[reference]).toFixed(2)} × ${reference}`,
    );
  }
}

export function target(text, ratio, { atMost = Infinity, atLeast = -Infinity }) {
  const bound = atMost < Infinity ? `at most ${atMost}` : `at least ${atLeast}`;
  console.log(
    `  ${ratio <= atMost && ratio >= atLeast ? 'met' : 'MISSED'}: ${text} ${ratio.toFixed(2)}, target ${bound}`,
  );
}

/** Megabytes in use, once all that can be freed has been. */
export async function settledHeap() {
  // Finalisers free what fetch keeps for a request, and they run between collections.
  for (let pass = 0; pass < 4; pass++) {
    gc();
    await sleep(50);
  }
  return process.memoryUsage().heapUsed / 1e6;
}
