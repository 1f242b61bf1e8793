import { parseArgs } from 'node:util';
import type { DescriptionFormat } from '../formats/described-routes/write.js';
import { resolveHttpUrl } from '../http/urls.js';
import { suggest } from '../util/suggest.js';
import { messageOf, quote, splitOnce } from '../util/text.js';
import { checkTarget, type Target, UsageError, withScheme } from './target.js';

export interface Invocation extends Target {
  command: Command;
  /** Of a route for `routes`, and otherwise of a profile. */
  name: string | undefined;
  isVerbose: boolean;
  isDryRun: boolean;
  format: DescriptionFormat | undefined;
  search: string | undefined;
  expression: string | undefined;
  params: Record<string, string>;
  out: string | undefined;
  check: boolean;
  clientId: string | undefined;
  issuer: string | undefined;
  scope: string | undefined;
  isDevice: boolean;
  readsInput: boolean;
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
  'client-id': { type: 'string' },
  issuer: { type: 'string' },
  scope: { type: 'string', multiple: true },
  device: { type: 'boolean' },
  stdin: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Flags = ReturnType<typeof parse>['values'];

/** The options of every command that has a SOURCE. */
const sourceOptions = ['header', 'base', 'description', 'verbose'];

const operandMeanings = {
  SOURCE: 'a SOURCE: a URL, a file, - for standard input, or @name for a profile',
  PROFILE: "a profile's name, such as @staging",
  ROUTE: undefined,
};

/** The arguments that each command takes, in order, and its options. Only a ROUTE may be left out. */
const grammar = {
  routes: {
    operands: ['SOURCE', 'ROUTE'],
    options: [...sourceOptions, 'format', 'param', 'search'],
  },
  repl: { operands: ['SOURCE'], options: [...sourceOptions, 'eval', 'open', 'dry-run'] },
  types: { operands: ['SOURCE'], options: [...sourceOptions, 'out', 'check'] },
  'profile add': { operands: ['PROFILE', 'SOURCE'], options: [...sourceOptions, 'open'] },
  'profile list': { operands: [], options: [] },
  'profile remove': { operands: ['PROFILE'], options: [] },
  login: {
    operands: ['PROFILE'],
    options: ['client-id', 'issuer', 'scope', 'device', 'stdin', 'verbose'],
  },
  logout: { operands: ['PROFILE'], options: [] },
  token: { operands: ['PROFILE'], options: ['verbose'] },
} satisfies Record<string, { operands: Operand[]; options: string[] }>;

type Operand = keyof typeof operandMeanings;
export type Command = keyof typeof grammar;

const firstWords = [
  'routes',
  'repl',
  'types',
  'coverage',
  'profile',
  'login',
  'logout',
  'token',
] as const;
const profileWords = ['add', 'list', 'remove'] as const;

export function parseCommandLine(
  args: string[],
): Invocation | CoverageRun | { command: 'help' } | { command: 'version' } {
  if (args[0] === 'coverage') return parseCoverage(args.slice(1));
  const { values, positionals } = parse(withSearchWords(args));
  if (values.help || positionals[0] === 'help') return { command: 'help' };
  if (values.version) return { command: 'version' };

  const command = commandIn(positionals);
  const { SOURCE = '', PROFILE, ROUTE } = operandsOf(command, positionals);
  const allowed: string[] = grammar[command].options;
  const stray = Object.keys(values).find((name) => !allowed.includes(name));
  if (stray) throw new UsageError(`${command} takes no --${stray}.`);
  checkCombinations(values);

  const line: Invocation = {
    command,
    source: withScheme(SOURCE),
    name: ROUTE ?? PROFILE?.replace(/^@/, ''),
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
    clientId: values['client-id'],
    issuer: values.issuer,
    scope: values.scope?.join(' '),
    isDevice: values.device ?? false,
    readsInput: values.stdin ?? false,
  };
  checkTarget(line);
  return line;
}

function commandIn([first, second]: string[]): Command {
  if (first === undefined) throw new UsageError(`Name a command: ${firstWords.join(', ')}.`);
  const word = oneOf('command', first, firstWords);
  if (word === 'coverage') throw new UsageError('coverage must come first, before its options.');
  if (word !== 'profile') return word;
  if (second === undefined) throw new UsageError('After profile, say add, list or remove.');
  return `profile ${oneOf('command', second, profileWords)}`;
}

function operandsOf(command: Command, positionals: string[]): Partial<Record<Operand, string>> {
  const given = positionals.slice(command.split(' ').length);
  const operands: Operand[] = grammar[command].operands;
  const firstMissing = operands[given.length];
  const meaning = firstMissing && operandMeanings[firstMissing];
  if (meaning) throw new UsageError(`${command} needs ${meaning}.`);
  const surplus = given[operands.length];
  if (surplus !== undefined) throw new UsageError(`${quote(surplus)} is one argument too many.`);
  return Object.fromEntries(given.map((value, index) => [operands[index], value]));
}

function checkCombinations({
  search,
  format,
  param,
  check,
  out,
  issuer,
  device,
  stdin,
}: Flags): void {
  if (search !== undefined && (format || param))
    throw new UsageError('--search prints calls, so it takes no --format or --param.');
  if (check && !out) throw new UsageError('--check needs --out, the file to compare with.');
  if (issuer !== undefined && !resolveHttpUrl(issuer))
    throw new UsageError('--issuer must begin with http:// or https://.');
  if (device && stdin)
    throw new UsageError('--device gets a token by itself, so it takes no --stdin.');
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

function oneOf<const Choice extends string>(
  kind: string,
  word: string,
  choices: readonly Choice[],
): Choice {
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
