import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { type CoverageEntry, folderVariable } from '../coverage/log.js';
import { percentReached, reportOf, tally } from '../coverage/report.js';
import { attempt } from '../util/functions.js';
import { screenWidth } from '../util/layout.js';
import { messageOf, quote } from '../util/text.js';
import type { CoverageRun } from './arguments.js';
import { warn } from './terminal.js';

/** `pathto coverage` */
export async function run({ program, min }: CoverageRun): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'pathto-coverage-'));
  try {
    const code = await runToEnd(program, folder);
    const problem = judge(readLogs(folder), min);
    if (problem) warn(problem);
    // If the tests failed, their own exit code is passed on.
    process.exitCode = code === 0 && problem ? 1 : code;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Prints the report, and gives what fails the run. */
function judge(entries: CoverageEntry[], min: number): string | undefined {
  if (entries.length === 0)
    return 'No testClient ran, so there is nothing to report. Only calls through pathto/test are counted.';
  const apps = tally(entries);
  if (apps.length === 0)
    return 'testClient found no routes to count. Give it the option description or descriptionUrl.';
  process.stdout.write(`\n${reportOf(apps, screenWidth()).join('\n')}\n`);
  return percentReached(apps.flat()) < min
    ? `Fewer than ${min}% of the operations were reached (--min).`
    : undefined;
}

async function runToEnd([command = '', ...args]: string[], folder: string): Promise<number> {
  const env = { ...process.env, [folderVariable]: folder };
  const child = start(command, args, env);
  // This process must outlive the command, to remove the folder.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, 'exit').catch((cause) => {
    throw new Error(
      `Cannot run ${quote(command)}: ${cause.code === 'ENOENT' ? 'there is no such command' : messageOf(cause)}`,
    );
  });
  // As in a shell, a command that a signal ended has 128 plus the signal's number.
  return code ?? 128 + constants.signals[signal as NodeJS.Signals];
}

function start(command: string, args: string[], env: NodeJS.ProcessEnv): ChildProcess {
  if (process.platform !== 'win32') return spawn(command, args, { env, stdio: 'inherit' });
  // On Windows, npm and npx are scripts that only a shell can start.
  const line = [command, ...args].map((arg) => (/\s/.test(arg) ? `"${arg}"` : arg)).join(' ');
  return spawn(line, { env, stdio: 'inherit', shell: true });
}

function readLogs(folder: string): CoverageEntry[] {
  const lines = readdirSync(folder).flatMap((file) =>
    readFileSync(join(folder, file), 'utf8').split('\n'),
  );
  // The last line of a worker that was killed may be cut off.
  return lines.flatMap((line) => attempt(() => JSON.parse(line)) ?? []);
}
