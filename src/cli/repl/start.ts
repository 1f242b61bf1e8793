import { openSync } from 'node:fs';
import type { AsyncCompleter } from 'node:readline';
import { type REPLEval, start } from 'node:repl';
import { ReadStream } from 'node:tty';
import { printable } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import type { Subject } from '../source.js';
import { hasColor } from '../terminal.js';
import { interrupt, runAs } from '../wire/interrupt.js';
import { addCommands } from './commands.js';
import { complete } from './complete.js';
import { defineGlobals, variable } from './globals.js';
import { greeting } from './greeting.js';
import { forgetIfSecret, historyFile } from './history.js';
import { peek, show } from './show.js';

/** `process.en` or `.he` at the end of a line, but not the `.na` of `f().na`, which follows a call. */
const plainNamesAtEnd = /(?<![\w$.)\]'"`])\.?[\w$.]*$/;

/** `pathto repl` */
export async function run(subject: Subject, { source }: Invocation): Promise<void> {
  const { app, profile = '' } = subject;
  const input = source === '-' ? openTerminal() : process.stdin;
  await defineGlobals(app);
  process.stdout.write(greeting(subject));

  let running: AbortController | undefined;
  const repl = start({
    input,
    output: process.stdout,
    prompt: `${printable(profile)}> `,
    useGlobal: true,
    useColors: hasColor(process.stdout),
    ignoreUndefined: true,
    writer(value) {
      // Ctrl+C during code that awaits nothing is told only by this error.
      if (value instanceof Error && Object(value).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED')
        interrupt(running);
      return show(value);
    },
    preview: false,
    breakEvalOnSigint: true,
  });
  addCommands(repl, app);
  const { eval: evaluate } = repl;
  const completeByNode = repl.completer as AsyncCompleter;

  const evaluateAndPeek: REPLEval = (code, context, file, done) => {
    forgetIfSecret(repl, code);
    running = new AbortController();
    runAs(running, () =>
      evaluate.call(repl, code, context, file, (error, result) => {
        running = undefined;
        // The writer cannot wait for a body, so it is read beforehand.
        if (result instanceof Response) peek(result).then(() => done(error, result));
        else done(error, result);
      }),
    );
  };
  repl.on('SIGINT', () => interrupt(running));
  // A command such as `.help` is not evaluated.
  repl.on('line', (line) => forgetIfSecret(repl, line));

  // Node's completer evaluates what it is given, so it gets nothing that could hold a call.
  const completer: AsyncCompleter = (line, done) => {
    const completions = complete(line, variable);
    const plain = plainNamesAtEnd.exec(line)?.[0];
    if (completions || plain === undefined) done(null, completions ?? [[], '']);
    else completeByNode.call(repl, plain, done);
  };

  Object.assign(repl, { eval: evaluateAndPeek, completer });
  // A response that is still streaming must not keep the process alive.
  repl.on('exit', () => repl.terminal && process.exit());
  if (repl.terminal) repl.setupHistory(historyFile, () => {});
}

/** Standard input carried the description, so the keyboard is reached through the terminal's own file. */
function openTerminal(): ReadStream {
  try {
    return new ReadStream(
      openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'),
    );
  } catch {
    throw new Error(
      'With the description on standard input, the REPL needs a terminal. Give a file instead.',
    );
  }
}
