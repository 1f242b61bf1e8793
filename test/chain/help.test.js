import { inspect } from 'node:util';
import { createApp } from 'pathto';
import { expect, test } from 'vitest';
import { jsonOf, openApi, query, recorded } from '../support/openapi.js';

const self = { $ref: '#/components/schemas/Node' };
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const only = (name, value) => query(name, { enum: [value] }, { required: true });
const description = openApi(
  {
    '/notes/{id}': {
      get: {
        summary: 'Read a note',
        deprecated: true,
        parameters: [query('q', {}, { required: true }), query('old', {}, { deprecated: true })],
      },
      put: {
        operationId: 'putNote',
        summary: 'Replace a note',
        description: 'See [the guide](https://h.test).\n\nMore.',
        security: [{ key: [] }],
        requestBody: { required: true, ...jsonOf(self) },
        responses: { 200: jsonOf({ type: 'array', items: self }), 404: {} },
      },
    },
    '/huge': {
      post: {
        summary: '\u001b[2J宽'.repeat(99),
        description: 'word '.repeat(999),
        parameters: many(200, (n) => query(`p${n}`, { enum: many(99, String) })),
        requestBody: jsonOf({
          properties: Object.fromEntries(many(200, (n) => [`f\n${n}`, self])),
        }),
      },
    },
    '/a/{class}/{api-key}/get': { get: {} },
    '/m/{id}.json': { get: {} },
    '/m/{id}/x': { get: {} },
    '/rides?page={page}': { get: {} },
    '/rides/{id}': { get: {} },
    '/rpc#a': { post: { operationId: 'doA', parameters: [only('Action', 'A')] } },
    '/rpc#b': { post: { parameters: [only('Action', 'B')] } },
  },
  {
    components: {
      securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'k' } },
      schemas: {
        Node: {
          required: ['text'],
          properties: {
            id: { readOnly: true },
            children: { type: 'array', items: self },
            text: { type: 'string', description: 'Its words' },
          },
        },
      },
    },
  },
);
const { app } = recorded(description);

test('a node shows each method with its summary, and what is required or deprecated', () => {
  expect(inspect(app.notes(1))).toBe(`[note] https://h.test/notes/1
  GET       (deprecated) Read a note
  PUT       Replace a note
  required: q
  optional: old (deprecated)`);
});

test('a verb shows its operation', () => {
  expect(inspect(app.notes(1).put)).toBe(`PUT /notes/{id}  (putNote)
Replace a note
See the guide.
  params:   id  path, required
  body:     { json }, required, as application/json
            text: string  // Its words
            children?: list of { id, children[], text }
  answers:  200 list of { id, children[], text }
            404
  auth:     app.$with({ auth: key })
  call:     await app.notes(1).put({ json: { text } })`);
  expect(inspect(app.notes(1).post)).toContain('does not allow POST');
});

test('a huge operation fits a screen, and its text stays text', () => {
  const lines = inspect(app.huge.post).split('\n');
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(
    lines.filter((line) => line.replaceAll('宽', '  ').length > 80 || /\p{Cc}/u.test(line)),
  ).toEqual([]);
});

test.each([
  ['app.notes(1).get', 'GET /notes/1?q=v'],
  ["app.a('x', 'secret').$child('get').get", 'GET /a/x/v/get'],
  ["app.m.$child('{id}.json').get", 'GET /m/v.json'],
  ['app.rides.get', 'GET /rides?page=v'],
  ['app.doA.post', 'POST /rpc?Action=A'],
])('the call that %s shows can be pasted', async (code, line) => {
  const { app, lines } = recorded(description);
  const run = (text) =>
    new Function('app', 'q', 'id', 'page', 'api_key', `return ${text}`)(app, ...'vvvv');
  await run(/call: +await (.*)/.exec(inspect(run(code)))[1]);
  expect(lines()).toEqual([line]);
});

test('help shows what is the operation’s own, and only a body that can be sent', () => {
  const get = { parameters: [query('q')], requestBody: jsonOf({}) };
  const variant = {
    operationId: 'getTags',
    summary: '<note>Tags</note>',
    parameters: [only('tags', true), query('id', {}, { required: true }), query('max')],
  };
  const { app } = recorded(
    openApi({ '/a': { parameters: [query('pretty')], get }, '/a#tags': { get: variant } }),
  );
  expect(inspect(app.a.get)).toMatch(
    /params: +q .*\n +pretty .*\n +auth:.*\n +call: +await app\.a\.get\(\)$/,
  );
  expect(inspect(app.a)).toMatch(/GET +getTags: Tags\n +optional:/);
  expect(inspect(app.getTags)).toMatch(/required: id\n +optional: max$/);
  expect(inspect(createApp({ a: '/a{.format}' }).a.get)).toContain('format  path\n');
});
