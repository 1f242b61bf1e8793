import { DescriptionError } from '../../errors.js';
import { parseTemplate } from '../../template/parse.js';
import { messageOf } from '../../util/text.js';
import { appendPath } from '../address/base.js';
import type { LazyData } from '../data.js';
import { checkCount, checkDepth, checkPatternLength, checkSize } from '../limits.js';
import { assignNames } from './names.js';
import { createPathParser, type RoutePath, type Segment } from './path.js';
import type { Route } from './route.js';
import type { Parent } from './route-node.js';
import { type RouteNode, toData } from './route-node.js';

interface Tree extends Parent {
  nodes: RouteNode[];
  /** The characters that its templates will have, once they are written out. */
  size: number;
}

/** Arranges a list of routes as a tree, by path. Every fault is found now, but little is built. */
export function buildTree(routes: readonly Route[]): LazyData[] {
  const tree: Tree = { children: [], bySegment: new Map(), nodes: [], size: 0 };
  const paths = parseAll(routes);
  const placed = byPrecedence(paths).map((index) => {
    const [route, path] = [routes[index] as Route, paths[index] as RoutePath];
    return { route, path, node: addRoute(tree, route, path) };
  });
  for (const { route, path, node } of placed) {
    const hasOptionalEnd = path.slots.includes(`${path.segments.length}/`) && !route.distinct;
    if (hasOptionalEnd && node.bySegment.has('{}')) addToMember(tree, route);
  }
  assignNames(tree.nodes);
  return tree.children.map(toData);
}

/**
 * The indexes of the paths. In any list `/notes` goes before `/notes/` and `/notes?all`, and
 * `/{id}` before `/{+path}`.
 */
function byPrecedence(paths: readonly RoutePath[]): number[] {
  const shapes = new Set(paths.map(({ shape }) => shape));
  const early: number[] = [];
  const late: number[] = [];
  paths.forEach(({ shape, hasTrailingSlash, fixedQuery }, index) => {
    const yields =
      (hasTrailingSlash && shapes.has(shape.slice(0, -1))) ||
      (fixedQuery !== '' && shapes.has(shape.slice(0, -fixedQuery.length))) ||
      (shape.includes('{+}') && shapes.has(shape.replaceAll('{+}', '{}')));
    (yields ? late : early).push(index);
  });
  return early.concat(late);
}

function addRoute(tree: Tree, route: Route, path: RoutePath): RouteNode {
  checkDepth(path.segments.length, path.pattern);
  const count = tree.nodes.length;
  let node = nodeAt(tree, path, route.base);
  if (node.path && !isOneResource(node, node.path, route, path)) {
    node = variantOf(tree, node, route, path);
  } else if (node.path && (route.name ?? route.alias) && !hasSameParams(node.path, path)) {
    // A name must lead to the params that its own route has.
    attach(node, unnamed(route), path);
    node = variantOf(tree, node, route, path);
  }
  attach(node, route, path);

  // A long base, prefix or list of params is repeated in every template that has it.
  const length = path.pattern.length + (route.base?.length ?? 0);
  const { queryLength = 0 } = route;
  node.queryLength += queryLength;
  checkPatternLength(length + node.queryLength, path.pattern);
  tree.size += length * (tree.nodes.length - count) + queryLength;
  checkSize(tree.size, undefined, 'with its routes written out');
  return node;
}

/** `/users{/id}` also serves the member that `/users/{id}/posts` has made. */
function addToMember(tree: Tree, route: Route): void {
  const path = route.path.replace(/\{\/([\w%.-]+)\}(?=(?:\{[.?/][^}]*\})*$)/, '/{$1}');
  const member = { ...unnamed(route), path };
  if (path !== route.path) addRoute(tree, member, parseAll([member])[0] as RoutePath);
}

function unnamed(route: Route): Route {
  return { ...route, name: undefined, alias: undefined };
}

/** The node that a path leads to. It is made if it is new, and so are the gaps on the way. */
function nodeAt(tree: Tree, path: RoutePath, base: string | undefined): RouteNode {
  const { segments } = path;
  const childOf = (parent: Parent, key: string, depth: number, rel?: string) => {
    const child = addNode(tree, parent, segments.slice(0, depth), rel, base);
    parent.bySegment.set(key, child);
    return child;
  };
  let node: RouteNode | undefined;
  for (let depth = 1; depth <= segments.length; depth++) {
    const { key, text, isMember } = segments[depth - 1] as Segment;
    const parent: Parent = node ?? tree;
    node = parent.bySegment.get(key) ?? childOf(parent, key, depth, isMember ? undefined : text);
  }
  node ??= tree.bySegment.get('') ?? childOf(tree, '', 0);
  // Where a list has both `/notes` and `/notes/`, the second is a child of the first.
  const isSlashedTwin = path.hasTrailingSlash && node.path?.hasTrailingSlash === false;
  if (!isSlashedTwin) return node;
  return node.bySegment.get('/') ?? childOf(node, '/', segments.length, '/');
}

/** A sibling of a node, for a route that has the same place but cannot share its template. */
function variantOf(tree: Tree, { parent }: RouteNode, { base }: Route, path: RoutePath): RouteNode {
  const address = appendPath(base ?? '', path.pattern);
  const rel = (path.segments.at(-1)?.text ?? '') + path.fixedQuery;
  parent.variants ??= new Map();
  const variant = parent.variants.get(address) ?? addNode(tree, parent, path.segments, rel, base);
  parent.variants.set(address, variant);
  return variant;
}

function addNode(
  tree: Tree,
  parent: Parent,
  segments: Segment[],
  rel: string | undefined,
  base: string | undefined,
): RouteNode {
  const node: RouteNode = {
    parent,
    segments,
    rel,
    base,
    children: [],
    bySegment: new Map(),
    routes: [],
    path: undefined,
    name: undefined,
    queryLength: 0,
  };
  parent.children.push(node);
  checkCount(tree.nodes.push(node));
  return node;
}

function parseAll(routes: readonly Route[]): RoutePath[] {
  const parsePath = createPathParser();
  try {
    for (const base of new Set(routes.map((route) => route.base ?? '')))
      parseTemplate(base, 'draft');
    return routes.map(({ path, required, distinct }) => parsePath(path, required, !distinct));
  } catch (cause) {
    throw new DescriptionError(`A route is broken. ${messageOf(cause)}`, { cause });
  }
}

function attach(node: RouteNode, route: Route, path: RoutePath): void {
  const known = node.path;
  if (!known) node.base = route.base;
  if (!known || (path.slots.length > known.slots.length && hasSameParams(known, path)))
    node.path = path;
  node.routes.push(route);
}

/** Whether two routes differ only in their names, and in optional parts that one of them lacks. */
function isOneResource({ base }: RouteNode, a: RoutePath, route: Route, b: RoutePath): boolean {
  if (route.distinct) return base === route.base && a.pattern === b.pattern;
  const covers = ({ slots }: RoutePath, other: RoutePath) =>
    other.slots.every((slot) => slots.includes(slot));
  return a.shape === b.shape && (covers(a, b) || (covers(b, a) && hasSameParams(a, b)));
}

function hasSameParams(a: RoutePath, b: RoutePath): boolean {
  return a.params.every((name, index) => name === b.params[index]);
}
