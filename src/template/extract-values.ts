import { decode, decodeUnreserved } from '../util/encoding.js';
import { splitOnce } from '../util/text.js';
import type { Expression, Variable } from './syntax.js';

/** A value read from a URI: text, a list or a map. */
export type Extracted = string | string[] | Record<string, string>;

/** Variables and their values. Undefined stands for escapes that are not UTF-8. */
export type Found = [Variable, Extracted | undefined][];

/** Reads `{a,b}` or `{+a,b}`: one item each, and the surplus for the exploded or else the last. */
export function readCommaList({ variables }: Expression, run: string, reserved: boolean): Found {
  const only = variables.length === 1 && !run.includes(',') ? variables[0] : undefined;
  if (only && !only.explode && !reserved) return [[only, decode(run)]];
  const items = run.split(',');
  const exploded = variables.findIndex(({ explode }) => explode);
  const taker = exploded === -1 ? variables.length - 1 : exploded;
  const found: Found = [];
  for (const [index, variable] of variables.entries()) {
    const spare = index === taker ? items.length - (variables.length - index) : 0;
    const own = items.splice(0, 1 + Math.max(0, spare));
    if (own.length === 0) break;
    found.push([variable, reserved ? readReserved(variable, own) : readItems(variable, own)]);
  }
  return found;
}

/** Reserved expansion writes commas as they are, so they do not make a list. */
function readReserved(variable: Variable, items: string[]): Extracted | undefined {
  return readItems(variable, variable.explode ? items : [items.join()], decodeUnreserved);
}

export function readItems(
  { explode }: Variable,
  items: string[],
  decodeText = decode,
): Extracted | undefined {
  if (!explode) return unwrap(decodeAll(items, decodeText));
  return items.every((item) => item.includes('='))
    ? readMap(items, decodeText)
    : decodeAll(items, decodeText);
}

type Decode = (text: string) => string | undefined;

/** Gives `name=value` pairs to the variables of those names, and keeps the others apart. */
export function readPairs(
  variables: Variable[],
  pairs: string[],
  decodeText: Decode,
  openMaps: boolean,
  isFixed: (pair: string) => boolean = () => false,
): { found: Found; unclaimed: string[] } {
  const byName = new Map(variables.map((variable) => [decode(variable.name), variable]));
  const texts = new Map<Variable, string[]>();
  let unclaimed: string[] = [];
  for (const pair of pairs) {
    const [name, text = ''] = splitOnce(pair, '=');
    const variable = byName.get(decodeText(name));
    // Only an exploded variable writes its name twice.
    if (!variable || (texts.has(variable) && !variable.explode)) unclaimed.push(pair);
    else if (texts.has(variable)) texts.get(variable)?.push(text);
    else texts.set(variable, [text]);
  }

  const found: Found = [];
  for (const [variable, items] of texts) {
    const list = decodeAll(variable.explode ? items : items.join().split(','), decodeText);
    found.push([variable, variable.explode ? list : unwrap(list)]);
  }
  const open = openMaps && variables.find((variable) => variable.explode && !texts.has(variable));
  const entries = unclaimed.filter((pair) => !isFixed(pair));
  if (open && entries.length > 0) {
    found.push([open, readMap(entries, decodeText)]);
    unclaimed = unclaimed.filter(isFixed);
  }
  return { found, unclaimed };
}

function readMap(pairs: string[], decodeText: Decode): Record<string, string> | undefined {
  const entries = pairs.map((pair) => splitOnce(pair, '=').map((text) => decodeText(text ?? '')));
  return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
}

export function decodeAll(items: string[], decodeText: Decode): string[] | undefined {
  const decoded = items.map(decodeText);
  return decoded.every((item) => item !== undefined) ? decoded : undefined;
}

export function unwrap(items: string[] | undefined): Extracted | undefined {
  return items?.length === 1 ? items[0] : items;
}
