import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { pathto } from '../support/cli.js';
import { openApi } from '../support/openapi.js';
import { serve } from '../support/servers.js';

const described = {
  '/openapi.json': { json: openApi({ '/slow': { get: {} }, '/fast': { get: {} } }) },
};
const headings = (stderr) => stderr.split('\n').filter((line) => /^(?:\*|[<>] [A-Z\d])/.test(line));
const verbosely = (origin, code) => pathto(['repl', origin, '--verbose', '-e', code]);

test('discovery is one line, and each response names its request', async () => {
  const { origin } = await serve({
    ...described,
    '/slow': () => setTimeout(300, { status: 201 }),
    '/fast': {},
  });
  const { stderr } = await verbosely(origin, 'Promise.all([app.slow.get(), app.fast.get()])');
  const [first, ...others] = headings(stderr);
  expect(first).toMatch(/^\* Discovery took \d+ requests and \d+ ms$/);
  expect(others.sort()).toEqual([
    `< 200 OK for GET ${origin}/fast`,
    `< 201 Created for GET ${origin}/slow`,
    `> GET ${origin}/fast`,
    `> GET ${origin}/slow`,
  ]);
  expect((await pathto(['routes', origin])).stderr).toBe('');
});

test('a discovery that fails shows its requests', async () => {
  const { origin } = await serve({});
  const { stderr } = await verbosely(origin, '1');
  expect(stderr).toContain(`< 404 Not Found for GET ${origin}/openapi.json\n`);
  expect(stderr).not.toContain('Discovery took');
});

test('a request that gets no response is named too, without its secret', async () => {
  const { origin } = await serve({ ...described, '/fast': (_, response) => response.destroy() });
  const call = "app.fast.get({ retry: 0, searchParams: { token: 'k3y' } })";
  const { stderr } = await verbosely(origin, call);
  expect(headings(stderr).at(-1)).toMatch(/^< No response \(.+\) for GET .*token=\$PATHTO_TOKEN$/);
  expect(stderr).not.toContain('k3y');
});
