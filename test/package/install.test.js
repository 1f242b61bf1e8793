import { cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { strictFlags } from '../support/cli.js';
import { blog } from '../support/servers.js';
import { run } from './run.js';

const scratch = inject('scratch');
const packed = () => inject('tarball');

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
  expect(await run('.', 'npx', 'publint', packed(), '--strict')).toContain('All good');
});

test('the package has under 300 files', async () => {
  const files = (await run('.', 'tar', '-tzf', packed())).trim().split('\n');
  expect(files).toContain('package/dist/types/index.d.ts');
  expect(files.length).toBeLessThan(300);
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
