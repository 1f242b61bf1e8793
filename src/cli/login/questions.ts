import { createInterface, type Interface } from 'node:readline';
import { Writable } from 'node:stream';
import { printable } from '../../util/text.js';
import { tell } from '../terminal.js';

// Questions go to standard error. Without a terminal, each answer is a line of standard input.

let reader: { terminal: Interface; lines: AsyncIterator<string> } | undefined;
/** Off between questions too, since a secret may be pasted together with the answer before it. */
let isEchoing = false;

function openReader() {
  const output = new Writable({
    write(chunk, _, done) {
      if (isEchoing) process.stderr.write(chunk);
      done();
    },
  });
  const { stdin: input } = process;
  const terminal = createInterface({ input, output, terminal: !!input.isTTY, historySize: 0 });
  terminal.on('line', () => {
    isEchoing = false;
  });
  terminal.on('SIGINT', () => {
    stopAsking();
    process.stderr.write('\n');
    process.kill(process.pid, 'SIGINT');
  });
  return { terminal, lines: terminal[Symbol.asyncIterator]() };
}

async function answerTo(question: string, isSecret: boolean): Promise<string> {
  reader ??= openReader();
  const prompt = `${printable(question)}: `;
  const isEchoed = !isSecret && Boolean(process.stdin.isTTY);
  if (isEchoed) {
    isEchoing = true;
    reader.terminal.setPrompt(prompt);
    reader.terminal.prompt(true);
  } else {
    process.stderr.write(prompt);
  }
  const { done, value } = await reader.lines.next();
  if (!isEchoed || done) process.stderr.write('\n');
  if (!done) return value;
  throw new Error(
    'The input ended before that question was answered, so nothing is saved. In a script, use --stdin.',
  );
}

export async function ask(question: string): Promise<string> {
  return (await askOptional(question)) || refuseEmpty();
}

async function askOptional(question: string): Promise<string> {
  return (await answerTo(question, false)).trim();
}

/** What is typed is not shown. */
export async function askSecret(question: string): Promise<string> {
  return (await askOptionalSecret(question)) || refuseEmpty();
}

export function askOptionalSecret(question: string): Promise<string> {
  return answerTo(question, true);
}

function refuseEmpty(): never {
  throw new Error('The answer was empty, so nothing is saved.');
}

export async function confirm(question: string): Promise<boolean> {
  return /^y(?:es)?$/i.test(await askOptional(`${question} [y/N]`));
}

/** One of several choices, by its number. Enter takes the first. */
export async function choose<Choice>(
  heading: string,
  choices: Choice[],
  labelOf: (choice: Choice) => string,
): Promise<Choice> {
  tell(
    [heading, ...choices.map((each, index) => `  ${index + 1}. ${printable(labelOf(each))}`)].join(
      '\n',
    ),
  );
  const choice = choices[Number((await askOptional('Which one? [1]')) || 1) - 1];
  if (choice === undefined) throw new Error(`Answer with a number from 1 to ${choices.length}.`);
  return choice;
}

/** Gives the terminal back, and lets the process end. */
export function stopAsking(): void {
  reader?.terminal.close();
  reader = undefined;
}
