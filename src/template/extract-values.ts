import { decode, decodeUnreserved } from '../util/encoding.js';
import { splitOnce } from '../util/text.js';
import type { Expression, Variable } from './syntax.js';

/** A value read from a URI: text, a list or a map. */
export type Extracted = string | string[] | Record<string, string>;

/** Variables and their values. Undefined stands for escapes that are not UTF-8. */
export type Found = [Variable, Extracted | undefined][];

/**
 * Reads `{a,b}` or `{+a,b}`. Each variable gets one item. Any surplus goes to the exploded
 * variable, or else to the last, so `1,2,3` gives `b` the list of 2 and 3.
 */
export function readCommaList({ variables }: Expression, run: string, reserved: boolean): Found {
  // Most expressions are a plain `{id}` with one value.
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

/**
 * Gives `name=value` pairs to the variables of those names, and keeps the others apart. With
 * `openMaps`, a variable such as `{?filter*}` takes those others as a map, except for the pairs
 * that the template writes literally, which `isFixed` tells.
 */
export function readPairs(
  variables: Variable[],
  pairs: string[],
  decodeText: Decode,
  openMaps: boolean,
  isFixed: (pair: string) => boolean = () => false,
): { found: Found; unclaimed: string[] } {
  const { texts, unclaimed } = groupByVariable(variables, pairs, decodeText);
  const found: Found = [];
  for (const [variable, items] of texts) {
    const value = variable.explode
      ? decodeAll(items, decodeText)
      : unwrap(decodeAll(items.join().split(','), decodeText));
    found.push([variable, value]);
  }
  if (!openMaps) return { found, unclaimed };

  const openMap = variables.find((variable) => variable.explode && !texts.has(variable));
  const entries = unclaimed.filter((pair) => !isFixed(pair));
  if (!openMap || entries.length === 0) return { found, unclaimed };
  found.push([openMap, readMap(entries, decodeText)]);
  return { found, unclaimed: unclaimed.filter(isFixed) };
}

/** The values of each variable, still encoded, and the pairs that belong to none. */
function groupByVariable(
  variables: Variable[],
  pairs: string[],
  decodeText: Decode,
): { texts: Map<Variable, string[]>; unclaimed: string[] } {
  const byName = new Map(variables.map((variable) => [decode(variable.name), variable]));
  const texts = new Map<Variable, string[]>();
  const unclaimed: string[] = [];
  for (const pair of pairs) {
    const [name, text = ''] = splitOnce(pair, '=');
    const variable = byName.get(decodeText(name));
    if (!variable) unclaimed.push(pair);
    else if (!texts.has(variable)) texts.set(variable, [text]);
    // Only an exploded variable writes its name twice.
    else if (variable.explode) texts.get(variable)?.push(text);
    else unclaimed.push(pair);
  }
  return { texts, unclaimed };
}

function readMap(pairs: string[], decodeText: Decode): Record<string, string> | undefined {
  const entries = pairs.map((pair) => splitOnce(pair, '=').map((text) => decodeText(text ?? '')));
  return entries.flat().includes(undefined) ? undefined : Object.fromEntries(entries);
}

export function decodeAll(items: string[], decodeText: Decode): string[] | undefined {
  const decoded = items.map(decodeText);
  return decoded.every((item) => item !== undefined) ? decoded : undefined;
}

/** A list of one item is read as that item. */
export function unwrap(items: string[] | undefined): Extracted | undefined {
  return items?.length === 1 ? items[0] : items;
}
