import { trimSlashes } from '../../util/text.js';
import type { RouteTable } from './route-table.js';

/** The parts of Express's routers that are read here. Versions 4 and 5 have different ones. */
export interface Host {
  use(...args: unknown[]): unknown;
  stack?: Layer[];
  router?: Host;
  _router?: Host;
  lazyrouter?: unknown;
  set?: unknown;
  handle?: unknown;
}

export interface Layer {
  name: string;
  handle: { length: number };
  route?: { path: unknown; methods: Record<string, boolean>; stack: Layer[] };
  /** Express 5, from router 2.3. */
  rawPath?: unknown;
  slash?: boolean;
  matchers?: ((path: string) => false | { params: object })[];
  /** Express 4. */
  regexp?: RegExp;
  keys?: { name: string | number }[];
}

/** What `use` was called with, for each layer that it added. */
const mounts = new WeakMap<Layer, Mount>();
const watched = new WeakSet<Host>();

/** Whether a handler is an application or a router. */
export function isHost(value: unknown): value is Host {
  if (typeof value !== 'function') return false;
  return ('set' in value && 'handle' in value) || ('stack' in value && Array.isArray(value.stack));
}

export function stackOf(host: Host): Layer[] {
  // In Express 4, reading `app.router` throws.
  return host.stack ?? ('lazyrouter' in host ? host._router : host.router)?.stack ?? [];
}

/**
 * Notes what is mounted on an application, and on whatever is mounted there. A layer hides a
 * sub-application in a closure, and before router 2.3 its path as well. Only these instances are
 * changed, and no prototype, so other applications in the process are left alone.
 */
export function watch(host: Host): void {
  if (watched.has(host)) return;
  watched.add(host);
  const { use } = host;
  host.use = function (...args) {
    const result = use.apply(this, args);
    const hasPath = typeof [args[0]].flat(Infinity)[0] !== 'function';
    const handlers = args.slice(hasPath ? 1 : 0).flat(Infinity);
    for (const [index, layer] of stackOf(host).slice(-handlers.length).entries()) {
      const handler = handlers[index];
      mounts.set(layer, { path: hasPath ? args[0] : '/', handler });
      if (isHost(handler)) watch(handler);
    }
    return result;
  };
}

/** What a layer was mounted with, as far as that is known. */
export interface Mount {
  path?: unknown;
  handler?: unknown;
}

/**
 * `reveal` may know more of a layer than was noted. `onMiddleware` is told of each middleware and
 * its path.
 */
export function expressTable(
  app: Host,
  reveal?: (layer: Layer) => Mount,
  onMiddleware?: (layer: Layer, path: string) => void,
): RouteTable {
  const isVersion4 = 'lazyrouter' in app || 'process_params' in app;
  let stacks: Layer[][] = [];

  function list(warn: (message: string) => void): ReturnType<RouteTable['list']> {
    const routes: ReturnType<RouteTable['list']> = [];
    stacks = [];

    function pathsOf(declared: unknown, kind: string, prefix: string): string[] {
      return [declared].flat(Infinity).flatMap((path) => {
        if (typeof path === 'string' && !(isVersion4 && hasRegexSyntax(path))) {
          // In Express 4, `:path(*)` is the way to name a wildcard.
          return path.replace(/(:\w+)\((?:\*|\.[*+])\)/g, '$1*');
        }
        warn(
          `The ${kind} ${path}${prefix && ` under ${prefix}`} is left out, since it is a regular expression. ` +
            "To describe it, declare it with a path such as '/files/:name'.",
        );
        return [];
      });
    }

    function visit(host: Host, prefix: string, above: Host[]): void {
      stacks.push(stackOf(host));
      for (const layer of stackOf(host)) {
        if (layer.route) {
          const methods = methodsOf(layer.route.methods);
          const takesNext = layer.route.stack.every(({ handle }) => handle.length > 2);
          for (const path of pathsOf(layer.route.path, 'route', prefix)) {
            routes.push({
              path: prefix && path === '/' ? prefix : prefix + path,
              methods,
              takesNext,
            });
          }
          continue;
        }
        const { path = mountPathOf(layer), handler = layer.handle } =
          mounts.get(layer) ?? reveal?.(layer) ?? {};
        if (!isHost(handler) && typeof [path].flat()[0] === 'string')
          onMiddleware?.(layer, prefix + trimSlashes(String([path].flat()[0])));
        if (isHost(handler) && path !== undefined) {
          if (above.includes(handler)) continue;
          for (const mount of pathsOf(path, 'mount', prefix))
            visit(handler, prefix + trimSlashes(mount), [...above, handler]);
        } else if (isHost(handler) || layer.name === 'mounted_app') {
          warn(
            `A router or application mounted under ${prefix || '/'} is left out, since Express does not say where. ` +
              'To describe it, call describeRoutes(app) first, and mount each parent before its children' +
              (isHost(handler) && !isVersion4 ? ', or run: npm update router' : '.'),
          );
        }
      }
    }

    visit(app, '', [app]);
    return routes;
  }

  return {
    list,
    version: () => stacks.reduce((sum, { length }) => sum + length, 0),
    groups: isVersion4 ? '' : '{}',
  };
}

function methodsOf(handled: Record<string, boolean>): string[] {
  const methods = Object.keys(handled).map((method) => method.toUpperCase());
  // `app.all` lists every method that Node knows.
  return handled._all || methods.length > 20 ? [] : methods;
}

/** Express 4 passes what is not a parameter on to a regular expression, and `*` takes no name. */
function hasRegexSyntax(path: string): boolean {
  return /[?+()[\]{}|^$]|\*\w|\\\w/.test(
    path.replace(/:\w+(?:\(.*?\))?\*?\??/g, '').replace(/\\\W/g, ''),
  );
}

function mountPathOf({ rawPath, slash, regexp, keys = [] }: Layer): unknown {
  if (!regexp) return rawPath ?? (slash ? '/' : undefined);
  // Express 4 keeps only what it compiled the paths to.
  const names = keys.map(({ name }) => name);
  const paths = regexp.source.split(/\|(?=\^)/).map((source) => {
    const body = /^\^(.*)\\\/\?\(\?=\\\/\|\$\)$/.exec(source)?.[1];
    return body
      ?.replace(
        /\(\?:\\\/\((?:[^()\\]|\\.)*\)\)|\\\/\(\?:\((?:[^()\\]|\\.)*\)\)/g,
        () => `/:${names.shift()}`,
      )
      .replace(/\\([/.-])/g, '$1');
  });
  return paths.includes(undefined) ? regexp : paths;
}
