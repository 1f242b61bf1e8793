import assert from 'node:assert';
import ky from 'ky';
import PQueue from 'p-queue';
import { pathTo } from '../../dist/index.js';
import { interleave, median, report, startChild, target } from './measure.js';

const { message: origin, stop } = await startChild('limited-server.js');
const ids = Array.from({ length: 1000 }, (_, id) => id);
// The last 200 cannot be carried out before the fifth second begins.
const leastTime = 4000;

function withPathTo(throttle) {
  const api = pathTo(origin, { throttle });
  return (id) => api.post({ json: { id } });
}

function withKy(limits) {
  const queue = new PQueue(limits);
  const retry = { limit: 10, methods: ['post'] };
  return (id) => queue.add(() => ky.post(origin, { json: { id }, retry }));
}

const senders = {
  'throttle: true': () => withPathTo(true),
  'throttle with perSecond': () => withPathTo({ concurrency: 8, perSecond: 200 }),
  'ky and p-queue': () => withKy({ concurrency: 8 }),
  'ky and p-queue with intervalCap': () =>
    withKy({ concurrency: 8, interval: 1000, intervalCap: 200 }),
};
const names = Object.keys(senders);
const refusals = Object.fromEntries(names.map((name) => [name, []]));

const times = await interleave(
  Object.fromEntries(names.map((name) => [name, name])),
  3,
  async (name) => {
    const post = senders[name]();
    const start = performance.now();
    await Promise.all(ids.map(post));
    const time = performance.now() - start;
    const { carriedOut, refused } = await ky.get(origin).json();
    assert.deepEqual(
      carriedOut.toSorted((a, b) => a - b),
      ids,
    );
    refusals[name].push(refused);
    return time;
  },
);
stop();

report(
  '1,000 POSTs to a server that allows 200 a second',
  { ...times, 'the least': leastTime },
  'ms',
  'the least',
);
for (const name of names) console.log(`  ${name}: ${median(refusals[name])} refused`);
for (const name of names.slice(0, 2)) {
  target(`${name}, times the least:`, times[name] / leastTime, { atMost: 1.2 });
  target(`${name}, share refused:`, median(refusals[name]) / ids.length, { atMost: 0.1 });
}
