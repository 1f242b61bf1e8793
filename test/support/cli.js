import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const cli = resolve('dist/cli/main.js');

/** Runs a program to its end, and gives its exit code and output. */
export function execute(command, args, { input = '', ...options } = {}) {
  return new Promise((done) => {
    const child = execFile(
      command,
      args,
      { maxBuffer: 2 ** 28, ...options },
      (error, stdout, stderr) =>
        done({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

export const pathto = (args, options) => execute(process.execPath, [cli, ...args], options);

/** A folder with these files. It lies within the package, so 'pathto' can be imported there. */
export function folderWith(files = {}) {
  mkdirSync('build', { recursive: true });
  const folder = mkdtempSync(resolve('build/test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

export const strictFlags = [
  '--strict',
  '--exactOptionalPropertyTypes',
  '--module',
  'nodenext',
  '--target',
  'es2022',
];

/** What the strictest compiler says of these files. It checks declaration files too. */
export async function compile(files, ...flags) {
  const args = [
    resolve('node_modules/typescript/bin/tsc'),
    '--ignoreConfig',
    '--noEmit',
    ...strictFlags,
    ...flags,
  ];
  const { code, stdout, stderr } = await execute(
    process.execPath,
    [...args, ...Object.keys(files)],
    { cwd: folderWith(files) },
  );
  return code === 0 ? '' : stdout + stderr;
}

/** The types for a description, in which exactly the `broken` $refs must be warned of. */
export async function typesOf(description, broken = []) {
  const { stdout, stderr } = await pathto(['types', '-'], { input: JSON.stringify(description) });
  const warned = stderr
    .split('\n')
    .filter(Boolean)
    .map((line) => /\$ref '(.*?)'/.exec(line)?.[1] ?? line);
  expect(warned).toEqual(broken);
  return stdout;
}
