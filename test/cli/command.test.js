import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { blogData, blogTemplates } from '../support/blog.js';
import { cli, folderWith, pathto } from '../support/cli.js';
import { blog, closedOrigin, serve } from '../support/servers.js';

const closed = await closedOrigin();

const input = JSON.stringify(blogData);

test('routes prints the table of a URL, a file or standard input', async () => {
  const origin = await blog();
  const cwd = folderWith({ 'blog.json': Buffer.from(`\ufeff${input}`, 'utf16le') });
  const printed = { code: 0, stdout: String(blogTemplates), stderr: '' };
  expect(await pathto(['routes', `${origin}/users/dojo`, '--base', 'http://blog.test'])).toEqual(
    printed,
  );
  expect(await pathto(['routes', 'blog.json'], { cwd })).toEqual(printed);
  expect(await pathto(['routes', '-'], { input })).toEqual(printed);
});

test.each(['json', 'yaml', 'xml'])(
  'routes converts one pre-filled template to %s',
  async (format) => {
    const { stdout } = await pathto(
      [
        'routes',
        '-',
        'user_profile',
        '--format',
        format,
        '--param',
        'user_id=a=b',
        '--param=format=json',
      ],
      { input },
    );
    expect((await parseDescription(stdout)).all().map(({ pathTemplate }) => pathTemplate)).toEqual([
      '/users/a%3Db/profile.json',
    ]);
  },
);

test('routes reads rails routes', async () => {
  const { stdout } = await pathto(['routes', '-'], {
    input: 'books GET /books(.:format) books#index\n',
  });
  expect(stdout).toBe('books books GET /books{.format}\n');
});

test('a key in the URL stays out of the messages', async () => {
  const { stderr } = await pathto(['routes', `${closed}/?api_key=s3cret`]);
  expect(stderr).toContain(`Cannot reach ${closed}/?api_key=…`);
});

test('headers are sent', async () => {
  const server = await serve(() => ({ json: blogData }));
  await pathto(['routes', server.origin, '-H', 'X-A: 1:2', '--header', 'x-b:3']);
  expect(server.requests[0].headers).toMatchObject({ 'x-a': '1:2', 'x-b': '3' });
});

test('help and version', async () => {
  expect(await pathto(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('pathto routes SOURCE'),
  });
  expect((await pathto(['--version'])).stdout.trim()).toBe(
    JSON.parse(readFileSync('package.json')).version,
  );
});

test.each([
  [[], 2, 'Name a command'],
  [['rutes', '-'], 2, "Did you mean 'routes'?"],
  [['routes'], 2, 'needs a SOURCE'],
  [['routes', '-', '--fromat=json'], 2, "Did you mean '--format'?"],
  [['routes', '-', '--format', 'toml'], 2, 'Choices: text, json, yaml, xml'],
  [['routes', '-', '--out', 'x'], 2, 'routes takes no --out'],
  [['routes', '-', '-H', 'token'], 2, "'Name: value'"],
  [['types', '-', 'user'], 2, 'one argument too many'],
  [['types', '-', '--check'], 2, '--check needs --out'],
  [['routes', '-', 'usr'], 1, "Did you mean 'user'?"],
  [['routes', '-', '--param', 'userid=1'], 1, "Did you mean 'user_id'?"],
  [['routes', '-', '--base', 'h.test'], 2, 'must begin with http'],
  [['routes', 'missing.yaml'], 1, 'A URL begins with http://'],
  [['routes', 'src'], 1, "Cannot read 'src'"],
  [['routes', 'package.json'], 1, 'Expected resource templates'],
  [['routes', closed], 1, `Cannot reach ${closed}`],
])('%j fails with %i', async (args, code, message) => {
  const result = await pathto(args, { input });
  expect(result).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) });
  expect(result.stderr).toMatch(/^pathto: /);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test('a closed pipe ends it quietly', async () => {
  const child = spawn(process.execPath, [cli, 'routes', '-']);
  child.stdout.once('data', () => child.stdout.destroy());
  child.stdin.end(
    JSON.stringify(
      Array.from({ length: 20_000 }, (_, n) => ({ name: `r${n}`, path_template: `/r${n}` })),
    ),
  );
  expect(await Promise.all([text(child.stderr), once(child, 'exit')])).toEqual(['', [0, null]]);
});

test.each([
  ['routes'],
  ['routes', '--format=json'],
  ['routes', '--format=yaml'],
  ['routes', '--format=xml'],
  ['routes', 'x'],
  ['types'],
])('control characters do not reach the terminal from %s %s', async (command, ...args) => {
  const hostile = JSON.stringify([{ name: 'a\u001b[2J\u009b\u0007b', path_template: '/a' }]);
  const { stdout, stderr } = await pathto([command, '-', ...args], { input: hostile });
  expect(stdout + stderr).toMatch(/^[ -~\n]+$/);
});

test('types --check notices a change, but not another origin or other line ends', async () => {
  const cwd = folderWith();
  const check = (description) =>
    pathto(['types', '-', '--out', 'types/api.d.ts', '--check'], { cwd, input: description });
  expect(await check(input)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('does not exist'),
  });
  await pathto(['types', await blog(), '--out', 'types/api.d.ts'], { cwd });
  const file = join(cwd, 'types/api.d.ts');
  const saved = readFileSync(file, 'utf8').replaceAll('\n', '\r\n');
  writeFileSync(file, saved);
  expect(await check(input)).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(await check(input.replace('"DELETE"', '"PATCH"'))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('out of date'),
  });
  expect(readFileSync(file, 'utf8')).toBe(saved);
});
