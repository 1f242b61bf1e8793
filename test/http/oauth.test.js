import {
  createApp,
  discover,
  HTTPError,
  ProtocolError,
  pathTo,
  RouteError,
  readDescription,
} from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf, inTurn, redirect, serve } from '../support/servers.js';

const flows = (tokenUrl = '/token') => ({
  type: 'oauth2',
  flows: { password: { tokenUrl }, clientCredentials: { tokenUrl } },
});
const secured = (scheme, paths = { '/me': { get: {} } }, others) =>
  openApi(paths, {
    security: [{ it: [] }],
    components: { securitySchemes: { it: scheme } },
    ...others,
  });
const token = (access_token, others) => ({ json: { access_token, ...others } });
const refusal = (status, error, error_description) => ({
  status,
  json: { error, error_description },
});
const login = { username: 'ann', password: 'open sesame' };
const client = { clientId: 'app', clientSecret: 'very secret' };
const basic = `Basic ${btoa('app:very%20secret')}`;

/** An API at /me. `asked` gives what its token endpoint got: each form, with the Basic header. */
async function world(auth, atToken, { scheme = flows(), me = {}, paths } = {}) {
  const server = await serve({ '/token': atToken, '/me': me, '/a': {}, '/b': {} });
  const asked = () =>
    server.requests
      .filter(({ url }) => url === '/token')
      .map(({ body, headers }) => ({
        ...Object.fromEntries(new URLSearchParams(body)),
        basic: headers.authorization,
      }));
  return { app: createApp(secured(scheme, paths), { base: server.origin, auth }), server, asked };
}

test.each([
  [
    { ...login, ...client },
    { grant_type: 'password', ...login, basic },
  ],
  [
    { ...login, clientId: 'app', scopes: ['a', 'b'] },
    { grant_type: 'password', ...login, client_id: 'app', scope: 'a b' },
  ],
  [
    { ...client, params: { audience: 'https://api' } },
    { grant_type: 'client_credentials', audience: 'https://api', basic },
  ],
])('%j asks for a token', async (auth, form) => {
  const { app, asked, server } = await world(auth, token('t'));
  await app.me.get();
  expect(asked()).toEqual([form]);
  expect(server.requests[1].headers.authorization).toBe('Bearer t');
});

test('each set of scopes has a token of its own', async () => {
  const needing = (scope) => ({ get: { security: [{ it: [scope] }] } });
  const { app, asked } = await world(client, token('t'), {
    paths: { '/a': needing('a'), '/b': needing('b') },
  });
  for (const node of [app.a, app.b, app.a]) await node.get();
  expect(asked().map(({ scope }) => scope)).toEqual(['a', 'b']);
});

describe("a server that takes the client's secret only in the form", () => {
  test.each([
    refusal(400, 'invalid_request'),
    refusal(401, 'invalid_client'),
    { status: 422 },
    refusal(200, 'bad_client'),
  ])('and answers Basic with %j gets it there, from then on', async (answer) => {
    const atToken = ({ headers }) => (headers.authorization ? answer : token('t'));
    const { app, asked } = await world(client, atToken, { me: inTurn({ status: 401 }, {}) });
    await app.me.get();
    const form = {
      grant_type: 'client_credentials',
      client_id: 'app',
      client_secret: 'very secret',
    };
    expect(asked()).toEqual([{ grant_type: 'client_credentials', basic }, form, form]);
  });

  test.each([
    [refusal(401, 'invalid_client'), refusal(400, 'invalid_grant'), 'invalid_grant'],
    [refusal(401, 'invalid_client'), refusal(400, 'invalid_request'), 'invalid_client'],
    [{ status: 422 }, { status: 401 }, '401'],
    [{ status: 401 }, { status: 422 }, '401'],
    [refusal(200, 'bad_code'), refusal(401, 'invalid_client', 'Who?'), 'bad_code'],
    [refusal(400, 'unauthorized_client'), refusal(401, 'invalid_client'), 'unauthorized_client'],
    [refusal(401, 'invalid_client', 'Expired key'), refusal(401, 'invalid_client'), 'Expired key'],
  ])('of %j and %j, the error tells of %s', async (first, second, told) => {
    const { app } = await world({ ...login, ...client }, inTurn(first, second));
    await expect(app.me.get()).rejects.toThrow(told);
  });

  test.each([refusal(400, 'invalid_grant'), { status: 429 }, { status: 500 }])(
    'but %j is not asked twice',
    async (answer) => {
      const { app, asked } = await world({ ...login, ...client }, answer);
      await expect(app.me.get()).rejects.toThrow(HTTPError);
      expect(asked()).toHaveLength(1);
    },
  );
});

describe('a wrong password that is called an invalid_request, as by Authlib', () => {
  const wrong = refusal(400, 'invalid_request', 'Invalid "username" or "password" in request.');

  test.each([
    ['by Basic', [wrong, refusal(401, 'invalid_client')], 1],
    ['in the form', [refusal(401, 'invalid_client'), wrong], 2],
  ])('is told, and checked once, if the client goes %s', async (_, answers, count) => {
    const { app, asked } = await world({ ...login, ...client }, inTurn(...answers));
    expect((await errorOf(app.me.get())).data).toEqual(wrong.json);
    expect(asked()).toHaveLength(count);
  });
});

describe('a 401 for a password with a client', () => {
  const said = (detail, challenge = 'Bearer') => ({
    status: 401,
    json: { detail },
    headers: { 'www-authenticate': challenge },
  });

  test.each([
    said('Incorrect username or password'),
    { status: 401, body: 'Wrong password', headers: { 'content-type': 'text/plain' } },
  ])('ends the login if it blames the password: %j', async (answer) => {
    const { app, asked } = await world({ ...login, ...client }, answer);
    await expect(app.me.get()).rejects.toThrow('401');
    expect(asked()).toHaveLength(1);
  });

  test.each([
    { status: 401 },
    said('Not authenticated'),
    said('Invalid username/password.', 'Basic realm="api"'),
    said('The password grant needs a client_id'),
    { status: 400, json: { detail: 'A password grant takes no Authorization header' } },
  ])('is tried in the form if it may be about the client: %j', async (answer) => {
    const { app } = await world({ ...login, ...client }, inTurn(answer, token('t')));
    expect((await app.me.get()).status).toBe(200);
  });

  test('is not tried in the form once Basic has worked', async () => {
    const atToken = inTurn(token('t'), { status: 401 });
    const { app, asked } = await world({ ...login, ...client }, atToken, { me: { status: 401 } });
    await expect(app.me.get()).rejects.toThrow('401');
    expect(asked().map((form) => form.basic)).toEqual([basic, basic]);
  });

  test('is the only attempt if the client is given in params', async () => {
    const params = { client_id: 'app', client_secret: 'very secret' };
    const { app, asked } = await world({ ...login, params }, said('Not very secret'));
    await expect(app.me.get()).rejects.toThrow(/401.*Not …/);
    expect(asked()).toEqual([{ grant_type: 'password', ...login, ...params }]);
  });
});

test('a user whose login has failed can still register', async () => {
  const server = await serve({ '/token': refusal(400, 'invalid_grant'), '/users': {} });
  const paths = { '/me': { get: { security: [{ it: [] }] } }, '/users': { post: {} } };
  const description = secured(flows(), paths, { security: undefined });
  const app = createApp(description, { base: server.origin, auth: login });
  await expect(app.me.get()).rejects.toThrow('invalid_grant');
  await app.users.post();
  expect(server.lines()).toEqual(['POST /token', 'POST /users']);
});

test('an error inside a 200 gives its reason, without the secrets', async () => {
  const { app } = await world(login, refusal(200, 'bad_login', 'No user has open sesame'));
  const error = await errorOf(app.me.get());
  expect(error).toBeInstanceOf(ProtocolError);
  expect(error.message).toMatch(/no access_token: bad_login: No user has …$/);
});

test('a refresh token is used before the password, for as long as it works', async () => {
  const atToken = inTurn(
    token('a', { refresh_token: 'r1' }),
    token('b'),
    token('c', { refresh_token: 'r2' }),
    refusal(400, 'invalid_grant'),
    token('d'),
  );
  let count = 0;
  const { app, asked } = await world(login, atToken, {
    me: () => ({ status: ++count % 2 ? 200 : 401 }),
  });
  for (let call = 0; call < 4; call++) await app.me.get();
  expect(asked().map((form) => form.refresh_token ?? form.password)).toEqual([
    login.password,
    'r1',
    'r1',
    'r2',
    login.password,
  ]);
});

test('a refresh that is throttled does not fall back on the password', async () => {
  const atToken = inTurn(token('a', { refresh_token: 'r' }), { status: 429 }, token('b'));
  const { app, asked } = await world(login, atToken, { me: inTurn({ status: 401 }, {}) });
  await expect(app.me.get()).rejects.toThrow('429');
  await app.me.get();
  expect(asked().map((form) => form.refresh_token)).toEqual([undefined, 'r', 'r']);
});

test.each([
  [() => undefined, {}, 'must give the token as text'],
  [() => '', {}, 'but gave none'],
  [login, token(''), 'no access_token'],
  [login, token({ value: 't' }), 'no access_token'],
])('what is no token is not sent (%#)', async (auth, atToken, message) => {
  const { app, server } = await world(auth, atToken);
  await expect(app.me.get()).rejects.toThrow(message);
  expect(server.lines()).not.toContain('GET /me');
});

test('a token endpoint that is silent is a timeout', async () => {
  const { app } = await world(login, () => {});
  await expect(app.$with({ timeout: 20 }).me.get()).rejects.toThrow('gave no token within');
});

test.each([
  ['a described token endpoint moves', undefined, 'https://stage.test/token'],
  ['a tokenUrl does not move', 'https://h.test/token', '/token'],
])('%s with the option base', async (_, tokenUrl, asked) => {
  const servers = [{ url: 'https://h.test' }];
  const { app, lines } = recorded(secured(flows('https://h.test/token'), undefined, { servers }), {
    auth: { ...login, tokenUrl },
    base: 'https://stage.test',
    answer: () => Response.json({ access_token: 't' }),
  });
  await app.me.get();
  expect(lines()).toEqual([`POST ${asked}`, 'GET https://stage.test/me']);
});

describe('the choice of schemes', () => {
  const key = (place, name) => ({ type: 'apiKey', in: place, name });
  const securitySchemes = {
    a: key('header', 'a'),
    b: key('header', 'b'),
    query: key('query', 'k'),
    cookie: key('cookie', 'sid'),
    basic: { type: 'http', scheme: 'basic' },
    bearer: { type: 'http', scheme: 'bearer' },
    oauth: flows(),
  };
  const needing = (alternatives) => ({
    get: {
      security: alternatives?.map((names) =>
        Object.fromEntries(names.split('+').map((name) => [name, []])),
      ),
    },
  });
  const appFor = (alternatives, auth, answer = () => Response.json({ access_token: 't' })) => {
    const paths = { '/me': needing(alternatives), '/all': needing(Object.keys(securitySchemes)) };
    return recorded(openApi(paths, { components: { securitySchemes } }), { auth, answer });
  };
  const both = { schemes: { a: '1', b: '2' } };
  const byBasic = { authorization: `Basic ${btoa('ann:open sesame')}` };

  test.each([
    [['a', 'b'], both, { a: '1' }],
    [['a', 'a+b'], both, { a: '1', b: '2' }],
    [['a+cookie', 'b'], both, { b: '2' }],
    [['a+cookie'], both, { a: '1' }],
    [['cookie'], both, {}],
    [undefined, both, { a: '1', b: '2' }],
    [['basic', 'a'], 's', { a: 's' }],
    [['bearer+a'], 's', { a: 's' }],
    [['basic+bearer'], 's', { authorization: 'Bearer s' }],
    [['a+b'], { header: 'own', token: 's' }, { own: 's' }],
    [['a', 'basic'], login, byBasic],
    [undefined, { schemes: { basic: login } }, byBasic],
    [['basic', 'bearer'], { ...login, tokenUrl: '/t' }, { authorization: 'Bearer t' }],
    [['a'], { ...client, tokenUrl: '/t' }, { authorization: 'Bearer t' }],
  ])('for %j, %j sends %j', async (alternatives, auth, headers) => {
    const { app, requests } = appFor(alternatives, auth);
    await app.me.get();
    expect(Object.fromEntries(requests.at(-1).headers)).toEqual(headers);
  });

  test.each([
    ['query', { searchParams: { k: 'own' } }],
    ['cookie', { headers: { cookie: undefined } }],
    ['a', { headers: { a: 'own' } }],
  ])("the caller's own value for %s is not joined or renewed by auth", async (name, options) => {
    const { app, requests } = appFor(
      [name],
      () => 'kept',
      () => new Response('', { status: 401 }),
    );
    await expect(app.me.get(options)).rejects.toThrow('401');
    expect(requests.map(({ url, headers }) => `${url} ${[...headers]}`)).toEqual([
      expect.not.stringContaining('kept'),
    ]);
  });

  test('a public operation is not repeated if auth has nothing to add', async () => {
    const { app, lines } = appFor([], 's', () => new Response('', { status: 401 }));
    await expect(app.me.get({ headers: { a: 'x', b: 'x' }, searchParams: 'k=x' })).rejects.toThrow(
      '401',
    );
    expect(lines()).toEqual(['GET /me?k=x']);
  });

  test.each([login, { schemes: { a: '1', oauth: login } }])(
    'where security is not stated, %j gives a token only once there is one',
    async (auth) => {
      const { app, requests } = appFor(undefined, auth);
      await app.me.get();
      await app.$at('undescribed').get();
      await app.me.get();
      const gets = requests.filter(({ url }) => url.endsWith('/me'));
      expect(gets.map(({ headers }) => headers.get('authorization'))).toEqual([null, 'Bearer t']);
    },
  );

  test.each([
    [{ schemes: { a: '1', typo: '2' } }, "no security scheme 'typo'"],
    [{ schemes: { a: { ...login, clientId: 'app' } } }, 'Add tokenUrl to auth'],
  ])('%j is refused, and nothing is sent', async (auth, message) => {
    const { app, requests } = appFor(['a'], auth);
    await expect(app.me.get()).rejects.toThrow(message);
    expect(requests).toEqual([]);
  });
});

describe('tokenUrl', () => {
  test('is trusted with the login alone, and needs no description', async () => {
    const [provider, api] = [await serve(() => token('t')), await serve()];
    const options = {
      auth: { ...client, tokenUrl: new URL(`${provider.origin}/t`) },
      headers: { key: 'k' },
      searchParams: { q: 1 },
    };
    await pathTo(api.origin, options).me.get();
    expect(provider.lines()).toEqual(['POST /t']);
    expect(provider.requests[0].headers).not.toHaveProperty('key');
    expect(api.requests[0].headers).toMatchObject({ authorization: 'Bearer t', key: 'k' });
  });

  test("gets none of the API's cookies on another port of its host", async () => {
    const provider = await serve(() => token('t'));
    const api = await serve(inTurn({ status: 401, headers: { 'set-cookie': 'sid=a' } }, {}));
    await pathTo(api.origin, { auth: { ...client, tokenUrl: provider.origin } }).get();
    expect(provider.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined]);
    expect(api.requests[1].headers.cookie).toBe('sid=a');
  });

  test("gets the app's headers at the app's own origin", async () => {
    const { app, server } = await world({ ...client, tokenUrl: '/token' }, token('t'));
    await app.$with({ headers: { key: 'k' } }).me.get();
    expect(server.requests[0]).toMatchObject({ url: '/token', headers: { key: 'k' } });
  });

  test('takes no secret along a redirect', async () => {
    const other = await serve();
    const provider = await serve(() => redirect(307, other.origin));
    await expect(
      pathTo('http://h.test', { auth: { ...login, tokenUrl: provider.origin } }).get(),
    ).rejects.toThrow('redirected a secret');
    expect(other.requests).toEqual([]);
  });

  test.each([client, { ...login, clientId: 'app' }])(
    'is asked for by %j where no flow is described',
    async (auth) => {
      const server = await serve();
      await expect(pathTo(server.origin, { auth }).get()).rejects.toThrow('Add tokenUrl to auth');
      expect(server.requests).toEqual([]);
    },
  );
});

test("a relative token endpoint is the API's, though the first path has a server of its own", async () => {
  const [uploads, api] = [await serve(), await serve(() => token('t'))];
  const paths = { '/files': { servers: [{ url: uploads.origin }], post: {} }, '/me': { get: {} } };
  const app = createApp(secured(flows(), paths, { servers: [{ url: api.origin }] }));
  for (const root of [app, createApp(JSON.parse(JSON.stringify(app.$templates)))]) {
    await root.$with({ auth: login }).files.post();
    expect(root.$at('x').uri).toBe(`${api.origin}/x`);
  }
  expect([api.lines(), uploads.lines()]).toEqual([
    ['POST /token', 'POST /token'],
    ['POST /files', 'POST /files'],
  ]);
});

describe('openIdConnect', () => {
  async function provided(
    auth,
    options,
    document = (origin) => ({ token_endpoint: `${origin}/token` }),
  ) {
    const provider = await serve({
      '/meta': ({ origin }) => ({ json: document(origin) }),
      '/token': token('t'),
    });
    const api = await serve();
    const description = secured({
      type: 'openIdConnect',
      openIdConnectUrl: `${provider.origin}/meta`,
    });
    return {
      provider,
      api,
      me: createApp(description, { base: api.origin, auth, ...options?.(provider) }).me,
    };
  }

  test.each([client, login])('leads %j to its token endpoint', async (auth) => {
    const { me, provider, api } = await provided(auth, ({ origin }) => ({
      trustedOrigins: [origin],
    }));
    await me.get();
    expect([provider.lines(), api.requests[0].headers.authorization]).toEqual([
      ['GET /meta', 'POST /token'],
      'Bearer t',
    ]);
  });

  test('but not to one that is not trusted', async () => {
    const { me, provider } = await provided(client);
    await expect(me.get()).rejects.toThrow(`{ tokenUrl: '${provider.origin}/token' }`);
    expect(provider.lines()).toEqual(['GET /meta']);
  });

  test('says so if it names none', async () => {
    const { me } = await provided(client, undefined, () => ({}));
    await expect(me.get()).rejects.toThrow('names no token_endpoint');
  });
});

describe('an HTTP scheme', () => {
  const sentBy = async (scheme, auth) => {
    const { app, server } = await world(auth, {}, { scheme: { type: 'http', scheme } });
    const error = await app.me.get().then(
      () => {},
      (thrown) => thrown,
    );
    return [server.requests.map(({ headers }) => headers.authorization), error];
  };

  test.each([
    ['Token', 'abc', 'Token abc'],
    ['token', 'Token abc', 'Token abc'],
    ['BEARER', 'abc', 'Bearer abc'],
  ])('%s sends %s as %s', async (scheme, auth, header) =>
    expect(await sentBy(scheme, auth)).toEqual([[header], undefined]),
  );

  test.each([
    ['digest', login],
    ['Negotiate', login],
    ['Digest', 'abc'],
  ])('%s is refused, and nothing is sent', async (scheme, auth) =>
    expect(await sentBy(scheme, auth)).toEqual([[], expect.any(RouteError)]),
  );
});

describe('{ header, token }', () => {
  test('goes in that header, and its function is asked again after a 401', async () => {
    let count = 0;
    const { app, server } = await world(
      { header: 'X-Auth-Token', token: () => `t${++count}` },
      {},
      { me: inTurn({ status: 401 }, {}) },
    );
    await app.me.get();
    await app.me.get();
    expect(
      server.requests.map(({ headers }) =>
        [headers['x-auth-token'], headers.authorization].join(''),
      ),
    ).toEqual(['t1', 't2', 't2']);
  });

  test('is sent by discovery after a 401', async () => {
    const server = await serve(({ headers }) =>
      headers.key ? { json: secured(flows()) } : { status: 401 },
    );
    await discover(server.origin, { descriptionUrl: '/d', auth: { header: 'key', token: 'k' } });
    expect(server.requests.map(({ headers }) => headers.key)).toEqual([undefined, 'k']);
  });
});

test.each([
  [{ ...client, audience: 'a' }, "no field 'audience'"],
  [{ user: 'a', password: 'b' }, "no field 'user' here. Did you mean 'username'?"],
  [{ token: 'a' }, 'must have header'],
  [{ header: 'a b', token: 'a' }, 'must have header'],
  [{ header: 'a', token: '' }, 'must have token'],
  [{ ...login, clientSecret: 'a' }, 'must have clientId'],
  [{ ...client, tokenUrl: '' }, 'must have tokenUrl'],
  [{ ...client, scopes: 'a' }, 'must have scopes'],
  [{ schemes: { it: { ...login, otp: 1 } } }, "auth.schemes['it'] has no field 'otp'"],
  [{ schemes: { it: 'a' }, tokenUrl: '/t' }, "no 'tokenUrl' beside schemes"],
  [true, 'auth must be'],
])('auth: %j is refused', (auth, message) =>
  expect(() => pathTo('http://h.test', { auth })).toThrow(message),
);

describe('one client for many visitors', () => {
  const fetch = ({ headers }) => Response.json(headers.get('authorization'));
  const app = pathTo('http://h.test', { fetch, auth: 'service' });
  const anonymous = { headers: { Authorization: undefined } };

  test.each([
    [() => app.$with({ auth: false }).get(), null],
    [() => app.$with({ auth: null }).get(), null],
    [() => app.$with({ auth: undefined }).get(), 'Bearer service'],
    [() => app.get(anonymous), null],
    [() => app.$with(anonymous).a.get(), null],
    [() => app.$with(anonymous).$with({ auth: 'own' }).get(), 'Bearer own'],
    [() => pathTo('http://a:b@h.test', { fetch }).get(anonymous), null],
    [() => app.$with({ headers: { authorization: () => undefined } }).get(), null],
    [
      () =>
        app
          .$with({ headers: { authorization: () => 'f' } })
          .$with({ auth: 'own' })
          .get(),
      'f',
    ],
    [
      () =>
        app
          .$with({ headers: { authorization: () => 'f' } })
          .get({ headers: { AUTHORIZATION: 'own' } }),
      'own',
    ],
  ])('%s sends %s', async (call, header) => expect(await call().json()).toBe(header));

  test("a header's function is called for each call", async () => {
    let count = 0;
    const node = app.$with({ headers: { authorization: async () => `v${++count}` } });
    expect(await Promise.all([node.get().json(), node.get().json()])).toEqual(['v1', 'v2']);
  });

  test.each([() => ({ token: 'a' }), () => 'a\r\nb: c', Promise.resolve('a')])(
    '%s is no header',
    async (authorization) =>
      expect(await errorOf(() => app.get({ headers: { authorization } }))).toBeInstanceOf(
        RouteError,
      ),
  );
});

test('credentials in tokenUrl are refused, since they would be dropped', async () => {
  const auth = { ...login, tokenUrl: 'https://a:b@h.test/token' };
  const { app, requests } = recorded(openApi({ '/me': { get: {} } }), { auth });
  expect((await errorOf(app.me.get())).message).toContain('as clientId and clientSecret');
  expect(requests).toEqual([]);
});

test('a token that is given with its prefix gets no second one', async () => {
  const { app, requests } = recorded(openApi({ '/me': { get: {} } }), { auth: 'Bearer a' });
  await app.me.get();
  expect(requests[0].headers.get('authorization')).toBe('Bearer a');
});

describe('a refresh token', () => {
  const first = token('t1', { refresh_token: 'refresh-me' });

  /** The token requests of an app whose first token is refused. */
  async function renewal(auth, flow, settings, { saved = false, refreshed = token('t2') } = {}) {
    const lines = [];
    const fetch = async (request) => {
      if (request.method === 'GET')
        return new Response(null, { status: lines.length > 1 ? 204 : 401 });
      const grant = new URLSearchParams(await request.text()).get('grant_type');
      lines.push(`${grant} ${request.url}`);
      const { json, status } = grant === 'refresh_token' ? refreshed : first;
      return Response.json(json, { status });
    };
    const scheme = { type: 'oauth2', flows: { [flow]: { tokenUrl: '/token', ...settings } } };
    const read = readDescription(secured(scheme), { url: 'https://h.test/openapi.json' });
    await createApp(saved ? JSON.parse(JSON.stringify(read)) : read, {
      auth,
      fetch,
      retry: 0,
    }).me.get();
    return lines;
  }

  test.each([
    ['password', login, false],
    ['password', login, true],
    ['clientCredentials', client, false],
    ['clientCredentials', client, true],
  ])('of the flow %s goes to its refreshUrl (%#)', async (flow, auth, saved) => {
    const lines = await renewal(auth, flow, { refreshUrl: '/refresh' }, { saved });
    expect(lines.slice(1)).toEqual(['refresh_token https://h.test/refresh']);
  });

  test.each([
    [
      'an untrusted refreshUrl',
      undefined,
      { refreshUrl: 'https://id.test/r' },
      'https://h.test/token',
    ],
    ['a broken refreshUrl', undefined, { refreshUrl: 'urn:r' }, 'https://h.test/token'],
    ["the caller's other endpoint", 'https://id.test/t', { refreshUrl: '/r' }, 'https://id.test/t'],
    [
      'the described endpoint, which the caller names',
      'https://id.test/t',
      { tokenUrl: 'https://id.test/t', refreshUrl: 'https://id.test/r' },
      'https://id.test/r',
    ],
  ])('with %s', async (_, tokenUrl, settings, url) => {
    const lines = await renewal({ ...login, tokenUrl }, 'password', settings);
    expect(lines.slice(1)).toEqual([`refresh_token ${url}`]);
  });

  test('that is refused there is followed by a login at the token endpoint', async () => {
    const refreshed = refusal(400, 'invalid_grant');
    const lines = await renewal(login, 'password', { refreshUrl: '/r' }, { refreshed });
    expect(lines.slice(1)).toEqual([
      'refresh_token https://h.test/r',
      'password https://h.test/token',
    ]);
  });

  test('is hidden in a message', async () => {
    const refreshed = refusal(429, 'Too many uses of refresh-me');
    await expect(renewal(login, 'password', {}, { refreshed })).rejects.toThrow(/uses of …$/);
  });
});
