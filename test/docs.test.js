import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { openApi } from '../mocks/openapi.js';
import { cli, compile, execute, typesOf } from './support/cli.js';
import { homeWith } from './support/profiles.js';
import { blog } from './support/servers.js';

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];

/**
 * An example as a program. Only its port is changed, to the blog's. An undeclared `app` is the
 * blog's, and `code; // => value` is an assertion.
 */
function toProgram(code, port) {
  const needsApp = /\bapp\b/.test(code) && !/const app\b/.test(code);
  return [
    "import { deepStrictEqual } from 'node:assert';",
    needsApp ? "const app = await (await import('pathto')).discover('http://localhost:3000');" : '',
    code.replace(/^(\s*)(.+); \/\/ => (.+)$/gm, '$1deepStrictEqual($2, $3);'),
  ]
    .join('\n')
    .replaceAll(':3000', `:${port}`);
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(page, 'utf8');
  const examples = Array.from(text.matchAll(/^```js\n(.*?)^```/gms), ([, code]) => code);

  // They run in Node itself, against the built package.
  test.each(examples.map((code, index) => [index + 1, code]))(
    'example %i runs',
    async (number, code) => {
      const folder = resolve('build/docs', `${page.replace(/\W/g, '-')}-${number}`);
      const isTest = code.includes("from 'vitest'");
      const file = isTest ? 'example.test.js' : 'example.js';
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, file), toProgram(code, new URL(await blog()).port));
      if (code.includes('openapi.yaml'))
        writeFileSync(join(folder, 'openapi.yaml'), JSON.stringify(openApi));
      if (isTest) writeFileSync(join(folder, 'vitest.config.js'), 'export default {};');

      const args = isTest ? [resolve('node_modules/vitest/vitest.mjs'), 'run'] : [file];
      const { stderr } = await promisify(execFile)(process.execPath, args, { cwd: folder });
      expect(stderr).toBe('');
    },
  );

  const typed = Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code);

  test.each(typed)('typed example %# compiles', async (code) => {
    const files = { 'api.d.ts': await typesOf(openApi), 'example.ts': code };
    // With the strict flags, these are what `tsc --init` sets.
    expect(
      await compile(files, '--noUncheckedIndexedAccess', '--verbatimModuleSyntax', '--types', ''),
    ).toBe('');
  });

  test('its links lead somewhere', () => {
    const targets = Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g));
    const broken = targets.filter(([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      if (!existsSync(file) || !anchor) return !existsSync(file);
      const headings = readFileSync(file, 'utf8').match(/(?<=^#+ ).*/gm);
      return !headings.some(
        (heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-') === anchor,
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README's commands work against the blog", async () => {
  const port = new URL(await blog()).port;
  const readme = readFileSync('README.md', 'utf8');
  const home = homeWith();
  const lines = readme
    .match(/^npx pathto .*/gm)
    .join('\n')
    .replaceAll(':3000', `:${port}`);
  const script = `set -e\n${lines.replaceAll('npx pathto', `'${process.execPath}' '${cli}'`)}`;
  const env = { ...process.env, PATHTO_HOME: home.folder };
  const ran = await execute('sh', ['-c', script], {
    cwd: home.folder,
    env,
    input: 'dojo\nsecret\n',
  });
  expect(ran).toMatchObject({ code: 0, stdout: expect.stringContaining('Logged in') });

  const [, example] = /^```ts\n(.*?)^```/ms.exec(readme);
  expect(await compile({ 'api.d.ts': home.read('api.d.ts'), 'try.ts': example })).toBe('');
});
