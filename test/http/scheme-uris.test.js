import { discover, RouteError } from 'pathto';
import { expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf, serve } from '../support/servers.js';

const inHeader = (name) => ({ type: 'apiKey', in: 'header', name });
const components = { securitySchemes: { first: inHeader('x-first'), own: inHeader('x-own') } };
const requiring = (name, others) =>
  openApi(
    { '/a': { get: { security: [{ [name]: [] }] } } },
    { openapi: '3.2.0', components, ...others },
  );
const keysIn = (headers) =>
  [...new Headers(headers)].filter(([, value]) => value.includes('sesame'));
const pointer = '#/components/securitySchemes/own';

test.each([
  [pointer, 'sesame'],
  [pointer, { schemes: { own: 'sesame' } }],
  [pointer, 'sesame', { openapi: '3.1.0' }],
  [`openapi.json${pointer}`, 'sesame'],
  [`https://ids.test/api${pointer}`, 'sesame', { $self: 'https://ids.test/api' }],
  ['a.json', 'sesame', { components: { securitySchemes: { 'a.json': inHeader('x-own') } } }],
])('a requirement names its scheme as %s, with auth %j', async (name, auth, others) => {
  const { app, requests } = recorded(requiring(name, others), { auth });
  await app.a.get();
  expect(keysIn(requests[0].headers)).toEqual([['x-own', 'sesame']]);
});

test.each(['#/components/securitySchemes/gone', '#/info'])(
  '%s leads to no scheme',
  async (name) => {
    const { app, requests } = recorded(requiring(name), { auth: 'sesame' });
    const error = await errorOf(app.a.get());
    expect(error).toBeInstanceOf(RouteError);
    expect(error.message).toContain('is a URI that leads to no scheme');
    expect(requests).toEqual([]);
  },
);

test('a URI is relative to the file of its operation', async () => {
  const paths = { '/a': { $ref: 'parts/a.json' } };
  const server = await serve({
    '/openapi.json': { json: openApi(paths, { openapi: '3.2.0', components }) },
    '/parts/a.json': { json: { get: { security: [{ 'schemes.json#/own': [] }] } } },
    '/parts/schemes.json': { json: { own: inHeader('x-far') } },
    '/a': {},
  });
  await (await discover(`${server.origin}/openapi.json`, { auth: 'sesame' })).a.get();
  expect(keysIn(server.requests.at(-1).headers)).toEqual([['x-far', 'sesame']]);
});
