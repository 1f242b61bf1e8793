import { leadOf, splitAtQuery, splitSegments } from '../template/sections.js';
import { type Operator, operators, type Part } from '../template/syntax.js';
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
  const isOptionalSegment =
    typeof first === 'object' &&
    first.kind === 'rfc' &&
    first.operator.symbol === '/' &&
    first.variables.length === 1 &&
    !first.variables[0]?.explode;
  if (isOptionalSegment && typeof others[0] === 'string') {
    insertPath(root, others, item);
    insertPath(root, ['/', { ...first, operator: operators.get('') as Operator }, ...others], item);
  } else {
    insertPath(root, path, item);
  }
}

function insertPath<Item>(root: Trie<Item>, path: readonly Part[], item: Item): void {
  let branch = root;
  for (const segment of splitSegments(path)) {
    const stem = stemOfPattern(segment);
    const isOpen = segment.some(canSpanSegments);
    if (stem !== undefined) branch = literalBranch(branch, stem);
    else if (!isOpen) branch = branch.variable ??= {};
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
  const branches = [root];
  const starts = [0];
  for (let branch = branches.pop(); branch; branch = branches.pop()) {
    const start = starts.pop() ?? 0;
    if (branch.open) for (const item of branch.open) items.push(item);
    if (start > path.length) {
      if (branch.ending) for (const item of branch.ending) items.push(item);
      continue;
    }
    const slash = path.indexOf('/', start);
    const end = slash === -1 ? path.length : slash;
    for (const next of [branch.literal?.get(stemOf(path.slice(start, end))), branch.variable]) {
      if (!next) continue;
      branches.push(next);
      starts.push(end + 1);
    }
  }
  return items;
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
