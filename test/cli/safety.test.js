import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseExactly, stringifyExactly } from '../../src/util/json.js';
import { execute, folderWith, pathto } from '../support/cli.js';
import { openApi } from '../support/openapi.js';
import { serve } from '../support/servers.js';

const evaluate = (origin, expression, flags = [], options = {}) =>
  pathto(['repl', origin, '--open', ...flags, '-e', expression], options);
const withAuth = (auth) => ({ env: { ...process.env, PATHTO_AUTH: auth } });

test('any integer passes through JSON exactly, and text stays text', () =>
  fc.assert(
    fc.property(
      fc.bigInt(),
      fc.string(),
      fc.double({ noNaN: true, min: -1e15, max: 1e15 }),
      (big, text, float) => {
        const json = `[${big},${JSON.stringify(`${text}"${big}`)},${JSON.stringify(float)}]`;
        expect(stringifyExactly(parseExactly(json), (_, value) => value)).toBe(json);
      },
    ),
  ));

test.each([
  ['app.id.get().json()', '{\n  "id": 1234567890123456789\n}\n'],
  ['app.echo.put({ json: await app.id.get().json() })', '{"id":1234567890123456789}'],
  ['(await app.id.get()).headers', /"x-a": "b"/],
  ['app.echo.put({ body: "é" }).blob()', 'é'],
  ['app.echo.put({ body: "é" }).arrayBuffer()', 'é'],
  ['app.echo.put({ body: fs.readFileSync("body.txt") })', 'from a file'],
  ['app.echo.put({ body: (await import("node:fs")).createReadStream("body.txt") })', 'from a file'],
])('-e %s', async (expression, expected) => {
  const { origin } = await serve({
    '/id': { body: '{"id":1234567890123456789}', headers: { 'x-a': 'b' } },
    '/echo': ({ bytes }) => ({ body: bytes }),
  });
  const { stdout } = await evaluate(origin, expression, [], {
    cwd: folderWith({ 'body.txt': 'from a file' }),
  });
  expect(stdout).toEqual(typeof expected === 'string' ? expected : expect.stringMatching(expected));
});

test.each([200, 401, 404])(
  "a description's host that answers %i gets -H only if it refuses",
  async (status) => {
    const api = await serve();
    const host = await serve(({ headers }) => ({
      status: headers.authorization ? 200 : status,
      json: openApi({ '/a': { get: {} } }),
    }));
    const { code } = await pathto([
      'repl',
      `${host.origin}/openapi.json`,
      '--base',
      api.origin,
      '-H',
      'Authorization: a',
      '-e',
      'app.a.get()',
    ]);
    expect([code, api.requests[0].headers.authorization]).toEqual([0, 'a']);
    expect(host.requests.some(({ headers }) => headers.authorization)).toBe(status !== 200);
  },
);

test('--description names a file, and PATHTO_AUTH is a secret or JSON', async () => {
  const { origin, requests } = await serve();
  const cwd = folderWith({ 'api.json': JSON.stringify(openApi({ '/a': { get: {} } })) });
  const run = (auth) =>
    pathto(['repl', origin, '--description', 'api.json', '-e', 'app.a.get()'], {
      cwd,
      ...withAuth(auth),
    });
  await run('token');
  await run('{"username":"a","password":"b"}');
  const broken = await run('{ password: s3cret }');
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([
    'Bearer token',
    'Basic YTpi',
  ]);
  expect([broken.code, broken.stderr.includes('s3cret')]).toEqual([2, false]);
});

test('--verbose shows requests and the heads of responses, without secrets', async () => {
  const headers = { 'set-cookie': 'session=s3cret1', 'x-echo': 'was s3cret2', 'x-plain': 'b' };
  const { origin } = await serve(() => ({ headers }));
  const calls = "(await app.a({ api_key: 'k3y', q: 1 }).get(), await app.b.get())";
  const { stderr } = await evaluate(
    origin,
    calls,
    ['--verbose', '-H', 'X-Own: s3c'],
    withAuth('s3cret2'),
  );
  expect(stderr).toContain(
    `> GET ${origin}/a?api_key=$PATHTO_API_KEY&q=1\n> authorization: Bearer $PATHTO_AUTH\n`,
  );
  expect(stderr).toMatch(/< 200 OK for .*< x-plain: b\n.*> cookie: \$PATHTO_COOKIE/s);
  expect(stderr).not.toMatch(/s3c|k3y/);
});

test('a short key in a header of any name is hidden, and so is a password in a malformed URL', async () => {
  const { origin } = await serve();
  const verbose = await evaluate(
    origin,
    'app.get()',
    ['--verbose'],
    withAuth('{"header":"X-Who","token":"k3y"}'),
  );
  const malformed = await evaluate(origin, "pathto.pathTo('http://a:k3y#b@127.0.0.1')");
  expect(verbose.stderr).toContain('> x-who: $PATHTO_X_WHO');
  expect(malformed.stderr).toContain('write # as %23');
  expect(verbose.stderr + malformed.stderr).not.toContain('k3y');
});

test('.help sends nothing, even for a call within its expression', async () => {
  const { origin, requests } = await serve();
  const { code } = await evaluate(origin, '.help [app.a["delete"]().catch(() => {}), app][1]');
  expect([code, requests]).toEqual([0, []]);
});

describe('--dry-run', () => {
  const nasty = '\'"$(touch x)`touch x`\\ %s !! é';

  test.each([
    `app.a(${JSON.stringify(nasty)}).post({ json: { text: ${JSON.stringify(nasty)}, password: 's3cret' } })`,
    `app.a({ 'b[0]': '{c}' }).put({ body: ${JSON.stringify(`-${nasty}\n\u001b[2J\0\n`)}, headers: { 'x-a': "'$HOME", 'x-b': '' } })`,
    "app.a.post({ body: '@/file' })",
    'app.a.post({ body: new Uint8Array([255, 0, 10]) })',
    "app.a.post({ form: { name: 'a b', password: 's3cret' } })",
    'pathto.pathTo(app.uri).a.delete()',
  ])('%s prints a command that sends the same', async (call) => {
    const { origin, requests } = await serve();
    const { env } = withAuth('t0ken$x');
    const { stdout } = await evaluate(origin, call, ['--dry-run'], { env });
    expect(requests).toEqual([]);
    expect(stdout).toMatch(/^\P{Cc}+\n$/u);
    expect(stdout).not.toMatch(/s3cret|t0ken/);

    await evaluate(origin, call, [], { env });
    await execute('sh', ['-c', stdout], {
      cwd: folderWith(),
      env: { ...env, no_proxy: '*', PATHTO_PASSWORD: 's3cret' },
    });
    const [own, byCurl] = requests.map(({ method, url, bytes, headers }) => [
      method,
      url,
      bytes,
      ...['authorization', 'content-type', 'x-a', 'x-b'].map((name) => headers[name]),
    ]);
    expect(byCurl).toEqual(own);
  });

  test('gives each secret a variable of its own, and says which to set', async () => {
    const call = "app.post({ json: [{ password: 'a' }, { password: 'b' }] })";
    const { stderr } = await evaluate((await serve()).origin, call, ['--dry-run']);
    expect(stderr).toContain('set PATHTO_PASSWORD, PATHTO_PASSWORD_2 to');
  });

  test('lets reads and logins go, and hides a described key', async () => {
    const securitySchemes = {
      key: { type: 'apiKey', in: 'query', name: 'HOME' },
      oauth: { type: 'oauth2', flows: { password: { tokenUrl: '/token' } } },
    };
    const paths = {
      '/a': { get: { security: [{ oauth: [] }] }, post: { security: [{ key: [] }] } },
    };
    const server = await serve(() => ({ json: { access_token: 't' } }));
    const cwd = folderWith({
      'api.json': JSON.stringify(openApi(paths, { components: { securitySchemes } })),
    });
    const calls =
      "(await app.a.get(), (await app.$with({ auth: 'k' }).a.post({ form: { grant_type: 1 } })).status)";
    const { stdout } = await pathto(
      ['repl', 'api.json', '--base', server.origin, '--dry-run', '-e', calls],
      { cwd, ...withAuth('{"username":"a","password":"b"}') },
    );
    expect(server.lines()).toEqual(['POST /token', 'GET /a']);
    expect(stdout).toMatch(/\/a\?HOME='"\$PATHTO_HOME" .*\n204\n$/);
  });
});
