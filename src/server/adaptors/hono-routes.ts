import type { Hono } from 'hono';
import { canMatchSlash } from '../../template/forms.js';
import type { RouteTable } from './route-table.js';
// biome-ignore lint/suspicious/noExplicitAny: any environment, schema and base path will do
export type AnyHono = Pick<Hono<any, any, any>, 'routes' | 'use'>;

type HonoRoute = AnyHono['routes'][number];

export function honoTable(app: AnyHono): RouteTable {
  const list = () =>
    app.routes
      .filter((route) => !takesNext(route) || route.method !== 'ALL')
      .map((route) => ({
        path: toColonPattern(route.path),
        methods: route.method === 'ALL' ? [] : [route.method],
        takesNext: route.path.includes('*') && takesNext(route),
      }));
  return { list, version: () => app.routes.length, groups: '' };
}

/** Middleware does, but so may a handler. */
export function takesNext({ handler }: HonoRoute): boolean {
  let target = handler;
  while ('__COMPOSED_HANDLER' in target) target = target.__COMPOSED_HANDLER as typeof handler;
  return target.length > 1;
}

/** In Hono a parameter is a whole segment, and a colon or a star anywhere else is text. */
function toColonPattern(path: string): string {
  return path.replace(
    /(?<=\/):([^/{}?]+)(?:\{(.+?)\}(?=\??(?:\/|$)))?|[:*\\]/g,
    (text, name, constraint = '', at) => {
      const next = path[at + text.length] ?? '/';
      if (name) return `:"${name}"${canMatchSlash(constraint) && next !== '?' ? '*' : ''}`;
      return text === '*' && next === '/' ? text : `\\${text}`;
    },
  );
}
