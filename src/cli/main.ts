#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { messageOf, printableLines } from '../util/text.js';
import { parseCommandLine, UsageError } from './arguments.js';
import { help } from './help.js';
import { isNotFound, load } from './source.js';
import { paint } from './terminal.js';
import { watchRequests } from './wire/watch.js';

// A reader that has had enough, as `head` has, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') report(error);
  process.exit();
});

async function main(): Promise<void> {
  const line = parseCommandLine(process.argv.slice(2));
  if (line.command === 'help') return void process.stdout.write(help);
  if (line.command === 'version') {
    const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
    return void process.stdout.write(`${JSON.parse(manifest).version}\n`);
  }
  if (line.command === 'coverage') return (await import('./coverage.js')).run(line);
  const commands = {
    routes: () => import('./routes.js'),
    repl: () =>
      line.expression === undefined ? import('./repl/start.js') : import('./repl/evaluate.js'),
    types: () => import('./types.js'),
  };
  const { run } = await commands[line.command]();
  watchRequests(line);
  await run(await load(line), line);
}

function adviceOn(error: unknown): string {
  if (error instanceof UsageError) return '\nSee pathto --help.';
  if (isNotFound(error))
    return "\nHere, credentials go in PATHTO_AUTH or -H 'Authorization: …', and a description in --description. pathto repl --open needs none.";
  return '';
}

function report(error: unknown): void {
  process.stderr.write(
    `${paint(process.stderr, 'red', 'pathto:')} ${printableLines(messageOf(error))}${adviceOn(error)}\n`,
  );
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

await main().catch(report);
