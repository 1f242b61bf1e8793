import { leadOf, splitAtQuery, splitSegments } from '../template/sections.js';
import {
  type Operator,
  operators,
  type Part,
  type RfcExpression,
  symbolOf,
} from '../template/syntax.js';
import { normalizeUri } from '../util/encoding.js';
import { splitOnce } from '../util/text.js';

/** A trie of path segments, which narrows a URL down to the few patterns worth trying. */
export interface Trie<Item> {
  literal?: Map<string, Trie<Item>>;
  variable?: Trie<Item>;
  /** The patterns that end here. */
  ending?: Item[];
  /** The patterns that go on for any number of segments. */
  open?: Item[];
}

export function insert<Item>(root: Trie<Item>, parts: readonly Part[], item: Item): void {
  const [path] = splitAtQuery(parts);
  const [first, ...others] = path;
  // Every route of an application may begin with `{/locale}`, so it goes in with and without it.
  if (isOneOptionalSegment(first) && typeof others[0] === 'string') {
    insertPath(root, others, item);
    const plainVariable = { ...first, operator: operators.get('') as Operator };
    insertPath(root, ['/', plainVariable, ...others], item);
  } else {
    insertPath(root, path, item);
  }
}

/** `{/locale}`, but not `{/a,b}` or `{/path*}`, which may be several segments. */
function isOneOptionalSegment(part: Part | undefined): part is RfcExpression {
  if (typeof part !== 'object' || symbolOf(part) !== '/') return false;
  return part.variables.length === 1 && !part.variables[0]?.explode;
}

function insertPath<Item>(root: Trie<Item>, path: readonly Part[], item: Item): void {
  let branch = root;
  for (const segment of splitSegments(path)) {
    const stem = stemOfPattern(segment);
    const isOpen = segment.some(canSpanSegments);
    if (stem !== undefined) {
      branch = literalBranch(branch, stem);
    } else if (!isOpen) {
      branch.variable ??= {};
      branch = branch.variable;
    }
    if (isOpen) {
      branch.open ??= [];
      branch.open.push(item);
      return;
    }
  }
  branch.ending ??= [];
  branch.ending.push(item);
}

/** The items whose patterns may fit a path. */
export function lookUp<Item>(root: Trie<Item>, path: string): Item[] {
  const items: Item[] = [];
  // The branches that are still to be visited, each with the place in the path that it has reached.
  const stack = [{ branch: root, start: 0 }];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { branch, start } = visit;
    appendAll(items, branch.open);
    if (start > path.length) {
      appendAll(items, branch.ending);
      continue;
    }
    const slash = path.indexOf('/', start);
    const end = slash === -1 ? path.length : slash;
    const literal = branch.literal?.get(stemOf(path.slice(start, end)));
    if (literal) stack.push({ branch: literal, start: end + 1 });
    if (branch.variable) stack.push({ branch: branch.variable, start: end + 1 });
  }
  return items;
}

/** `push(...more)` would overflow the stack on a very long list. */
function appendAll<Item>(items: Item[], more: Item[] | undefined): void {
  if (!more) return;
  for (const item of more) items.push(item);
}

function literalBranch<Item>(branch: Trie<Item>, stem: string): Trie<Item> {
  branch.literal ??= new Map();
  const next = branch.literal.get(stem) ?? {};
  branch.literal.set(stem, next);
  return next;
}

/** A segment up to its first dot, so that `users{.format}` is found without trying every route. */
function stemOf(segment: string): string {
  return splitOnce(segment, '.')[0];
}

/** `users` for `users{.format}`. Undefined if a variable may be part of the stem, as in `v{n}`. */
function stemOfPattern(segment: Part[]): string | undefined {
  const literal = typeof segment[0] === 'string' ? segment[0] : '';
  const others = segment.slice(literal ? 1 : 0);
  const isKnown = literal.includes('.') || others.every((part) => /^[./]/.test(leadOf(part)));
  return isKnown ? stemOf(normalizeUri(literal) ?? literal) : undefined;
}

export function canSpanSegments(part: Part): boolean {
  if (typeof part === 'string') return false;
  return part.kind === 'rfc' ? /[+/]/.test(part.operator.symbol) : part.argument.includes('/');
}
