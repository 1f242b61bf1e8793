import type { LazyData, Names } from '../data.js';
import { childNodesOf, createTree, parseGroup } from './level.js';
import { assignNames } from './names.js';
import { isPlainPath } from './path.js';
import type { Route, RouteGroup } from './route.js';
import { namesOf, type Parent, type RouteNode, toData } from './route-node.js';

/** Arranges a list of routes as a tree, by path. Every fault is found now. */
export function buildTree(routes: readonly Route[]): LazyData[] {
  const groups = routes.map((route) => ({ ...route, routes: () => [route] }));
  return treeOf(groups, false);
}

/**
 * With `isLazy`, each level is arranged when it is first visited, since a script uses few of a
 * large API's paths. Names depend on all paths, so the first that is asked for completes the tree.
 * A broken path still throws at once. A limit on size would throw only at a later visit, so pass
 * `isLazy` only for a description that is far below the limits.
 */
export function treeOf(groups: readonly RouteGroup[], isLazy: boolean): LazyData[] {
  const tree = createTree();
  const pending = groups.map((group) => ({
    group,
    parsed: isLazy && isPlainPath(group.path) ? undefined : parseGroup(group),
  }));
  const top: Parent = { pending, children: undefined };

  function descendantsOf(parent: Parent, all: RouteNode[]): RouteNode[] {
    for (const child of childNodesOf(tree, parent)) {
      all.push(child);
      descendantsOf(child, all);
    }
    return all;
  }

  let isNamed = false;
  function nameAll(): void {
    if (isNamed) return;
    assignNames(descendantsOf(top, []));
    isNamed = true;
  }

  function lazyNamesOf(node: RouteNode): Names {
    // The chain asks for the name of `/` at once. No other path can take `root`, so that answer
    // does not need the whole tree.
    const isRoot = node.segments.length === 0 && node.rel === undefined;
    if (isRoot) return namesOf({ ...node, name: 'root' });
    nameAll();
    return namesOf(node);
  }

  function templateOf(node: RouteNode): LazyData {
    const children = () => childNodesOf(tree, node).map(templateOf);
    if (!isLazy) return { ...namesOf(node), ...toData(node), resource_templates: children };
    return { ...toData(node), names: () => lazyNamesOf(node), resource_templates: children };
  }

  if (!isLazy) nameAll();
  return childNodesOf(tree, top).map(templateOf);
}
