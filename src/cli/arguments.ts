import { parseArgs } from 'node:util';
import type { DescriptionFormat } from '../formats/described-routes/write.js';
import { resolveHttpUrl } from '../http/urls.js';
import { suggest } from '../util/suggest.js';
import { messageOf, quote, splitOnce } from '../util/text.js';

/** The command line is wrong, as opposed to what it names. */
export class UsageError extends Error {}

export interface Invocation {
  command: keyof typeof optionsOf;
  source: string;
  name: string | undefined;
  headers: [string, string][];
  base: string | undefined;
  description: string | undefined;
  isOpen: boolean;
  isVerbose: boolean;
  isDryRun: boolean;
  format: DescriptionFormat | undefined;
  search: string | undefined;
  expression: string | undefined;
  params: Record<string, string>;
  out: string | undefined;
  check: boolean;
}

export interface CoverageRun {
  command: 'coverage';
  /** The test command and its arguments. */
  program: string[];
  min: number;
}

const options = {
  header: { type: 'string', short: 'H', multiple: true },
  base: { type: 'string' },
  description: { type: 'string' },
  open: { type: 'boolean' },
  verbose: { type: 'boolean' },
  'dry-run': { type: 'boolean' },
  format: { type: 'string' },
  search: { type: 'string' },
  eval: { type: 'string', short: 'e' },
  param: { type: 'string', multiple: true },
  out: { type: 'string' },
  check: { type: 'boolean' },
  min: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Flags = ReturnType<typeof parse>['values'];

/** The options of every command that has a SOURCE. */
const sourceOptions = ['header', 'base', 'description', 'verbose'];

const optionsOf = {
  routes: ['format', 'param', 'search'],
  repl: ['eval', 'open', 'dry-run'],
  types: ['out', 'check'],
};

export function parseCommandLine(
  args: string[],
): Invocation | CoverageRun | { command: 'help' } | { command: 'version' } {
  if (args[0] === 'coverage') return parseCoverage(args.slice(1));
  const { values, positionals } = parse(withSearchWords(args));
  const [word, source, ...others] = positionals;
  if (values.help || word === 'help') return { command: 'help' };
  if (values.version) return { command: 'version' };
  if (word === undefined) throw new UsageError('Name a command: routes, repl, types or coverage.');

  const command = oneOf('command', word, ['routes', 'repl', 'types', 'coverage']);
  if (command === 'coverage') throw new UsageError('coverage must come first, before its options.');
  const allowed = [...sourceOptions, ...optionsOf[command]];
  const stray = Object.keys(values).find((name) => !allowed.includes(name));
  // Only `routes` takes an argument after SOURCE, which is NAME.
  const surplus = others[command === 'routes' ? 1 : 0];
  if (source === undefined)
    throw new UsageError(`${command} needs a SOURCE: a URL, a file, or - for standard input.`);
  if (stray) throw new UsageError(`${command} takes no --${stray}.`);
  if (surplus !== undefined) throw new UsageError(`${quote(surplus)} is one argument too many.`);
  checkUrls(values, source);
  checkCombinations(values);

  return {
    command,
    source,
    name: others[0],
    headers: pairs(values.header, ':', "--header takes 'Name: value'."),
    base: values.base,
    description: values.description,
    isOpen: values.open ?? false,
    isVerbose: values.verbose ?? false,
    isDryRun: values['dry-run'] ?? false,
    format:
      values.format === undefined
        ? undefined
        : oneOf('format', values.format, ['text', 'json', 'yaml', 'xml']),
    search: values.search,
    expression: values.eval,
    params: Object.fromEntries(pairs(values.param, '=', '--param takes name=value.')),
    out: values.out,
    check: values.check ?? false,
  };
}

function checkUrls({ base, open, description }: Flags, source: string): void {
  if (base !== undefined && !resolveHttpUrl(base))
    throw new UsageError('--base must begin with http:// or https://.');
  if (resolveHttpUrl(source)) return;
  if (open) throw new UsageError('With --open, SOURCE is the URL of the API.');
  if (description !== undefined)
    throw new UsageError('With --description, SOURCE is the URL of the API.');
}

function checkCombinations({ open, description, search, format, param, check, out }: Flags): void {
  if (open && description !== undefined)
    throw new UsageError('--open uses no description, so it takes no --description.');
  if (search !== undefined && (format || param))
    throw new UsageError('--search prints calls, so it takes no --format or --param.');
  if (check && !out) throw new UsageError('--check needs --out, the file to compare with.');
}

/** Everything after `--`, or from the first word that is no option of ours, is the test command. */
function splitAtProgram(args: string[]): [own: string[], program: string[]] {
  for (const [index, arg] of args.entries()) {
    if (arg === '--') return [args.slice(0, index), args.slice(index + 1)];
    const isOurs = arg.startsWith('-') || args[index - 1] === '--min';
    if (!isOurs) return [args.slice(0, index), args.slice(index)];
  }
  return [args, []];
}

function parseCoverage(args: string[]): CoverageRun | { command: 'help' } {
  const [own, program] = splitAtProgram(args);
  const { min = '0', help: wantsHelp, ...others } = parse(own).values;
  if (wantsHelp) return { command: 'help' };
  const [stray] = Object.keys(others);
  if (stray) throw new UsageError(`coverage takes no --${stray}.`);
  if (!/^\d+(?:\.\d+)?$/.test(min) || Number(min) > 100)
    throw new UsageError('--min takes a number from 0 to 100.');
  if (program.length === 0)
    throw new UsageError('coverage needs a test command, as in: pathto coverage -- npm test');
  return { command: 'coverage', program, min: Number(min) };
}

/** `--search create issue` needs no quotes once the source has been named. */
function withSearchWords(args: string[]): string[] {
  const at = args.indexOf('--search');
  const hasSource =
    args.slice(0, at).filter((arg) => arg === '-' || !arg.startsWith('-')).length >= 2;
  if (at === -1 || !hasSource || at === args.length - 1) return args;
  const after = args.slice(at + 1);
  const end = after.findIndex((arg) => arg.startsWith('-'));
  const words = after.splice(0, end === -1 ? after.length : end);
  return words.length > 0 ? [...args.slice(0, at + 1), words.join(' '), ...after] : args;
}

/** How Node's `parseArgs` words it. The error has no field with the option's name. */
const unknownOptionMessage = /^Unknown option '(.*?)'/;

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const unknown = unknownOptionMessage.exec(messageOf(error))?.[1];
    const known = Object.keys(options).map((name) => `--${name}`);
    throw new UsageError(
      unknown
        ? `There is no option ${quote(unknown)}.${suggest(unknown, known)}`
        : messageOf(error),
    );
  }
}

function oneOf<const Choice extends string>(kind: string, word: string, choices: Choice[]): Choice {
  const choice = choices.find((candidate) => candidate === word);
  if (choice) return choice;
  throw new UsageError(`There is no ${kind} ${quote(word)}.${suggest(word, choices)}`);
}

function pairs(texts: string[] = [], separator: string, usage: string): [string, string][] {
  return texts.map((text) => {
    const [name, value] = splitOnce(text, separator);
    // The text is not shown, since it may be a token.
    if (!name.trim() || value === undefined) throw new UsageError(usage);
    return [name.trim(), value];
  });
}
