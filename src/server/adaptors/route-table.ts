import { PathToError } from '../../errors.js';
import { checkDepth } from '../../model/limits.js';
import { parseRoutePath } from '../../model/routes/path.js';
import type { Route } from '../../model/routes/route.js';
import { colonToTemplates } from '../../template/colon.js';
import { messageOf } from '../../util/text.js';

/** What an adaptor knows of its framework's table of routes. */
export interface RouteTable {
  /** The routes, in the colon syntax. No methods means any. */
  list(warn: (message: string) => void): { path: string; methods: readonly string[] }[];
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
  return table.list(warn).flatMap((route) => toRoutes(route, table.groups, warn));
}

function toRoutes(
  { path, methods }: { path: string; methods: readonly string[] },
  groups: string,
  warn: (message: string) => void,
): Route[] {
  // A CORS preflight handler is no resource, and would make every path look like one.
  if (methods.join() === 'OPTIONS' && path.includes('*')) return [];
  try {
    const forms = colonToTemplates(path, groups).map((form) => form.replace(/^(?!\{?\/)/, '/'));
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
