/** One step of a chain as it was typed: `.name`, `[…]` or `(…)`. */
export type TypedStep = { name: string } | { bracket: string; items: Item[] };

/** What stands between two commas. Nothing is evaluated, so only the plainest is understood. */
export interface Item {
  /** Its text, if it is a string and no more. */
  text?: string | undefined;
  /** Its keys, if it is an object. */
  keys?: string[];
}

export interface Chain {
  root: string;
  steps: TypedStep[];
}

/** The chain at the end of a line, and the word that is being typed after it. */
export interface Cursor {
  chain: Chain;
  /** What leads from the chain to the word: `.`, `['`, `('` or `({`. */
  opening: string;
  /** After `({`, the keys that lead into the object that is being typed, as `json` does. */
  keys?: string[];
  /** For the argument and each object that `keys` lead into, the strings that its fields have. */
  strings?: Map<string, string>[];
  /** Set if the word is the value of the last of `keys`: the quote that it began with, or ''. */
  quote?: string;
  word: string;
}

/** What has been typed within a bracket. The line itself is the outermost level. */
interface Level {
  /** `(`, `[` or `{`, or '' for the line. */
  bracket: string;
  /** The chain that the tokens of this level end in, if they end in one. */
  chain: Chain | undefined;
  items: Item[];
  /** The first token of each item. */
  starts: string[];
  /** In an object, the fields that were given a string. */
  strings: Map<string, string>;
  isItemStart: boolean;
}

/** A piece of code. A bracket has the depth of what is around it. */
export interface Token {
  text: string;
  start: number;
  end: number;
  depth: number;
}

/** A comment, a string, which may lack its closing quote, a word, `?.`, or any other character. */
const token = /\/\/.*|\/\*[\s\S]*?\*\/|(['"`])(?:(?!\1)[^\\]|\\.)*\1?|[\p{L}\p{N}_$]+|\?\.|\S/gu;
const comment = /^\/[/*]/;
const closedString = /^(['"`])(.*)\1$/s;

/** The tokens of some code, without its comments. */
export function tokensOf(code: string): Token[] {
  const tokens: Token[] = [];
  let depth = 0;
  for (const { 0: text, index: start } of code.matchAll(token)) {
    if (')]}'.includes(text)) depth--;
    if (!comment.test(text)) tokens.push({ text, start, end: start + text.length, depth });
    if ('([{'.includes(text)) depth++;
  }
  return tokens;
}

/** What is being typed at the end of a line. Undefined if that is no part of a chain. */
export function cursorOf(line: string): Cursor | undefined {
  const { tokens, word, quote } = tokenize(line);
  const levels = readLevels(tokens);
  const inner = levels.at(-1);
  const before = tokens.at(-1);

  const isValue = before === ':' || (quote && isInListOfField(levels));
  // `app['us`, or `app.$child('us`
  if (quote && !isValue) return cursorInFirstString(levels, word, before);
  // `app.us`
  if (isDot(before))
    return inner?.chain && { chain: inner.chain, opening: '.', word: quote + word };
  // `app.users({ role: 'ad`, or `app.users({ roles: ['ad`
  if (isValue) {
    const cursor = cursorInCall(levels, word, 'value');
    return cursor && { ...cursor, quote };
  }
  // `app.users({ ro`
  const isKey = inner?.bracket === '{' && inner.isItemStart;
  return isKey ? cursorInCall(levels, word, 'key') : undefined;
}

/** The finished tokens of a line, and the word or string that is still being typed, with its quote. */
function tokenize(line: string): { tokens: string[]; word: string; quote: string } {
  const tokens = tokensOf(line).map(({ text }) => text);
  const last = tokens.at(-1) ?? '';
  if (/^['"]/.test(last) && !closedString.test(last))
    return { tokens: tokens.slice(0, -1), word: last.slice(1), quote: last.charAt(0) };
  if (isWord(last) && line.endsWith(last))
    return { tokens: tokens.slice(0, -1), word: last, quote: '' };
  return { tokens, word: '', quote: '' };
}

/** The cursor in a string that directly follows a chain's `[` or `(`. */
function cursorInFirstString(
  levels: Level[],
  word: string,
  before: string | undefined,
): Cursor | undefined {
  if (before !== '[' && before !== '(') return undefined;
  const chain = levels.at(-2)?.chain;
  return chain && { chain, opening: `${before}'`, word };
}

/** True after `{ roles: [`, but not after `{ roles: app[`, where the bracket goes on with a chain. */
function isInListOfField(levels: Level[]): boolean {
  const [inner, outer] = [levels.at(-1), levels.at(-2)];
  return inner?.bracket === '[' && outer?.bracket === '{' && !outer.chain;
}

/** The cursor at a key or a value of an object, within the arguments of the innermost call. */
function cursorInCall(levels: Level[], word: string, at: 'key' | 'value'): Cursor | undefined {
  const callAt = levels.findLastIndex(({ bracket }) => bracket === '(');
  const call = levels[callAt];
  const chain = levels[callAt - 1]?.chain;
  if (!call || !chain) return undefined;

  // In `app.repos('acme', { `, the earlier arguments are a step of their own.
  const earlier = call.items.slice(0, -1);
  const steps =
    earlier.length > 0 ? [...chain.steps, { bracket: '(', items: earlier }] : chain.steps;
  // While a key is being typed, the innermost object has no key that leads further in.
  const entered = at === 'key' ? levels.slice(callAt + 1, -1) : levels.slice(callAt + 1);
  const keys = entered
    .filter(({ bracket }) => bracket === '{')
    .flatMap(({ starts }) => starts.at(-1) ?? []);
  const strings = levels
    .slice(callAt + 1)
    .filter(({ bracket }) => bracket === '{')
    .map((level) => level.strings);
  return { chain: { ...chain, steps }, opening: '({', keys, strings, word };
}

/** Follows the tokens into and out of brackets, and gives the levels that are still open. */
function readLevels(tokens: string[]): Level[] {
  const outerLevels: Level[] = [];
  let level = openLevel('');
  for (const [index, text] of tokens.entries()) {
    const outer = ')]}'.includes(text) ? outerLevels.pop() : undefined;
    if (outer) {
      close(level, outer);
      level = outer;
      continue;
    }
    noteItem(level, text);
    if (tokens[index - 1] === ':') noteValue(level, text);
    if ('([{'.includes(text)) {
      outerLevels.push(level);
      level = openLevel(text);
    } else {
      noteChain(level, text, tokens[index - 1]);
    }
  }
  return [...outerLevels, level];
}

function openLevel(bracket: string): Level {
  return {
    bracket,
    chain: undefined,
    items: [],
    starts: [],
    strings: new Map(),
    isItemStart: true,
  };
}

/** A word begins a chain, or goes on with it after a dot. Any other token but a dot ends the chain. */
function noteChain(level: Level, text: string, previous: string | undefined): void {
  if (isDot(text)) return;
  if (!isWord(text)) level.chain = undefined;
  else if (isDot(previous)) level.chain?.steps.push({ name: text });
  else level.chain = text === 'await' ? undefined : { root: text, steps: [] };
}

function noteItem(level: Level, text: string): void {
  const item = level.items.at(-1);
  if (level.isItemStart) {
    level.items.push({ text: closedString.exec(text)?.[2] });
    level.starts.push(closedString.exec(text)?.[2] ?? text);
  } else if (item && text !== ',') {
    item.text = undefined;
  }
  level.isItemStart = text === ',';
}

function noteValue({ starts, strings }: Level, text: string): void {
  const [key, value] = [starts.at(-1), closedString.exec(text)?.[2]];
  if (key !== undefined && value !== undefined) strings.set(key, value);
}

function close({ bracket, items, starts }: Level, outer: Level): void {
  if (bracket !== '{') {
    outer.chain?.steps.push({ bracket, items });
    return;
  }
  // An object is no step of a chain. If an item of the outer level begins with it, these are its keys.
  outer.chain = undefined;
  const item = outer.items.at(-1);
  if (item && outer.starts.at(-1) === '{') item.keys = starts;
}

function isWord(text: string): boolean {
  return /^[\p{L}\p{N}_$]/u.test(text);
}

function isDot(text: string | undefined): boolean {
  return text === '.' || text === '?.';
}
