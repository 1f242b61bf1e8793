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
  /** Set if the word is the value of the last of `keys`: the quote that it began with, or ''. */
  quote?: string;
  word: string;
}

interface Bracket {
  bracket: string;
  chain: Chain | undefined;
  items: Item[];
  /** The first token of each item. */
  starts: string[];
  isItemStart: boolean;
}

const token = /(['"`])(?:(?!\1)[^\\]|\\.)*\1?|[\p{L}\p{N}_$]+|\?\.|\S/gu;
const closed = /^(['"`])(.*)\1$/s;

export function cursorOf(line: string): Cursor | undefined {
  const tokens = line.match(token) ?? [];
  const last = tokens.at(-1) ?? '';
  const isOpenString = /^['"]/.test(last) && !closed.test(last);
  const word = isOpenString || (isWord(last) && line.endsWith(last)) ? (tokens.pop() ?? '') : '';
  const levels = readLevels(tokens);
  const [inner, outer] = [levels.at(-1), levels.at(-2)];
  const before = tokens.at(-1);

  const isValue =
    before === ':' ||
    (isOpenString && inner?.bracket === '[' && outer?.bracket === '{' && !outer.chain);
  if (isOpenString && !isValue) {
    const isFirst = before === '[' || before === '(';
    return isFirst && outer?.chain
      ? { chain: outer.chain, opening: `${before}'`, word: word.slice(1) }
      : undefined;
  }
  if (isDot(before)) return inner?.chain && { chain: inner.chain, opening: '.', word };
  const callAt = levels.findLastIndex(({ bracket }) => bracket === '(');
  const [caller, call, ...within] = levels.slice(Math.max(0, callAt - 1));
  const chain = callAt > 0 ? caller?.chain : undefined;
  const isKey = inner?.bracket === '{' && inner.isItemStart;
  if (!chain || !call || !(isKey || isValue)) return undefined;
  const values = call.items.slice(0, -1);
  const steps = values.length > 0 ? [{ bracket: '(', items: values }] : [];
  const keys = (isValue ? within : within.slice(0, -1)).flatMap(({ bracket, starts }) =>
    bracket === '{' ? (starts.at(-1) ?? []) : [],
  );
  const cursor = {
    chain: { ...chain, steps: [...chain.steps, ...steps] },
    opening: '({',
    keys,
    word,
  };
  const quote = isOpenString ? word.charAt(0) : '';
  return isValue ? { ...cursor, quote, word: word.slice(quote.length) } : cursor;
}

/** Follows the tokens into and out of brackets, and gives the levels that are still open. */
function readLevels(tokens: string[]): Bracket[] {
  const open = (bracket: string): Bracket => ({
    bracket,
    chain: undefined,
    items: [],
    starts: [],
    isItemStart: true,
  });
  const levels = [open('')];

  for (const [index, text] of tokens.entries()) {
    const level = levels.at(-1) ?? open('');
    if (')]}'.includes(text) && levels.length > 1) {
      close(levels.pop() ?? level, levels.at(-1) ?? level);
      continue;
    }
    noteItem(level, text);
    if ('([{'.includes(text)) levels.push(open(text));
    else if (!isWord(text)) level.chain = isDot(text) ? level.chain : undefined;
    else if (isDot(tokens[index - 1])) level.chain?.steps.push({ name: text });
    else level.chain = text === 'await' ? undefined : { root: text, steps: [] };
  }
  return levels;
}

function noteItem(level: Bracket, text: string): void {
  const item = level.items.at(-1);
  if (level.isItemStart) {
    level.items.push({ text: closed.exec(text)?.[2] });
    level.starts.push(closed.exec(text)?.[2] ?? text);
  } else if (item && text !== ',') {
    item.text = undefined;
  }
  level.isItemStart = text === ',';
}

function close({ bracket, items, starts }: Bracket, outer: Bracket): void {
  const item = outer.items.at(-1);
  if (bracket !== '{') outer.chain?.steps.push({ bracket, items });
  else if (item && outer.starts.at(-1) === '{') item.keys = starts;
  if (bracket === '{') outer.chain = undefined;
}

function isWord(text: string): boolean {
  return /^[\p{L}\p{N}_$]/u.test(text);
}

function isDot(text: string | undefined): boolean {
  return text === '.' || text === '?.';
}
