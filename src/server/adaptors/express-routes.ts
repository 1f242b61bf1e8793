import { trimSlashes } from '../../util/text.js';
import {
  type Host,
  isHost,
  type Layer,
  type Mount,
  notedMountOf,
  stackOf,
} from './express-layers.js';
import { mountPathOf, toColonPattern } from './express-paths.js';
import type { RouteTable, TableRoute } from './route-table.js';

/** One walk through an application and all that is mounted on it. */
interface Walk {
  isVersion4: boolean;
  reveal: ((layer: Layer) => Mount) | undefined;
  onMiddleware: ((layer: Layer, path: string) => void) | undefined;
  warn(message: string): void;
  /** The routes that have been found so far. */
  routes: TableRoute[];
  /** The stacks that they were found in. */
  stacks: Layer[][];
}

/** Where a walk is. */
interface Place {
  /** The paths of the mounts that lead here, joined. */
  prefix: string;
  /** The routers and applications that lead here. One that is mounted within itself is read once. */
  hosts: Host[];
}

/**
 * The routes of an Express application. `reveal` is asked about each layer whose mounting was not
 * watched. `onMiddleware` is told of each middleware and its path.
 */
export function expressTable(
  app: Host,
  reveal?: Walk['reveal'],
  onMiddleware?: Walk['onMiddleware'],
): RouteTable {
  const isVersion4 = 'lazyrouter' in app || 'process_params' in app;
  let stacks: Layer[][] = [];
  return {
    list(warn) {
      stacks = [];
      const walk: Walk = { isVersion4, reveal, onMiddleware, warn, routes: [], stacks };
      visitHost(app, { prefix: '', hosts: [app] }, walk);
      return walk.routes;
    },
    // These are Express's own arrays, so a route that is declared later makes one of them longer.
    version: () => stacks.reduce((sum, { length }) => sum + length, 0),
    groups: isVersion4 ? '' : '{}',
  };
}

function visitHost(host: Host, place: Place, walk: Walk): void {
  const stack = stackOf(host);
  walk.stacks.push(stack);
  for (const layer of stack) {
    if (layer.route) addRoute(layer.route, place, walk);
    else visitMount(layer, place, walk);
  }
}

function addRoute(route: NonNullable<Layer['route']>, { prefix }: Place, walk: Walk): void {
  const methods = methodsOf(route.methods);
  const takesNext = route.stack.every(({ handle }) => handle.length > 2);
  for (const own of describablePaths(route.path, 'route', prefix, walk)) {
    // The route `/` of a router that is mounted at `/users` is `/users`, and not `/users/`.
    const path = prefix && own === '/' ? prefix : prefix + own;
    walk.routes.push({ path, methods, takesNext });
  }
}

/** A layer that `use` added: a middleware, a router or an application. */
function visitMount(layer: Layer, { prefix, hosts }: Place, walk: Walk): void {
  const known = notedMountOf(layer) ?? walk.reveal?.(layer) ?? {};
  const { path = mountPathOf(layer), handler = layer.handle } = known;

  if (!isHost(handler)) {
    const [firstPath] = [path].flat();
    if (typeof firstPath === 'string') walk.onMiddleware?.(layer, prefix + trimSlashes(firstPath));
    // Express wraps a sub-application in a function of this name, and nothing leads from that to it.
    if (layer.name === 'mounted_app') walk.warn(`${hiddenMountWarning(prefix)}.`);
    return;
  }
  if (path === undefined) {
    const ending = walk.isVersion4 ? '.' : ', or run: npm update router';
    walk.warn(hiddenMountWarning(prefix) + ending);
    return;
  }
  if (hosts.includes(handler)) return;
  for (const own of describablePaths(path, 'mount', prefix, walk))
    visitHost(handler, { prefix: prefix + trimSlashes(own), hosts: [...hosts, handler] }, walk);
}

function hiddenMountWarning(prefix: string): string {
  return (
    `A router or application mounted under ${prefix || '/'} is left out, since Express does not say where. ` +
    'To describe it, call describeRoutes(app) first, and mount each parent before its children'
  );
}

/** The paths that a route or a mount was declared with, and a warning for each that is left out. */
function describablePaths(
  declared: unknown,
  kind: 'route' | 'mount',
  prefix: string,
  { isVersion4, warn }: Walk,
): string[] {
  return [declared].flat(Infinity).flatMap((path) => {
    const pattern = toColonPattern(path, isVersion4);
    if (pattern !== undefined) return pattern;
    const where = prefix ? ` under ${prefix}` : '';
    warn(
      `The ${kind} ${path}${where} is left out, since it is a regular expression. ` +
        "To describe it, declare it with a path such as '/files/:name'.",
    );
    return [];
  });
}

/** The methods of a route, or none if it takes any. */
function methodsOf(handled: Record<string, boolean>): string[] {
  const methods = Object.keys(handled).map((method) => method.toUpperCase());
  // `router.all` sets `_all`, but `app.all` lists each of the thirty-odd methods that Node knows.
  const takesAny = handled._all || methods.length > 20;
  return takesAny ? [] : methods;
}
