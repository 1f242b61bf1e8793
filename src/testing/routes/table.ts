import type { Route } from '../../model/routes/route.js';
import { descriptionPaths } from '../../server/adaptors/adaptor.js';
import { isHost, type Layer } from '../../server/adaptors/express-layers.js';
import { expressTable } from '../../server/adaptors/express-routes.js';
import { printedTable } from '../../server/adaptors/fastify-routes.js';
import { honoTable } from '../../server/adaptors/hono-routes.js';
import { routesOfTable } from '../../server/adaptors/route-table.js';
import { revealMount } from './express-mounts.js';

/** What a framework's own table of routes shows. */
export interface Table {
  routes: Route[];
  /** Where a description may be served, the likeliest first. */
  leads: string[];
}

export const descriptionFiles = ['/openapi.json', '/openapi.yaml', '/swagger.json'];

/** What a route's path looks like if it serves a description, and could hardly be anything else. */
const descriptionLike =
  /(?:openapi|swagger|api-?docs|described_routes)[\w./-]*$|(?:api|docs?)-json$|\/documentation\/json$|\/doc$/i;
const catchAllPath = /^\/?\{\+\w+\}$/;
const swaggerScript = /swagger-ui-init\.js$/;
const variableOrAsset = /\{|\.(?:js|css|png)$/;

/** Undefined for an application that has no table, such as a plain request handler. */
export function tableOf(app: object): Table | undefined {
  const mounted: string[] = [];
  function noteMiddleware({ name }: Layer, path: string): void {
    if (name === 'serveStatic') mounted.push(...descriptionFiles.map((file) => path + file));
    else if (name === 'swaggerInitFn' || descriptionLike.test(path)) mounted.push(`${path}/`);
  }

  const table = frameworkTableOf(app, noteMiddleware);
  if (!table) return undefined;
  // What cannot be described is reached with `$at`. A catch-all would take every misspelt name for
  // a value.
  const routes = routesOfTable(table, () => {}).filter(
    ({ path, methods }) => methods.length > 0 || !catchAllPath.test(path),
  );
  const served = routes.flatMap((route) => descriptionPathOf(route) ?? []);
  const isData = (path: string) => /json|yaml/.test(path);
  const own = descriptionPaths.get(app);
  const leads = [
    ...(own ? [own] : []),
    ...served.filter(isData),
    ...served.filter((path) => !isData(path)),
    ...mounted,
  ];
  return { routes, leads };
}

function frameworkTableOf(app: object, noteMiddleware: (layer: Layer, path: string) => void) {
  if (isHost(app)) return expressTable(app, revealMount, noteMiddleware);
  if ('printRoutes' in app) return printedTable(app as never);
  const isHono = Array.isArray(Reflect.get(app, 'routes')) && 'basePath' in app;
  return isHono ? honoTable(app as never) : undefined;
}

/** The path of the description or the docs page that a route points to, if it does. */
function descriptionPathOf(route: Route): string | undefined {
  // NestJS has a route for Swagger UI's script, wherever the page is.
  const isScript = route.path.endsWith('ui-init.js');
  const path = route.path.replace(swaggerScript, '');
  if (!route.methods.includes('GET') || variableOrAsset.test(path)) return undefined;
  return isScript || descriptionLike.test(path) ? path : undefined;
}
