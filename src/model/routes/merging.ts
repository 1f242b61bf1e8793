import type { RoutePath } from './path.js';
import type { Route } from './route.js';
import type { RouteNode } from './route-node.js';

// The rules for whether two routes with like paths become one template.

export function unnamed(route: Route): Route {
  return { ...route, name: undefined, alias: undefined };
}

/** Adds a route to a node, which keeps the path with the most optional parts. */
export function attach(node: RouteNode, route: Route, path: RoutePath): void {
  if (!node.path) {
    node.base = route.base;
    node.path = path;
  } else if (path.slots.length > node.path.slots.length && hasSameParams(node.path, path)) {
    node.path = path;
  }
  node.routes.push(route);
}

/** Whether two routes differ only in their names, and in optional parts that one of them lacks. */
export function isOneResource(
  { base }: RouteNode,
  known: RoutePath,
  route: Route,
  added: RoutePath,
): boolean {
  if (route.distinct) return base === route.base && known.pattern === added.pattern;
  if (known === added) return true;
  if (known.shape !== added.shape) return false;
  if (hasOptionalPartsOf(known, added)) return true;
  // The added path is the fuller one and will replace the known, so it must not rename a param.
  return hasOptionalPartsOf(added, known) && hasSameParams(known, added);
}

function hasOptionalPartsOf(path: RoutePath, other: RoutePath): boolean {
  return other.slots.every((slot) => path.slots.includes(slot));
}

export function hasSameParams(a: RoutePath, b: RoutePath): boolean {
  return a === b || a.params.every((name, index) => name === b.params[index]);
}
