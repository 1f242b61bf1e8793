import { DescriptionError } from 'pathto';
import { testClient, ValidationError } from 'pathto/test';
import { expect, test } from 'vitest';
import { jsonOf, openApi, query } from '../support/openapi.js';

const user = {
  type: 'object',
  required: ['name', 'password'],
  properties: {
    id: { type: 'integer', readOnly: true },
    name: { type: 'string' },
    seen: { type: 'string', format: 'date-time' },
    password: { type: 'string', writeOnly: true },
  },
};
const form = { type: 'object', properties: { age: { type: 'integer' } } };
const description = openApi({
  '/me': { get: { responses: { 200: jsonOf(user), default: jsonOf({}) } } },
  '/login': { get: { responses: { 200: { content: { 'text/html': {} } } } } },
  '/old': { get: { responses: { 301: {} } } },
  '/quota': {
    get: {
      responses: {
        200: { headers: { 'X-Left': { required: true, schema: { type: 'integer' } } } },
      },
    },
  },
  '/users': {
    get: {
      parameters: [
        query('limit', { type: 'integer', maximum: 5 }),
        query('ids', { type: 'array', items: { type: 'integer' } }, { explode: false }),
        query('where', form, { style: 'deepObject', explode: true }),
      ],
      responses: { 200: jsonOf({ type: 'array', items: user }) },
    },
    post: {
      requestBody: {
        required: true,
        content: {
          'application/json': { schema: user },
          'application/x-www-form-urlencoded': { schema: form },
        },
      },
      responses: { 204: {}, 400: {} },
    },
  },
});

const html = () => new Response('<p>', { headers: { 'content-type': 'text/html' } });
const html404 = () => new Response('<p>', { status: 404 });
const empty = (status, headers) => () => new Response(null, { status, headers });
const json = (body, status) => () => Response.json(body, { status });
const ann = { name: 'Ann' };

function clientOf(answer, validate) {
  const fetch = ({ url }) => (url.endsWith('/login') ? html() : answer());
  return testClient({ fetch }, { description, validate, probe: false });
}

const me = (api) => api.me.get();
const list = (searchParams) => (api) => api.$at(`users?${searchParams}`).get();
const post = (options) => (api) => api.users.post(options);

test.each([
  ['the body is text/html, and only application/json is described', html, me],
  ['the body is missing', empty(200), me],
  ['the status 201 is not described, only 200', json([], 201), list('limit=1')],
  ['GET /other is not described', json({}), (api) => api.$at('other').get()],
  ['PUT /me is not described', json(ann), (api) => api.$at('me').$with({ strict: false }).put()],
  ['body.seen must match format "date-time"', json({ ...ann, seen: 'today' }), me],
  ['body.password is writeOnly', json({ ...ann, password: 'p' }), me],
  ["the header 'X-Left' is required", empty(200), (api) => api.quota.get()],
  ["'X-Left' must be integer", empty(200, { 'x-left': 'few' }), (api) => api.quota.get()],
  [
    'no body is described, but there is one',
    () => new Response('a', { headers: { 'x-left': '1' } }),
    (api) => api.quota.get(),
  ],
  [
    'the status 302, a redirect to /login, is not described',
    empty(302, { location: '/login' }),
    (api) => api.me.get({ expectedStatus: 200 }),
  ],
  ['whose query.limit must be <= 5', json([]), list('limit=6')],
  ['whose query.ids[1] must be integer', json([]), list('ids=1,x')],
  ['whose query.where.age must be integer', json([]), list('where[age]=old')],
  ['whose body.password is required', empty(204), post({ json: ann })],
  ['whose body is required', empty(204), post()],
  ['whose body.age must be integer', empty(204), post({ form: { age: 'old' } })],
  [
    'whose body is text/csv',
    empty(204),
    post({ body: 'a', headers: { 'content-type': 'text/csv' } }),
  ],
])('only strict finds: %s', async (problem, answer, call) => {
  await call(await clientOf(answer, true));
  const error = await call(await clientOf(answer, 'strict')).catch((error) => error);
  expect(error).toBeInstanceOf(ValidationError);
  expect(error.message).toContain(problem);
});

test.each([
  ['a good response', json({ ...ann, seen: '2020-01-01T00:00:00Z' }), me, 200],
  ['a good query', json([]), list('limit=5&ids=1,2&where[age]=3'), 200],
  ['a good body', empty(204), post({ json: { ...ann, password: 'p' } }), 204],
  ['a good form', empty(204), post({ form: { age: 3 } }), 204],
  ['bad input that is refused', empty(400), post({ json: {}, expectedStatus: 400 }), 400],
  ['a described redirect', empty(301, { location: '/login' }), (api) => api.old.get(), 200],
  [
    'a 404 where nothing is described',
    html404,
    (api) => api.$at('no').get({ expectedStatus: 404 }),
    404,
  ],
  ['a default response', json({}, 500), (api) => api.me.get({ expectedStatus: 500 }), 500],
])('strict passes %s', async (_, answer, call, status) => {
  expect((await call(await clientOf(answer, 'strict'))).status).toBe(status);
});

test('an unexpected status says that it came after a redirect', async () => {
  const api = await clientOf(empty(302, { location: '/login' }), 'strict');
  await expect(api.me.get({ expectedStatus: 401 })).rejects.toThrow(
    'redirected there from http://localhost/me',
  );
});

test.each(['Strict', 'true', 1, {}])('validate: %j is refused', async (validate) => {
  await expect(clientOf(html, validate)).rejects.toThrow("validate must be 'strict', true or");
});

async function verdict(schema, body, openapi = '3.1.0') {
  const paths = { '/a': { get: { responses: { 200: jsonOf(schema) } } } };
  const components = { schemas: { Text: { type: 'string' } } };
  const options = { description: { openapi, paths, components }, validate: true };
  const api = await testClient({ fetch: json(body) }, options);
  return api.a.get().then(
    () => 'passes',
    (error) => (error instanceof ValidationError ? 'fails' : error),
  );
}

const number = { type: 'number' };

test.each([
  [{ dependentSchemas: { a: { required: ['b'] } } }, { b: 1 }, { a: 1 }],
  [{ dependentRequired: { a: ['b'] } }, { b: 1 }, { a: 1 }],
  [{ contains: number, minContains: 2 }, [1, 2], [1, 'a']],
  [{ allOf: [{ properties: { a: {} } }], unevaluatedProperties: false }, { a: 1 }, { b: 1 }],
  [{ propertyNames: { maxLength: 1 } }, { a: 1 }, { ab: 1 }],
  [{ properties: { constructor: number } }, {}, { constructor: 'a' }],
  [{ required: ['toString'] }, { toString: 1 }, {}],
  [{ pattern: '^\\p{Letter}$' }, 'é', '1'],
  [{ enum: [null], type: ['null', 'string'] }, null, 'a'],
  [{ $ref: '#size', $defs: { a: { $anchor: 'size', ...number } } }, 1, 'a'],
  [{ $id: 'https://s.test/a', $ref: 'b', $defs: { b: { $id: 'b', ...number } } }, 1, 'a'],
  [{ $ref: '#/components/schemas/Text', maxLength: 1 }, 'a', 'ab'],
])('%j is checked', async (schema, good, bad) => {
  expect([await verdict(schema, good), await verdict(schema, bad)]).toEqual(['passes', 'fails']);
});

test('in OpenAPI 3.0, what stands beside a $ref is not enforced', async () => {
  const schema = { $ref: '#/components/schemas/Text', maxLength: 1 };
  expect(await verdict(schema, 'ab', '3.0.3')).toBe('passes');
  expect(await verdict(schema, 1, '3.0.3')).toBe('fails');
});

test.each([{ pattern: '(?P<a>b' }, { patternProperties: { '(': number } }, { $dynamicRef: '#a' }])(
  '%j cannot be checked, which is an error',
  async (schema) => {
    expect(await verdict(schema, {})).toBeInstanceOf(DescriptionError);
  },
);

async function strictMessage(response, answer, files = {}) {
  const served = {
    ...files,
    '/api.json': openApi({ '/a': { get: { responses: { 200: response } } } }),
  };
  const fetch = ({ url }) => {
    const { pathname } = new URL(url);
    if (pathname === '/a') return answer();
    return pathname in served ? Response.json(served[pathname]) : html404();
  };
  const api = await testClient({ fetch }, { descriptionUrl: '/api.json', validate: 'strict' });
  return api.a.get().then(
    () => undefined,
    ({ message }) => message,
  );
}

test.each([
  [{ multipleOf: 0.01 }, [1234567.89, -19.99, 98765432109.87, 0.1 + 0.2, 0], [1234567.891, 1e-11]],
  [{ multipleOf: 1e-8 }, [21000000.00000001, 1e21], [1.5e-8]],
  [{ multipleOf: 10 }, [1e300], [Number.MAX_SAFE_INTEGER, 10.5]],
  [
    { format: 'url' },
    ['http://localhost:3000/a.png', 'http://10.0.0.1', 'http://[::1]/', 'ws://web/', 'data:,a'],
    ['/a.png', 'localhost:3000', 'http://', 'http://a.test/a b', ''],
  ],
  [
    { format: 'email' },
    ['a@b.test', 'root@localhost', '"a b"@c.test', 'a@[127.0.0.1]', 'a@[IPv6:::1]'],
    ['ann', 'a@', '@b', 'a b@c', 'a@b@c', 'a@b.', 'a@[1.2.3]', 'a@[1.2.3.44'],
  ],
  [{ format: 'uri-template' }, ['/{user.id}', "/it's"], ['/{a..b}', '/{a']],
  [{ format: 'date-time' }, ['2020-01-01T00:00:59.9999999999999999Z'], ['2020-01-01T00:00:00.5']],
  [{ format: 'time' }, ['00:00:59.9999999999999999Z'], ['00:00:00.Z']],
])('%j takes what is right, and no more', async (schema, good, bad) => {
  for (const value of good)
    expect(await strictMessage(jsonOf(schema), json(value))).toBeUndefined();
  for (const value of bad)
    expect(await strictMessage(jsonOf(schema), json(value)), String(value)).toContain('body must');
});

test.each([
  ['Content-Type', { const: 'application/json' }, ['application/json; charset=utf-8']],
  ['content-type', { const: 'text/plain' }, ['application/json']],
  ['Retry-After', { oneOf: [{ type: 'integer' }, { type: 'string' }] }, ['5']],
  ['Sizes', { oneOf: [number, { type: 'array', items: number }] }, ['1, 2'], ['1, a']],
  ['Set-Cookie', { type: 'string', pattern: '^\\w=\\d$' }, ['a=1', 'b=2'], ['a=1', 'b=c']],
])('the header %s fits %j', async (name, schema, good, bad) => {
  const response = { headers: { [name]: { required: true, schema } } };
  const answerWith = (values) =>
    empty(
      200,
      values.map((value) => [name, value]),
    );
  expect(await strictMessage(response, answerWith(good))).toBeUndefined();
  if (bad) expect(await strictMessage(response, answerWith(bad))).toContain('[header]');
});

const size = { $anchor: 'size', ...number };
const named = { $id: 'https://schemas.test/size', ...number };

test.each([
  ['an $anchor', { $ref: 'b.json#size' }, { '/b.json': { $defs: { size } } }],
  [
    'an $anchor under an $id',
    { $ref: 'b.json#size' },
    { '/b.json': { $id: 'https://schemas.test/b', $defs: { size } } },
  ],
  [
    'an $anchor of the description',
    { $ref: 'b.json', $defs: { size } },
    { '/b.json': { $ref: 'api.json#size' } },
  ],
  [
    'an $id',
    { allOf: [{ $ref: named.$id }, { $ref: 'b.json' }] },
    { '/b.json': { $defs: { named } } },
  ],
  [
    'an $id of the description',
    { $ref: 'b.json', $defs: { named } },
    { '/b.json': { $ref: named.$id } },
  ],
  ['a folder that an $id sets', { $id: 'parts/', $ref: 'b.json' }, { '/parts/b.json': number }],
])('%s is followed from another file', async (_, schema, files) => {
  expect(await strictMessage(jsonOf(schema), json(1), files)).toBeUndefined();
  expect(await strictMessage(jsonOf(schema), json('a'), files)).toContain('must be number');
});

test('an $id in a file that nothing names is an error that says so', async () => {
  expect(await strictMessage(jsonOf({ $ref: named.$id }), json(1), { '/b.json': named })).toContain(
    'An $id is known only in a file that some $ref names by its address',
  );
});

test('an operation without responses says so', async () => {
  const options = { description: openApi({ '/a': { get: {} } }), validate: 'strict' };
  await expect((await testClient({ fetch: json(1) }, options)).a.get()).rejects.toThrow(
    'the status 200 is not described, nor is any other [status]',
  );
});
