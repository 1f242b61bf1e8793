// What real servers publish, beside what the specifications show.
import { createApp, discover, parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { openApi, query } from '../support/openapi.js';
import { serve } from '../support/servers.js';

test.each([
  ['https://api.test{basePath}', { basePath: { default: '/v1' } }],
  [
    'https://{tenant}.test{basePath}',
    { tenant: { default: 'demo' }, basePath: { default: '/v1', enum: ['/v1'] } },
  ],
  ['https://{host}', { host: { default: 'demo.test/v1' } }],
])('the server %s keeps its path', async (url, variables) => {
  const fetch = () =>
    Response.json(openApi({ '/a': { get: {} } }, { servers: [{ url, variables }] }));
  expect((await discover('https://api.test', { fetch })).a.uri).toBe('https://api.test/v1/a');
});

const yamlWith = (lines) =>
  `openapi: 3.0.0\ninfo:\n  description: |\n    a: [\n${lines}\npaths:\n  /a: {get: {}}\n`;

test.each([
  '  enum: [\n    a,\n    "]"\n  ]',
  '  list:\n  - enum: [a,\n  b]',
  '  when: !!timestamp 2001-01-01\n  tags: !!set {a, b}\n  logo: !!binary aGk=',
  '  example: {{token}}',
  '  example:\n  - {{base}}/a',
])('YAML with %j is read', async (lines) => {
  expect(createApp(await parseDescription(yamlWith(lines))).a.path).toBe('/a');
});

test('a placeholder that cannot be mended is blamed on its own line', async () => {
  await expect(parseDescription(yamlWith('  example: [{{token}}]'))).rejects.toThrow('line 5');
});

test('a parameter on an untrusted origin is not fetched, and only it is lost', async () => {
  const other = await serve();
  const parameters = [{ $ref: `${other.origin}/ogc.yaml#/bbox` }, query('limit')];
  const server = await serve({
    '/openapi.json': { json: openApi({ '/a': { get: { parameters } } }) },
  });
  expect((await discover(server.origin)).a.$template.optionalParams).toEqual(['limit']);
  expect(other.requests).toEqual([]);
});

test('$refs are relative to $self, and one beside an external path item to its own file', async () => {
  const item = { $ref: 'item.json', parameters: [{ $ref: '#/components/parameters/p' }] };
  const server = await serve({
    '/openapi.json': {
      json: openApi(
        { '/a': item },
        {
          $self: '/specs/main.json',
          components: { parameters: { p: query('own'), q: query('back') } },
        },
      ),
    },
    '/specs/item.json': {
      json: { get: { parameters: [{ $ref: 'main.json#/components/parameters/q' }] } },
    },
  });
  expect((await discover(server.origin)).a.$template.optionalParams).toEqual(['own', 'back']);
});

test('a request body in another file is fetched, and can be done without', async () => {
  const post = (file) => ({ post: { requestBody: { $ref: file } } });
  const server = await serve({
    '/openapi.json': { json: openApi({ '/a': post('body.json'), '/b': post('gone.json') }) },
    '/body.json': { json: { content: { 'application/ld+json': {} } } },
    '/a': {},
  });
  await (await discover(server.origin)).a.post({ json: 1 });
  expect(server.requests.at(-1).headers['content-type']).toBe('application/ld+json');
});
