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

/** One entry in a router's stack: a route, a middleware, or a mounted router or application. */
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

/** What a layer was mounted with, as far as that is known. */
export interface Mount {
  path?: unknown;
  handler?: unknown;
}

/** What `use` was called with, for each layer that it added. */
const mounts = new WeakMap<Layer, Mount>();
const watched = new WeakSet<Host>();

/** Whether a handler is an application or a router. */
export function isHost(value: unknown): value is Host {
  if (typeof value !== 'function') return false;
  const isApplication = 'set' in value && 'handle' in value;
  const isRouter = 'stack' in value && Array.isArray(value.stack);
  return isApplication || isRouter;
}

export function stackOf(host: Host): Layer[] {
  if (host.stack) return host.stack;
  // In Express 4, reading `app.router` throws.
  const router = 'lazyrouter' in host ? host._router : host.router;
  return router?.stack ?? [];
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
    // Both `use('/api', a, b)` and `use([a, b])` add one layer for each handler.
    const hasPath = typeof [args[0]].flat(Infinity)[0] !== 'function';
    const path = hasPath ? args[0] : '/';
    const handlers = args.slice(hasPath ? 1 : 0).flat(Infinity);
    const added = stackOf(host).slice(-handlers.length);
    for (const [index, layer] of added.entries()) {
      const handler = handlers[index];
      mounts.set(layer, { path, handler });
      if (isHost(handler)) watch(handler);
    }
    return result;
  };
}

/** What {@link watch} noted of a layer. Undefined if the layer was added before the watch began. */
export function notedMountOf(layer: Layer): Mount | undefined {
  return mounts.get(layer);
}
