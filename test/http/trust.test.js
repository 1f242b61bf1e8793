// Where secrets go: each kind of secret against each way of leaving the trusted origins.
import { inspect } from 'node:util';
import { createApp, discover, ProtocolError, pathTo, RouteError } from 'pathto';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf, inTurn, listOf, redirect, serve } from '../support/servers.js';

const secret = 'hunter2hunter2';
const basic = btoa(`ann:${secret}`);
const key = (place) => ({ type: 'apiKey', in: place, name: 'appid' });
const oauth = { type: 'oauth2', flows: { password: { tokenUrl: '/token' } } };
const adding = (request, next) => next(new Request(request, { headers: { 'x-key': secret } }));

/** By kind: the options that hold the secret, and the security scheme that places it. */
const secrets = {
  'a header': [{ headers: { 'x-key': secret } }],
  'a header from a function': [{ headers: { 'x-key': async () => secret } }],
  'a header from middleware': [{ middleware: [adding] }],
  'a cookie header': [{ headers: { cookie: `sid=${secret}` } }],
  'a default query': [{ searchParams: { appid: secret } }],
  'a token': [{ auth: secret }],
  'a token from a function': [{ auth: () => secret }],
  'a token in a named header': [{ auth: { header: 'x-key', token: secret } }],
  'a token from OAuth2': [{ auth: { username: 'ann', password: 'pw' } }, oauth],
  'a password': [{ auth: { username: 'ann', password: secret } }],
  'a password in the URL': [{ userInfo: `ann:${secret}@` }],
  'a key in a header': [{ auth: secret }, key('header')],
  'a key in the query': [{ auth: secret }, key('query')],
  'a key in a cookie': [{ auth: secret }, key('cookie')],
};

const carries = ({ url, headers }) =>
  new RegExp(`${secret}|${basic}`).test(url + JSON.stringify(headers));
const queryOf = ({ url }) => url.replace(/^[^?]*/, '');

/** Home and a stranger. Home copies the query of a request into every address that it gives. */
async function world([{ userInfo = '', ...options }, scheme] = [{}]) {
  const pageFor = (request, to) => ({ json: { items: [{ to }], to, next: to + queryOf(request) } });
  const home = await serve({
    '/token': { json: { access_token: secret } },
    '/stay': (request) => redirect(302, `/end${queryOf(request)}`),
    '/leave': (request) => redirect(302, `${stranger.origin}/end${queryOf(request)}`),
    '/bounce': () => redirect(307, `${stranger.origin}/back`),
    '/links-out': (request) => pageFor(request, `${stranger.origin}/links-home`),
    '/links-to-bounce': (request) => pageFor(request, `${stranger.origin}/back`),
    '/to-stranger': () => redirect(302, `${stranger.origin}/links-home`),
    '/returned': (request) => pageFor(request, `${home.origin}/after`),
    '/after': { json: { items: [] } },
    '/end': { json: {} },
  });
  const stranger = await serve({
    '/back': () => redirect(307, `${home.origin}/returned`),
    '/links-home': (request) => pageFor(request, `${home.origin}/after`),
    '/end': { json: {} },
  });
  const description = openApi(
    { '/after': { get: {}, delete: {} }, '/after/child': { delete: {} } },
    scheme && { security: [{ it: [] }], components: { securitySchemes: { it: scheme } } },
  );
  const base = home.origin.replace('//', `//${userInfo}`);
  return { app: createApp(description, { base, ...options }), home, stranger };
}

const strangerOf = (app) => app.$at('links-out').$follow('next');

/** By way: how to take it, and the paths at home that are reached only after leaving. */
const ways = {
  'a redirect': [(app) => app.$at('leave').get()],
  'a redirect that comes back': [(app) => app.$at('bounce').get(), '/returned'],
  'a link': [async (app) => (await strangerOf(app)).get()],
  'a link back': [(app) => strangerOf(app).$follow('to').get(), '/after'],
  'a link on a page that was redirected back': [
    (app) => app.$at('bounce').$follow('to').get(),
    '/returned',
    '/after',
  ],
  'next pages that come back': [(app) => listOf(app.$at('links-out').$items()), '/after'],
  'a next page that is redirected back': [
    (app) => listOf(app.$at('links-to-bounce').$items()),
    '/returned',
    '/after',
  ],
  'the same by $pages': [
    (app) => listOf(app.$at('links-to-bounce').$pages()),
    '/returned',
    '/after',
  ],
};

describe.each(Object.entries(secrets))('%s', (_, kind) => {
  test('follows a redirect at home', async () => {
    const { app, home } = await world(kind);
    await app.$at('stay').get();
    expect(home.requests.filter(carries).map(({ url }) => url.split('?')[0])).toEqual([
      '/stay',
      '/end',
    ]);
  });

  test.each(Object.entries(ways))('does not go along %s', async (_, [take, ...later]) => {
    const { app, home, stranger } = await world(kind);
    await take(app);
    const [first, ...others] = home.requests.filter(({ url }) => !url.startsWith('/token'));
    expect(carries(first)).toBe(true);
    expect(others.map(({ url }) => url)).toEqual(later);
    expect(stranger.requests).not.toEqual([]);
    expect([...stranger.requests, ...others].filter(carries)).toEqual([]);
  });

  test('goes on to an origin in trustedOrigins, unless it is of one URL', async () => {
    const { app, stranger } = await world(kind);
    await app
      .$with({ trustedOrigins: [stranger.origin] })
      .$at('leave')
      .get();
    expect(stranger.requests.map(carries)).toEqual([!kind[0].userInfo]);
  });
});

describe('a write to a link home that a stranger wrote is refused', () => {
  const first = async (items) => (await listOf(items))[0];

  test.each(
    Object.entries({
      'by its page': (_, stranger) => stranger.$follow('to'),
      'by its response': async (app, stranger) => app.$follow('to', { from: await stranger.get() }),
      'by a copy of that': async (app, stranger) =>
        app.$follow('to', { from: (await stranger.get()).clone() }),
      'by a response from elsewhere': async (app, stranger) =>
        app.$follow('to', { from: await fetch(stranger.uri) }),
      'by a response that came back': async (app) =>
        app.$follow('to', { from: await app.$at('bounce').get() }),
      'by its data': async (_, stranger) =>
        stranger.$follow('to', { from: await stranger.get().json() }),
      'by a copy of its data': async (_, stranger) =>
        stranger.$follow('to', { from: { ...(await stranger.get().json()) } }),
      'by data after a redirect': async (app) =>
        app.$follow('to', { from: (await app.$at('to-stranger').get().json()).items[0] }),
      'by what a response gave': async (app) =>
        app.$follow('to', { from: await (await app.$at('to-stranger').get()).json() }),
      'by an item': async (app, stranger) =>
        app.$follow('to', { from: await first(stranger.$items()) }),
      'by a listed link': async (app, stranger) => app.$follow((await stranger.$links())[0]),
      'by a link that is rebuilt': async (_, stranger) =>
        stranger.$follow({ ...(await stranger.$links())[0] }),
    }),
  )('%s', async (_, follow) => {
    const { app, home } = await world(secrets['a header']);
    const node = await follow(app, await strangerOf(app));
    expect(node.path).toBe('/after');
    for (const target of [node, node.child, node.$at('x')])
      expect(() => target.delete()).toThrow(RouteError);
    expect(home.lines().filter((line) => line.startsWith('DELETE'))).toEqual([]);
  });

  test('but not one that home wrote, whoever is asked to follow it', async () => {
    const { app, home } = await world(secrets['a header']);
    const item = await first(app.$at('returned').$items());
    await (await strangerOf(app)).$follow('to', { from: item }).delete();
    expect([home.lines().at(-1), carries(home.requests.at(-1))]).toEqual(['DELETE /after', true]);
    expect(Reflect.ownKeys(item)).toEqual(['to']);
  });

  test('also when middleware is in between', async () => {
    const copying = async (request, next) => {
      const response = await next(request);
      return new Response(response.body, response);
    };
    const { app } = await world([{ middleware: [copying] }]);
    await expect(app.$at('bounce').$follow('to').delete()).rejects.toThrow(RouteError);
  });
});

test("a frozen item's links are relative to its page", async () => {
  const server = await serve(() => ({ json: [{ _links: { self: { href: 'x' } } }] }));
  const app = server.at('/a/b', { parseJson: (text) => JSON.parse(text).map(Object.freeze) });
  const [from] = await listOf(app.$items());
  expect((await server.at('/').$follow('self', { from })).path).toBe('/a/x');
});

describe.each([
  ['auth', secrets['a key in the query']],
  ['searchParams', [{ searchParams: { api_key: secret } }]],
])('a key in the query, by %s, is shown', (_, [options, scheme]) => {
  const others = scheme && { components: { securitySchemes: { it: scheme } } };
  const nodeAt = ({ origin }, more) =>
    createApp(openApi({ '/a': { get: {} } }, others), { base: origin, ...options, ...more }).a;

  test('by no response, error or list of links', async () => {
    const links = (url) => ({
      headers: { link: `<${url}&p=1>; rel=a, <${url}&p=2>; rel=a` },
      json: { b_url: `http://h.test${url}{&x}` },
    });
    const server = await serve(({ url }) => links(url));
    const node = nodeAt(server);
    const response = await node.get();
    const error = await errorOf(node.get({ expectedStatus: 404 }));
    const shown = [
      response,
      response.clone().clone().url,
      error,
      error.response.clone().url,
      await node.$links(),
      await errorOf(node.$follow('a')),
    ];
    expect(server.requests.every(carries)).toBe(true);
    expect(
      inspect([response.url, ...shown.slice(1, 2), error.url, error.message, ...shown.slice(3)], {
        depth: 5,
      }),
    ).not.toContain(secret);
    expect((await node.$links()).map(({ uri }) => uri)).toEqual([
      `${server.origin}/a?p=1`,
      `${server.origin}/a?p=2`,
      'http://h.test/a?{&x}',
    ]);
  });

  test.each([
    ['a redirect loop', ({ url }) => redirect(302, url)],
    ['a redirect to nowhere', ({ url }) => redirect(302, `ftp://h${url}`)],
    ['a 503', () => ({ status: 503 })],
    ['a hang-up', (_, response) => void response.destroy()],
  ])('neither by %s, nor to shouldRetry', async (_, reply) => {
    const seen = [];
    const shouldRetry = ({ error }) => !seen.push([error.message, error.url, error.response?.url]);
    const error = await errorOf(nodeAt(await serve(reply), { retry: { shouldRetry } }).get());
    expect(inspect([error, seen])).not.toContain(secret);
  });
});

test.each([
  ['api_key=short', ''],
  [`id=${'a1'.repeat(10)}`, ''],
  ['lang=en', '&lang=en'],
  ['q=see+averyveryverylongword+here', '&q=see%20averyveryverylongword%20here'],
])("of the default query %s, a response's URL shows '%s'", async (pair, shown) => {
  const { app } = recorded(openApi({ '/a': { get: {} } }), {
    searchParams: Object.fromEntries(new URLSearchParams(pair)),
  });
  const { url } = await app.a.get({ searchParams: { page_token: 2 } });
  expect(url).toBe(`https://h.test/a?page_token=2${shown}`);
});

test.each([
  [{ auth: { username: 'ann', password: secret } }, `${secret} in ${basic}`, '… in …'],
  [{ auth: { header: 'x-key', token: `Token ${secret}` } }, `not ${secret}`, 'not …'],
  [{ auth: 'key' }, 'bad key in k=key', 'bad key in k=…'],
  [{ searchParams: { token: secret, lang: 'english' } }, `${secret} english`, '… english'],
])('with %j, the message %j is shown as %j', async (options, message, shown) => {
  const fetch = () => Response.json({ message }, { status: 403 });
  const error = await errorOf(pathTo('https://h.test', { fetch, ...options }).get());
  expect(error.message.split('\n')[0]).toBe(
    `GET https://h.test/${options.searchParams ? '?lang=english' : ''} answered 403: ${shown}`,
  );
});

test('a secret that the option fetch quotes is left out of the error', async () => {
  const fetch = ({ headers }) =>
    Promise.reject(new TypeError(`No ${headers.get('authorization')}`));
  const error = await errorOf(pathTo('https://h.test', { fetch, auth: secret, retry: 0 }).get());
  expect(error.message).toContain('No Bearer …');
  expect(error.stack).not.toContain(secret);
});

test('an origin that the caller filled in gets the secrets', async () => {
  const fetch = ({ url, headers }) => Response.json([url, headers.get('authorization')]);
  const app = createApp({ it: 'https://{tenant}.h.test/' }, { fetch, auth: 't' });
  expect(await app.it({ tenant: 'a' }).post().json()).toEqual(['https://a.h.test/', 'Bearer t']);
});

test.each(['head', 'options'])("a stranger's link takes %s, which only reads", async (method) => {
  const { app, stranger } = await world();
  await (await strangerOf(app))[method]();
  expect(stranger.lines()).toEqual([`${method.toUpperCase()} /links-home`]);
});

test("a link is a stranger's if fetch itself followed a redirect there", async () => {
  const { app, home } = await world([{ fetch: ({ url }) => fetch(url) }]);
  await expect(app.$at('to-stranger').$follow('to').delete()).rejects.toThrow(RouteError);
  expect(home.lines()).toEqual(['GET /to-stranger']);
});

test.each([
  [303, 'at home', { 'x-key': secret }],
  [307, 'elsewhere', { 'content-type': 'application/json' }],
])('a POST that a %i sends on %s has the headers %j', async (status, where, headers) => {
  const to = where === 'at home' ? '/b' : 'https://other.test/b';
  const { app, requests } = recorded(openApi({ '/a': { post: {} } }), {
    headers: { 'x-key': secret },
    answer: ({ url }) =>
      url.endsWith('/a') ? new Response(null, redirect(status, to)) : undefined,
  });
  await app.a.post({ json: 1 });
  expect(Object.fromEntries(requests[1].headers)).toEqual(headers);
});

test("redirect: 'manual' sends nothing on", async () => {
  const { app, stranger } = await world();
  const response = await app.$at('leave').get({ redirect: 'manual', throwHttpErrors: false });
  expect([response.status, stranger.requests]).toEqual([302, []]);
});

describe('after a 401', () => {
  const counting = () => {
    let count = 0;
    return () => `t${++count}`;
  };
  const sentTo = ({ requests }) =>
    requests.map(({ method, url, headers }) => `${method} ${url} ${headers.authorization}`);

  test.each([
    [303, 'GET'],
    [307, 'POST'],
  ])('behind a %i, only the hop that was refused is repeated', async (status, method) => {
    const server = await serve({ '/a': redirect(status, '/b'), '/b': inTurn({ status: 401 }, {}) });
    const response = await server.at('/a', { auth: counting() }).post({ json: 1 });
    expect(sentTo(server)).toEqual([
      'POST /a Bearer t1',
      `${method} /b Bearer t1`,
      `${method} /b Bearer t2`,
    ]);
    expect(response.redirected).toBe(true);
  });

  test('nor is a public operation repeated, or a write when the page after it is retried', async () => {
    const server = await serve({
      '/a': redirect(303, '/b'),
      '/b': inTurn({ status: 401 }, { status: 503 }, {}),
    });
    const description = openApi(
      { '/a': { put: { security: [] } } },
      { components: { securitySchemes: { it: { type: 'http', scheme: 'bearer' } } } },
    );
    const app = createApp(description, { base: server.origin, retry: { delay: () => 0 } });
    await app.$with({ auth: 't' }).a.put();
    expect(sentTo(server)).toEqual([
      'PUT /a undefined',
      'GET /b undefined',
      'GET /b Bearer t',
      'GET /b Bearer t',
    ]);

    const flaky = await serve({ '/a': redirect(303, '/b'), '/b': inTurn({ status: 503 }, {}) });
    await app.$with({ base: flaky.origin }).a.put();
    expect(flaky.lines()).toEqual(['PUT /a', 'GET /b', 'GET /b']);
  });

  test('a stream is not sent again', async () => {
    const server = await serve(() => ({ status: 401 }));
    await expect(
      server.at('/', { auth: counting() }).post({ body: new Blob(['a']).stream() }),
    ).rejects.toThrow('401');
    expect(server.requests).toHaveLength(1);
  });

  describe.each(['/refuse', '/back'])("from a stranger's %s", (path) => {
    async function refused() {
      const stranger = await serve({
        '/refuse': { status: 401 },
        '/back': () => redirect(302, `${home.origin}/refuse`),
      });
      const home = await serve({
        '/': redirect(302, stranger.origin + path),
        '/refuse': { status: 401 },
        '/ok': {},
      });
      return home;
    }

    test('a call is not repeated, and the token is kept', async () => {
      const home = await refused();
      const root = home.at('/', { auth: counting() });
      await expect(root.get()).rejects.toThrow('401');
      await root.$at('ok').get();
      expect(sentTo(home).filter((line) => !line.includes('refuse'))).toEqual([
        'GET / Bearer t1',
        'GET /ok Bearer t1',
      ]);
    });

    test('discovery sends no secret', async () => {
      const home = await refused();
      await expect(discover(home.origin, { auth: secret, probe: false })).rejects.toThrow(
        ProtocolError,
      );
      expect(home.requests.filter(carries)).toEqual([]);
    });
  });
});

describe("the jar's cookies", () => {
  const cookiesAt = ({ requests }) => requests.map(({ headers }) => headers.cookie);

  test('reach another port only if it set them, or is trusted', async () => {
    const stranger = await serve(() =>
      redirect(302, `${home.origin}/end`, { 'set-cookie': 'own=1' }),
    );
    const home = await serve({
      '/': redirect(302, stranger.origin, { 'set-cookie': 'sid=a' }),
      '/end': {},
    });
    const root = home.at('/');
    await root.get();
    await root.get();
    await root.$with({ trustedOrigins: [stranger.origin] }).get();
    expect(cookiesAt(stranger)).toEqual([undefined, 'own=1', 'sid=a; own=1']);
    // A login by way of another origin needs them when it comes back.
    expect(cookiesAt(home)[1]).toBe('sid=a; own=1');
  });

  test("do not reach it by a stranger's own link either", async () => {
    const stranger = await serve(({ origin }) => ({ json: { to: origin } }));
    const home = await serve(() => ({
      headers: { 'set-cookie': 'sid=a' },
      json: { to: stranger.origin },
    }));
    await home.at('/').$follow('to').$follow('to').get();
    expect(cookiesAt(stranger)).toEqual([undefined, undefined]);
  });

  test('do not reach it when other hosts are trusted too', async () => {
    const stranger = await serve();
    const home = await serve(() => redirect(302, stranger.origin, { 'set-cookie': 'sid=a' }));
    await home.at('/', { trustedOrigins: ['https://h.test'] }).get();
    expect(cookiesAt(stranger)).toEqual([undefined]);
  });

  test("reach home by a stranger's link", async () => {
    const stranger = await serve(() => ({ json: { to: home.origin } }));
    const home = await serve(() => ({
      headers: { 'set-cookie': 'sid=a' },
      json: { to: stranger.origin },
    }));
    await home.at('/').$follow('to').$follow('to').get();
    expect(cookiesAt(home)).toEqual([undefined, 'sid=a']);
  });

  test.each([
    ['sid=own', 'sid=own; lang=en'],
    ['x=1;sid=own;', 'x=1; sid=own; lang=en'],
  ])("give way to the caller's %s", async (cookie, sent) => {
    const server = await serve(() => ({ headers: { 'set-cookie': ['sid=a', 'lang=en'] } }));
    const root = server.at('/');
    await root.get();
    await root.get({ headers: { cookie } });
    expect(cookiesAt(server)[1]).toBe(sent);
  });

  test('last for their Max-Age, however often they are used', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const set = ['a=1; Max-Age=100', 'b=1; Max-Age=99999999999999', 'c=1; Max-Age=0'];
    const server = await serve(inTurn({ headers: { 'set-cookie': set } }, {}));
    const root = server.at('/');
    for (const seconds of [0, 60, 60, 399 * 24 * 3600, 24 * 3600]) {
      vi.advanceTimersByTime(seconds * 1000);
      await root.get();
    }
    expect(cookiesAt(server)).toEqual([undefined, 'a=1; b=1', 'b=1', 'b=1', undefined]);
  });

  test('reach another host of their Domain', async () => {
    const headers = {
      'set-cookie': 'sid=a; Domain=example.com',
      location: 'https://sso.example.com/',
    };
    const fetch = (request) =>
      request.url.includes('sso')
        ? new Response(request.headers.get('cookie'))
        : new Response(null, { status: 302, headers });
    expect(await createApp({ it: 'https://api.example.com/' }, { fetch }).it.get().text()).toBe(
      'sid=a',
    );
  });

  test.each([
    ['a header', (node) => node.get({ headers: { cookie: 'sid=a' } })],
    ['a function', (node) => node.$with({ headers: { cookie: () => 'x=1; sid=a' } }).get()],
    ['auth', (node) => node.$with({ auth: 'a' }).get()],
  ])('lack a name that the call supplied by %s', async (_, call) => {
    const server = await serve(inTurn({ headers: { 'set-cookie': ['sid=b', 'lang=en'] } }, {}));
    const others = {
      components: { securitySchemes: { it: { type: 'apiKey', in: 'cookie', name: 'sid' } } },
    };
    const { a } = createApp(openApi({ '/a': { get: {} } }, others), { base: server.origin });
    await call(a);
    await a.get();
    expect(cookiesAt(server)[1]).toBe('lang=en');
  });
});

test('a HEAD stays one after a 303', async () => {
  const server = await serve({ '/a': redirect(303, '/b'), '/b': {} });
  await server.at('/a').head();
  expect(server.lines()).toEqual(['HEAD /a', 'HEAD /b']);
});

test("a stranger's link drops a header that is a function, without asking it", async () => {
  const source = vi.fn(() => secret);
  const { app, home } = await world([{ headers: { 'x-key': source } }]);
  const back = await (await strangerOf(app)).$follow('to');
  source.mockClear();
  // Even an origin that is trusted afterwards gets none of the earlier secrets.
  await back.$with({ trustedOrigins: [home.origin] }).get();
  expect(home.requests.at(-1).url).toBe('/after');
  expect(home.requests.at(-1).headers).not.toHaveProperty('x-key');
  expect(source).not.toHaveBeenCalled();
});
