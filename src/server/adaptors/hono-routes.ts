import type { Hono } from 'hono';
import { canMatchSlash } from '../../template/forms.js';
import type { RouteTable } from './route-table.js';

// biome-ignore lint/suspicious/noExplicitAny: any environment, schema and base path will do
export type AnyHono = Pick<Hono<any, any, any>, 'routes' | 'use'>;

type HonoRoute = AnyHono['routes'][number];

export function honoTable(app: AnyHono): RouteTable {
  const list = () =>
    app.routes
      .filter((route) => !isMiddleware(route))
      .map((route) => ({
        path: toColonPattern(route.path),
        methods: route.method === 'ALL' ? [] : [route.method],
        takesNext: route.path.includes('*') && takesNext(route),
      }));
  return { list, version: () => app.routes.length, groups: '' };
}

/** Hono lists `app.use(…)` among its routes, as one for the method `ALL`. */
function isMiddleware(route: HonoRoute): boolean {
  return takesNext(route) && route.method === 'ALL';
}

/** Whether a handler has the parameter `next`. Middleware does, but so may a route's handler. */
export function takesNext({ handler }: HonoRoute): boolean {
  let target = handler;
  // `parent.route(path, app)` wraps the handlers of an app that has its own error handler.
  while ('__COMPOSED_HANDLER' in target) target = target.__COMPOSED_HANDLER as typeof handler;
  return target.length > 1;
}

/**
 * A parameter such as `:id` or `:id{[0-9]+}`, with its name and its constraint as groups. Or else a
 * character that means something in the colon syntax.
 */
const parameterOrSpecial = /(?<=\/):([^/{}?]+)(?:\{(.+?)\}(?=\??(?:\/|$)))?|[:*\\]/g;

/** In Hono a parameter is a whole segment, and a colon or a star anywhere else is text. */
function toColonPattern(path: string): string {
  return path.replace(parameterOrSpecial, (text, name, constraint = '', at) => {
    const next = path[at + text.length] ?? '/';
    if (name) {
      const spansSegments = canMatchSlash(constraint) && next !== '?';
      return spansSegments ? `:"${name}"*` : `:"${name}"`;
    }
    const isWildcard = text === '*' && next === '/';
    return isWildcard ? text : `\\${text}`;
  });
}
