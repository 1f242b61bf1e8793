import { inspect } from 'node:util';
import { discover, RouteError } from 'pathto';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf, serve } from '../support/servers.js';

const key = (place, name) => ({ type: 'apiKey', in: place, name });
const flow = (name, tokenUrl = 'token') => ({ type: 'oauth2', flows: { [name]: { tokenUrl } } });
const secured = (
  securitySchemes,
  security = Object.keys(securitySchemes).map((name) => ({ [name]: [] })),
) =>
  openApi(
    {
      '/a': { get: { security }, post: { security } },
      '/open': { get: {} },
      '/public': { get: { security: [] } },
    },
    { components: { securitySchemes } },
  );
const login = { username: 'ann', password: 'hunter22' };
const status = (code, init) => new Response(null, { status: code, ...init });

test.each([
  [{ k: key('header', 'X-Key') }, 's', '/a', { 'x-key': 's' }],
  [{ k: key('query', 'k') }, 's&', '/a?k=s%26', {}],
  [{ k: key('cookie', 'k') }, 'a=;', '/a', { cookie: 'k=a=%3B' }],
  [{ b: { type: 'http', scheme: 'bearer' } }, 's', '/a', { authorization: 'Bearer s' }],
  [
    { c: key('cookie', 'sid'), t: key('header', 'Authorization') },
    'Token s',
    '/a',
    { authorization: 'Token s' },
  ],
  [
    { c: key('cookie', 'sid'), b: { type: 'http', scheme: 'bearer' } },
    's',
    '/a',
    { authorization: 'Bearer s' },
  ],
  [{}, 's', '/a', { authorization: 'Bearer s' }],
  [{}, { username: 'a', password: 'é' }, '/a', { authorization: 'Basic YTrDqQ==' }],
  [{ k: key('header', 'X-Key') }, async () => 's', '/a', { 'x-key': 's' }],
])('with the schemes %j, auth is placed (%#)', async (schemes, auth, path, headers) => {
  const { app, requests, lines } = recorded(secured(schemes), { auth });
  const response = await app.a.get();
  expect([lines(), Object.fromEntries(requests[0].headers)]).toEqual([[`GET ${path}`], headers]);
  expect(response.url).toBe('https://h.test/a');
});

describe('several schemes at once', () => {
  const description = secured({ AppId: key('header', 'id'), AppKey: key('query', 'k') }, [
    { AppId: [], AppKey: [] },
  ]);

  test('take their secrets by name', async () => {
    const { app, requests } = recorded(description, {
      auth: { schemes: { AppId: 'a', AppKey: 'b' } },
    });
    await app.a.get();
    expect([requests[0].url, requests[0].headers.get('id')]).toEqual(['https://h.test/a?k=b', 'a']);
  });

  test.each([
    ['one', "schemes: { 'AppId': …, 'AppKey': … }"],
    [{ schemes: { AppID: 'a' } }, "Did you mean 'AppId'?"],
    [{ clientId: 'a', clientSecret: 'b' }, 'no token endpoint'],
  ])('refuse %j', async (auth, message) => {
    const { app, requests } = recorded(description, { auth });
    await expect(app.a.get()).rejects.toThrow(message);
    expect(requests).toEqual([]);
  });
});

test.each(['', { username: 'a' }, { username: 'a', password: undefined }, { token: 'a' }, 7])(
  '%j is no auth',
  (auth) => {
    expect(() => recorded(secured({}), { auth })).toThrow(RouteError);
  },
);

/** A server that takes only the last token that it gave. `state.token` can be changed to expire it. */
function withTokens(description, auth, grant = {}) {
  const state = { issued: 0 };
  const answer = ({ url, headers }) => {
    if (url.endsWith('/token')) {
      if (state.isDown) return status(500);
      state.token = `token-${++state.issued}`;
      return Response.json({ access_token: state.token, ...grant });
    }
    return status(
      !url.endsWith('/a') || headers.get('authorization') === `Bearer ${state.token}` ? 204 : 401,
    );
  };
  return { state, ...recorded(description, { auth, answer }) };
}

describe('OAuth2', () => {
  const password = secured({ o: flow('password') });

  test('the password flow logs in once, and once more for all that an expired token fails', async () => {
    const { app, state, requests } = withTokens(password, login);
    await Promise.all([app.a.get(), app.a.get()]);
    expect(await requests[0].text()).toBe('grant_type=password&username=ann&password=hunter22');
    state.token = 'another';
    await Promise.all([app.a.get(), app.a.post({ json: 1 }), app.$with({}).a.get()]);
    expect(state.issued).toBe(2);
  });

  test('the client credentials flow asks for the scopes of the operation, or for those given', async () => {
    const description = secured({ o: flow('clientCredentials', '/token') }, [{ o: ['read'] }]);
    for (const [scopes, scope] of [
      [undefined, 'read'],
      [['a', 'b'], 'a+b'],
    ]) {
      const { app, requests } = withTokens(description, {
        clientId: 'id',
        clientSecret: 's',
        scopes,
      });
      await app.a.get();
      expect(requests[0].headers.get('authorization')).toBe(`Basic ${btoa('id:s')}`);
      expect(await requests[0].text()).toBe(`grant_type=client_credentials&scope=${scope}`);
    }
  });

  test('a token is kept until it expires', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { app, lines } = withTokens(password, login, { expires_in: 100 });
    for (const seconds of [0, 80, 20]) {
      vi.advanceTimersByTime(seconds * 1000);
      await app.a.get();
    }
    expect(lines()).toEqual(['POST /token', 'GET /a', 'GET /a', 'POST /token', 'GET /a']);
  });

  test('a failed login is not remembered', async () => {
    const { app, state } = withTokens(password, login);
    state.isDown = true;
    await expect(app.a.get()).rejects.toThrow('POST https://h.test/token answered 500');
    state.isDown = false;
    expect((await app.a.get()).status).toBe(204);
  });

  test('nobody is logged in for an operation that does not ask for it', async () => {
    const { app, lines } = withTokens(password, login);
    await app.open.get();
    expect(lines()).toEqual(['GET /open']);
  });

  test('the caller’s own Authorization wins', async () => {
    const { app, lines } = withTokens(password, login);
    await app.a.get({ headers: { authorization: 'mine' }, expectedStatus: 401 });
    expect(lines()).toEqual(['GET /a']);
  });

  test('a password goes to no untrusted endpoint, nor is it redirected to one', async () => {
    const direct = withTokens(secured({ o: flow('password', 'https://other.test/token') }), login);
    await expect(direct.app.a.get()).rejects.toThrow("trustedOrigins: ['https://other.test']");
    expect(direct.requests).toEqual([]);
    await direct.app.$with({ trustedOrigins: ['https://other.test'] }).a.get();

    const answer = () => status(307, { headers: { location: 'https://other.test/' } });
    const redirected = recorded(password, { auth: login, answer });
    await expect(redirected.app.a.get()).rejects.toThrow('redirected a secret');
    expect(redirected.lines()).toEqual(['POST /token']);
  });
});

test('a function is asked again after a 401, and only once a call', async () => {
  let asked = 0;
  const { app, requests } = recorded(secured({}), {
    auth: async () => `t${++asked}`,
    answer: () => status(401),
  });
  await expect(app.a.get()).rejects.toThrow('401');
  expect(requests.map(({ headers }) => headers.get('authorization'))).toEqual([
    'Bearer t1',
    'Bearer t2',
  ]);
});

test('a public operation gets the key only if it turns out to want it', async () => {
  const answer = ({ url }) => status(url.includes('k=') ? 204 : 401);
  const { app, lines } = recorded(secured({ k: key('query', 'k') }), { auth: 's', answer });
  await app.public.get();
  expect(lines()).toEqual(['GET /public', 'GET /public?k=s']);
});

test('a key does not follow a redirect to another origin', async () => {
  const answer = ({ url }) =>
    url.includes('h.test')
      ? status(302, { headers: { location: 'https://other.test/' } })
      : undefined;
  const description = secured({ a: key('query', 'k'), b: key('header', 'x') }, [{ a: [], b: [] }]);
  const { app, requests } = recorded(description, {
    auth: { schemes: { a: '1', b: '2' } },
    answer,
  });
  await app.a.get();
  expect([requests[1].url, [...requests[1].headers]]).toEqual(['https://other.test/', []]);
});

test.each([
  () => Response.json({ message: 'Bad key sesame-123' }, { status: 403 }),
  () => Promise.reject(new TypeError('fetch failed')),
])('a secret is in no message, and middleware does not see it (%#)', async (answer) => {
  const seen = [];
  const middleware = [(request, next) => seen.push(request.url) && next(request)];
  const { app } = recorded(secured({ k: key('query', 'appid') }), {
    auth: 'sesame-123',
    answer,
    middleware,
    retry: 0,
  });
  const { message, stack, url } = await errorOf(app.a.get());
  expect([message, stack, url, seen, inspect(app.a, { depth: 9 })].join()).not.toContain('sesame');
});

test('a 401 says which auth would do', async () => {
  const { app } = withTokens(secured({ o: flow('password') }));
  await expect(app.a.get()).rejects.toThrow('It takes { auth: { username, password } }.');
});

test.each([
  [200, [undefined, undefined]],
  [401, [undefined, 'Bearer s', 'Bearer s']],
])('discovery sends auth only once it is refused, here with %i', async (code, sent) => {
  const server = await serve(({ headers }) => ({
    status: headers.authorization ? 200 : code,
    json: secured({}),
  }));
  await discover(server.origin, { auth: 's' });
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(sent);
});

test('a key that the server copies into a link or a redirect goes no further', async () => {
  const answer = ({ url }) => {
    const { host, search } = new URL(url);
    const next = `https://other.test/${search}&page=2`;
    return host === 'other.test'
      ? Response.json([])
      : search.includes('go')
        ? status(302, { headers: { location: next } })
        : Response.json({ next });
  };
  const { app, lines } = recorded(secured({ k: key('query', 'appid') }), { auth: 's', answer });
  await app.a.get({ searchParams: 'go=1' });
  await app.a.$follow('next').get();
  for await (const _page of app.a.$pages());
  expect(lines().filter((line) => line.includes('other.test'))).toEqual([
    'GET https://other.test/?go=1&page=2',
    'GET https://other.test/?page=2',
    'GET https://other.test/?page=2',
  ]);
});

test('of a pair of schemes, auth is the half that the caller’s headers lack', async () => {
  const description = secured(
    { k: key('header', 'x-key'), b: { type: 'http', scheme: 'bearer' } },
    [{ k: [], b: [] }],
  );
  const { app, requests } = recorded(description, { auth: 't', headers: { 'x-key': 'mine' } });
  await app.a.get();
  expect(Object.fromEntries(requests[0].headers)).toEqual({
    authorization: 'Bearer t',
    'x-key': 'mine',
  });
});
