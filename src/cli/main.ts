#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { HTTPError, RouteError } from '../errors.js';
import { messageOf, printableLines } from '../util/text.js';
import { type Command, type Invocation, parseCommandLine } from './arguments.js';
import { help } from './help.js';
import { authFromEnvironment, isNotFound, load, type Subject } from './source.js';
import { profileNameIn, UsageError } from './target.js';
import { paint } from './terminal.js';
import { watchRequests } from './wire/watch.js';

// A reader that has had enough, as `head` has, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') report(error);
  process.exit();
});

/** Each is loaded only when it is run. */
const commands: Record<Command, (line: Invocation) => Promise<void>> = {
  routes: (line) => onSource(import('./routes.js'), line),
  repl: (line) =>
    onSource(
      line.expression === undefined ? import('./repl/start.js') : import('./repl/evaluate.js'),
      line,
    ),
  types: (line) => onSource(import('./types.js'), line),
  'profile add': async (line) => (await import('./profiles/commands.js')).add(line),
  'profile list': async () => (await import('./profiles/commands.js')).list(),
  'profile remove': async (line) => (await import('./profiles/commands.js')).remove(line),
  login: async (line) => (await import('./login/commands.js')).login(line),
  logout: async (line) => (await import('./login/commands.js')).logout(line),
  token: async (line) => (await import('./login/commands.js')).token(line),
};

/** The profile that SOURCE names, for the advice after an error. */
let activeProfile: string | undefined;

async function main(): Promise<void> {
  const line = parseCommandLine(process.argv.slice(2));
  if (line.command === 'help') return void process.stdout.write(help);
  if (line.command === 'version') {
    const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
    return void process.stdout.write(`${JSON.parse(manifest).version}\n`);
  }
  if (line.command === 'coverage') return (await import('./coverage.js')).run(line);
  watchRequests(line);
  await commands[line.command](line);
}

/** A command that works on the application of its SOURCE. */
async function onSource(
  command: Promise<{ run(subject: Subject, line: Invocation): Promise<void> }>,
  line: Invocation,
): Promise<void> {
  const { run } = await command;
  await run(await subjectOf(line), line);
}

async function subjectOf(line: Invocation): Promise<Subject> {
  const { command, source, expression } = line;
  const isInteractive = command === 'repl' && expression === undefined && process.stdin.isTTY;
  const loading = { withSchemas: command !== 'routes', mayBeOpen: isInteractive };
  const name = profileNameIn(source);
  if (name === undefined) return load(line, { ...loading, auth: authFromEnvironment() });

  const { loadProfile, openProfile } = await import('./profiles/use.js');
  const profile = await openProfile(name);
  if (command !== 'repl' && profile.target.isOpen && line.description === undefined)
    throw new Error(
      `@${name} has no description, which pathto ${command} needs. Pass --description.`,
    );
  activeProfile = name;
  return loadProfile(profile, line, loading);
}

function adviceOn(error: unknown): string {
  if (error instanceof UsageError) return '\nSee pathto --help.';
  if (error instanceof RouteError && error.message.includes('set { base:'))
    return '\nHere, the option base is --base.';
  const logIn = `pathto login @${activeProfile}`;
  if (activeProfile && error instanceof HTTPError && error.status === 401)
    return `\nTo log in, run: ${logIn}`;
  if (!isNotFound(error)) return '';
  const credentials = activeProfile
    ? `come from ${logIn}`
    : "go in PATHTO_AUTH or -H 'Authorization: …'";
  return `\nHere, credentials ${credentials}, and a description in --description. pathto repl --open needs none.`;
}

function report(error: unknown): void {
  process.stderr.write(
    `${paint(process.stderr, 'red', 'pathto:')} ${printableLines(messageOf(error))}${adviceOn(error)}\n`,
  );
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

await main().catch(report);
