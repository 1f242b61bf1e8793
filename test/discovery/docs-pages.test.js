import { DescriptionError, discover, ProtocolError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { redirect, serve } from '../support/servers.js';

const pets = openApi({ '/pets': { get: { summary: 'It\'s {a} </b> "list"' } } });
const json = JSON.stringify(pets);
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
const page = (body) => ({
  headers: { 'content-type': 'text/html' },
  body: `<!doctype html><p>It's the docs</p>${body}`,
});
const script = (code) =>
  `<div id="swagger-ui"></div><script src="swagger-ui-bundle.js"></script><script>${code}</script>`;
const withInitializer =
  '<script src="./swagger-ui-bundle.js"></script><script src="./swagger-initializer.js"></script>';

test.each([
  ['Redoc', '<redoc spec-url="../spec"></redoc>'],
  ['RapiDoc', "<rapi-doc spec-url = '/a/spec' theme=dark></rapi-doc>"],
  ['Elements', '<elements-api apiDescriptionUrl="/a/spec" router="hash" />'],
  ['Scalar', '<script id="api-reference" data-url="/a/spec"></script>'],
  [
    'escaped JSON',
    `<script id="api-reference" data-configuration="${escaped('{"spec":{"url":"/a/spec"}}')}"></script>`,
  ],
  ['a script', script("// url: '/old'\nSwaggerUIBundle({ validatorUrl: '/no', url: '/a/spec' })")],
  ['a variable', script('const specUrl = window.location.origin + "/a/sp\\u0065c";')],
  ['loadSpec', "<rapi-doc></rapi-doc><script>doc.loadSpec('/a/spec')</script>"],
  [
    'a primary name',
    script(
      'ui({ urls: [{ url: "/other", name: "a" }, { name: "b", url: "/a/spec" }], "urls.primaryName": "b" })',
    ),
  ],
  ['Redoc.init', script("Redoc.init('/a/spec', {})")],
  ['JSON in a string', script(`JSON.parse('{"urls":[{"url":"../spec","name":"v1"}]}')`)],
  [
    'a configuration',
    script(
      'SwaggerUIBundle({ url: "https://petstore.swagger.io/v2/swagger.json", configUrl: "/config" })',
    ),
  ],
  ['an inline object', script(`SwaggerUIBundle({ spec: ${json} })`)],
  [
    'an inline literal',
    script(
      "ui({ spec: { paths: { '/pets': { get: { responses: { 200: {}, }, }, }, }, openapi:'3.0.0', }, })",
    ),
  ],
  ['an inline string', script(`createApiReference('#app', { content: ${JSON.stringify(json)} })`)],
  [
    'inline YAML',
    script("createApiReference('#app', { content: `openapi: 3.0.0\npaths:\n  /pets: {get: {}}` })"),
  ],
  ['a JSON script', `<script id="api-reference" type="application/json">${json}</script>`],
  [
    'an inline attribute',
    `<elements-api apiDescriptionDocument="${escaped(json)}"></elements-api>`,
  ],
])('a page with %s is read', async (_, body) => {
  const server = await serve({
    '/a/ui/': page(body),
    '/a/spec': { json: pets },
    '/other': { json: openApi({}) },
    '/config': { json: { configUrl: '/config', url: '/a/spec' } },
  });
  expect((await discover(`${server.origin}/a/ui/`)).pets.uri).toBe(`${server.origin}/pets`);
  expect(server.requests.length).toBeLessThanOrEqual(4);
  expect((await discover(server.origin, { descriptionUrl: '/a/ui/' })).pets.path).toBe('/pets');
});

describe('an initializer script', () => {
  test('is fetched after its page, and its addresses are relative to the page', async () => {
    const server = await serve({
      '/ui/': page('<div id=swagger-ui></div><script src="/static/init.js"></script>'),
      '/static/init.js': { body: 'SwaggerUIBundle({ url: "spec" })' },
      '/ui/spec': { json: pets },
    });
    await discover(`${server.origin}/ui/`);
    expect(server.lines()).toEqual([
      'HEAD /ui/',
      'GET /ui/',
      'GET /static/init.js',
      'GET /ui/spec',
    ]);
  });

  test('that still names the sample pet store names nothing', async () => {
    const asked = [];
    const fetch = ({ url }) => {
      asked.push(new URL(url).host);
      const { body, headers } = url.endsWith('.js')
        ? { body: 'ui({ url: "https://petstore.swagger.io/v2/swagger.json" })' }
        : page(withInitializer);
      return new Response(body, { headers });
    };
    await expect(discover('http://h.test/docs/', { fetch })).rejects.toThrow(ProtocolError);
    expect(new Set(asked)).toEqual(new Set(['h.test']));
    expect(asked.length).toBeLessThanOrEqual(60);
  });

  test('of another origin is not fetched', async () => {
    const other = await serve();
    const server = await serve({
      '/': page(`<div id=swagger-ui></div><script src="${other.origin}/init.js"></script>`),
    });
    await expect(discover(server.origin, { probe: false })).rejects.toThrow(
      'that names no description',
    );
    expect(other.requests).toEqual([]);
  });
});

test('a page whose description is locked asks for credentials, and leads to no other application', async () => {
  const server = await serve({
    '/admin/docs': page('<redoc spec-url=/admin/spec>'),
    '/admin/spec': { status: 401 },
    '/openapi.json': { json: pets },
  });
  await expect(discover(`${server.origin}/admin/docs`)).rejects.toThrow('wants credentials');
});

test('a page that cannot be read does not end the search', async () => {
  const server = await serve({
    '/': page(script('ui({ spec: { openapi: "3.0.0", paths: load() } })')),
    '/openapi.json': { json: pets },
  });
  expect((await discover(server.origin)).pets.path).toBe('/pets');
});

test('a docs page behind a redirect takes four requests, past scripts about other things', async () => {
  const server = await serve({
    '/docs': redirect(301, '/docs/'),
    '/docs/': page(
      `<script>track({ url: '/track' })</script><script src="env-config.js"></script>${withInitializer}`,
    ),
    '/docs/swagger-initializer.js': { body: 'var defaultSpecUrl = origin + "/My API.json"' },
    '/My%20API.json': { json: pets },
  });
  await discover(`${server.origin}/docs`);
  expect(server.requests).toHaveLength(4);
});

test('a broken inline description is reported', async () => {
  const server = await serve({
    '/': page(script('ui({ spec: { openapi: "3.0.0", paths: load() } })')),
  });
  await expect(discover(server.origin)).rejects.toThrow(DescriptionError);
});

describe('guessing', () => {
  const at = (base, ...paths) => ({
    json: openApi(Object.fromEntries(paths.map((path) => [path, { get: {} }])), {
      servers: base && [{ url: base }],
    }),
  });

  test('prefers the application that has the URL, and falls back on one that does not', async () => {
    const server = await serve({
      '/openapi.json': at('/', '/health', '/{a}/{b}/{c}/{d}'),
      '/api/v1/openapi.json': at('/api/v1', '/notes/{id}'),
    });
    expect((await discover(`${server.origin}/api/v1/notes/1`)).notes(1).uri).toBe(
      `${server.origin}/api/v1/notes/1`,
    );
    expect((await discover(`${server.origin}/other`)).health.path).toBe('/health');
  });

  test('takes the one of a page’s descriptions that has resources below the URL', async () => {
    const server = await serve({
      '/docs': page(script("ui({ urls: [{ url: '/1.json' }, { url: '/2.json' }] })")),
      '/1.json': at('/', '/shop/notes'),
      '/2.json': at('/', '/billing/notes'),
    });
    expect((await discover(`${server.origin}/billing`)).billing.notes.path).toBe('/billing/notes');
  });

  test('takes the one of a page’s descriptions that has the URL', async () => {
    const server = await serve({
      '/docs': page(script("ui({ urls: [{ url: '/1.json' }, { url: '/2.json' }] })")),
      '/1.json': at('/v1', '/notes/{id}'),
      '/2.json': at('/v2', '/notes/{id}'),
    });
    expect((await discover(`${server.origin}/v2/notes/1`)).notes(1).uri).toContain('/v2/');
    expect((await discover(`${server.origin}/docs`)).notes(1).uri).toContain('/v1/');
  });

  test.each(['/_openapi.json', '/api/spec.yaml', '/api/doc', '/api/v1/doc', '/api/v1/notes/1/doc'])(
    'finds %s from a deep URL',
    async (path) => {
      const server = await serve({ [path]: at('/api/v1', '/notes/{id}') });
      expect((await discover(`${server.origin}/api/v1/notes/1`)).notes(1).path).toBe('/notes/1');
    },
  );

  test.each([
    '/billing/documentation/json',
    '/billing/api-json',
    '/billing/openapi.yaml',
    '/billing/v3/api-docs',
  ])('finds a mounted application at %s, past its parent', async (path) => {
    const server = await serve({
      '/openapi.json': at('/', '/health'),
      [path]: at('/billing', '/notes/{id}'),
      '/billing/notes/1': { json: {} },
    });
    expect((await discover(`${server.origin}/billing/notes/1`)).notes(1).uri).toContain(
      '/billing/',
    );
  });

  test.each(['/v2/notes', '/v2', '/v2/', '/v2/other'])('finds the version of %s', async (path) => {
    const server = await serve({
      '/swagger/v1/swagger.json': at('/', '/v1/notes'),
      '/swagger/v2/swagger.json': at('/', '/v2/notes'),
    });
    expect((await discover(server.origin + path)).v2.notes.path).toBe('/v2/notes');
  });

  test('begins where the Server header points', async () => {
    const server = await serve({
      '/': { headers: { server: 'Kestrel' } },
      '/openapi/v1.json': { json: pets },
    });
    await discover(server.origin);
    expect(server.requests).toHaveLength(6);
  });

  test.each([
    ['404', () => ({ status: 404 }), 'usual places'],
    [
      'a login page',
      ({ url }) => (url.startsWith('/login') ? page('') : redirect(302, `/login?next=${url}`)),
      'wants credentials',
    ],
    [
      'a slash',
      ({ url }) => (url.endsWith('/') ? { status: 404 } : redirect(301, `${url}/`)),
      'descriptionUrl',
    ],
  ])('sends at most 60 requests where all leads to %s', async (_, reply, advice) => {
    const server = await serve(reply);
    const error = await discover(`${server.origin}/a/b/c/d/e/f/1`).catch((error) => error);
    expect(error.message).toContain(advice);
    expect(error.message.split('\n').length).toBeLessThan(15);
    expect(server.requests.length).toBeLessThanOrEqual(60);
  });

  test('behind a proxy, a resource shows the prefix, and otherwise a 404 suggests it', async () => {
    const server = await serve({ '/svc/openapi.json': at(undefined, '/notes/{id}') });
    expect((await discover(`${server.origin}/svc/notes/1`)).notes(2).uri).toBe(
      `${server.origin}/svc/notes/2`,
    );
    await expect((await discover(`${server.origin}/svc`)).notes(2).get()).rejects.toThrow(
      `set { base: '${server.origin}/svc' }`,
    );
  });
});

describe('of several descriptions, the one that a browser shows', () => {
  const urls = [
    { url: '/app/a.json', name: 'public' },
    { name: 'admin', id: 1, url: '/app/b.json' },
  ];
  const scalar = (sources) =>
    `<script>Scalar.createApiReference('#app', { sources: ${JSON.stringify(sources)} })</script>`;
  const dotnet = (path) =>
    `<script src="scalar.aspnetcore.js"></script><script type="module">import { initialize } from './scalar.aspnetcore.js'
     initialize('${path}', false, {"sources":[{"title":"v1","url":"b.json"}]})</script>`;

  test.each([
    [
      '?urls.primaryName=admin',
      script(`ui({ urls: ${JSON.stringify(urls)}, "urls.primaryName": "public" })`),
    ],
    ['?urls.primaryName=admin', script("SwaggerUIBundle({ configUrl: '/config' })")],
    [
      '',
      scalar([
        { url: '/app/a.json', default: false },
        { default: true, title: 'B', url: '/app/b.json' },
      ]),
    ],
    [
      '?api=b',
      scalar([
        { url: '/app/a.json', default: true },
        { slug: 'b', url: '/app/b.json' },
      ]),
    ],
    ['', dotnet('/docs/')],
    ['', dotnet('%2Fdocs%2F')],
  ])('%s %s', async (query, body) => {
    const other = { json: openApi({ '/other': { get: {} } }) };
    const server = await serve({
      '/app/docs': redirect(301, '/app/docs/'),
      '/app/docs/': page(body),
      '/config': { json: { urls } },
      '/app/a.json': other,
      '/app/docs/b.json': other,
      '/app/b.json': { json: pets },
    });
    expect((await discover(`${server.origin}/app/docs${query}`)).pets.path).toBe('/pets');
  });
});

test("Strapi's page is guessed", async () => {
  const server = await serve({
    '/documentation': redirect(302, '/documentation/v1.0.0'),
    '/documentation/v1.0.0': page(
      script(
        `SwaggerUIBundle({ url: "https://petstore.swagger.io/v2/swagger.json", spec: ${json} })`,
      ),
    ),
  });
  expect((await discover(`${server.origin}/api/pets`)).pets.path).toBe('/pets');
});
