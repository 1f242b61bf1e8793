import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { homeWith } from '../support/profiles.js';
import { inTurn, serve } from '../support/servers.js';

const refusal = (error, status = 400) => ({ status, json: { error } });
const formOf = ({ body }) => Object.fromEntries(new URLSearchParams(body));

/** A provider whose refresh tokens are good for one use. */
function createProvider() {
  let count = 0;
  const provider = {
    forms: [],
    /** Replaces the next answer. */
    next: undefined,
    async token(request) {
      const form = formOf(request);
      provider.forms.push(form);
      if (/^Bearer/.test(request.headers.authorization)) return refusal('invalid_request');
      const { next } = provider;
      provider.next = undefined;
      if (next) return next;
      if (form.password === 'wrong') return refusal('invalid_grant');
      if (form.refresh_token && form.refresh_token !== `refresh-${count}`)
        return refusal('invalid_grant');
      count++;
      // Long enough for another command to come in between.
      if (form.refresh_token) await sleep(300, provider.onRefresh?.());
      const tokens = { access_token: `access-${count}`, refresh_token: `refresh-${count}` };
      return { json: { ...tokens, token_type: 'Bearer', expires_in: 3600 } };
    },
  };
  return provider;
}

/** An API with these schemes, which is @api. `/me` answers with the credentials that it got. */
async function apiWith(securitySchemes, { security, routes } = {}) {
  const provider = createProvider();
  const description = openApi(
    {
      '/me': {
        get: {
          security: security ?? Object.keys(securitySchemes).map((name) => ({ [name]: ['read'] })),
        },
      },
    },
    { servers: undefined, components: { securitySchemes } },
  );
  const server = await serve({
    '/openapi.json': { json: description },
    '/token': provider.token,
    '/me': ({ headers }) => ({
      json: [headers['x-key'], headers.authorization].filter(Boolean).join(),
    }),
    ...routes,
  });
  const home = homeWith();
  await home.ok(['profile', 'add', 'api', server.origin]);

  function expire(seconds = -1) {
    const soon = new Date(Date.now() + seconds * 1000).toISOString();
    const text = home
      .read('secrets.json')
      .replace(/(?<="expiresAt": ")[^"]+/, soon)
      .replace(/(?<="issuedAt": ")\d{4}/, '2000');
    writeFileSync(home.pathOf('secrets.json'), text);
  }
  const me = () => home.evaluate('@api', 'app.me.get().json()');
  const logIn = (input, ...flags) => home.run(['login', '@api', ...flags], { input });
  return { server, provider, home, me, logIn, expire };
}

const key = { type: 'apiKey', in: 'header', name: 'X-Key' };
const basic = { type: 'http', scheme: 'basic' };
const bearer = { type: 'http', scheme: 'bearer' };
const flow = (name, settings) => ({
  type: 'oauth2',
  flows: { [name]: { tokenUrl: '/token', scopes: {}, ...settings } },
});
const password = flow('password');

describe('login asks for what is described', () => {
  test.each([
    ['a key', { key }, 'k-1\n', 'k-1'],
    ['a password for Basic', { basic }, 'ann\n a b \n', `Basic ${btoa('ann: a b ')}`],
    ['a token', { bearer }, 't-1\n', 'Bearer t-1'],
    ['a token, if nothing is', {}, 't-1\n', 'Bearer t-1'],
    ['one of several ways', { key, bearer }, '2\nt-1\n', 'Bearer t-1'],
    ['no session cookie', { id: { ...key, in: 'cookie' }, bearer }, 't-1\n', 'Bearer t-1'],
    ['a password to trade', { password }, 'ann\npw\n', 'Bearer access-1'],
    ['a client', { client: flow('clientCredentials') }, 'id\nsecret\n', 'Bearer access-1'],
  ])('%s', async (_, schemes, input, sent) => {
    const { logIn, me } = await apiWith(schemes);
    expect(await logIn(input)).toMatchObject({ code: 0, stdout: '' });
    expect(await me()).toBe(sent);
  });

  test('two secrets that are needed together', async () => {
    const { logIn, me, home } = await apiWith(
      { key, password },
      { security: [{ key: [], password: [] }] },
    );
    await logIn('k-1\nann\npw\n');
    expect(await me()).toBe('k-1,Bearer access-1');
    expect((await home.ok(['token', '@api'])).stdout).toBe('access-1\n');
  });

  test("a client's id and secret, once the provider wants them", async () => {
    const { logIn, me, provider, server } = await apiWith({ password });
    provider.next = refusal('invalid_client', 401);
    await logIn('ann\npw\nid\nsecret\n');
    expect(server.requests.at(-1).headers.authorization).toBe(`Basic ${btoa('id:secret')}`);
    expect(await me()).toBe('Bearer access-1');
  });

  test.each([
    ['ann\nwrong\n', [], 'invalid_grant'],
    ['ann\n', [], 'The input ended'],
    ['\n', [], 'The answer was empty'],
    ['', ['--stdin'], 'got nothing'],
    ['ann\npw\n', ['--stdin'], 'several lines'],
    ['a\0b', ['--stdin'], 'control character'],
    ['{"user":"ann"}', ['--stdin'], "no field 'user'"],
    ['{"schemes":{"pasword":"x"}}', ['--stdin'], "Did you mean 'password'"],
  ])('the input %j %j is refused, and the earlier login stays', async (input, flags, problem) => {
    const { logIn, home } = await apiWith({ password });
    await logIn('earlier', '--stdin');
    const before = home.read('secrets.json');
    expect((await logIn(input, ...flags)).stderr).toContain(problem);
    expect(home.read('secrets.json')).toBe(before);
  });
});

describe('a token', () => {
  const ann = JSON.stringify({ username: 'ann', password: 'hunter2' });

  test('serves many runs, and its password is not kept', async () => {
    const { logIn, me, home, provider } = await apiWith({ password });
    await logIn(ann, '--stdin');
    expect([await me(), await me()]).toEqual(['Bearer access-1', 'Bearer access-1']);
    expect(provider.forms).toEqual([
      { grant_type: 'password', username: 'ann', password: 'hunter2', scope: 'read' },
    ]);
    expect(home.files().map(home.read).join()).not.toContain('hunter2');
    expect((await home.ok(['profile', 'list'])).stdout).toMatch(/\d {2}logged in/);

    await home.ok(['logout', '@api']);
    expect(await me()).toBe('');
    expect(home.read('secrets.json')).not.toContain('access-1');
  });

  test('is renewed once by commands that run side by side', async () => {
    const { logIn, home, provider, expire } = await apiWith({ password });
    await logIn(ann, '--stdin');
    expire();
    const runs = await Promise.all([1, 2, 3, 4].map(() => home.ok(['token', '@api'])));
    expect(runs.map(({ stdout }) => stdout)).toEqual(Array(4).fill('access-2\n'));
    expect(provider.forms).toHaveLength(2);
    expect(home.read('secrets.json')).toContain('refresh-2');
  });

  test('is renewed after a 401, also under --dry-run, and early for a script', async () => {
    const routes = {
      '/me': inTurn({ status: 401 }, ({ headers }) => ({ json: headers.authorization })),
    };
    const { logIn, home, me, expire } = await apiWith({ password }, { routes });
    await logIn(ann, '--stdin');
    expect(await home.evaluate('@api', 'app.me.get().json()', '--dry-run')).toBe('Bearer access-2');
    expire(120);
    expect(await me()).toBe('Bearer access-2');
    expect((await home.ok(['token', '@api'])).stdout).toBe('access-3\n');
  });

  test('is renewed in a run that outlasts it', async () => {
    const { logIn, home, expire } = await apiWith({ password });
    await logIn(ann, '--stdin');
    expire(60);
    const anHourLater = 'const now = Date.now; Date.now = () => now() + 3e6';
    const code = `app.me.get().then(() => { ${anHourLater}; return app.me.get().json(); })`;
    expect(await home.evaluate('@api', code)).toBe('Bearer access-2');
  });

  test('that cannot be renewed says to log in, but outlives a provider that is down', async () => {
    const { logIn, home, provider, expire } = await apiWith({ password });
    await logIn(ann, '--stdin');
    expire();
    const call = () => home.run(['repl', '@api', '-e', 'app.me.get()']);
    provider.next = { status: 503 };
    expect((await call()).stderr).toMatch(/^pathto: POST \S+ answered 503/);
    expect(home.read('secrets.json')).toContain('refresh-1');

    provider.next = refusal('invalid_grant');
    expect((await call()).stderr).toMatch(
      /not be renewed .*invalid_grant.* Run: pathto login @api/,
    );
    expect((await home.ok(['profile', 'list'])).stdout).toContain('login expired');
    expect(await home.run(['token', '@api'])).toMatchObject({ code: 1, stdout: '' });
    expect(provider.forms).toHaveLength(3);
  });

  test("of a client is got anew with the client's secret", async () => {
    const { logIn, me, provider, expire } = await apiWith({ client: flow('clientCredentials') });
    await logIn(
      '{"clientId":"id","clientSecret":"s","params":{"audience":"a"}}',
      '--stdin',
      '--scope',
      'x',
    );
    expire();
    expect(await me()).toBe('Bearer access-2');
    expect(provider.forms[1]).toEqual({
      grant_type: 'client_credentials',
      scope: 'x',
      audience: 'a',
    });
  });

  test('is not what a Basic login has', async () => {
    const { logIn, home } = await apiWith({ basic });
    await logIn(ann, '--stdin');
    expect(await home.run(['token', '@api'])).toMatchObject({ code: 1, stdout: '' });
  });

  test('opens a description that is behind the login, with one request', async () => {
    const description = openApi({ '/me': { get: {} } }, { servers: undefined });
    const server = await serve(({ url, headers }) => {
      if (!headers.authorization) return { status: 401 };
      return url === '/openapi.json' ? { json: description } : { status: 404 };
    });
    const home = homeWith();
    await home.ok(['profile', 'add', 'api', server.origin]);
    expect((await home.ok(['login', '@api', '--stdin'], { input: 't' })).stderr).toContain(
      '/openapi.json',
    );
    server.requests.length = 0;
    expect(await home.evaluate('@api', 'app.me.path')).toBe('/me');
    expect(server.lines()).toEqual(['GET /openapi.json']);
  });

  test('is saved though the command is told to stop while it is renewed', async () => {
    const { logIn, home, provider, expire } = await apiWith({ password });
    await logIn(ann, '--stdin');
    expire();
    const stop = new AbortController();
    provider.onRefresh = () => stop.abort();
    await home.run(['token', '@api'], { signal: stop.signal });
    await expect.poll(() => home.read('secrets.json'), { timeout: 10_000 }).toContain('refresh-2');
  });

  test.each([
    ['the copy of its description', true],
    ['the last login', false],
  ])('of an API that shows nothing without one is got again by %s', async (_, isDescribed) => {
    const provider = createProvider();
    const description = openApi(
      { '/me': { get: {} } },
      { components: { securitySchemes: { password } } },
    );
    let valid = 'Bearer access-1';
    const server = await serve((request) => {
      if (request.url === '/token') return provider.token(request);
      if (request.headers.authorization !== valid) return { status: 401 };
      return isDescribed && request.url === '/openapi.json'
        ? { json: description }
        : { status: 404 };
    });
    const home = homeWith();
    await home.ok(['profile', 'add', 'api', server.origin, '-H', 'X-Tenant: a']);
    await home.ok(['login', '@api', '--stdin'], { input: 'mistyped' });
    expect(home.read('profiles.json')).not.toContain('open');
    await home.ok(['login', '@api', '--stdin'], {
      input: ann.replace('{', '{"tokenUrl":"/token",'),
    });

    if (isDescribed) await home.ok(['logout', '@api']);
    valid = 'Bearer access-2';
    await home.ok(['login', '@api', '--stdin'], { input: ann });
    valid = 'Bearer access-3';
    if (isDescribed) await home.ok(['logout', '@api']);
    await home.ok(['login', '@api'], { input: 'ann\nhunter2\n' });
    expect(home.read('secrets.json')).toContain('access-3');
    expect(home.read('secrets.json')).not.toContain('hunter2');
    expect(home.read('profiles.json').includes('open')).toBe(!isDescribed);
  });

  test('a key for a description behind it keeps its header', async () => {
    const description = openApi(
      { '/me': { get: {} } },
      { components: { securitySchemes: { key } } },
    );
    const server = await serve(({ url, headers }) => {
      if (!headers['x-key']) return { status: 401 };
      return url === '/openapi.json' ? { json: description } : { status: 404 };
    });
    const home = homeWith();
    await home.ok(['profile', 'add', 'api', server.origin]);
    await home.ok(['login', '@api', '--stdin'], { input: '{"header":"X-Key","token":"k-1"}' });
    await home.ok(['logout', '@api']);
    await home.ok(['login', '@api'], { input: 'k-2\n' });
    expect(await home.evaluate('@api', 'app.me.path')).toBe('/me');
  });

  test('is not asked for where a server wants Basic', async () => {
    const server = await serve(() => ({
      status: 401,
      headers: { 'www-authenticate': 'Basic realm="r"' },
    }));
    const home = homeWith();
    await home.ok(['profile', 'add', 'api', server.origin]);
    expect((await home.ok(['login', '@api'], { input: 'ann\npw\n' })).stderr).toContain('Username');
  });

  test('an issuer that only the profile names is shown first', async () => {
    const other = await serve(({ origin }) => ({
      json: { issuer: origin, token_endpoint: `${origin}/token` },
    }));
    const { logIn, home } = await apiWith({ password });
    const edited = home
      .read('profiles.json')
      .replace('"source"', `"issuer": "${other.origin}", "source"`);
    writeFileSync(home.pathOf('profiles.json'), edited);
    expect((await logIn(ann, '--stdin')).stderr).toContain(
      `sends your password to ${other.origin}`,
    );
    expect(other.requests.map(({ method }) => method)).toEqual(['GET']);
  });

  test('a secret goes to another origin only if the user agrees', async () => {
    const other = await serve(createProvider().token);
    const tokenUrl = `${other.origin}/token`;
    const { logIn, me, home, server } = await apiWith({ password: flow('password', { tokenUrl }) });
    // A request for a token has this header too, and it is not the profile's.
    await home.ok(['profile', 'add', 'api', server.origin, '-H', 'Accept: application/json']);
    expect((await logIn('\nann\npw\n')).stderr).toContain(`sends your password to ${other.origin}`);
    expect((await logIn(ann, '--stdin')).stderr).toContain(`add "tokenUrl": "${tokenUrl}"`);
    expect(other.requests).toEqual([]);

    await logIn('y\nann\npw\n');
    await logIn(JSON.stringify({ username: 'ann', password: 'pw', tokenUrl }), '--stdin');
    expect(await me()).toBe('Bearer access-2');
  });
});

describe('the browser', () => {
  const code = flow('authorizationCode', { authorizationUrl: '/authorize' });

  /** Comes back from the provider, as a browser would. */
  function comeBack({ searchParams }, answer) {
    const query = new URLSearchParams({ code: 'c', state: searchParams.get('state'), ...answer });
    return fetch(`${searchParams.get('redirect_uri')}?${query}`);
  }

  test('logs in with PKCE on loopback, and remembers the client', async () => {
    const { home, provider, me, server } = await apiWith({ code });
    const { address, ended } = await home.startLogin(['@api', '--client-id', 'cli']);
    const asked = Object.fromEntries(address.searchParams);
    expect(asked).toMatchObject({ client_id: 'cli', scope: 'read', code_challenge_method: 'S256' });
    expect(asked.redirect_uri).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/callback$/);
    expect((await fetch(new URL('/favicon.ico', asked.redirect_uri))).status).toBe(404);
    await comeBack(address, { iss: `${server.origin}/realm` });
    expect(await ended).toMatchObject({ code: 0 });

    const [{ code_verifier }] = provider.forms;
    expect(createHash('sha256').update(code_verifier).digest('base64url')).toBe(
      asked.code_challenge,
    );
    expect(await me()).toBe('Bearer access-1');
    expect((await home.startLogin(['@api'])).address.searchParams.get('client_id')).toBe('cli');
  });

  test.each([
    [{ state: 'other' }, '"state"'],
    [{ iss: 'https://other.test' }, "names the issuer 'https://other.test'"],
    [{ error: 'access_denied', error_description: 'No\u001b[2J' }, 'access_denied: No\\'],
  ])('an answer with %j is not used', async (answer, problem) => {
    const { home, provider } = await apiWith({ code });
    const { address, ended } = await home.startLogin(['@api', '--client-id', 'cli']);
    await comeBack(address, answer);
    expect(await ended).toEqual({ code: 1, stderr: expect.stringContaining(problem) });
    expect(provider.forms).toEqual([]);
  });

  test.each([
    [{ authorizationUrl: 'http://login.test/a' }, 'is not https'],
    [{ authorizationUrl: 'javascript:alert(1)' }, 'not an http or https URL'],
    [
      { authorizationUrl: '/a', tokenUrl: 'https://other.test/t' },
      'the code of your login to https://other.test',
    ],
  ])('a flow with %j is not begun', async (settings, problem) => {
    const { logIn } = await apiWith({ code: flow('authorizationCode', settings) });
    expect(await logIn('n\n', '--client-id', 'cli')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(problem),
    });
  });

  test('a provider must be the issuer that it was asked about', async () => {
    const routes = {
      '/.well-known/openid-configuration': { json: { issuer: 'https://other.test' } },
    };
    const { logIn, server } = await apiWith({}, { routes });
    const { stderr } = await logIn('', '--client-id', 'cli', '--issuer', server.origin);
    expect(stderr).toContain("gives the issuer 'https://other.test'");
  });

  test('a redirectUri must be on loopback', async () => {
    const { home, logIn } = await apiWith({ code });
    const edited = home
      .read('profiles.json')
      .replace('"source"', '"redirectUri": "http://0.0.0.0:8400/", "source"');
    writeFileSync(home.pathOf('profiles.json'), edited);
    expect((await logIn('', '--client-id', 'cli')).stderr).toContain('redirectUri must begin with');
  });
});

describe('the device flow', () => {
  const device = flow('deviceAuthorization', { deviceAuthorizationUrl: '/device' });
  const offer = (expires_in) => ({
    json: {
      device_code: 'd',
      user_code: 'ABCD',
      verification_uri: 'https://login.test/',
      interval: 1,
      expires_in,
    },
  });

  test('asks until the user has agreed', async () => {
    const { logIn, provider, me } = await apiWith({ device }, { routes: { '/device': offer(60) } });
    // As GitHub says it.
    provider.next = refusal('authorization_pending', 200);
    const { stderr } = await logIn('', '--device', '--client-id', 'cli');
    expect(stderr).toMatch(/Your code is ABCD.*https:\/\/login\.test\/.*Logged in/s);
    expect(await me()).toBe('Bearer access-1');
  });

  test('gives up when the code has expired', async () => {
    const routes = { '/device': offer(1), '/token': refusal('authorization_pending') };
    const { logIn } = await apiWith({ device }, { routes });
    expect((await logIn('', '--device', '--client-id', 'cli')).stderr).toContain(
      'The code has expired',
    );
  });
});
