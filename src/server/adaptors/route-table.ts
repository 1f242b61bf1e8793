import { PathToError } from '../../errors.js';
import { checkDepth } from '../../model/limits.js';
import { parseRoutePath } from '../../model/routes/path.js';
import type { Route } from '../../model/routes/route.js';
import { colonToTemplates } from '../../template/colon.js';
import { messageOf } from '../../util/text.js';

export interface TableRoute {
  /** In the colon syntax. */
  path: string;
  /** None means any. */
  methods: readonly string[];
  /** Whether every handler of it takes `next`, as middleware does. */
  takesNext?: boolean;
}

/** What an adaptor knows of its framework's table of routes. */
export interface RouteTable {
  /** The routes, in the order in which they are tried. */
  list(warn: (message: string) => void): TableRoute[];
  /** Changes whenever the list would. It is asked on each request, so it must be cheap. */
  version(): number;
  /** The brackets that make an optional group in this framework. */
  groups: string;
  /** A pattern that every route begins with, and so the description's path must too. */
  prefix?: string;
}

export function routesOfTable(
  table: Pick<RouteTable, 'list' | 'groups'>,
  warn: (message: string) => void,
): Route[] {
  const routes = table.list(warn);
  return routes.flatMap((route, index) =>
    isGuard(route, routes, index) ? [] : toRoutes(route, table.groups, warn),
  );
}

/** A path's first wildcard and all after it. It may be written `/*`, `/:rest*` or `{/*rest}`. */
const fromWildcardOn = /\{?\/?(?::"?\w+"?)?\*.*/;

/**
 * Whether a route is really middleware, as the login check `app.get('/admin/*', check)` is. It has a
 * wildcard and takes `next`, and it covers every method, the whole application, or a later route.
 * One that covers none of these is a route, which takes `next` only to pass on an error.
 */
function isGuard(
  { path, methods, takesNext }: TableRoute,
  all: TableRoute[],
  index: number,
): boolean {
  if (!takesNext || !path.includes('*')) return false;
  const prefix = path.replace(fromWildcardOn, '');
  const isGuarded = (other: TableRoute) =>
    other.path.startsWith(prefix) &&
    (other.methods.length === 0 || other.methods.some((method) => methods.includes(method)));
  return methods.length === 0 || prefix === '' || all.slice(index + 1).some(isGuarded);
}

function toRoutes(
  { path, methods }: TableRoute,
  groups: string,
  warn: (message: string) => void,
): Route[] {
  // A CORS preflight handler is no resource, and would make every path look like one.
  if (methods.join() === 'OPTIONS' && path.includes('*')) return [];
  try {
    const forms = colonToTemplates(path, groups).map(withLeadingSlash);
    for (const form of forms) checkDepth(parseRoutePath(form).segments.length, form);
    return forms.map((form) => ({ path: form, methods }));
  } catch (error) {
    if (!(error instanceof PathToError)) throw error;
    warn(
      `The route ${path} is left out. ${messageOf(error)}. Declare it with a simpler path to describe it.`,
    );
    return [];
  }
}

/** A template that begins with `{/id}` has its slash already. */
function withLeadingSlash(template: string): string {
  return /^\{?\//.test(template) ? template : `/${template}`;
}
