import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { strictFlags } from '../support/cli.js';
import { blog, serve } from '../support/servers.js';

const scratch = mkdtempSync(join(tmpdir(), 'pathto-'));
afterAll(() => rmSync(scratch, { recursive: true }));

async function run(cwd, command, ...args) {
  const { stdout } = await promisify(execFile)(command, args, { cwd }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

async function packed() {
  await run('.', 'npm', 'pack', '--pack-destination', scratch);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}

/** A repository of the working tree, so that uncommitted changes are tested too. */
async function repository() {
  const folder = join(scratch, 'repository');
  const files = await run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard');
  for (const file of files.trim().split('\n')) cpSync(file, join(folder, file));
  const git = (...args) =>
    run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'Snapshot');
  return `git+file://${folder}`;
}

test('publint is clean', async () => {
  expect(await run('.', 'npx', 'publint', '--strict')).toContain('All good');
});

describe.each([
  ['tarball', packed],
  ['git', repository],
])('installed from a %s', (name, source) => {
  const project = join(scratch, `from-${name}`);
  const write = (file, text) => writeFileSync(join(project, file), text);

  beforeAll(async () => {
    mkdirSync(project);
    write('package.json', '{ "type": "module" }');
    await run(project, 'npm', 'install', await source());
  });

  test('the chain works from JavaScript', async () => {
    write(
      'main.js',
      `import { discover } from 'pathto';
       const app = await discover('${await blog()}/users/dojo');
       console.log((await app.users['dojo'].articles.recent.get().json())[0].title);`,
    );
    expect(await run(project, process.execPath, 'main.js')).toBe('Paths from names\n');
  });

  test('it brings no framework with it', () => {
    const installed = readdirSync(join(project, 'node_modules'));
    expect(installed).toContain('ky');
    expect(
      installed.filter((name) => ['express', 'fastify', 'hono', 'msw'].includes(name)),
    ).toEqual([]);
  });

  test.each([
    ['with the DOM', []],
    [
      'for Node alone',
      ['--lib', 'es2023', '--types', 'node', '--typeRoots', resolve('node_modules/@types')],
    ],
  ])('it compiles in a strict project %s', async (_, flags) => {
    cpSync('test/package/consumer.ts', join(project, 'consumer.ts'));
    const tsc = resolve('node_modules/.bin/tsc');
    expect(await run(project, tsc, '--noEmit', ...strictFlags, ...flags, 'consumer.ts')).toBe('');
  });

  test('the command runs', async () => {
    expect(await run(project, 'npx', 'pathto', 'routes', await blog())).toContain(
      'recent_user_articles',
    );
  });
});

test('it works with the newest Hono and msw that this Node runs', async () => {
  const project = mkdtempSync(join(scratch, 'newest-'));
  const peers =
    Number.parseInt(process.versions.node, 10) >= 22 ? ['hono@5', 'msw@3'] : ['hono@4', 'msw@2'];
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await run(project, 'npm', 'install', await packed(), ...peers);
  const server = await serve();
  const script = `
    import { Hono } from 'hono';
    import { setupServer } from 'msw/node';
    import { discover } from 'pathto';
    import { describeRoutes } from 'pathto/hono';
    import { describedHandlers } from 'pathto/msw';
    const app = new Hono();
    const routes = describeRoutes(app);
    app.get('/users/:id', (c) => c.text(c.req.param('id')));
    const { fetch } = new Hono().route('/api', app);
    console.log(await (await discover('${server.origin}/api/users/1', { fetch, probe: false })).users(2).get().text());
    const mocks = setupServer(...describedHandlers(routes.templates, { base: '${server.origin}' }));
    mocks.listen();
    console.log((await discover('${server.origin}/users/1')).users(3).path);
    mocks.close();`;
  expect(await run(project, process.execPath, '--input-type=module', '-e', script)).toBe(
    '2\n/users/3\n',
  );
  expect(server.requests).toEqual([]);
});
