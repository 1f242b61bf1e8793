import { blogAt } from './blog.js';
import { report, settledHeap, startChild, target } from './measure.js';

/** Compares the heap after a tenth of the work, which warms up, with that after all of it again. */
async function compare(title, count, work) {
  const heap = {
    before: await Promise.resolve(work(0, count / 10)).then(settledHeap),
    after: await Promise.resolve(work(count, count)).then(settledHeap),
  };
  report(title, heap, 'MB', 'before');
  target('times the heap:', heap.after / heap.before, { atMost: 1.1 });
}

const { message: origin, stop } = await startChild('json-server.js');
const app = blogAt(origin);

await compare('A million URIs with distinct ids', 1e6, (first, count) => {
  for (let id = first; id < first + count; id++) app.users[id].articles.recent.uri;
});

const signal = new AbortController().signal;
for (const [title, options] of [
  ['20,000 requests, 50 at a time, with cookies', { headers: { authorization: 'dojo' } }],
  ['The same, all on one long-lived signal', { signal }],
]) {
  const user = app.$with(options);
  await compare(title, 20_000, (first, count) => {
    let id = first;
    const worker = async () => {
      while (id < first + count) await user.users[id++].articles.recent.get().json();
    };
    return Promise.all(Array.from({ length: 50 }, worker));
  });
}
stop();
