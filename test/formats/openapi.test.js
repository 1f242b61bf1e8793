import {
  createApp,
  DescriptionError,
  formatDescription,
  parseDescription,
  readDescription,
} from 'pathto';
import { describe, expect, test } from 'vitest';
import { offline } from '../support/blog.js';
import { openApi } from '../support/openapi.js';

const paths = { '/pets': { get: {} } };
const url = 'https://api.test/docs/openapi.json';
const petsUri = (document, options) => readDescription(document, options).uriFor('pets');

describe('servers', () => {
  const tenant = {
    url: 'https://{tenant}.test/{version}',
    variables: { tenant: { default: 'demo' }, version: { default: 'v1' } },
  };

  test.each([
    [undefined, 'https://api.test/pets'],
    [[], 'https://api.test/pets'],
    [[{ url: '' }], 'https://api.test/pets'],
    [[{ url: '/v1/' }], 'https://api.test/v1/pets'],
    [[{ url: 'v1' }], 'https://api.test/docs/v1/pets'],
    [[{ url: '..' }], 'https://api.test/pets'],
    [[{ url: 'http://api.test/v1' }], 'https://api.test/v1/pets'],
    [[{ url: 'https://a.test' }, { url: 'https://b.test' }], 'https://a.test/pets'],
    [[{ url: 'https://a.test' }, { url: 'https://api.test:443/v2' }], 'https://api.test/v2/pets'],
    [[{ url: 'https://a.test' }, { url: 'http://api.test/v3' }], 'https://api.test/v3/pets'],
    [[{ url: 'b.test:81/v1' }], 'http://b.test:81/v1/pets'],
    [[tenant], 'https://api.test/v1/pets'],
    [
      [
        {
          ...tenant,
          variables: { ...tenant.variables, tenant: { default: 'a', enum: ['a', 'b'] } },
        },
      ],
      'https://a.test/v1/pets',
    ],
  ])('%j', (servers, uri) => expect(petsUri(openApi(paths, { servers }), { url })).toBe(uri));

  test('variables take their defaults, and are params if they have none', () => {
    expect(petsUri(openApi(paths, { servers: [tenant] }))).toBe('https://demo.test/v1/pets');
    const app = createApp(openApi(paths, { servers: [{ url: 'https://{region}.test' }] }));
    expect(app.pets({ region: 'eu' }).uri).toBe('https://eu.test/pets');
  });

  test('localhost and 127.0.0.1 on one port are one server', () => {
    const document = openApi(paths, { servers: [{ url: 'http://localhost:8000' }] });
    expect(petsUri(document, { url: 'http://127.0.0.1:8000/d' })).toBe(
      'http://127.0.0.1:8000/pets',
    );
    expect(petsUri(document, { url: 'http://127.0.0.1:8001/d' })).toBe(
      'http://localhost:8000/pets',
    );
  });

  test.each([
    [{}, 'https://api.test/pets'],
    [{ basePath: '/v1' }, 'https://api.test/v1/pets'],
    [{ host: 'b.test', basePath: 'v1' }, 'https://b.test/v1/pets'],
    [{ host: 'b.test:81', schemes: ['http'] }, 'http://b.test:81/pets'],
    [{ host: 'b.test', schemes: ['http', 'https'] }, 'https://b.test/pets'],
  ])('Swagger with %j', (fields, uri) =>
    expect(petsUri({ swagger: '2.0', paths, ...fields }, { url })).toBe(uri),
  );

  test('of a path or one operation, also once saved, unless base replaces them', async () => {
    const on = (host) => ({ servers: [{ url: `https://${host}.test` }] });
    const document = openApi(
      { '/a': { get: {}, post: on('upload') }, '/b': { ...on('b'), get: { servers: [] } } },
      on('api'),
    );
    const { app, sent } = offline(
      await parseDescription(await formatDescription(readDescription(document), 'xml')),
    );
    await Promise.all([
      app.a.get(),
      app.a.post(),
      app.b.get(),
      app.$with({ base: 'http://stage.test' }).a.post(),
    ]);
    expect(sent).toEqual([
      'GET https://api.test/a',
      'POST https://upload.test/a',
      'GET https://b.test/b',
      'POST http://stage.test/a',
    ]);
  });
});

describe('parameters', () => {
  const list = ['a', 'b c'];
  const map = { x: 1, y: 2 };
  const queryOf = (version, parameter, value) => {
    const parameters = [{ name: 'p', in: 'query', ...parameter }];
    const saved = readDescription({
      ...version,
      paths: { '/a': { get: { parameters } } },
    }).toJSON();
    return createApp(saved)
      .a({ [parameters[0].name]: value })
      .path.slice(2);
  };

  test.each([
    [{}, list, '?p=a&p=b%20c'],
    [{}, map, '?x=1&y=2'],
    [{ schema: { $ref: '#/broken' } }, list, '?p=a&p=b%20c'],
    [{ explode: false }, list, '?p=a,b%20c'],
    [{ style: 'spaceDelimited' }, ['a', 'b'], '?p=a%20b'],
    [{ style: 'pipeDelimited' }, ['a', 'b'], '?p=a%7Cb'],
    [{ style: 'pipeDelimited', explode: true }, ['a', 'b'], '?p=a&p=b'],
    [{ style: 'deepObject' }, { x: 1, y: { z: [2] } }, '?p%5Bx%5D=1&p%5By%5D%5Bz%5D%5B0%5D=2'],
    [{ content: { 'application/json': {} } }, { x: [1] }, '?p=%7B%22x%22%3A%5B1%5D%7D'],
    [{ name: 'filter[name]' }, 'x', '?filter%5Bname%5D=x'],
    [{ name: '$top' }, 5, '?%24top=5'],
    [{ name: 'page.size' }, 5, '?page.size=5'],
    [{ name: 'api-version' }, 5, '?api-version=5'],
  ])('%j', (parameter, value, query) =>
    expect(queryOf({ openapi: '3.0.3' }, parameter, value)).toBe(query),
  );

  test.each([
    [undefined, '?p=a,b'],
    ['multi', '?p=a&p=b'],
    ['ssv', '?p=a%20b'],
    ['tsv', '?p=a%09b'],
    ['pipes', '?p=a%7Cb'],
  ])('collectionFormat %s', (collectionFormat, query) => {
    expect(queryOf({ swagger: '2.0' }, { collectionFormat }, ['a', 'b'])).toBe(query);
  });

  test.each([
    ['{p}', { style: 'label', explode: true }, ['a', 'b'], '/a/.a.b'],
    ['{p}', { style: 'matrix' }, 5, '/a/;p=5'],
    ['{p}', { explode: true }, map, '/a/x=1,y=2'],
    ['{p}', { 'x-multi-segment': true }, 'b/c', '/a/b/c'],
    ['{*}', {}, 'b/c', '/a/b/c'],
    ['{proxy+}', {}, 'b/c', '/a/b/c'],
    ['{id:[0-9]{2}}', {}, 'b/c', '/a/b%2Fc'],
    ['{id:[0-9]+}', {}, 'b/c', '/a/b%2Fc'],
    ['{user-id}', {}, 'b/c', '/a/b%2Fc'],
  ])('in the path, %s with %j', (segment, parameter, value, path) => {
    const parameters = [{ name: 'p', in: 'path', ...parameter }];
    const { a } = createApp(openApi({ [`/a/${segment}`]: { get: { parameters }, put: {} } }));
    const node = Array.isArray(value) || typeof value !== 'object' ? a(value) : a({ p: value });
    expect([node.path, node.$template.methods]).toEqual([path, ['GET', 'PUT']]);
  });

  test('come by $ref and from the path, and an operation’s own win', () => {
    const components = {
      parameters: {
        'a/b c': { $ref: '#/components/parameters/tags' },
        tags: { name: 'tags', in: 'query' },
      },
    };
    const shared = [
      { $ref: '#/components/parameters/a~1b%20c' },
      { name: 'ids', in: 'query' },
      { name: 'h', in: 'header' },
    ];
    const get = {
      parameters: [
        { name: 'ids', in: 'query', explode: false },
        { name: 'n', in: 'query', schema: { type: 'integer' } },
      ],
    };
    expect(
      readDescription(openApi({ '/a': { parameters: shared, get } }, { components })).byName('a')
        .pathTemplate,
    ).toBe('/a{?tags*,ids,n}');
  });
});

test('two paths that differ only in their names are one resource, whose value is one segment', () => {
  const parameters = [{ name: 'digest', in: 'path', 'x-multi-segment': true }];
  const { a } = createApp(
    openApi({ '/a/{digest}': { get: { parameters } }, '/a/{id}': { delete: {} } }),
  );
  expect([a('b/c').path, a(1).$template.methods]).toEqual(['/a/b%2Fc', ['GET', 'DELETE']]);
});

test('an operation id leads to the params of its own path', () => {
  const templates = readDescription(
    openApi({
      '/u/{id}': { get: { operationId: 'read' } },
      '/u/{name}': { delete: { operationId: 'drop' } },
    }),
  );
  const record = { id: 5, name: 'x' };
  expect([templates.pathFor('read', record), templates.pathFor('drop', record)]).toEqual([
    '/u/5',
    '/u/x',
  ]);
  expect(createApp(templates).u(1).$template.methods).toEqual(['GET', 'DELETE']);
});

test('OpenAPI 3.2', () => {
  const form = { 'application/x-www-form-urlencoded': { schema: { properties: { q: {} } } } };
  const item = {
    query: { parameters: [{ in: 'querystring', content: form }] },
    additionalOperations: { COPY: {} },
  };
  const document = {
    openapi: '3.2.0',
    $self: 'https://id.test/api',
    paths: { '/a': { $ref: 'https://id.test/api#/components/pathItems/a' } },
    components: { pathItems: { a: item } },
  };
  expect(readDescription(document).byName('a')).toMatchObject({
    methods: ['QUERY', 'COPY'],
    optionalParams: ['q'],
  });
});

test('YAML, with a version that reads as a number, anchors and merge keys', async () => {
  const yaml =
    'swagger: 2.0\npaths:\n  /a: &item\n    get: {operationId: listA}\n  x-note: 1\n  /b:\n    <<: *item\n    put:\n';
  const app = createApp(await parseDescription(yaml));
  expect([app.listA.path, app.b.$template.methods]).toEqual(['/a', ['GET', 'PUT']]);
});

test('schemas are not looked into, so circular and broken ones cost nothing', () => {
  const schema = { properties: {} };
  schema.properties.self = schema;
  const post = {
    requestBody: { $ref: '#/nowhere' },
    responses: { 200: { content: { 'application/json': { schema } } } },
  };
  expect(createApp(openApi({ '/a': { post } })).a.path).toBe('/a');
});

test.each([
  [openApi({ '/a': { $ref: '#/nowhere' } }), "The $ref '#/nowhere' points at no object"],
  [
    openApi({ '/a': { get: { parameters: [{ $ref: '#/constructor' }] } } }),
    "'#/constructor' points at no object",
  ],
  [
    openApi({ '/a': { $ref: '#/x' } }, { x: { $ref: '#/y' }, y: { $ref: '#/x' } }),
    /'#\/[xy]' leads round in a loop/,
  ],
  [openApi({ '/a': { $ref: 'a.yaml' } }), "'a.yaml' is in another file"],
  [openApi({ '/a/{': { get: {} } }), "'/a/{'"],
  [openApi([1]), 'paths must be an object'],
  [{ swagger: '1.2' }, "'1.2' cannot be read"],
])('%j is refused', (document, message) => {
  expect(() => readDescription(document)).toThrow(DescriptionError);
  expect(() => readDescription(document)).toThrow(message);
});
