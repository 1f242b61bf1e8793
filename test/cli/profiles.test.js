import { createHash } from 'node:crypto';
import { lstatSync, readFileSync, renameSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withScheme } from '../../src/cli/target.js';
import { folderWith, pathto } from '../support/cli.js';
import { openApi } from '../support/openapi.js';
import { homeWith } from '../support/profiles.js';
import { closedOrigin, redirect, serve } from '../support/servers.js';

const describing = (...paths) =>
  openApi(Object.fromEntries(paths.map((path) => [path, { get: {} }])), { servers: undefined });
const me = ({ headers }) => ({ json: headers['x-key'] ?? headers.authorization ?? 'nobody' });

/** A file with an ETag. Like Express, it heeds `no-cache`. */
const file =
  (content, type = 'application/json') =>
  ({ headers }) => {
    const body = typeof content === 'string' ? content : JSON.stringify(content);
    const etag = `"${createHash('sha1').update(body).digest('hex')}"`;
    const isFresh = headers['if-none-match'] === etag && headers['cache-control'] !== 'no-cache';
    return isFresh ? { status: 304 } : { headers: { etag, 'content-type': type }, body };
  };

/** A server, and a home in which it is @api. */
async function added(routes, ...flags) {
  const server = await serve(routes);
  const home = homeWith();
  const { stderr } = await home.ok(['profile', 'add', 'api', server.origin, ...flags]);
  server.requests.length = 0;
  return { server, home, said: stderr };
}

describe('a warm start', () => {
  const inline = `SwaggerUIBundle({ spec: ${JSON.stringify(describing('/me'))} })`;
  const page = {
    body: '<!doctype html><div id="swagger-ui"></div><script src="/init.js"></script>',
  };
  const homeDocument = { resources: { me: { href: '/me' } } };
  const jsonHome = (request) =>
    request.headers.accept === 'application/json-home'
      ? file(homeDocument, 'application/json-home')(request)
      : { status: 404 };

  test.each([
    ['a file', { '/openapi.json': file(describing('/me')) }, '/openapi.json'],
    ['a script of a docs page', { '/docs': page, '/init.js': file(inline) }, '/init.js'],
    ['a root of links', { '/': file({ _links: { me: { href: '/me' } } }) }, '/'],
    ['JSON Home', { '/': jsonHome }, '/'],
  ])('asks once whether %s has changed', async (_, routes, path) => {
    const { server, home } = await added({ ...routes, '/me': me });
    const before = home.read('description-api.json');
    expect(await home.evaluate('@api', 'app.me.get().json()')).toBe('nobody');
    expect(server.lines()).toEqual([`GET ${path}`, 'GET /me']);
    expect(server.requests[0].headers).toMatchObject({ 'if-none-match': expect.any(String) });
    expect(server.requests[0].headers['cache-control']).not.toBe('no-cache');
    expect(home.read('description-api.json')).toBe(before);
  });

  test('sends nothing for a server that has no description', async () => {
    const { server, home, said } = await added({ '/me': me });
    expect(said).toContain('used as with --open');
    expect(await home.evaluate('@api', 'app.me.get().json()')).toBe('nobody');
    expect(server.lines()).toEqual(['GET /me']);
    expect((await home.run(['routes', '@api'])).stderr).toContain('@api has no description');
  });

  test.each([
    [503, 'failed at some requests'],
    [401, 'wants a login'],
  ])('a server that answers %i is not taken to have none', async (status, words) => {
    const { home, said } = await added(({ url }) => ({ status: url.length > 1 ? status : 404 }));
    expect(said).toContain(words);
    expect(home.read('profiles.json')).not.toContain('open');
  });

  test('sees a change, and follows a move', async () => {
    const routes = { '/openapi.json': file(describing('/me')) };
    const { server, home } = await added(routes);
    routes['/openapi.json'] = file(describing('/you'));
    expect(await home.evaluate('@api', 'app.you.path')).toBe('/you');
    expect(server.requests).toHaveLength(1);

    routes['/openapi.json'] = { json: { message: 'gone' } };
    routes['/swagger.json'] = file(describing('/them'));
    expect(await home.evaluate('@api', 'app.them.path')).toBe('/them');
    server.requests.length = 0;
    await home.evaluate('@api', '1');
    expect(server.lines()).toEqual(['GET /swagger.json']);

    delete routes['/swagger.json'];
    const { code, stderr } = await home.run(['repl', '@api', '-e', 'app.them.path']);
    expect([code, stderr]).toEqual([1, expect.stringContaining('Found no description')]);
  });

  test('asks about each file of a description that is several', async () => {
    const root = openApi({ '/me': { $ref: 'me.json' } }, { servers: undefined });
    const routes = { '/openapi.json': file(root), '/me.json': file({ get: {} }) };
    const { server, home } = await added(routes);
    routes['/me.json'] = file({ put: {} });
    expect((await home.ok(['routes', '@api'])).stdout).toContain('PUT');
    expect(server.requests.map(({ headers }) => 'if-none-match' in headers)).toEqual([true, true]);
  });

  test.each([
    ['long ago', 60_000, true],
    ['in the second of the response', 0, false],
  ])('relies on a Last-Modified of %s only if that is safe', async (_, age, isRelied) => {
    const now = Date.now();
    const headers = {
      date: new Date(now).toUTCString(),
      'last-modified': new Date(now - age).toUTCString(),
    };
    const { server, home } = await added({ '/openapi.json': { json: describing('/me'), headers } });
    await home.evaluate('@api', '1');
    expect(server.requests.map((each) => 'if-modified-since' in each.headers)).toEqual([isRelied]);
  });

  test('follows a --description that redirects to the latest version', async () => {
    const routes = {
      '/latest': redirect(302, '/1.json'),
      '/1.json': file(describing('/me')),
      '/2.json': file(describing('/you')),
    };
    const server = await serve(routes);
    const home = homeWith();
    await home.ok([
      'profile',
      'add',
      'api',
      server.origin,
      '--description',
      `${server.origin}/latest`,
    ]);
    routes['/latest'] = redirect(302, '/2.json');
    expect(await home.evaluate('@api', 'app.you.path')).toBe('/you');
  });
});

describe('secrets', () => {
  const routes = { '/openapi.json': file(describing('/me')), '/me': me };

  test('are sent, are in a private file, and are not listed', async () => {
    const server = await serve(routes);
    const home = homeWith();
    const source = server.origin.replace('//', '//ann:hunter2@');
    await home.ok(['profile', 'add', 'api', source, '-H', 'X-Key: key-123']);
    expect(await home.evaluate('@api', 'app.me.get().json()')).toBe('key-123');
    expect(server.requests.at(-1).headers.authorization).toBe(`Basic ${btoa('ann:hunter2')}`);
    expect(await home.evaluate('@api', 'app.me.get().json()', '-H', 'x-key: other')).toBe('other');

    const { stdout } = await home.ok(['profile', 'list']);
    expect(stdout).toBe(`@api  ${server.origin}  not logged in\n`);
    expect(home.read('profiles.json') + home.read('description-api.json')).not.toMatch(
      /hunter|key-/,
    );
    expect(statSync(home.pathOf('secrets.json')).mode & 0o777).toBe(0o600);

    await home.ok(['profile', 'remove', 'api']);
    expect(home.files().map(home.read).join()).not.toMatch(/hunter|key-|api/);
  });

  test('go to no other origin, however it comes to be trusted', async () => {
    const other = await serve(me);
    const { home } = await added(routes, '-H', 'X-Key: key-123');
    await home.ok(['login', '@api', '--stdin'], { input: 'token-123\n' });

    expect(await home.evaluate('@api', 'app.me.get().json()', '--base', other.origin)).toBe(
      'nobody',
    );
    for (const [without, subject] of [
      ["headers: { 'x-key': undefined }", 'The login of @api'],
      ['auth: false', 'The header X-Key of @api'],
    ]) {
      const call = `app.$with({ base: '${other.origin}', ${without} }).me.get()`;
      expect((await home.run(['repl', '@api', '-e', call])).stderr).toContain(
        `${subject} goes only to`,
      );
    }
    expect(other.requests).toHaveLength(1);
  });

  test('stay behind when the profile is edited to another server', async () => {
    const { server, home } = await added(routes, '-H', 'X-Key: key-123');
    await home.ok(['login', '@api', '--stdin'], { input: 'token-123' });
    const other = await serve(routes);
    writeFileSync(
      home.pathOf('profiles.json'),
      home.read('profiles.json').replace(server.origin, other.origin),
    );
    const { stdout, stderr } = await home.ok(['repl', '@api', '-e', 'app.me.get().json()']);
    expect([stdout, stderr]).toEqual([
      'nobody\n',
      expect.stringContaining('goes without the login'),
    ]);
    expect((await home.run(['token', '@api'])).stderr).toContain('is not logged in');
  });

  test('do not go to a new host of the description', async () => {
    const api = await serve(me);
    const { server, home } = await added(routes, '--base', api.origin, '-H', 'X-Key: key-123');
    const other = await serve(() => ({ status: 401 }));
    writeFileSync(
      home.pathOf('profiles.json'),
      home.read('profiles.json').replace(server.origin, other.origin),
    );
    expect((await home.run(['routes', '@api'])).stderr).toContain(
      'The header X-Key of @api goes only',
    );
    expect(other.requests.filter(({ headers }) => headers['x-key'])).toEqual([]);
  });

  test('a profile that is added again keeps the flags that are not given', async () => {
    const api = await serve(me);
    const { server, home } = await added(routes, '--base', api.origin);
    await home.ok(['profile', 'add', 'api', `${server.origin}/`, '-H', 'X-Key: key-123']);
    await home.ok(['profile', 'add', 'api', server.origin]);
    expect(await home.evaluate('@api', 'app.me.get().json()')).toBe('key-123');
    expect(api.lines()).toEqual(['GET /me']);
  });

  test('a login is for the base, and not for the host of the description', async () => {
    const api = await serve(me);
    const { server, home } = await added(routes, '--base', api.origin);
    await home.ok(['login', '@api', '--stdin'], { input: 'token-123' });
    const { stdout } = await home.ok(['repl', '@api', '-e', 'app.me.get().json()'], {
      env: { PATHTO_AUTH: 'other' },
    });
    expect(stdout).toBe('Bearer token-123\n');
    expect(server.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
  });
});

describe('the files', () => {
  const profiles = (entry, version = 1) => JSON.stringify({ version, profiles: { api: entry } });
  const sound = profiles({ source: 'http://localhost:1', open: true });

  test.each([
    ['profiles.json', '', 'It is empty'],
    ['profiles.json', '{\n"version": 1,\n}', 'not valid JSON at line 3'],
    [
      'profiles.json',
      '{"version":1,"profiles":{"a":{"source":"x"},"a":{"source":"y"}}}',
      "'a' twice",
    ],
    ['profiles.json', '[]', 'must hold an object'],
    ['profiles.json', profiles({ source: 'x' }, 2), 'Upgrade pathto'],
    ['profiles.json', profiles({ source: 'x' }, '1'), '"version": 1'],
    ['profiles.json', profiles({ source: 'x', bsae: 'y' }), "Did you mean 'base'"],
    ['profiles.json', profiles({ source: 'x', open: 'no' }), 'profiles.api.open must be true or'],
    ['profiles.json', profiles({}), 'profiles.api.source is missing'],
    ['secrets.json', '{"version":1,"profiles":{"api":hunter2', 'not valid JSON'],
    ['secrets.json', profiles({ login: 'hunter2' }), 'profiles.api.login must be an object'],
    ['secrets.json', profiles({}, 2), 'Upgrade pathto'],
    ['description-api.json', '{"version":1}', 'only a copy'],
  ])('a %s of %j is an error, and is left as it is', async (name, text, problem) => {
    const files = { 'profiles.json': sound, [name]: text };
    const home = homeWith(files);
    const { code, stderr } = await home.run(['profile', 'add', 'api', 'localhost:1', '--open']);
    expect([code, stderr]).toEqual([1, expect.stringContaining(problem)]);
    expect(stderr).toContain(home.pathOf(name));
    expect(stderr).not.toContain('hunter2');
    expect(Object.fromEntries(home.files().map((each) => [each, home.read(each)]))).toEqual(files);
  });

  test('those of version 1 open', async () => {
    const server = await serve({ '/openapi.json': { status: 304 }, '/me': me });
    const sample = (name) =>
      readFileSync(`test/cli/version-1/${name}`, 'utf8').replaceAll(
        'http://localhost:3000',
        server.origin,
      );
    const names = ['profiles.json', 'secrets.json', 'description-staging.json'];
    const home = homeWith(Object.fromEntries(names.map((name) => [name, sample(name)])));
    expect((await home.ok(['profile', 'list'])).stdout).toMatch(
      /@staging .* logged in\n@legacy .* logged in\n/,
    );
    expect(await home.evaluate('@staging', 'app.me.get().json()')).toBe(
      'Bearer sample-access-token',
    );
    expect(server.requests[0].headers).toMatchObject({
      'if-none-match': '"1"',
      'x-tenant': 'acme',
    });
    expect(await home.evaluate('@legacy', 'app.me.get().json()')).toBe(
      `Basic ${btoa('ann:sample')}`,
    );
  });

  test('commands side by side lose nothing, even after one was killed', async () => {
    const { stdout: pid } = await pathto(['repl', '--open', 'localhost:1', '-e', 'process.pid']);
    const home = homeWith({ 'profiles.json.lock': `${pid.trim()} ${hostname()}` });
    const names = ['a', 'b', 'c', 'd', 'e'];
    await Promise.all(
      names.map((name) => home.ok(['profile', 'add', name, 'localhost:1', '--open', '-H', 'k: v'])),
    );
    expect(home.files()).toEqual(['profiles.json', 'secrets.json']);
    for (const name of home.files())
      expect(Object.keys(JSON.parse(home.read(name)).profiles).sort()).toEqual(names);
  });

  test('a profiles file that is a link stays one', async () => {
    const home = homeWith({ 'profiles.json': sound });
    renameSync(home.pathOf('profiles.json'), home.pathOf('dotfile'));
    symlinkSync('dotfile', home.pathOf('profiles.json'));
    await home.ok(['profile', 'add', 'two', 'localhost:2', '--open']);
    expect(lstatSync(home.pathOf('profiles.json')).isSymbolicLink()).toBe(true);
    expect(home.read('dotfile')).toContain('two');
  });

  test('none is written without a profile', async () => {
    const server = await serve({ '/openapi.json': file(describing('/me')) });
    const home = homeWith();
    await home.evaluate(server.origin, '1');
    await home.ok(['profile', 'list']);
    expect((await home.run(['logout', '@api'])).stderr).toContain("There is no profile 'api'");
    expect(home.files()).toEqual([]);
  });
});

describe('SOURCE', () => {
  test('a file of a profile is found from any folder, and a file wins over @name', async () => {
    const text = (path) => JSON.stringify(describing(path));
    const cwd = folderWith({ 'api.json': text('/me'), '@api': text('/you') });
    const home = homeWith();
    await home.ok(['profile', 'add', 'api', 'api.json'], { cwd });
    expect((await home.ok(['routes', '@api'])).stdout).toContain('/me');
    expect((await home.ok(['routes', '@api'], { cwd })).stdout).toContain('/you');
    expect(home.read('profiles.json')).toContain(join(cwd, 'api.json'));
  });

  test('a server that is down can be added, but no profile is replaced by mistake', async () => {
    const home = homeWith();
    const { stderr } = await home.ok(['profile', 'add', 'api', await closedOrigin()]);
    expect(stderr).toContain('Cannot reach');
    for (const [args, problem] of [
      [['api', 'localhost:2'], 'pathto profile remove api'],
      [['../x', 'localhost:2'], "A profile's name is"],
      [['two', 'missing.json'], "There is no file 'missing.json'"],
      [['two', '-'], 'cannot read standard input'],
    ])
      expect((await home.run(['profile', 'add', ...args])).stderr).toContain(problem);
    expect(Object.keys(JSON.parse(home.read('profiles.json')).profiles)).toEqual(['api']);
  });

  test('the REPL shows the profile, and where its description is', async () => {
    const { server, home } = await added({ '/openapi.json': file(describing('/me')) });
    const { stdout } = await home.ok(['repl', '@api'], { input: '1 + 1\n' });
    expect(stdout).toContain(`Its description is at ${server.origin}/openapi.json\n`);
    expect(stdout).toContain('api> 2');
  });

  test.each([
    ['localhost:3000', 'http://localhost:3000'],
    ['localhost/docs', 'http://localhost/docs'],
    ['127.0.0.1:8000/api?x=1', 'http://127.0.0.1:8000/api?x=1'],
    ['[::1]:8000', 'http://[::1]:8000'],
    ['app.localhost', 'http://app.localhost'],
    ['ann:pw@localhost:1', 'http://ann:pw@localhost:1'],
    ['api.example.com/openapi.json', 'https://api.example.com/openapi.json'],
    ['localhost.example.com', 'https://localhost.example.com'],
    ['gateway:8443', 'https://gateway:8443'],
    ['10.0.0.1', 'https://10.0.0.1'],
    ...[
      'openapi.yaml',
      'specs/api.json',
      './a.b',
      'C:\\api',
      'routes',
      '-',
      '@a.b',
      'v1.2/api',
      'here.dev',
    ].map((same) => [same, same]),
  ])('%s is %s', (source, expected) => {
    expect(withScheme(source, folderWith({ 'here.dev': '' }))).toBe(expected);
  });
});
