import { RouteError } from '../../errors.js';
import { resolveHttpUrl } from '../../http/urls.js';
import { ResourceTemplates } from '../../model/resource-templates.js';
import { buildTree } from '../../model/routes/tree.js';
import { encodeReserved } from '../../util/encoding.js';
import { excerpt, messageOf, splitOnce, trimSlashes } from '../../util/text.js';
import type { ServeOptions } from '../options.js';
import { parseDescriptionRequest } from '../respond.js';
import { shapeOfPattern, toSettings } from '../settings.js';
import { createSite, type Site } from '../site.js';
import { type RouteTable, routesOfTable } from './route-table.js';

/** What `describeRoutes` gives. */
export interface DescribedRoutes {
  /** The application's routes as they are now, for `pathFor`, `uriFor` and `templateFor`. */
  readonly templates: ResourceTemplates;
}

/** What an adaptor knows of a request. */
export interface Incoming {
  method: string;
  /** The path and the query, below `mount`. */
  target: string;
  /** Where another application has mounted this one. */
  mount: string;
  header(name: string): string | null | undefined;
  origin(): string;
}

interface Adaptor {
  routes: DescribedRoutes;
  /** The path of the description, under the table's prefix. */
  path: string;
  respond(incoming: Incoming): Promise<Response> | undefined;
  linkHeader(incoming: Incoming, status: number): string | undefined;
  warn(message: string): void;
}

/** Where each application that called `describeRoutes` serves its description. */
export const descriptionPaths = new WeakMap<object, string>();

/** All that the adaptors share: a site that follows the framework's table as it grows. */
export function createAdaptor(app: object, table: RouteTable, options: ServeOptions): Adaptor {
  const settings = toSettings(options);
  descriptionPaths.set(app, trimSlashes(table.prefix ?? '') + settings.path);
  const prefixDepth = trimSlashes(table.prefix ?? '').split('/').length - 1;
  const warnings = new Set<string>();
  let current: { version: number; site: Site } | undefined;

  function warn(message: string): void {
    if (!warnings.has(message)) console.warn(`pathto: ${excerpt(message, 1000)}`);
    warnings.add(message);
  }

  function warnOfUnusedNames(routes: readonly { path: string }[]): void {
    const shapes = new Set(routes.map(({ path }) => shapeOfPattern(path)));
    for (const [shape, { path }] of settings.names) {
      if (!shapes.has(shape)) warn(`names has ${path}, but no route has that path.`);
    }
  }

  function site(): Site {
    if (current?.version === table.version()) return current.site;
    const routes = routesOfTable(table, warn);
    if (settings.names.size > 0) warnOfUnusedNames(routes);
    current = {
      version: table.version(),
      site: createSite(new ResourceTemplates(buildTree(routes)), settings),
    };
    return current.site;
  }

  /** The prefix may have params, so it is taken from the request. */
  function descriptionPath({ target }: Incoming): string {
    return firstSegments(target, prefixDepth) + settings.path;
  }

  /** Links are relative where they can be: a Host header may be forged, or be a proxy's. */
  function rootOf({ mount, origin }: Incoming): string {
    if (settings.base !== undefined) return settings.base;
    // Extension relations must be absolute.
    const own = settings.links.size > 0 ? resolveHttpUrl(origin())?.origin : undefined;
    return (own ? encodeReserved(own) : '') + asLink(mount);
  }

  return {
    routes: {
      get templates() {
        return site().templates;
      },
    },
    path: settings.path,
    warn,
    respond(incoming) {
      const path = descriptionPath(incoming);
      const asked = parseDescriptionRequest(incoming.method, incoming.target, path);
      if (!asked) return undefined;
      const mount = settings.base === undefined ? asLink(incoming.mount) : '';
      return site().respond({
        ...asked,
        header: incoming.header,
        mount,
        index: rootOf(incoming) + asLink(path),
      });
    },
    linkHeader(incoming, status) {
      if (!getsLink(status)) return undefined;
      try {
        const root = rootOf(incoming);
        const path = prefixDepth > 0 ? asLink(descriptionPath(incoming)) : settings.path;
        return site().linkHeader(incoming.target, root, root + path);
      } catch (error) {
        // A filter that throws must not take the application's own responses with it.
        warn(`The routes cannot be described: ${messageOf(error)}`);
        return undefined;
      }
    },
  };
}

/**
 * An error gets no Link header. The exceptions are 401, 403 and 405: the resource is there, and a
 * client that is turned away should still find the description.
 */
function getsLink(status: number): boolean {
  return (status >= 200 && status < 400) || [401, 403, 405].includes(status);
}

/** The first segments of a path, without its query. */
export function firstSegments(target: string, count: number): string {
  if (count <= 0) return '';
  const [path] = splitOnce(target, '?');
  return path.split('/', count + 1).join('/');
}

/** A path from a request, as it may stand in a link. Two slashes would begin a host. */
function asLink(path: string): string {
  return path && encodeReserved(path.replace(/^\/+/, '/'));
}

export function notAnApplication(framework: string): RouteError {
  return new RouteError(
    `describeRoutes() from pathto/${framework.toLowerCase()} takes an application made with ${framework}`,
  );
}

/** A Link header with the application's own links, if any, and then ours. */
export function beside(own: string | number | readonly string[] | undefined, link: string): string {
  return own ? [own, link].flat().join(', ') : link;
}
