import type { RoutePath } from './path.js';
import type { Route } from './route.js';
import type { RouteNode } from './route-node.js';

// The rules for whether two routes with like paths become one template.

export function unnamed(route: Route): Route {
  return { ...route, name: undefined, alias: undefined };
}

export function attach(node: RouteNode, route: Route, path: RoutePath): void {
  const known = node.path;
  if (!known) node.base = route.base;
  if (!known || (path.slots.length > known.slots.length && hasSameParams(known, path)))
    node.path = path;
  node.routes.push(route);
}

/** Whether two routes differ only in their names, and in optional parts that one of them lacks. */
export function isOneResource(
  { base }: RouteNode,
  a: RoutePath,
  route: Route,
  b: RoutePath,
): boolean {
  if (a === b && !route.distinct) return true;
  if (route.distinct) return base === route.base && a.pattern === b.pattern;
  const covers = ({ slots }: RoutePath, other: RoutePath) =>
    other.slots.every((slot) => slots.includes(slot));
  return a.shape === b.shape && (covers(a, b) || (covers(b, a) && hasSameParams(a, b)));
}

export function hasSameParams(a: RoutePath, b: RoutePath): boolean {
  return a === b || a.params.every((name, index) => name === b.params[index]);
}
