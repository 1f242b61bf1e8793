import { DescriptionError } from '../../errors.js';
import { parseTemplate } from '../../template/parse.js';
import { messageOf } from '../../util/text.js';
import type { LazyData } from '../data.js';
import { checkCount, checkDepth, checkPatternLength, checkSize } from '../limits.js';
import { assignNames } from './names.js';
import { createPathParser, type RoutePath, type Segment } from './path.js';
import type { Route } from './route.js';
import { type RouteNode, toData } from './route-node.js';

/** Arranges a list of routes as a tree, by path. Every fault is found now, but little is built. */
export function buildTree(routes: readonly Route[]): LazyData[] {
  const top = new Map<string, RouteNode>();
  const nodes: RouteNode[] = [];
  const withOptionalEnd: [RouteNode, Route][] = [];
  let size = 0;

  function sprout(
    siblings: Map<string, RouteNode>,
    key: string,
    segments: Segment[],
    rel: string | undefined,
    base: string | undefined,
  ): RouteNode {
    const node: RouteNode = {
      segments,
      rel,
      base,
      children: new Map(),
      routes: [],
      path: undefined,
      name: undefined,
      queryLength: 0,
    };
    siblings.set(key, node);
    checkCount(nodes.push(node));
    return node;
  }

  function add(route: Route, path: RoutePath): void {
    const { base, query = [] } = route;
    const { segments, pattern } = path;
    checkDepth(segments.length, pattern);
    const known = nodes.length;
    let siblings = top;
    let node: RouteNode | undefined;
    for (let depth = 1; depth <= segments.length; depth++) {
      const { key, text, isMember } = segments[depth - 1] as Segment;
      siblings = node?.children ?? top;
      node =
        siblings.get(key) ??
        sprout(siblings, key, segments.slice(0, depth), isMember ? undefined : text, base);
    }
    node ??= top.get('') ?? sprout(top, '', segments, undefined, base);

    if (node.path?.hasTrailingSlash === false && path.hasTrailingSlash) {
      siblings = node.children;
      node = siblings.get('/') ?? sprout(siblings, '/', segments, '/', base);
    }
    const existing = node.path;
    const isSame = !existing || isOneResource(node, existing, route, path);
    // A name must lead to the params that its own route has.
    const needsOwnTemplate =
      existing && (route.name ?? route.alias) && !hasSameParams(existing, path);
    if (isSame && needsOwnTemplate)
      attach(node, { ...route, name: undefined, alias: undefined }, path);
    if (!isSame || needsOwnTemplate) {
      const key = `?${base}${pattern}`;
      node =
        siblings.get(key) ??
        sprout(siblings, key, segments, (segments.at(-1)?.text ?? '') + path.fixedQuery, base);
    }
    attach(node, route, path);
    if (path.slots.includes(`${segments.length}/`) && !route.distinct)
      withOptionalEnd.push([node, route]);

    // A long base, prefix or list of params is repeated in every template that has it.
    const length = pattern.length + (base?.length ?? 0);
    const queryLength = query.reduce((sum, { name }) => sum + name.length + 1, 0);
    node.queryLength += queryLength;
    checkPatternLength(length + node.queryLength, pattern);
    size += length * (nodes.length - known) + queryLength;
    checkSize(size, undefined, 'with its routes written out');
  }

  const paths = parseAll(routes);
  // Whatever the list's order, `/notes` goes before `/notes/`, and `/{id}` before `/{+path}`.
  const shapes = new Set(paths.map(({ shape }) => shape));
  const yields = ({ shape, hasTrailingSlash }: RoutePath) =>
    (hasTrailingSlash && shapes.has(shape.slice(0, -1))) ||
    (shape.includes('{+}') && shapes.has(shape.replaceAll('{+}', '{}')));
  for (const isLate of [false, true]) {
    paths.forEach((path, index) => {
      if (yields(path) === isLate) add(routes[index] as Route, path);
    });
  }
  // `/users{/id}` also serves the member that `/users/{id}/posts` has made.
  for (const [{ children }, route] of withOptionalEnd.splice(0)) {
    const path = route.path.replace(/\{\/([\w%.-]+)\}(?=(?:\{[.?/][^}]*\})*$)/, '/{$1}');
    if (!children.has('{}') || path === route.path) continue;
    const member = { ...route, path, name: undefined, alias: undefined };
    add(member, parseAll([member])[0] as RoutePath);
  }

  assignNames(nodes);
  return Array.from(top.values(), toData);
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
