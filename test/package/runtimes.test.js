import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { redirect, serve } from '../support/servers.js';
import { projectWith } from './project.js';
import { run } from './run.js';

// The binaries themselves, since the packages `bun` and `deno` need an install script.
const { platform, arch } = process;
const bun = `@oven/bun-${platform}-${arch === 'arm64' ? 'aarch64' : arch}`;
const deno = `@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`;

// Node's own fetch needs the class, so it is away only during the import.
const withoutRegistry = `await fetch('data:,');
  const { FinalizationRegistry } = globalThis;
  delete globalThis.FinalizationRegistry;
  await import('pathto');
  Object.assign(globalThis, { FinalizationRegistry });`;

let project;
beforeAll(async () => {
  project = await projectWith([`${bun}@1`, `${deno}@2`], { type: 'module' });
});

test.each([
  ['Bun', [`node_modules/${bun}/bin/bun`]],
  [
    'Deno',
    [
      `node_modules/${deno}/deno`,
      'run',
      '--allow-net=127.0.0.1',
      '--allow-read',
      '--allow-env',
      '--no-lock',
    ],
  ],
  ['a runtime without FinalizationRegistry', [process.execPath], withoutRegistry],
])('a script runs on %s', async (_, [command, ...args], prelude = '') => {
  const server = await serve({
    '/openapi.json': { json: openApi({ '/login': { post: {} }, '/notes': { get: {} } }) },
    '/login': redirect(303, '/notes', { 'set-cookie': 's=1' }),
    '/notes': ({ url, headers }) => ({
      json: url.includes('?')
        ? { items: [headers.cookie] }
        : { items: [headers.authorization], next: '?page=2' },
    }),
  });
  project.write(
    'script.js',
    `${prelude}
    const { discover } = await import('pathto');
    const app = await discover('${server.origin}', { auth: 't', signal: AbortSignal.timeout(20_000) });
    await app.login.post({ form: { file: new Blob(['a']) } });
    for await (const item of app.notes.$items()) console.log(item);`,
  );
  const binary = command === process.execPath ? command : join(project.folder, command);
  expect(await run(project.folder, binary, ...args, 'script.js')).toBe('Bearer t\ns=1\n');
});
