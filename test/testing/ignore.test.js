import { RouteError } from 'pathto';
import { testClient } from 'pathto/test';
import { describe, expect, test } from 'vitest';
import { jsonOf, openApi, query } from '../support/openapi.js';

const text = (format) => ({ type: 'string', format });
const integer = { type: 'integer' };

/** The message of a call's error, or undefined if the call passes. */
async function messageOf({ schema = {}, headers, answer, path = 'a' }, ignore) {
  const parameters = [query('limit', integer), query('since', text('date'))];
  const responses = { 200: { ...jsonOf(schema), headers }, 202: {} };
  const description = openApi({ '/a': { get: { parameters, responses } } });
  const api = await testClient({ fetch: answer }, { description, validate: 'strict', ignore });
  return api
    .$at(path)
    .get()
    .then(
      () => undefined,
      ({ message }) => message,
    );
}

const json = (body, init) => () => Response.json(body, init);
const checks = ['path', 'status', 'type', 'body', 'format', 'header', 'writeOnly', 'request'];
const orNull = (schema) => ({ anyOf: [schema, { type: 'null' }] });
const withPassword = { type: 'object', properties: { password: { writeOnly: true } } };
const local = '2024-05-01T12:00:00';

describe.each([
  ['path', { answer: json({}), path: 'other' }],
  ['status', { answer: json({}, { status: 201 }) }],
  ['type', { answer: () => new Response('text') }],
  ['body', { answer: () => new Response(null) }],
  ['body', { answer: json({}, { status: 202 }) }],
  ['format', { answer: json(local), schema: text('date-time') }],
  ['format', { answer: json(local), schema: orNull(text('date-time')) }],
  ['format', { answer: json(local), schema: { oneOf: [text('date'), text('date-time')] } }],
  ['format', { answer: json({}), path: 'a?since=today' }],
  ['header', { answer: json({}), headers: { 'X-Left': { required: true } } }],
  [
    'header',
    { answer: json({}, { headers: { left: 'few' } }), headers: { Left: { schema: integer } } },
  ],
  ['writeOnly', { answer: json({ password: 'p' }), schema: withPassword }],
  ['writeOnly', { answer: json({ password: 'p' }), schema: orNull(withPassword) }],
  ['request', { answer: json({}), path: 'a?limit=all' }],
])('%s (%#)', (check, call) => {
  test('is named in each line, with the option to paste', async () => {
    const [, ...lines] = (await messageOf(call)).split('\n');
    expect(lines.pop()).toBe(`To accept this, pass { ignore: ['${check}'] } to testClient.`);
    expect([...new Set(lines.map((line) => line.split(' ').at(-1)))]).toEqual([`[${check}]`]);
  });

  test('is turned off by its own name, and by no other', async () => {
    expect(await messageOf(call, [check])).toBeUndefined();
    const isOfRequest = (other) => other === 'request' && call.path?.includes('?');
    const others = checks.filter((other) => other !== check && !isOfRequest(other));
    expect(await messageOf(call, others)).toContain(`[${check}]`);
  });
});

test('the schema of a body holds whatever is ignored', async () => {
  expect(await messageOf({ schema: integer, answer: json('7') }, checks)).toMatch(
    /\n {2}body must be integer, but is "7" \[schema\]$/,
  );
});

test('the option to paste keeps what is ignored already, and says what it leaves', async () => {
  const schema = { properties: { id: integer, seen: text('date') } };
  expect(await messageOf({ schema, answer: json({ id: 'a', seen: 'b' }) }, ['body'])).toContain(
    "To accept all but [schema], pass { ignore: ['body', 'format'] } to testClient.",
  );
});

test.each([
  [{ oneOf: [text('date'), text('date-time')] }, '2024-05-01', 7],
  [{ oneOf: [text('date'), { type: 'string', maxLength: 10 }] }, 'today', '2024-05-01'],
  [{ not: text('date') }, 'today', '2024-05-01'],
  [{ if: text('date'), else: { maxLength: 2 } }, '2024-05-01', 'today'],
])('an ignored format still tells schemas apart in %j', async (schema, good, bad) => {
  expect(await messageOf({ schema, answer: json(good) }, ['format'])).toBeUndefined();
  expect(await messageOf({ schema, answer: json(bad) }, ['format'])).toContain('[schema]');
});

test.each([
  [['formats'], "There is no check 'formats' that ignore can turn off. Did you mean 'format'?"],
  [['schema'], 'Checks: path, status, type, body, format, header, writeOnly, request.'],
  [[undefined], "There is no check 'undefined'"],
  ['format', "ignore must be a list of checks, such as ['format']"],
])('ignore: %j is refused', async (ignore, message) => {
  const failure = messageOf({ answer: json({}) }, ignore);
  await expect(failure).rejects.toThrow(RouteError);
  await expect(failure).rejects.toThrow(message);
});

describe('mismatches that are alike', () => {
  const linesFor = async (schema, body) =>
    (await messageOf({ schema, answer: json(body) })).split('\n').slice(1);
  const item = { properties: { id: integer, size: integer } };
  const items = [...Array(50).fill({ id: 'a' }), { size: 'b' }];
  const keyed = (values) => Object.fromEntries(values.map((value, index) => [`k${index}`, value]));

  test('count as one in a list', async () => {
    expect(await linesFor({ items: item }, items)).toEqual([
      '  body[0].id must be integer, but is "a" (and 49 more like it) [schema]',
      '  body[50].size must be integer, but is "b" [schema]',
    ]);
  });

  test('count as one in a map', async () => {
    expect(await linesFor({ additionalProperties: item }, keyed(items))).toEqual([
      '  body.k0.id must be integer, but is "a" (and 49 more like it) [schema]',
      '  body.k50.size must be integer, but is "b" [schema]',
    ]);
  });

  test('count as one in a tree', async () => {
    const schema = { $anchor: 'node', properties: { id: integer, next: { $ref: '#node' } } };
    const chain = Array(50)
      .fill('a')
      .reduce((next, id) => ({ id, next }), {});
    expect((await linesFor(schema, chain))[1]).toContain('(and 48 more like it)');
  });

  test('name the properties that are not allowed', async () => {
    const schema = { items: { additionalProperties: false } };
    expect(await linesFor(schema, [{ a: 1 }, { a: 1, password: 1 }])).toEqual([
      '  body[0].a is not allowed, but is there (and 2 more like it: password) [schema]',
    ]);
  });

  test('are listed up to a screenful', async () => {
    const schema = { properties: keyed(Array(30).fill(integer)) };
    expect((await linesFor(schema, keyed(Array(30).fill('a')))).slice(19)).toEqual([
      '  body.k19 must be integer, but is "a" [schema]',
      '  and 10 more',
    ]);
  });
});
