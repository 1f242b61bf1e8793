import { DescriptionError, messageOf } from '../errors.js';
import { parseTemplate } from '../template/parse.js';
import { type Branch, type Route, toData } from './branch.js';
import type { LazyData } from './data.js';
import { checkCount, checkDepth, checkPatternLength, checkSize } from './limits.js';
import { assignNames } from './route-names.js';
import { createPathParser, type RoutePath, type Step } from './route-path.js';

/** Arranges a list of routes as a tree, by path. Every fault is found now, but little is built. */
export function buildTree(routes: readonly Route[]): LazyData[] {
  const top = new Map<string, Branch>();
  const branches: Branch[] = [];
  let size = 0;

  function sprout(
    siblings: Map<string, Branch>,
    key: string,
    steps: Step[],
    rel: string | undefined,
    base: string | undefined,
  ): Branch {
    const branch: Branch = {
      steps,
      rel,
      base,
      children: new Map(),
      routes: [],
      path: undefined,
      name: undefined,
      length: 0,
    };
    siblings.set(key, branch);
    checkCount(branches.push(branch));
    return branch;
  }

  function add(route: Route, path: RoutePath): void {
    const { base, query = [] } = route;
    const { steps, pattern } = path;
    checkDepth(steps.length, pattern);
    const known = branches.length;
    let siblings = top;
    let branch: Branch | undefined;
    for (let depth = 1; depth <= steps.length; depth++) {
      const { key, text, isMember } = steps[depth - 1] as Step;
      siblings = branch?.children ?? top;
      branch =
        siblings.get(key) ??
        sprout(siblings, key, steps.slice(0, depth), isMember ? undefined : text, base);
    }
    branch ??= top.get('') ?? sprout(top, '', steps, undefined, base);

    if (branch.path?.hasTrailingSlash === false && path.hasTrailingSlash) {
      siblings = branch.children;
      branch = siblings.get('/') ?? sprout(siblings, '/', steps, '/', base);
    }
    const identity = identityOf(route, path);
    if (branch.path && identityOf(branch.routes[0] ?? route, branch.path) !== identity) {
      const rel = (steps.at(-1)?.text ?? '') + path.fixedQuery;
      branch = siblings.get(`?${identity}`) ?? sprout(siblings, `?${identity}`, steps, rel, base);
    }
    if (!branch.path) branch.base = base;
    if (path.optionalParams.length > (branch.path?.optionalParams.length ?? -1)) branch.path = path;
    branch.routes.push(route);

    // A long base, prefix or list of params is repeated in every template that has it.
    const length = pattern.length + (base?.length ?? 0);
    const queryLength = query.reduce((sum, { name }) => sum + name.length + 1, 0);
    branch.length += queryLength;
    checkPatternLength(length + branch.length, pattern);
    size += length * (branches.length - known) + queryLength;
    checkSize(size, undefined, 'with its routes written out');
  }

  const paths = parseAll(routes);
  // `/notes` keeps the name `notes` whether it is listed before `/notes/` or after.
  const shapes = new Set(paths.map(({ shape }) => shape));
  const last: (() => void)[] = [];
  paths.forEach((path, index) => {
    const route = routes[index] as Route;
    if (path.hasTrailingSlash && shapes.has(path.shape.slice(0, -1)))
      last.push(() => add(route, path));
    else add(route, path);
  });
  for (const addSlashed of last) addSlashed();

  assignNames(branches);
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

/** Routes with the same identity are one resource. */
function identityOf({ distinct, base }: Route, { shape, pattern }: RoutePath): string {
  return distinct ? `${base}${pattern}` : shape;
}
