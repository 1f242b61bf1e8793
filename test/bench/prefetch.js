import assert from 'node:assert';
import ky from 'ky';
import { pathTo } from '../../dist/index.js';
import { interleave, report, startChild, target } from './measure.js';

const { message: origin, stop } = await startChild('slow-server.js');
const api = pathTo(origin);
const prefetch = 8;

const readers = {
  async 'a loop on ky'() {
    const items = [];
    for (let total = Infinity; items.length < total; ) {
      const page = await ky.get(`${origin}/counted?offset=${items.length}`).json();
      items.push(...page.data);
      total = page.total;
    }
    return items;
  },
  'by offset': () => api.counted({ offset: 0 }).$items({ prefetch }).toArray(),
  'by page number': () => api.counted({ page: 1 }).$items({ prefetch }).toArray(),
  'by a last link': () => api.linked.$items({ prefetch }).toArray(),
};

const expected = Array.from({ length: 1000 }, (_, id) => ({ id }));
const times = await interleave(readers, 3, async (read) => {
  const start = performance.now();
  assert.deepEqual(await read(), expected);
  return performance.now() - start;
});
stop();
report('100 pages at 30 ms each, with prefetch: 8', times, 'ms', 'a loop on ky');
for (const name of Object.keys(readers).slice(1))
  target(`${name}, times the loop:`, times[name] / times['a loop on ky'], { atMost: 0.25 });
