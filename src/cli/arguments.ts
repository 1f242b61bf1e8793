import { parseArgs } from 'node:util';
import type { DescriptionFormat } from '../formats/described-routes/write.js';
import { resolveHttpUrl } from '../http/urls.js';
import { suggest } from '../util/suggest.js';
import { messageOf, quote, splitOnce } from '../util/text.js';

export const help = `Usage:
  pathto routes SOURCE [NAME]   Print the routes, or those under one name
  pathto repl SOURCE            Explore the application in Node's REPL, as app
  pathto types SOURCE           Write TypeScript types, for discover<Api>(url)
  pathto coverage -- COMMAND    Run tests, and print what no testClient reached

SOURCE is a URL to discover, a description file, or - for standard input.

Options:
  -H, --header 'Name: value'    Send a header; may be repeated
      --base URL                Replace the described base
      --description FILE_OR_URL Read this description for the URL in SOURCE
      --verbose                 Print each request and the head of its response
  -h, --help                    Print this help
  -v, --version                 Print the version

For routes:
      --search WORDS            Print the operations that fit, as calls to paste
      --format FORMAT           text (the default when piped), json, yaml or xml
      --param name=value        Fill in a param; may be repeated

For repl:
  -e, --eval EXPRESSION         Print one awaited result, and exit
      --open                    Look for no description: any word is a segment
      --dry-run                 Print each write as a curl command, instead of sending

For types:
      --out FILE                Write to a file, not to standard output
      --check                   Write nothing, and fail if that file is out of date

For coverage:
      --min PERCENT             Fail if fewer of the operations were reached

PATHTO_AUTH holds a key or a token, or JSON such as {"username":…,"password":…}.

Examples:
  pathto routes http://localhost:3000 user --param user_id=dojo
  pathto routes openapi.json --search 'create issue'
  pathto repl http://localhost:3000 -e 'app.users.$items()'
  rails routes | pathto repl - --base http://localhost:3000
  pathto types openapi.yaml --out api.d.ts
  pathto coverage --min 90 -- npx vitest run
`;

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
  const stray = Object.keys(values).find(
    (name) => !['header', 'base', 'description', 'verbose', ...optionsOf[command]].includes(name),
  );
  const surplus = others[command === 'routes' ? 1 : 0];
  if (source === undefined)
    throw new UsageError(`${command} needs a SOURCE: a URL, a file, or - for standard input.`);
  if (stray) throw new UsageError(`${command} takes no --${stray}.`);
  if (surplus !== undefined) throw new UsageError(`${quote(surplus)} is one argument too many.`);
  if (values.base !== undefined && !resolveHttpUrl(values.base)) {
    throw new UsageError('--base must begin with http:// or https://.');
  }
  const needsUrl = values.open ? 'open' : values.description !== undefined && 'description';
  if (needsUrl && !resolveHttpUrl(source))
    throw new UsageError(`With --${needsUrl}, SOURCE is the URL of the API.`);
  if (values.open && values.description !== undefined)
    throw new UsageError('--open uses no description, so it takes no --description.');
  if (values.search !== undefined && (values.format || values.param))
    throw new UsageError('--search prints calls, so it takes no --format or --param.');
  if (values.check && !values.out)
    throw new UsageError('--check needs --out, the file to compare with.');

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

/** Everything from the first word that is no option of ours belongs to the test command. */
function parseCoverage(args: string[]): CoverageRun | { command: 'help' } {
  const end = args.findIndex(
    (arg, index) => arg === '--' || (!arg.startsWith('-') && args[index - 1] !== '--min'),
  );
  const {
    min = '0',
    help: wantsHelp,
    ...others
  } = parse(end === -1 ? args : args.slice(0, end)).values;
  const program = end === -1 ? [] : args.slice(args[end] === '--' ? end + 1 : end);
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

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const unknown = /^Unknown option '(.*?)'/.exec(messageOf(error))?.[1];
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
