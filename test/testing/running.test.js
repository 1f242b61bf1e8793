import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DescriptionError, discover, ProtocolError } from 'pathto';
import { testClient, ValidationError } from 'pathto/test';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { folderWith, pathto } from '../support/cli.js';
import { jsonOf, openApi } from '../support/openapi.js';
import { blog, closedOrigin, errorOf, redirect, serve } from '../support/servers.js';

afterEach(() => vi.useRealTimers());

const responses = { 200: jsonOf({ type: 'integer' }), 404: {} };
const describing = (server, path = '/count') =>
  openApi({ [path]: { get: { responses }, put: {} } }, server && { servers: [{ url: server }] });
const description = describing();
const strict = { validate: 'strict' };
const fileWith = (data) => join(folderWith({ 'a.json': JSON.stringify(data) }), 'a.json');

test.each([String, (origin) => new URL(origin)])('a running server is checked (%#)', async (as) => {
  const server = await serve({ '/openapi/json': { json: description }, '/count': { json: 'a' } });
  await (await testClient(as(server.origin))).count.get();
  const api = await testClient(as(server.origin), strict);
  await expect(api.count.get()).rejects.toThrow(ValidationError);
  expect(() => api.cuont).toThrow("Did you mean 'count'?");
});

test('nothing is retried, in discovery or after it', async () => {
  const server = await serve(({ url }) =>
    url === '/doc' ? { json: description } : { status: 503 },
  );
  await expect((await testClient(server.origin)).count.get()).rejects.toThrow('503');
  const gets = server.lines().filter((line) => line.startsWith('GET'));
  expect(gets).toEqual([...new Set(gets)]);
});

test('every request goes to the server, wherever the description and a redirect point', async () => {
  const [production, other] = [await serve(), await serve()];
  const server = await serve({
    '/openapi.json': { json: describing(`${production.origin}/v1`) },
    'GET /v1/count': redirect(302, `${production.origin}//moved?a=1`),
    'PUT /v1/count': redirect(307, other.origin),
    '//moved': { json: 1 },
  });
  const api = await testClient(server.origin);
  expect(await api.count.get().json()).toBe(1);
  await expect(api.count.put()).rejects.toThrow('outside the application under test');
  expect([production.lines(), other.lines()]).toEqual([[], []]);
});

describe('a URL with a path', () => {
  test.each([
    ['/api', undefined, '/count', '/api/count'],
    ['/api/', 'https://production.example/v1', '/count', '/api/count'],
    ['/', 'https://production.example/v1', '/count', '/v1/count'],
    ['/v1', 'https://production.example/v1', '/count', '/v1/count'],
    ['/api', '/api/v1', '/count', '/api/v1/count'],
    ['/api', undefined, '/api/count', '/api/count'],
    ['/count', undefined, '/count', '/count'],
  ])('%s, given the server %s and the path %s, leads to %s', async (path, base, own, sent) => {
    const server = await serve(() => ({ json: 1 }));
    const data = describing(base, own);
    for (const given of [
      { description: data },
      { descriptionUrl: pathToFileURL(fileWith(data)) },
    ]) {
      await (await testClient(server.origin + path, { ...given, ...strict }))
        .$at(own.slice(1))
        .get();
      expect(server.lines().at(-1)).toBe(`GET ${sent}`);
    }
  });

  test.each([
    ['/svc', '/svc/openapi.json', undefined, '/svc/count'],
    ['/svc', '/svc/openapi.json', '/svc', '/svc/count'],
    ['/svc', '/svc/openapi.json', '/v1', '/v1/count'],
    ['/meta/v7.json', '/meta/v7.json', undefined, '/count'],
    ['/docs', '/docs/openapi.json', undefined, '/count'],
    ['/home', '/openapi.json', undefined, '/count'],
  ])('%s, where %s names the server %s, leads to %s', async (path, location, base, sent) => {
    const server = await serve({ [location]: { json: describing(base) }, [sent]: { json: 1 } });
    expect(await (await testClient(server.origin + path, strict)).count.get().json()).toBe(1);
  });

  test('is the root if there is no description', async () => {
    const server = await serve({ '/api/users/7': { json: 1 } });
    expect(await (await testClient(`${server.origin}/api`)).users(7).get().json()).toBe(1);
    await expect(testClient(`${server.origin}/api`, strict)).rejects.toThrow(
      'Found no description',
    );
  });

  test('yields to base', async () => {
    const server = await serve({ '/v2/count': { json: 1 } });
    const api = await testClient(`${server.origin}/api`, { description, base: '/v2' });
    expect(await api.count.get().json()).toBe(1);
  });
});

describe('a description in a file', () => {
  test.each([
    (file) => ({ description: file }),
    (file) => ({ description: relative('.', file) }),
    (file) => ({ description: pathToFileURL(file) }),
    (file) => ({ description: pathToFileURL(file).href }),
    (file) => ({ descriptionUrl: pathToFileURL(file) }),
  ])('wins over the one that is served (%#)', async (optionsFor) => {
    const served = openApi({});
    const server = await serve({ '/openapi.json': { json: served }, '/count': { json: 'a' } });
    const fetch = ({ url }) => Response.json(url.endsWith('/count') ? 'a' : served);
    for (const app of [server.origin, { fetch }]) {
      const api = await testClient(app, { ...optionsFor(fileWith(description)), ...strict });
      await expect(api.count.get()).rejects.toThrow('body must be integer');
    }
  });

  test('is what descriptionUrl names, if the server has none at that path', async () => {
    const descriptionUrl = fileWith(description);
    const [without, serving] = [
      await serve({}),
      await serve({ [descriptionUrl]: { json: describing('/v1') } }),
    ];
    const uriAt = async ({ origin }) => (await testClient(origin, { descriptionUrl })).count.uri;
    expect(await uriAt(without)).toBe(`${without.origin}/count`);
    expect(await uriAt(serving)).toBe(`${serving.origin}/v1/count`);
    await expect(testClient(without.origin, { descriptionUrl: './none.yaml' })).rejects.toThrow(
      'none.yaml → 404',
    );
  });

  test('must exist, and be the only one', async () => {
    const { origin } = await serve();
    const error = await errorOf(testClient(origin, { description: 'none.yaml' }));
    expect(error).toBeInstanceOf(DescriptionError);
    expect(error.message).toMatch(/none\.yaml, which does not exist/);
    const both = { description: 'a.yaml', descriptionUrl: '/b' };
    await expect(testClient(origin, both)).rejects.toThrow('Pass only one');
  });
});

test.each([{}, strict, { description }])(
  'a server that is not up is an error (%#)',
  async (options) => {
    const origin = await closedOrigin();
    const error = await errorOf(testClient(origin.replace('//', '//ann:s3cret@'), options));
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toContain(`No server is running at ${origin}: connect ECONNREFUSED`);
  },
);

test('a server that hangs up on a HEAD is up', async () => {
  const server = await serve({
    'HEAD /': (_, response) => response.destroy(),
    '/count': { json: 1 },
  });
  expect(await (await testClient(server.origin, { description })).count.get().json()).toBe(1);
});

test('with a description and probe: false, nothing is sent before the first call', async () => {
  const server = await serve();
  await testClient(server.origin, { description, probe: false });
  expect(server.lines()).toEqual([]);
});

test('the credentials of the URL go with discovery and with each call', async () => {
  const server = await serve(({ url, headers }) => {
    if (headers.authorization !== `Basic ${btoa('ann:p#')}`) return { status: 401 };
    return { json: url === '/openapi.json' ? description : 1 };
  });
  const api = await testClient(server.origin.replace('//', '//ann:p%23@'), strict);
  expect(await api.count.get().json()).toBe(1);
});

test('what is no URL of a server, or no option for one, is refused', async () => {
  await expect(testClient('localhost:8000')).rejects.toThrow('must begin with http://');
  const { origin } = await serve();
  await expect(testClient(origin, { env: {} })).rejects.toThrow('A running server has no place');
});

test('fake timers stop no request', async () => {
  const server = await serve({ '/openapi.json': { json: description }, '/count': { json: 1 } });
  vi.useFakeTimers({ now: 0, toFake: ['Date', 'setTimeout', 'setImmediate', 'queueMicrotask'] });
  const api = await testClient(server.origin, strict);
  for (let call = 0; call < 3; call++) expect(await api.count.get().json()).toBe(1);
  expect(Date.now()).toBe(0);
});

test('pathto coverage counts the calls', async () => {
  const server = await serve({
    '/svc/openapi.json': { json: description },
    '/svc/count': { json: 1 },
  });
  const script = `
    import { testClient } from 'pathto/test';
    await (await testClient('${server.origin}/svc')).$at('count').get();`;
  const command = [process.execPath, '--input-type=module', '-e', script];
  const { stdout } = await pathto(['coverage', '--', ...command]);
  expect(stdout).toContain('PUT /count');
  expect(stdout).toContain('1 of 2 operations (50%) and 1 of 2 statuses (50%)');
});

const docsPage = `<!doctype html><div id="ui"></div><script>SwaggerUIBundle({ url: '/odd.json' })</script>`;

test.each([
  ['/openapi/json', {}],
  ['/v3/api-docs', {}],
  ['/openapi.yml', {}],
  ['/odd.json', { '/docs': { body: docsPage, headers: { 'content-type': 'text/html' } } }],
  ['/odd.json', { '/': { headers: { link: '</odd.json>; rel="service-desc"' } } }],
])('in this process, validate finds %s as discover does (%#)', async (path, others) => {
  const replies = { ...others, [path]: { body: JSON.stringify(description) } };
  expect((await discover((await serve(replies)).origin)).count.path).toBe('/count');
  function fetch({ url }) {
    const { pathname } = new URL(url);
    if (pathname === '/count') return Response.json('a');
    if (!replies[pathname]) throw new Error('No such route');
    return new Response(replies[pathname].body, replies[pathname]);
  }
  const api = await testClient({ fetch }, { validate: true });
  await expect(api.count.get()).rejects.toThrow('body must be integer');
});

test('validate finds the OpenAPI of a server that announces a list of its routes', async () => {
  const api = await testClient(await blog(), { validate: 'strict' });
  expect((await api.users('dojo').profile.get()).status).toBe(200);
});
