import { lazily } from '../../util/functions.js';
import type { LazyData } from '../data.js';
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
 * A broken path is still found now, but the caller must know that no limit is near.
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
  const nameAll = lazily(() => {
    assignNames(descendantsOf(top, []));
    return true as const;
  });

  function templateOf(node: RouteNode): LazyData {
    const children = () => childNodesOf(tree, node).map(templateOf);
    if (!isLazy) return { ...namesOf(node), ...toData(node), resource_templates: children };
    // The chain asks for the name of `/` at once, and no other path can take it.
    const isRoot = node.segments.length === 0 && node.rel === undefined;
    const names = () => (isRoot ? namesOf({ ...node, name: 'root' }) : nameAll() && namesOf(node));
    return { ...toData(node), names, resource_templates: children };
  }

  if (!isLazy) nameAll();
  return childNodesOf(tree, top).map(templateOf);
}
