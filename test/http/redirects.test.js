import { createApp, ProtocolError, pathTo } from 'pathto';
import { CookieJar } from 'tough-cookie';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { errorOf, listOf, redirect, serve } from '../support/servers.js';

describe('redirects', () => {
  test.each([
    [301, 'post', 'GET', ''],
    [302, 'post', 'GET', ''],
    [302, 'put', 'PUT', '1'],
    [303, 'put', 'GET', ''],
    [307, 'post', 'POST', '1'],
    [308, 'post', 'POST', '1'],
  ])('a %i after %s goes on with %s', async (status, verb, method, body) => {
    const server = await serve({ '/a/b': redirect(status, 'c'), '/a/c': {} });
    const response = await server.at('/a/b')[verb]({ json: 1 });
    expect([response.url, response.redirected]).toEqual([`${server.origin}/a/c`, true]);
    expect(server.requests[1]).toMatchObject({ method, body });
    expect('content-type' in server.requests[1].headers).toBe(body !== '');
  });

  test('raw UTF-8 in a Location', async () => {
    const server = await serve({
      '/': redirect(302, Buffer.from('/é').toString('latin1')),
      '/%C3%A9': {},
    });
    expect((await server.at('/').get()).status).toBe(200);
  });

  test.each([
    ['file:///etc/passwd', {}, 'not an http or https URL'],
    ['/b', { redirect: 'error' }, "redirect is 'error'"],
    ['/b', { body: new Blob(['a']).stream() }, 'a stream can be read only once'],
  ])('to %s with %o is a ProtocolError', async (location, options, message) => {
    const server = await serve(() => redirect(307, location));
    const error = await errorOf(server.at('/').put(options));
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toContain(message);
    expect(server.requests).toHaveLength(1);
  });
});

describe('a POST that gets a 301', () => {
  /** An app whose first request is redirected. */
  function moved(location, { status = 301, from = 'http://h.test/a/b', ...options } = {}) {
    const lines = [];
    const fetch = ({ method, url }) =>
      lines.push(`${method} ${url}`) === 1
        ? new Response(null, { status, headers: { location } })
        : Response.json([]);
    return { node: createApp({ it: from }, { fetch, ...options }).it, lines };
  }

  test.each([
    ['http://h.test/a/b', '/a/b/', 'http://h.test/a/b/'],
    ['http://h.test/a/b/', '/a/b', 'http://h.test/a/b'],
    ['http://h.test/a/b?c=1', 'b/?c=1', 'http://h.test/a/b/?c=1'],
    ['http://h.test/a//B', '/a/b', 'http://h.test/a/b'],
    ['http://h.test/a/b', 'https://h.test/a/b'],
    ['http://h.test/a/b', 'http://www.h.test/a/b'],
    ['http://h.test/a/b', 'http://new.test/v2/a/b'],
    ['http://127.0.0.1:8000/a', 'http://localhost:8000/a'],
  ])('from %s to %s is an error with the new address', async (from, location, shown = location) => {
    const { node, lines } = moved(location, { from, retry: { methods: ['post'] } });
    const error = await errorOf(node.post({ json: 1 }));
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toContain(`POST ${from} was redirected to '${shown}' by a 301`);
    expect(lines).toHaveLength(1);
  });

  test.each([
    [301, 'post', '/a/b/1', 'GET'],
    [301, 'post', '/a/b?saved=1', 'GET'],
    [302, 'post', '/a/b/', 'GET'],
    [303, 'post', '/a/b/', 'GET'],
    [308, 'post', '/a/b/', 'POST'],
    [301, 'put', '/a/b/', 'PUT'],
  ])(
    'differs from a %i after %s to %s, which goes on with %s',
    async (status, verb, to, method) => {
      const { node, lines } = moved(to, { status });
      await node[verb]({ json: 1 });
      expect(lines[1]).toBe(`${method} http://h.test${to}`);
    },
  );

  test.each([{ expectedStatus: 301 }, { redirect: 'manual', throwHttpErrors: false }])(
    'is returned with %j',
    async (options) => expect((await moved('/a/b/').node.post(options)).status).toBe(301),
  );

  test('ends $items, and not with the unfiltered list', async () => {
    const items = moved('/a/b/').node.$items({ method: 'POST', json: { state: 'open' } });
    await expect(listOf(items)).rejects.toThrow("'http://h.test/a/b/' by a 301");
  });

  test('at a token endpoint names tokenUrl', async () => {
    const auth = { clientId: 'a', clientSecret: 'b', tokenUrl: 'http://h.test/token' };
    const { node, lines } = moved('/token/', { auth });
    await expect(node.get()).rejects.toThrow(/'http:\/\/h.test\/token\/' by a 301.*as tokenUrl/);
    expect(lines).toEqual(['POST http://h.test/token']);
  });
});

describe("redirect: 'error'", () => {
  const file = new Blob(['a']);
  const uploads = [
    ['a Blob', () => ({ body: file })],
    ['a file in a form', () => ({ form: { file } })],
    ['a stream', () => ({ body: file.stream() })],
  ];

  test.each(uploads)('tells fetch to keep no copy of %s', async (_, upload) => {
    const fetch = vi.spyOn(globalThis, 'fetch');
    onTestFinished(() => fetch.mockRestore());
    await pathTo((await serve()).origin).put({ ...upload(), redirect: 'error' });
    expect(fetch.mock.calls[0][1]).toMatchObject({ redirect: 'error', window: null });
  });

  test.each(uploads)('makes a redirect of %s a ProtocolError, not retried', async (_, upload) => {
    const server = await serve(() => redirect(307, '/b'));
    expect(await errorOf(server.at('/').put({ ...upload(), redirect: 'error' }))).toMatchObject({
      name: 'ProtocolError',
      message: `PUT ${server.origin}/ was redirected, and redirect is 'error'`,
    });
    expect(server.requests).toHaveLength(1);
  });

  test('yields to expectedStatus', async () => {
    const node = (await serve(() => redirect(303, '/b'))).at('/');
    expect((await node.put({ body: file, redirect: 'error', expectedStatus: 303 })).status).toBe(
      303,
    );
  });
});

describe('trusted origins', () => {
  const secrets = {
    headers: { 'X-Api-Key': 'k', authorization: 'a', cookie: 'c=1' },
    searchParams: { key: 'k' },
    middleware: [
      (request, next) =>
        next(new Request(request, { headers: [...request.headers, ['x-signed', 's']] })),
    ],
  };
  const secretsIn = ({ headers }) =>
    ['x-api-key', 'authorization', 'cookie', 'x-signed'].filter((name) => name in headers);

  test('headers follow a redirect within the origin, but neither out of it nor back', async () => {
    const other = await serve(() => redirect(302, `${home.origin}/back`));
    const home = await serve({
      '/': redirect(302, '/here'),
      '/here': redirect(302, other.origin),
      '/back': {},
    });
    await home.at('/', secrets).get().json();
    expect(home.requests.map(secretsIn).map(({ length }) => length)).toEqual([4, 4, 0]);
    expect(secretsIn(other.requests[0])).toEqual([]);
    expect(other.requests[0].headers.accept).toBe('application/json');
  });

  test('trustedOrigins lets them go on', async () => {
    const other = await serve();
    const home = await serve(() => redirect(302, other.origin));
    await home.at('/', { ...secrets, trustedOrigins: [`${other.origin}/`] }).get();
    expect(secretsIn(other.requests[0])).toHaveLength(4);
  });

  test('a next page elsewhere gets none of them', async () => {
    const other = await serve();
    const home = await serve(() => ({ headers: { link: `<${other.origin}/2>; rel=next` } }));
    for await (const page of home.at('/', secrets).$pages()) expect(page.ok).toBe(true);
    expect([other.lines(), secretsIn(other.requests[0])]).toEqual([['GET /2'], []]);
  });

  test('nor does a page that it links back to', async () => {
    const other = await serve(() => ({ headers: { link: `<${home.origin}/3>; rel=next` } }));
    const home = await serve({
      '/': { headers: { link: `<${other.origin}/2>; rel=next` } },
      '/3': {},
    });
    for await (const page of home.at('/', secrets).$pages()) expect(page.ok).toBe(true);
    expect([home.requests[1].url, secretsIn(home.requests[1])]).toEqual(['/3', []]);
  });

  test('a default query follows a redirect at home, and stays out of messages', async () => {
    const server = await serve({ '/': redirect(302, '/new') });
    const error = await errorOf(server.at('/', { searchParams: { api_key: 's3cret' } }).get());
    expect(server.lines()).toEqual(['GET /?api_key=s3cret', 'GET /new?api_key=s3cret']);
    expect(error.message).toContain('/new answered 404');
  });

  test('credentials in a base stay with its origin', async () => {
    const server = await serve();
    await createApp({ a: '/a' }, { base: 'http://me:pw@production.test' })
      .$with({ base: server.origin })
      .a.get();
    expect(server.requests[0].headers).not.toHaveProperty('authorization');
  });

  test('credentials in a base or a description become a header', async () => {
    const server = await serve();
    const origin = server.origin.replace('//', '//j%C3%B6:p%40ss@');
    const based = createApp({ a: '/a' }, { base: origin }).a;
    await based.get();
    await createApp({ a: `${origin}/a` }).a.get();
    const basic = `Basic ${Buffer.from('jö:p@ss').toString('base64')}`;
    expect(server.requests.map(({ headers }) => headers.authorization)).toEqual([basic, basic]);
    expect(based.uri).toBe(`${server.origin}/a`);
  });
});

describe('cookies', () => {
  async function site(options) {
    const server = await serve({
      '/login': redirect(302, '/me', {
        'set-cookie': ['a=1; Path=/', 'b=2; Path=/admin', 'c=3; Domain=other.test'],
      }),
      '/logout': { headers: { 'set-cookie': 'a=; Path=/; Max-Age=0' } },
      '/me': ({ headers }) => ({ json: headers.cookie ?? null }),
    });
    return createApp(
      { login: '/login', logout: '/logout', me: '/me' },
      { base: server.origin, ...options },
    );
  }

  test('one set on a 302 is sent on the next hop, and until it expires', async () => {
    const app = await site();
    expect(await app.login.post().json()).toBe('a=1');
    expect(await app.me.get({ headers: { cookie: 'own=1' } }).json()).toBe('own=1; a=1');
    expect(await app.me.get({ credentials: 'omit' }).json()).toBeNull();
    await app.logout.post();
    expect(await app.me.get().json()).toBeNull();
  });

  test('$with shares the jar, unless it asks for a fresh one or none', async () => {
    const app = await site();
    await app.$with({ timeout: 5000 }).login.post({ expectedStatus: 302 });
    const cookiesWith = (cookies) => app.$with({ cookies }).me.get().json();
    expect([
      await cookiesWith(undefined),
      await cookiesWith(true),
      await cookiesWith(false),
    ]).toEqual(['a=1', null, null]);
  });

  test('a jar can be passed', async () => {
    const cookies = new CookieJar();
    const app = await site({ cookies });
    await app.login.post();
    expect(await cookies.getCookieString(`${app.uri}admin`)).toBe('b=2; a=1');
  });
});
