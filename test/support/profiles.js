import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { cli, folderWith, pathto } from './cli.js';

/** A PATHTO_HOME with these files, and the command as it runs there. */
export function homeWith(files) {
  const folder = folderWith(files);
  const envWith = (more) => ({ ...process.env, PATHTO_AUTH: '', PATHTO_HOME: folder, ...more });
  const run = (args, { env, ...options } = {}) => pathto(args, { ...options, env: envWith(env) });

  /** Runs a command that must succeed. */
  async function ok(args, options) {
    const result = await run(args, options);
    expect(result, result.stderr).toMatchObject({ code: 0 });
    return result;
  }

  /** Starts a login, and gives the address that it prints, and the promise of its end. */
  async function startLogin(args, input = '') {
    const child = spawn(process.execPath, [cli, 'login', ...args], { env: envWith() });
    onTestFinished(() => void child.kill());
    child.stdin.end(input);
    let stderr = '';
    const ended = new Promise((done) => child.on('close', (code) => done({ code, stderr })));
    const address = await new Promise((done, fail) => {
      child.stderr.on('data', (chunk) => {
        stderr += chunk;
        const [printed] = /^http\S+(?=\n)/m.exec(stderr) ?? [];
        if (printed) done(new URL(printed));
      });
      ended.then(() => fail(new Error(`The login printed no address: ${stderr}`)));
    });
    return { address, ended };
  }

  const pathOf = (name) => join(folder, name);
  const read = (name) => (existsSync(pathOf(name)) ? readFileSync(pathOf(name), 'utf8') : '');
  const evaluate = async (source, code, ...flags) =>
    (await ok(['repl', source, ...flags, '-e', code])).stdout.trim();
  return { folder, pathOf, read, files: () => readdirSync(folder), run, ok, evaluate, startLogin };
}
