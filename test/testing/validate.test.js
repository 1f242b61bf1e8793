import { testClient, ValidationError } from 'pathto/test';
import { expect, test } from 'vitest';
import { jsonOf, openApi } from '../support/openapi.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const schemas = {
  Tree: {
    type: 'object',
    properties: { size: { type: 'integer' }, children: { type: 'array', items: ref('Tree') } },
  },
  Pet: {
    required: ['kind'],
    oneOf: [ref('Cat'), ref('Dog')],
    discriminator: { propertyName: 'kind' },
  },
  Cat: { allOf: [ref('Pet'), { properties: { lives: { type: 'integer' } } }] },
  Dog: { allOf: [ref('Pet')] },
};

async function problemOf(description, body, status = 200) {
  const fetch = ({ url }) =>
    url.endsWith('/a') ? Response.json(body, { status }) : new Response(null, { status: 404 });
  const api = await testClient({ fetch }, { description, validate: true });
  return api.a
    .get({ expectedStatus: status })
    .json()
    .then(
      (read) => void expect(read).toEqual(body),
      (error) => {
        expect(error).toBeInstanceOf(ValidationError);
        return error.message;
      },
    );
}

const answering = (responses) =>
  openApi({ '/a': { get: { operationId: 'getA', responses } } }, { components: { schemas } });

test.each([
  [
    ref('Tree'),
    { children: [{ size: 1 }] },
    { children: [{ children: [{ size: '1' }] }] },
    'body.children[0].children[0].size must be integer, but is "1"',
  ],
  [{ type: 'string', nullable: true }, null, 1, 'body must be string, but is 1'],
  [{ allOf: [ref('Tree')], nullable: true }, null, [], 'body must be object, but is []'],
  [{ type: ['string', 'null'] }, null, true, 'body must be string,null, but is true'],
  [{ minimum: 1, exclusiveMinimum: true }, 2, 1, 'body must be > 1, but is 1'],
  [{ exclusiveMaximum: 1 }, 0, 1, 'body must be < 1, but is 1'],
  [{ enum: ['a', 'b'] }, 'a', 'c', 'body must be "a" or "b", but is "c"'],
  [{ prefixItems: [{ const: 1 }] }, [1], [2], 'body[0] must be 1, but is 2'],
  [{ pattern: '^a\\_$' }, 'a_', 'b', 'must match pattern'],
  [
    { required: ['a', 'b'], properties: { a: { writeOnly: true } } },
    { b: 1 },
    {},
    'body.b is required, but is missing',
  ],
  [
    { properties: { nullable: {} }, additionalProperties: false },
    { nullable: 1 },
    { x: 1 },
    'body.x is not allowed',
  ],
  [
    ref('Pet'),
    { kind: 'Cat', lives: 9 },
    { kind: 'Cat', lives: 'many' },
    'body.lives must be integer',
  ],
  [ref('Cat'), { kind: 'Cat' }, {}, 'body.kind is required'],
])('%j', async (schema, good, bad, problem) => {
  const description = answering({ 200: jsonOf(schema) });
  expect(await problemOf(description, good)).toBeUndefined();
  const message = await problemOf(description, bad);
  expect(message).toContain('breaks the schema of GET /a (getA)');
  expect(message).toContain(problem);
});

test('a range is described, and a status that is not is no failure', async () => {
  const description = answering({ '4XX': jsonOf({ type: 'string' }) });
  expect(await problemOf(description, 1, 404)).toContain('answered 404');
  expect(await problemOf(description, 1, 500)).toBeUndefined();
});

test('Swagger 2.0', async () => {
  const paths = { '/a': { get: { responses: { 200: { schema: { $ref: '#/definitions/A' } } } } } };
  const description = {
    swagger: '2.0',
    paths,
    definitions: { A: { type: 'integer', 'x-nullable': true } },
  };
  expect(await problemOf(description, null)).toBeUndefined();
  expect(await problemOf(description, 'x')).toContain('must be integer');
});

test('a broken $ref fails, and does not pass for a match', async () => {
  const description = answering({ 200: jsonOf(ref('Gone')) });
  const api = await testClient({ fetch: () => Response.json({}) }, { description, validate: true });
  await expect(api.a.get()).rejects.toThrow("Gone' points at nothing");
});

test('the description that is given to validate against wins over the one that is served', async () => {
  const fetch = ({ url }) => Response.json(url.endsWith('/openapi.json') ? answering({}) : 'text');
  const description = answering({ 200: jsonOf({ type: 'integer' }) });
  await expect(
    (await testClient({ fetch }, { description, validate: true })).a.get(),
  ).rejects.toThrow(ValidationError);
});

test('a status takes its own response, then its range, and then the default', async () => {
  const is = (value) => jsonOf({ const: value });
  const description = answering({ default: is('default'), '4XX': is('range'), 404: is('own') });
  for (const [status, body] of [
    [404, 'own'],
    [400, 'range'],
    [500, 'default'],
  ]) {
    expect(await problemOf(description, body, status)).toBeUndefined();
    expect(await problemOf(description, 'other', status)).toContain(`must be "${body}"`);
  }
});

test('oneOf takes exactly one alternative', async () => {
  const description = answering({ 200: jsonOf({ oneOf: [{ type: 'integer' }, { minimum: 5 }] }) });
  expect(await problemOf(description, 1)).toBeUndefined();
  expect(await problemOf(description, 7)).toContain('exactly one');
});

test("what a redirect leads to is not held to the first operation's schema", async () => {
  const fetch = ({ url }) =>
    url.endsWith('/a') ? Response.redirect(new URL('/b', url), 302) : Response.json('text');
  const api = await testClient(
    { fetch },
    { description: answering({ 200: jsonOf({ type: 'integer' }) }), validate: true },
  );
  expect(await api.a.get().json()).toBe('text');
});
