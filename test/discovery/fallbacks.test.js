import { DescriptionError, discover, ProtocolError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { closedOrigin, errorOf, redirect, serve } from '../support/servers.js';

const documentOf = (name) => ({ json: openApi({ [`/${name}`]: { get: {} } }) });
const pets = documentOf('pets');
const html = (body) => ({ headers: { 'content-type': 'text/html' }, body });
const nameOf = (app) => [...app.$templates][0].name;

test.each(['service-desc', 'describedby', 'https://api.w.org/', 'HTTPS://API.W.ORG/'])(
  'rel="%s" in a Link header',
  async (rel) => {
    const server = await serve({ '/': { headers: { link: `</d>; rel="${rel}"` } }, '/d': pets });
    expect((await discover(server.origin)).pets.uri).toBe(`${server.origin}/pets`);
    expect(server.lines()).toEqual(['HEAD /', 'GET /d']);
  },
);

test('links are tried in the order of their relations, past what is no description', async () => {
  const closed = `${await closedOrigin()}/d`;
  const link = `</wp>; rel="https://api.w.org/", </schema>; rel=describedby, <urn:x>; rel=describedby, <${closed}>; rel=describedby, </wsdl>; rel=service-desc`;
  const server = await serve({
    '/': { headers: { link } },
    '/wsdl': { body: '<definitions/>' },
    '/schema': { json: { type: 'object' } },
    '/wp': pets,
  });
  await discover(server.origin, { retry: 0 });
  expect(server.lines()).toEqual(['HEAD /', 'GET /wsdl', 'GET /schema', 'GET /wp']);
});

describe.each([
  ['refuses', { status: 405 }],
  ['hangs up on', (_, response) => void response.destroy()],
])('a server that %s HEAD', (_, head) => {
  test.each([
    ['a Link header', { headers: { link: '<d?a&b>; rel=service-desc' } }],
    [
      'HTML',
      html(
        '<!doctype html><!-- <link rel=service-desc href=/no> --><LINK HREF="d?a&amp;b" rel=\'help service-desc\'/>',
      ),
    ],
    [
      'HTML with a base',
      html('<!-- x --><base href="/x/y/"><link rel=service-desc href=../d?a&#038;b>'),
    ],
    ['JSON links', { json: { links: [{ rel: 'service-desc', href: 'd?a&b' }] } }],
    ['JSON:API links', { json: { links: { describedby: 'd?a&b' } } }],
    ['HAL _links', { json: { _links: { 'service-desc': [{ href: 'd?a&b' }] } } }],
  ])('is discovered by %s', async (_, page) => {
    const server = await serve({ 'HEAD /x/': head, '/x/': page, '/x/d': pets });
    await discover(`${server.origin}/x/`, { retry: 0 });
    expect(server.lines()).toEqual(['HEAD /x/', 'GET /x/', 'GET /x/d?a&b']);
  });
});

test.each([pets, { body: 'info: {}\nopenapi: 3.0.0\npaths: {/pets: {get: {}}}' }])(
  'the URL may be the description',
  async (reply) => {
    const server = await serve({ '/spec': reply });
    expect(nameOf(await discover(`${server.origin}/spec`))).toBe('pets');
    expect(server.requests).toHaveLength(2);
  },
);

describe('a resource that links to no description', () => {
  const linking = { headers: { link: '</d>; rel=service-desc' } };

  test('may have an HTML form that does', async () => {
    const link = '</page>; rel=alternate; type=text/html';
    const server = await serve({ '/api/1': { headers: { link } }, '/page': linking, '/d': pets });
    await discover(`${server.origin}/api/1`);
    expect(server.lines()).toEqual(['HEAD /api/1', 'GET /api/1', 'HEAD /page', 'GET /d']);
  });

  test('may have an ancestor that does', async () => {
    const server = await serve({ '/blog/': linking, '/d': pets });
    await discover(`${server.origin}/blog/api/v2/posts/1`);
    expect(server.lines().slice(-3)).toEqual(['GET /blog/api/', 'GET /blog/', 'GET /d']);
  });
});

describe('conventional paths', () => {
  test.each(['/described_routes', '/v3/api-docs', '/api/schema/', '/doc', '/v1/openapi.json'])(
    '%s',
    async (path) => {
      const server = await serve({ [path]: pets });
      expect(nameOf(await discover(`${server.origin}/v1/`))).toBe('pets');
    },
  );

  test('the list’s order decides, not the speed, and those under the URL come first', async () => {
    const slowly = (reply) => () => new Promise((resolve) => setTimeout(resolve, 50, reply));
    const server = await serve({
      '/v1/openapi.json': slowly(pets),
      '/v1/v3/api-docs': documentOf('fast'),
      '/described_routes': documentOf('root'),
    });
    expect(nameOf(await discover(`${server.origin}/v1`))).toBe('pets');
    expect(server.requests.length).toBeLessThanOrEqual(6);
  });

  test('the others of a batch are not cut off, unless they hang', async () => {
    let finished;
    const slow = (_, response) => {
      finished = new Promise((resolve) =>
        response.on('close', () => resolve(response.writableEnded)),
      );
      setTimeout(() => response.end('late'), 10);
    };
    const server = await serve({
      '/openapi.json': pets,
      '/docs': slow,
      '/api-docs': () => {},
    });
    await discover(server.origin, { timeout: false });
    expect(await finished).toBe(true);
  });

  test('they are tried where the URL redirects to', async () => {
    const moved = await serve({ '/openapi.json': pets });
    const old = await serve(() => redirect(308, `${moved.origin}/login`));
    expect((await discover(old.origin)).pets.uri).toBe(`${moved.origin}/pets`);
  });

  test('but at the given origin first', async () => {
    const login = await serve({ '/openapi.json': documentOf('tokens') });
    const server = await serve({ '/': redirect(302, login.origin), '/openapi.json': pets });
    expect((await discover(server.origin)).pets.uri).toBe(`${server.origin}/pets`);
  });

  test.each([
    ['a HEAD that stalls', () => ({ 'HEAD /': () => {} })],
    [
      'a body that is cut short',
      () => ({ 'GET /': (_, response) => void response.write('{', () => response.destroy()) }),
    ],
    [
      'an endless log',
      () => ({ 'GET /': (_, response) => void response.write('12.00 started\n') }),
    ],
    [
      'a link elsewhere that stalls',
      async () => ({
        '/': { headers: { link: `<${(await serve(() => {})).origin}>; rel=describedby` } },
      }),
    ],
    [
      'a link elsewhere that loops',
      async () => ({
        '/': {
          headers: { link: `<${(await serve(() => redirect(302, '/'))).origin}>; rel=describedby` },
        },
      }),
    ],
  ])('they are reached past %s', async (_, routes) => {
    const server = await serve({ ...(await routes()), '/openapi.json': pets });
    expect(nameOf(await discover(server.origin, { timeout: 1000 }))).toBe('pets');
  });

  test('a description with sorted keys is known as one when it is too large', async () => {
    const server = await serve({
      '/openapi.json': { json: { components: { x: 'x'.repeat(5000) }, openapi: '3.1.0' } },
    });
    await expect(discover(server.origin, { maxDescriptionBytes: 4000 })).rejects.toThrow(
      DescriptionError,
    );
  });

  test('an endless stream at the URL is not read', async () => {
    const events = (_, response) =>
      void response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: 1\n\n');
    const server = await serve({ 'GET /': events, '/openapi.json': pets });
    expect(nameOf(await discover(server.origin))).toBe('pets');
  });

  test('they are not retried just because another option is set', async () => {
    const server = await serve(({ url }) => ({ status: url === '/' ? 404 : 500 }));
    await expect(discover(server.origin, { timeout: 5000 })).rejects.toThrow(ProtocolError);
    const asked = server.requests.map(
      ({ method, url, headers }) => `${method} ${url} ${headers.accept}`,
    );
    expect(new Set(asked).size).toBe(asked.length);
  });

  test('probe: false leaves them out', async () => {
    const server = await serve({ '/openapi.json': pets });
    await expect(discover(server.origin, { probe: false })).rejects.toThrow(ProtocolError);
    expect(server.lines()).toEqual(['HEAD /', 'GET /']);
  });

  test('a broken description there is reported', async () => {
    const server = await serve({ '/openapi.json': { body: '{"openapi": "3.0.0", "paths": {' } });
    await expect(discover(server.origin)).rejects.toThrow(DescriptionError);
  });
});

test.each([
  ['nothing', { status: 404 }, '404'],
  ['an error', { status: 500 }, '500'],
  [
    'a single-page application',
    html('<!doctype html><div id=app>"openapi": "3"</div>'),
    '200, an HTML page',
  ],
  ['a name map', { json: { users: 'http://h.test/users/{user}' } }, '200, not a description'],
  ['a list', { json: [] }, '200, not a description'],
  [
    'JSON that mentions OpenAPI',
    { json: { openapi: '/openapi.json', routes: {} } },
    '200, not a description',
  ],
  ['words and a path', { body: 'You asked for /doc\n' }, '200, not a description'],
  [
    'a link to itself',
    { headers: { link: '</>; rel=describedby; meta=ResourceTemplate' } },
    '200, not a description',
  ],
])('a server that answers all with %s gets one ProtocolError', async (_, reply, outcome) => {
  const server = await serve(() => reply);
  const error = await errorOf(discover(server.origin, { retry: 0 }));
  expect(error).toBeInstanceOf(ProtocolError);
  expect(server.requests).toHaveLength(48);
  expect(error.message.split('\n')).toHaveLength(5);
  expect(error.message).toContain(
    `46 usual places, such as /described_routes, /openapi.json, /docs → ${outcome}`,
  );
  expect(error.message).toContain('descriptionUrl');
  expect(error.message).toContain(`pathTo('${server.origin}/')`);
});

describe('a $ref to another file', () => {
  const referring = ($ref) => ({ json: openApi({ '/pets': { $ref }, '/cats': { $ref } }) });

  test('is followed, relative to the file that it stands in', async () => {
    const server = await serve({
      '/openapi.json': referring('paths/pets.yaml#/list'),
      '/paths/pets.yaml': {
        body: 'list: {get: {parameters: [$ref: "#/own", $ref: ../shared.json]}}\nown: {name: a, in: query}',
      },
      '/shared.json': { json: { name: 'b', in: 'query' } },
    });
    expect((await discover(server.origin)).pets({ a: 1, b: 2 }).path).toBe('/pets?a=1&b=2');
    expect(server.lines().filter((line) => line.includes('pets.yaml'))).toHaveLength(1);
  });

  test('is not followed to an untrusted origin', async () => {
    const other = await serve(() => ({ json: { get: {} } }));
    const server = await serve({ '/openapi.json': referring(`${other.origin}/p`) });
    await expect(discover(server.origin)).rejects.toThrow('not in trustedOrigins');
    expect(other.requests).toEqual([]);
    expect((await discover(server.origin, { trustedOrigins: [other.origin] })).pets.path).toBe(
      '/pets',
    );
  });

  test.each([
    [{}, /p\.json', which answered 404/],
    [{ '/p.json': { json: { $ref: 'openapi.json#/paths/~1pets' } } }, /leads round in a loop/],
  ])('is named if it is broken', async (routes, message) => {
    const server = await serve({ '/openapi.json': referring('p.json'), ...routes });
    await expect(discover(server.origin)).rejects.toThrow(message);
  });
});

test("a parent's catch-all route does not make it the description of a mounted application", async () => {
  const server = await serve({
    '/openapi.json': { json: openApi({ '/{section}/{page}/{id}': { get: {} } }) },
    '/shop/swagger.json': {
      json: openApi({ '/pets/{id}': { get: {} } }, { servers: [{ url: '/shop' }] }),
    },
  });
  expect((await discover(`${server.origin}/shop/pets/1`)).pets(1).uri).toBe(
    `${server.origin}/shop/pets/1`,
  );
});
