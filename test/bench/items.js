import assert from 'node:assert';
import ky from 'ky';
import { createApp } from '../../dist/index.js';
import { interleave, report, settledHeap, startChild, target, timeAsyncCalls } from './measure.js';

const { message: origin, stop } = await startChild('json-server.js');
const { books } = createApp({ books: `${origin}/books` });
const readers = {
  async pathto(visit) {
    for await (const book of books.$items()) visit(book);
  },
  async 'a loop on ky'(visit) {
    for (let url = books.uri; url; ) {
      const page = await ky.get(url).json();
      for (const book of page.results) visit(book);
      url = page.next;
    }
  },
};

const times = await interleave(readers, 15, async (read) => {
  let count = 0;
  const microseconds = await timeAsyncCalls(1)(() => read(() => count++));
  assert.equal(count, 100_000);
  return microseconds / 1000;
});
report('100,000 items, in pages of 100', times, 'ms', 'a loop on ky');
target('times a loop on ky:', times.pathto / times['a loop on ky'], { atMost: 1.2 });

const heap = {};
for await (const { id } of books.$items()) {
  if (id === 10_000 || id === 99_999) heap[`at item ${id}`] = await settledHeap();
}
stop();
report('The heap meanwhile', heap, 'MB', 'at item 10000');
target('times the heap:', heap['at item 99999'] / heap['at item 10000'], { atMost: 1.1 });

const chunk = new TextEncoder().encode(
  `${JSON.stringify({ title: 'A line of a log', level: 3 })}\n`.repeat(1000),
);
const body = ReadableStream.from(Array.from({ length: 1000 }, () => chunk));
const fetch = () => new Response(body, { headers: { 'content-type': 'application/x-ndjson' } });
const streamed = {};
let count = 0;
for await (const _ of createApp({ log: 'http://log.test/' }, { fetch }).log.$items()) {
  if (++count === 10_000 || count === 1_000_000) streamed[`at line ${count}`] = await settledHeap();
}
report('The heap while a million JSON Lines are read', streamed, 'MB', 'at line 10000');
target('times the heap:', streamed['at line 1000000'] / streamed['at line 10000'], { atMost: 1.1 });
