import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, pathto } from '../support/cli.js';
import { openApi } from '../support/openapi.js';

const description = openApi({
  '/users': { get: { responses: { 200: {} } }, post: { responses: { 201: {} } } },
  '/users/{id}': { get: { responses: { 200: {}, '4XX': {}, 500: {}, default: {} } } },
  '/me': { get: { responses: { 200: {} } } },
});
const start = `
  import { testClient } from 'pathto/test';
  const fetch = ({ url }) => Response.json({ links: { me: '/me' } }, { status: url.endsWith('/0') ? 404 : 200 });
  const api = await testClient({ fetch }, { description: ${JSON.stringify(description)} });`;

async function coverageOf(script, ...flags) {
  const folder = folderWith();
  const program = [process.execPath, '--input-type=module', '-e', script];
  const result = await pathto(['coverage', ...flags, '--', ...program], {
    env: { ...process.env, TMPDIR: folder },
  });
  expect(readdirSync(folder)).toEqual([]);
  return result;
}

test('it says what is missing first, and counts $at, a link and an HTTPError', async () => {
  const calls = `
    await api.$at('users/7').$follow('me').get();
    await api.users(0).get().catch(() => {});`;
  expect(await coverageOf(start + calls)).toEqual({
    code: 0,
    stderr: '',
    stdout: `
Operations that no test reached
  GET /users
  POST /users

Described statuses that no test reached
  GET /users/{id}: 500

2 of 4 operations (50%) and 3 of 6 statuses (50%) were reached.
`,
  });
});

test.each([
  ['25', '', 0],
  ['26', '', 1],
  ['26', 'process.exitCode = 7', 7],
])('with --min %s and %j it exits with %i', async (min, end, code) => {
  expect((await coverageOf(`${start} await api.me.get(); ${end}`, '--min', min)).code).toBe(code);
});

test("several applications are told apart, and a framework's table is counted", async () => {
  const other = `
    import { Hono } from 'hono';
    const reply = (c) => c.json(1);
    await (await testClient(new Hono().get('/me', reply).put('/notes/:id', reply))).me.get();`;
  const { stdout } = await coverageOf(start + other);
  expect(stdout).toContain('  PUT /notes/{id}\n\n1 of 2 operations');
  expect(stdout).toContain('In all: 1 of 6 operations');
});

test.each([
  [['--', process.execPath, '-e', ''], 'No testClient ran'],
  [['--', 'no-such-program'], 'there is no such command'],
  [['--min', '101', '--', 'a'], '--min'],
  [['--min', 'most', '--', 'a'], '--min'],
  [[], 'coverage'],
])('%j fails and says why', async (args, reason) => {
  const { code, stderr } = await pathto(['coverage', ...args]);
  expect(code).toBeGreaterThan(0);
  expect(stderr).toContain(reason);
});
