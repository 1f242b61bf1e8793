// Streams whose chunks end in awkward places, or that stay open.
import { createApp, ProtocolError, pathTo, readDescription } from 'pathto';
import { expect, test } from 'vitest';
import { jsonOf, openApi } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';
import { play, rows, scenarios } from './scenarios.js';

const lines = 'application/x-ndjson';
const sequence = 'application/json-seq';
const events = 'text/event-stream';

const typed = (type, body) => () => new Response(body, { headers: { 'content-type': type } });

/** The items of a body that has these chunks, and then does what `finish` does. */
function streamed(type, chunks, finish = (controller) => controller.close()) {
  const left = chunks.map((chunk) => new TextEncoder().encode(chunk));
  const body = new ReadableStream({
    pull: (controller) => (left.length > 0 ? controller.enqueue(left.shift()) : finish(controller)),
  });
  return pathTo('https://h.test', { fetch: typed(type, body) }).$items();
}

test.each([
  ['a chunk that begins with a blank line', ['data: a\n', '\ndata: b\n\n']],
  ['an empty chunk within a CRLF', ['data: a\r', '', '\n\r\ndata: b\r\n\r\n']],
  ['a CR at the end of one chunk, and an LF within the next', ['data: a\r\r', 'data: b\n\n']],
  ['CRs alone', ['data: a\r\rdata: b\r\r']],
  ['a comment after the last event', ['data: a\n\ndata: b\n\n: ping\n']],
])('events are told apart with %s', async (_, chunks) =>
  expect(await streamed(events, chunks).toArray()).toEqual([{ data: 'a' }, { data: 'b' }]),
);

test('an empty chunk within a CRLF does not end an event', async () =>
  expect(await streamed(events, ['data: a\r', '', '\ndata: b\r\n\r\n']).toArray()).toEqual([
    { data: 'a\nb' },
  ]));

test('a CRLF that is cut in two is one line of JSON Lines', async () =>
  expect(await streamed(lines, ['1\r', '\n2\r', '\n']).toArray()).toEqual([1, 2]));

test('a record of a sequence comes without waiting for the next', async () => {
  const open = streamed(sequence, ['\x1e{\n  "id": 1\n}\n'], () => {});
  expect(await open.take(1).toArray()).toEqual(rows(1));
});

test('a last line without a break may be a word that ends in e', async () =>
  expect(await streamed(lines, ['true']).toArray()).toEqual([true]));

test('a blank first line is counted', () =>
  expect(streamed(lines, ['\n{\n']).toArray()).rejects.toThrow('line 2 is not JSON'));

test('a last number after spaces may have been cut off', () =>
  expect(streamed(lines, [' 12']).toArray()).rejects.toThrow('is a number without a line break'));

test.each([
  ['a line that is not JSON', ['{\n'], undefined, SyntaxError],
  [
    'a connection that breaks',
    [],
    (controller) => controller.error(new RangeError('Reset')),
    RangeError,
  ],
])('the error for %s has its cause', async (_, chunks, finish, cause) => {
  const error = await errorOf(streamed(lines, chunks, finish).toArray());
  expect(error).toBeInstanceOf(ProtocolError);
  expect(error.cause).toBeInstanceOf(cause);
});

test('a line that never ends meets the limit', () =>
  expect(streamed(lines, ['x'.repeat(2 ** 24 + 1)], () => {}).toArray()).rejects.toThrow(
    'limit of 16 Mi',
  ));

scenarios({
  'a stream without a body has no items': { pages: { '/a': typed(lines, null) }, items: [] },
  'the option items gives the list of each line': {
    options: { items: ({ batch }) => batch },
    pages: { '/a': typed(lines, '{"batch":[1,2]}\n{"batch":[3]}\n') },
    items: [1, 2, 3],
  },
});

test('a stream is asked for, though JSON is described first', async () => {
  const content = { ...jsonOf({ type: 'object' }).content, [lines]: {} };
  const [request] = await play({
    operation: { responses: { 200: { content } } },
    pages: { '/a': typed(lines, '1\n') },
    items: [1],
  });
  expect(request.headers.get('accept')).toBe(lines);
});

test('a saved description still asks for its stream', async () => {
  const description = openApi({
    '/a': { get: { responses: { 200: { content: { [lines]: {} } } } } },
  });
  const saved = JSON.stringify(
    readDescription(description, { url: 'https://h.test/openapi.json' }),
  );
  const fetch = ({ headers }) => typed(headers.get('accept'), '1\n2\n')();
  expect(await createApp(JSON.parse(saved), { fetch }).a.$items().toArray()).toEqual([1, 2]);
});
