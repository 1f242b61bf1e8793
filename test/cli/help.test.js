import { inspect } from 'node:util';
import { afterAll, expect, test } from 'vitest';
import { complete } from '../../src/cli/repl/complete.js';
import { explain } from '../../src/cli/repl/explain.js';
import { jsonOf, openApi, query, recorded } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';

const words = Array.from({ length: 60 }, (_, index) => `word${index}`);
const ref = { $ref: '#/components/schemas/Pull' };
const Pull = {
  required: ['title'],
  properties: {
    id: { type: 'integer', readOnly: true },
    title: { type: 'string', example: 'A fix' },
    head: { properties: { kind: { enum: ['branch', 'tag'] } } },
    parent: ref,
    ...Object.fromEntries(words.slice(0, 30).map((word) => [word, { type: 'string' }])),
  },
};
const get = {
  description: 'The first paragraph.\n\nThe \u001b[2Jlast one.',
  parameters: [
    query(
      'state',
      { enum: ['open', 'closed'], default: 'open' },
      { examples: { a: { value: 'closed' } } },
    ),
    query('sort', { type: 'array', items: { enum: words } }),
  ],
  responses: { 200: jsonOf({ type: 'array', items: ref }) },
};
const { app, requests } = recorded(
  openApi(
    {
      '/pulls': { get, post: { requestBody: { content: { '*/*': { schema: ref } } } } },
      '/kinds/{kind}': {
        get: { parameters: [{ name: 'kind', in: 'path', schema: { enum: ['a', 'b'] } }] },
      },
    },
    {
      security: [{ key: [] }],
      components: {
        schemas: { Pull },
        securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } },
      },
    },
  ),
);
globalThis.app = app;
afterAll(() => delete globalThis.app);

test.each([
  [
    'app.pulls.get',
    [
      "'word59'",
      "default 'open'",
      "For example: 'closed'",
      'The \\u001b[2Jlast one.',
      'list of Pull',
      'id?: integer',
      'goes in the header X-Key',
    ],
  ],
  [
    'await app.pulls.post({ json: {} })',
    ["    head?: object\n      kind?: 'branch' | 'tag'", "'A fix'", 'parent?: Pull', 'word29'],
  ],
  ['app.pulls', ['GET /pulls', 'POST /pulls']],
])('.help %s cuts nothing, and sends nothing', (expression, parts) => {
  const text = explain(expression);
  for (const part of parts) expect(text).toContain(part);
  expect([text.includes('…'), requests]).toEqual([false, []]);
});

test('the short help names all fields, a list, the type that is sent, and what shows the rest', () => {
  expect(inspect(app.pulls.get)).toMatch(/200 list of \{.*\.help EXPRESSION/s);
  expect(inspect(app.pulls.post)).toMatch(/as application\/json.*word29/s);
  expect(inspect(app.kinds('a').get)).not.toContain('.help');
});

test.each([
  ["app.pulls({ state: '", ['open', 'closed']],
  ['app.pulls({ a: 1, state: "c', ['closed']],
  ['app.pulls({ state: ', ["'open'", "'closed'"]],
  ["app.pulls({ sort: ['word1', 'word59", ['word59']],
  ["app.pulls.get({ searchParams: { state: 'o", ['open']],
  ["app.pulls.post({ json: { head: { kind: '", ['branch', 'tag']],
  ["app.kinds('", ['a', 'b']],
  ['app.pulls({ state: Ma', undefined],
])('%s completes to %j', (line, choices) => {
  expect(complete(line, () => app)?.[0]).toEqual(choices);
});

test('a param that is given to the verb shows where it goes', async () => {
  const { message } = await errorOf(() => app.pulls.get({ state: 'open' }));
  expect(message).toContain('pulls({ state }).get()');
  expect((await errorOf(() => app.pulls.get({ other: 1 }))).message).not.toContain('A body goes');
});
