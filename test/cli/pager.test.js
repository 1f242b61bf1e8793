import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { cli, execute, folderWith } from '../support/cli.js';
import { openApi } from '../support/openapi.js';

const description = openApi({
  '/long': { get: { description: `\u001b[2J$(id)${'\n\nMore.'.repeat(30)}` } },
  '/short': { get: {} },
});

async function help(name, PAGER, { isTTY = true, TERM = 'xterm' } = {}) {
  const cwd = folderWith({
    'api.json': JSON.stringify(description),
    'terminal.mjs': `Object.assign(process.stdout, { isTTY: ${isTTY}, rows: 24 });`,
    paged: '',
  });
  const node = ['--import', pathToFileURL(join(cwd, 'terminal.mjs')).href, cli];
  const args = [...node, 'repl', 'api.json', '-e', `.help app.${name}.get`];
  const { stdout } = await execute(process.execPath, args, {
    cwd,
    env: { ...process.env, PAGER, TERM },
  });
  return { stdout, paged: readFileSync(join(cwd, 'paged'), 'utf8') };
}

const whole = expect.stringMatching(/^GET .*\.get\(\)\n$/s);

test('a long help goes through the pager, as text', async () => {
  const shown = await help('long', 'cat > paged');
  expect(shown).toEqual({ stdout: '', paged: whole });
  expect(shown.paged).toContain('\\u001b[2J$(id)');
});

test.each([
  ['is short', 'short', 'cat > paged'],
  ['is piped', 'long', 'cat > paged', { isTTY: false }],
  ['is on a dumb terminal', 'long', 'cat > paged', { TERM: 'dumb' }],
  ['has an empty PAGER', 'long', ''],
  ['has a missing pager', 'long', './no-such-pager'],
])('a help that %s is printed', async (_, ...args) => {
  expect(await help(...args)).toEqual({ stdout: whole, paged: '' });
});
