import { gzipSync } from 'node:zlib';
import { pathTo } from 'pathto';
import { expect, test } from 'vitest';
import { inTurn, redirect, serve } from '../support/servers.js';

const text = 'é'.repeat(100_000);

function listener() {
  const [events, chunks] = [[], []];
  function onProgress(progress, chunk) {
    events.push(progress);
    chunks.push(chunk);
  }
  return { events, onProgress, bytes: () => Buffer.concat(chunks) };
}

function expectSteady(events, size) {
  const percents = events.map(({ percent }) => percent);
  expect(events[0]).toEqual({ percent: 0, transferredBytes: 0, totalBytes: size });
  expect(events.at(-1)).toEqual({ percent: 1, transferredBytes: size, totalBytes: size });
  expect(percents).toEqual(percents.toSorted((a, b) => a - b));
  expect(percents.filter((percent) => percent > 0 && percent < 1).length).toBeGreaterThan(1);
}

/** A request's type and content, without the boundary that differs each time. */
async function contentOf({ headers, bytes }) {
  const type = headers['content-type'];
  if (!type?.startsWith('multipart/')) return [type, String(bytes)];
  const form = await new Response(bytes, { headers }).formData();
  const partOf = async ([name, value]) => [
    name,
    value.name,
    value.type,
    await new Response(value).text(),
  ];
  return Promise.all(Array.from(form, partOf));
}

test.each([
  ['json', { json: { text } }],
  ['text', { body: text }],
  ['bytes', { body: Buffer.from(text) }],
  ['a Blob', { body: new Blob([text], { type: 'text/csv' }) }],
  ['a form', { form: { text } }],
  ['a form with a file', { form: { note: 'a\nb', file: new File([text], 'a "b".txt') } }],
])('an upload of %s is told, and is sent as without a listener', async (_, options) => {
  const { at, requests } = await serve();
  const { events, onProgress, bytes } = listener();
  await at('/').post({ ...options, onUploadProgress: onProgress });
  await at('/').post(options);
  const [watched, plain] = requests;
  expectSteady(events, watched.bytes.length);
  expect(watched.headers['content-length']).toBe(String(watched.bytes.length));
  expect(bytes().equals(watched.bytes)).toBe(true);
  expect(await contentOf(watched)).toEqual(await contentOf(plain));
});

test('a stream of an unknown size is at 0 until its end', async () => {
  const { at, requests } = await serve();
  const { events, onProgress } = listener();
  await at('/').post({ body: new Blob(['ab', 'c']).stream(), onUploadProgress: onProgress });
  expect(new Set(events.slice(0, -1).map(({ percent }) => percent))).toEqual(new Set([0]));
  expect([events.at(-1), requests[0].body]).toEqual([
    { percent: 1, transferredBytes: 3, totalBytes: 3 },
    'abc',
  ]);
});

test.each([
  ['a retry', { status: 503 }],
  ['a 307', redirect(307, '/')],
  ['a 401', { status: 401 }],
])('an upload starts again after %s', async (_, first) => {
  const { at, requests } = await serve(inTurn(first, {}));
  const { events, onProgress } = listener();
  const node = at('/', { auth: () => 'token', retry: { delay: () => 0 } });
  await node.put({ body: 'abc', onUploadProgress: onProgress });
  expect(events.map(({ percent }) => percent)).toEqual([0, 1, 0, 1]);
  expect(requests.map(({ body }) => body)).toEqual(['abc', 'abc']);
});

test('a download is told as it is read, and only that of the last response', async () => {
  const file = { body: text, headers: { 'content-length': 200_000 } };
  const { at, origin } = await serve(inTurn({ ...redirect(302, '/file'), body: 'Moved' }, file));
  const { events, onProgress } = listener();
  const response = await at('/').get({ onDownloadProgress: onProgress });
  expect([response.url, response.redirected, events]).toEqual([`${origin}/file`, true, []]);
  expect(await response.text()).toBe(text);
  expectSteady(events, 200_000);
});

test('a compressed download has no known size', async () => {
  const body = gzipSync(text);
  const { at } = await serve(() => ({
    body,
    headers: { 'content-encoding': 'gzip', 'content-length': body.length },
  }));
  const { events, onProgress } = listener();
  await at('/').get({ onDownloadProgress: onProgress }).text();
  expect(events.at(-2).percent).toBe(0);
  expect(events.at(-1)).toEqual({ percent: 1, transferredBytes: 200_000, totalBytes: 200_000 });
});

test('an attempt that has failed tells no more', async () => {
  let dead;
  async function fetch({ body }) {
    const reader = body.getReader();
    await reader.read();
    dead ??= reader;
    if (dead === reader) return new Response(null, { status: 503 });
    for (const each of [dead, reader]) while (!(await each.read()).done);
    return new Response(null);
  }
  const { events, onProgress } = listener();
  await pathTo('https://h.test', { fetch }).put({
    body: text.repeat(3),
    onUploadProgress: onProgress,
  });
  expect(events.filter(({ percent }) => percent === 1)).toHaveLength(1);
});

test("an error of the listener is the call's, which is not sent again", async () => {
  const server = await serve();
  const own = new Error('Mine');
  let starts = 0;
  function onUploadProgress({ percent }) {
    if (percent > 0) throw own;
    starts++;
  }
  await expect(server.at('/').put({ body: text, onUploadProgress })).rejects.toMatchObject({
    message: 'onUploadProgress has thrown: Mine',
    cause: own,
  });
  expect(starts).toBe(1);
});

test.each([
  ['URLSearchParams', new URLSearchParams(), (body, value) => body.set('n', value)],
  ['FormData', new FormData(), (body, value) => body.set('n', value)],
  ['Buffer', Buffer.alloc(9).subarray(4), (body, value) => body.write(value)],
  ['ArrayBuffer', new ArrayBuffer(5), (body, value) => Buffer.from(body).write(value)],
])('a %s that a loop fills anew is sent as it was at each call', async (_, body, fill) => {
  const server = await serve();
  const values = ['first', 'other'];
  await Promise.all(
    values.map((value) => {
      fill(body, value);
      return server.at('/').post({ body });
    }),
  );
  expect(server.requests.map((request) => /first|other/.exec(request.body)[0]).sort()).toEqual(
    values,
  );
});
