// Streams that are labelled as JSON.
import fc from 'fast-check';
import { ProtocolError, pathTo } from 'pathto';
import { expect, test, vi } from 'vitest';
import { errorOf, serve } from '../support/servers.js';

/** An app whose answer arrives in pieces of `size` bytes. An open one never ends. */
function answering(text, { size = 2 ** 20, isOpen, type = 'application/json', ...options } = {}) {
  const bytes = new TextEncoder().encode(text);
  const cancel = vi.fn();
  function start(controller) {
    for (let at = 0; at < bytes.length; at += size)
      controller.enqueue(bytes.subarray(at, at + size));
    if (!isOpen) controller.close();
  }
  const fetch = () =>
    new Response(new ReadableStream({ start, cancel }), { headers: { 'content-type': type } });
  return { api: pathTo('https://h.test', { fetch, ...options }), cancel };
}

test('any values are read, however they are written and cut into chunks', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.jsonValue({ maxDepth: 2, stringUnit: fc.constantFrom(...'a"\\{}[] é😀') })),
      fc.constantFrom('', ' ', '\r\n', '\n\x1e'),
      fc.constantFrom(0, 2),
      fc.integer({ min: 1, max: 9 }),
      async (values, between, indent, size) => {
        const texts = values.map((value) => JSON.stringify(value, null, indent));
        // Only a space can end a number, or a word such as `true`.
        const text = texts.map((one) => one + (/\w$/.test(one) ? ' ' : between)).join('');
        const { api } = answering(text, { size, type: 'text/plain' });
        expect(await api.$items({ stream: true }).toArray()).toEqual(
          texts.map((one) => JSON.parse(one)),
        );
      },
    ),
    { numRuns: 100 },
  ));

test.each([
  [{ stream: true }, 'application/json'],
  [{}, 'application/json;stream=watch'],
])('with %j, an open %s gives each value as it arrives', async (options, type) => {
  const { api, cancel } = answering('{"a":1}{"a":2}', { isOpen: true, type });
  expect(await api.$items(options).take(2).toArray()).toEqual([{ a: 1 }, { a: 2 }]);
  expect(cancel).toHaveBeenCalled();
});

test("items takes the list of each value, as in InfluxDB's chunks", async () => {
  const { api } = answering('{"results":[1,2]}\n{"results":[3]}\n');
  expect(await api.$items({ stream: true, items: 'results' }).toArray()).toEqual([1, 2, 3]);
});

test('stream: false reads a page, whatever its type says', async () => {
  const { api } = answering('[1,2]', { type: 'application/x-ndjson' });
  expect(await api.$items({ stream: false }).toArray()).toEqual([1, 2]);
});

test.each(
  [
    ['{"a":1}{"a":', 'value 2 was cut off'],
    ['{"a":1}{a}', 'value 2 is not JSON'],
    ['{"a":1},{"a":2}', 'value 2 is not JSON'],
    ['{"a":1} 12', 'value 2 is a number without a line break'],
    [`{"a":1}"${'x'.repeat(2 ** 24)}`, 'value 2 exceeds the limit'],
  ].map(([text, message]) => [message, text]),
)('%s, after the values before it', async (message, text) => {
  const items = answering(text).api.$items({ stream: true });
  expect((await items.next()).value).toEqual({ a: 1 });
  await expect(items.next()).rejects.toThrow(message);
});

test.each([
  [
    'has a second value',
    '{"a":1}\n{"a":2}\n',
    { isOpen: true, timeout: false },
    'several JSON values',
  ],
  ['ends after a second value', '[1][2]', {}, 'several JSON values'],
  ['stalls after a whole value', '{"a":1}\n', { isOpen: true, timeout: 20 }, 'limit of 20 ms'],
])(
  'without the option, a page that %s is an error that names it',
  async (_, text, setup, message) => {
    const { api, cancel } = answering(text, { size: 3, ...setup });
    const error = await errorOf(api.$items().toArray());
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toContain(message);
    expect(error.message).toContain('{ stream: true }');
    if (setup.isOpen) expect(cancel).toHaveBeenCalled();
  },
);

test('so is a body of a known length with several values', async () => {
  const { at } = await serve(() => ({ body: '{"a":1}{"a":2}', headers: { 'content-length': 14 } }));
  await expect(at('/').$items().toArray()).rejects.toThrow('{ stream: true }');
});

test('a body that is merely broken says that it is no JSON', async () => {
  await expect(answering('<p>{} {}</p>').api.$items().toArray()).rejects.toThrow('not valid JSON');
  await expect(answering('[1] [oops]').api.$items().toArray()).rejects.toThrow('not valid JSON');
});

test('a parseJson that takes a value a line still reads such a page', async () => {
  const parseJson = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  const { api } = answering('{"a":1}\n{"a":2}\n{"a":3}\n', { size: 4, parseJson });
  expect(await api.$items().toArray()).toEqual([{ a: 1 }, { a: 2 }, { a: 3 }]);
});

test.each([
  ['"a\\"}" "b"', ['a"}', 'b']],
  ['{"a":"}\\\\"}[]', [{ a: '}\\' }, []]],
  ['1 2\t3\r4\x1e5\n', [1, 2, 3, 4, 5]],
  ['1{}2[]3"a"', [1, {}, 2, [], 3, 'a']],
])('the values of %j are told apart', async (text, values) =>
  expect(await answering(text, { size: 1 }).api.$items({ stream: true }).toArray()).toEqual(values),
);

test('a character of a page may be cut in two by a chunk', async () =>
  expect(await answering('["é😀"]', { size: 1 }).api.$items().toArray()).toEqual(['é😀']));

test('a watch may be marked with spaces and quotes', async () => {
  const { api } = answering('{}{}', { type: 'application/json; stream = "watch"' });
  expect(await api.$items().toArray()).toEqual([{}, {}]);
});
