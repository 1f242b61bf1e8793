import fc from 'fast-check';
import { ProtocolError, pathTo } from 'pathto';
import { expect, test, vi } from 'vitest';
import { jsonOf, openApi, recorded } from '../support/openapi.js';
import { serve } from '../support/servers.js';

const [lines, sequence, events] = [
  'application/x-ndjson',
  'application/json-seq',
  'text/event-stream',
];

/** The items of a body that arrives in pieces of `size` bytes, and the error that ended them. */
async function read(type, text, size = 2 ** 20) {
  const bytes = new TextEncoder().encode(text);
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  const fetch = () =>
    new Response(ReadableStream.from(pieces), { headers: { 'content-type': type } });
  const items = [];
  try {
    for await (const item of pathTo('https://h.test', { fetch }).$items()) items.push(item);
    return { items };
  } catch (error) {
    return { items, error };
  }
}

test.each([
  [lines, '\ufeff{"a":"é😀"}\r\n\n[1]\nnull\n"x"', [{ a: 'é😀' }, [1], null, 'x']],
  ['application/jsonl; charset=utf-8', '1\n2\n', [1, 2]],
  [lines, '', []],
  [sequence, '\x1e{\n  "a": 1\n}\n\x1e2\n\x1e\x1e[]\n', [{ a: 1 }, 2, []]],
  [
    events,
    ': hi\r\ndata: a\r\ndata: é\r\n\r\nevent: e\rid: 7\rdata:{}\r\rretry: 1\n\n: bye',
    [{ data: 'a\né' }, { data: '{}', event: 'e', id: '7' }],
  ],
])('%s is read, however it is cut into chunks: %j', (type, text, items) =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 20 }),
      async (size) => void expect(await read(type, text, size)).toEqual({ items }),
    ),
    { numRuns: 25 },
  ),
);

test.each([
  [lines, '1\n\n{oops}\n2\n', [1], 'line 3 is not JSON'],
  [lines, '1\n{"a":', [1], 'line 2 was cut off'],
  [lines, '1\n12', [1], 'line 2 is a number without a line break'],
  [sequence, '\x1e1\n\x1e{"a"\n\x1e2\n', [1], 'line 3 follows a record that is not JSON'],
  [events, 'data: a\n\ndata: b\n', [{ data: 'a' }], 'line 4 was cut off'],
  [events, 'data: a\n\nda', [{ data: 'a' }], 'line 3 was cut off'],
])('broken %s gives what came before, and an error: %j', async (type, text, items, message) => {
  const result = await read(type, text);
  expect(result).toEqual({ items, error: expect.any(ProtocolError) });
  expect(result.error.message).toContain(message);
});

test.each([
  [lines, () => `1\n"${'x'.repeat(2 ** 24)}"\n`],
  [sequence, () => `\x1e[\n${` "${'x'.repeat(2 ** 20)}",\n`.repeat(17)}`],
  [events, () => `data: ${'x'.repeat(2 ** 20)}\n`.repeat(17)],
])('%s has a limit', async (type, text) =>
  expect((await read(type, text())).error.message).toContain('limit of 16 Mi'),
);

test('items come as they arrive, and leaving the loop cancels the body', async () => {
  const closed = vi.fn();
  const server = await serve(
    (_, response) =>
      void response
        .on('close', closed)
        .writeHead(200, { 'content-type': events })
        .write('data: a\n\n'),
  );
  expect(await server.at('/').$items({ json: {} }).take(1).toArray()).toEqual([{ data: 'a' }]);
  await vi.waitFor(() => expect(closed).toHaveBeenCalled());
});

test('a connection that breaks is an error, and an abort gives its reason', async () => {
  let socket;
  const server = await serve((_, response) => {
    socket = response.socket;
    response.writeHead(200, { 'content-type': lines }).write('1\n');
  });
  const broken = server.at('/').$items();
  await broken.next();
  socket.destroy();
  await expect(broken.next()).rejects.toThrow('line 2 was cut off');

  const controller = new AbortController();
  const aborted = server.at('/').$items({ signal: controller.signal });
  await aborted.next();
  controller.abort(new Error('Enough'));
  await expect(aborted.next()).rejects.toThrow(/^Enough$/);
});

test.each([
  [{ [events]: {}, ...jsonOf({ type: 'object' }).content }, events],
  [{ 'application/jsonl': {} }, 'application/jsonl'],
  [{ [lines]: {}, ...jsonOf({ type: 'array' }).content }, 'application/json'],
])('where %j is described, it asks for %s', async (content, accept) => {
  const { app, requests } = recorded(
    openApi({ '/a': { get: { responses: { 200: { content } } } } }),
  );
  await app.a.$items().toArray();
  expect(requests[0].headers.get('accept')).toBe(accept);
});

test('a stream may have a next page, and is parsed by parseJson', async () => {
  const headers = { 'content-type': lines };
  const server = await serve({
    '/a': { headers: { ...headers, link: '</b>; rel=next' }, body: '1\n' },
    '/b': { headers, body: '2\n' },
  });
  expect(await server.at('/a', { parseJson: BigInt }).$items().toArray()).toEqual([1n, 2n]);
});
