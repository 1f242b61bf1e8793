import { DescriptionError } from '../../errors.js';
import { parseTemplate } from '../../template/parse.js';
import { messageOf } from '../../util/text.js';
import { appendPath } from '../address/base.js';
import { checkCount, checkDepth, checkPatternLength, checkSize } from '../limits.js';
import { attach, hasSameParams, isOneResource, unnamed } from './merging.js';
import { numberRepeats, parseRoutePath, type RoutePath, type Segment } from './path.js';
import type { Route, RouteGroup } from './route.js';
import type { Parent, PendingPath, RouteNode } from './route-node.js';

/** What the levels of one tree share. */
export interface Tree {
  checkedBases: Set<string>;
  nodeCount: number;
  /** The characters that its templates will have, once they are written out. */
  size: number;
}

/** The children of one parent, while they are made. */
interface Level {
  tree: Tree;
  /** How many segments lead to the parent. */
  depth: number;
  children: RouteNode[];
  /** The child that each segment leads to, by the segment's key. */
  bySegment: Map<string, RouteNode>;
  /** The children whose segment another child has taken, by their whole address. */
  variants: Map<string, RouteNode>;
}

/** The `{/id}` of `/users{/id}{.format}`: an optional segment with only optional parts after it. */
const optionalLastSegment = /\{\/([\w%.-]+)\}(?=(?:\{[.?/][^}]*\})*$)/;

export function createTree(): Tree {
  return { checkedBases: new Set(), nodeCount: 0, size: 0 };
}

export function parseGroup({ path, required, distinct }: Omit<RouteGroup, 'routes'>): RoutePath {
  const parsed = asRouteFault(() =>
    parseRoutePath(distinct ? path : numberRepeats(path), required),
  );
  checkDepth(parsed.segments.length, path);
  return parsed;
}

function asRouteFault<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (cause) {
    throw new DescriptionError(`A route is broken. ${messageOf(cause)}`, { cause });
  }
}

/** The children of a node, or of the top of the tree. They are made at the first call. */
export function childNodesOf(tree: Tree, parent: Parent | RouteNode): RouteNode[] {
  if (parent.children) return parent.children;
  if (parent.pending.length === 0) return [];
  const own = 'segments' in parent ? parent : undefined;
  const level: Level = {
    tree,
    depth: own?.segments.length ?? 0,
    children: [],
    bySegment: new Map(),
    variants: new Map(),
  };
  const late = lateAmong(level, parent.pending);
  parent.pending.forEach((pending) => {
    if (!late.has(pending)) place(level, pending);
  });
  for (const pending of late) place(level, pending);
  const hasMember = level.bySegment.has('{}');
  if (own && hasMember) {
    for (const route of own.routes) addToMember(level, route);
  }
  parent.pending = [];
  parent.children = level.children;
  return level.children;
}

/** Where the segment of this level begins in a plain path. */
function startOf(path: string, depth: number): number {
  let start = 1;
  for (let skipped = 0; skipped < depth; skipped++) start = path.indexOf('/', start) + 1;
  return start;
}

/** The key of a path's segment at this level. Without one, it is `/` itself or ends in a slash. */
function keyAt({ depth }: Level, { group: { path }, parsed }: PendingPath): string {
  if (parsed) {
    const segment = parsed.segments[depth];
    if (segment) return segment.key;
    return depth === 0 ? '' : '/';
  }
  const start = startOf(path, depth);
  const end = path.indexOf('/', start);
  return path[start] === '{' ? '{}' : path.slice(start, end === -1 ? undefined : end);
}

function endsAt({ depth }: Level, { group: { path }, parsed }: PendingPath): boolean {
  return parsed ? depth + 1 >= parsed.segments.length : !path.includes('/', startOf(path, depth));
}

function pathOfPending(pending: PendingPath): RoutePath {
  pending.parsed ??= parseGroup(pending.group);
  return pending.parsed;
}

/**
 * The paths that are placed after the others. The first path to reach a place gets it, and that
 * should be `/notes` rather than `/notes/`, whichever the list has first.
 */
function lateAmong(level: Level, all: readonly PendingPath[]): Set<PendingPath> {
  const ending = all.filter((pending) => endsAt(level, pending));
  const shapes = new Set(ending.map((pending) => pathOfPending(pending).shape));
  return new Set(ending.filter((pending) => hasPlainerTwin(pathOfPending(pending), shapes)));
}

/** Whether there is a `/notes` for `/notes/` or `/notes?all`, or an `/{id}` for `/{+path}`. */
function hasPlainerTwin(path: RoutePath, shapes: Set<string>): boolean {
  const { shape, hasTrailingSlash, fixedQuery } = path;
  if (hasTrailingSlash && shapes.has(shape.slice(0, -1))) return true;
  if (fixedQuery !== '' && shapes.has(shape.slice(0, -fixedQuery.length))) return true;
  return shape.includes('{+}') && shapes.has(shape.replaceAll('{+}', '{}'));
}

/** Gives a path's routes to the child that they end at, or else passes the path on to it. */
function place(level: Level, pending: PendingPath): void {
  const key = keyAt(level, pending);
  const isLast = endsAt(level, pending);
  const node = level.bySegment.get(key) ?? addChild(level, key, pending);
  // Where a list has both `/notes` and `/notes/`, the second is a child of the first.
  const isSlashedTwin =
    isLast && pending.parsed?.hasTrailingSlash && node.path?.hasTrailingSlash === false;
  if (!isLast || isSlashedTwin) {
    node.pending.push(pending);
    return;
  }
  for (const route of pending.group.routes()) addRoute(level, node, route, pathOfPending(pending));
}

function addChild(level: Level, key: string, pending: PendingPath): RouteNode {
  const path = pathOfPending(pending);
  const rel = relOf(key, path.segments[level.depth]);
  const node = addNode(level, path, rel, pending.group.routes()[0]?.base);
  level.bySegment.set(key, node);
  return node;
}

/** A member, such as `{id}`, has no rel. The child for a trailing slash has the rel `/`. */
function relOf(key: string, segment: Segment | undefined): string | undefined {
  if (key === '/') return key;
  return segment?.isMember ? undefined : segment?.text;
}

function addRoute(level: Level, first: RouteNode, route: Route, path: RoutePath): void {
  const isNamed = Boolean(route.name ?? route.alias);
  let node = first;
  if (node.path && !isOneResource(node, node.path, route, path)) {
    node = variantFor(level, route, path);
  } else if (node.path && isNamed && !hasSameParams(node.path, path)) {
    // `/users/{id}` and a named `/users/{user_id}` share a place, but that name must take
    // `user_id`. So it gets a template of its own.
    attach(node, unnamed(route), path);
    node = variantFor(level, route, path);
  }
  attach(node, route, path);
  checkRoute(level.tree, node, route, path);
}

/** Checks a route's base, and counts what its query adds towards the limits. */
function checkRoute(tree: Tree, node: RouteNode, route: Route, path: RoutePath): void {
  const { base = '', queryLength = 0 } = route;
  if (!tree.checkedBases.has(base)) asRouteFault(() => parseTemplate(base, 'draft'));
  tree.checkedBases.add(base);
  node.queryLength += queryLength;
  checkPatternLength(path.pattern.length + base.length + node.queryLength, path.pattern);
  grow(tree, queryLength);
}

/** `/users{/id}` also serves the member that `/users/{id}/posts` has made. */
function addToMember(level: Level, route: Route): void {
  const path = route.path.replace(optionalLastSegment, '/{$1}');
  if (route.distinct || path === route.path) return;
  const member = { ...unnamed(route), path };
  place(level, {
    group: { ...member, routes: () => [member] },
    parsed: parseGroup(member),
  });
}

/** A child for a route that has the place of another, but cannot share its template. */
function variantFor(level: Level, { base }: Route, path: RoutePath): RouteNode {
  const address = appendPath(base ?? '', path.pattern);
  const rel = (path.segments.at(-1)?.text ?? '') + path.fixedQuery;
  const variant = level.variants.get(address) ?? addNode(level, path, rel, base);
  level.variants.set(address, variant);
  return variant;
}

function addNode(
  { tree, depth, children }: Level,
  path: RoutePath,
  rel: string | undefined,
  base: string | undefined,
): RouteNode {
  const segments = path.segments.slice(0, depth + 1);
  const node: RouteNode = {
    segments,
    rel,
    base,
    pending: [],
    children: undefined,
    routes: [],
    path: undefined,
    name: undefined,
    queryLength: 0,
  };
  children.push(node);
  checkCount(++tree.nodeCount);
  grow(tree, path.pattern.length + (base?.length ?? 0));
  return node;
}

/** A long base, prefix or list of params is repeated in every template that has it. */
function grow(tree: Tree, characters: number): void {
  tree.size += characters;
  checkSize(tree.size, undefined, 'with its routes written out');
}
