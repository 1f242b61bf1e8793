import { PathToError } from '../errors.js';
import { newParams, rename, renamesBetween } from '../model/address/params.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import type { Values } from '../template/values.js';
import { encodeComponent, encodeReserved } from '../util/encoding.js';
import { linkToIndex, maxParamsLength } from './respond.js';
import type { Settings } from './settings.js';

/** A request that a template fits. */
export interface MatchedRequest {
  template: ResourceTemplate;
  /** The params of the path. */
  params: Record<string, unknown>;
  /** The path and the query, under `root`. */
  target: string;
  /** What precedes the application's paths in a link. */
  root: string;
  /** The address of the description. */
  index: string;
}

// Node refuses a response whose headers pass 16 KiB, and nginx by default at 4 KiB.
const maxHeaderLength = 3000;

/** Makes the function that writes a response's Link header. */
export function createLinker(
  templates: ResourceTemplates,
  { links }: Settings,
): (request: MatchedRequest) => string {
  const top = [...templates];
  // The application's `/`, if it has that route. The other top-level routes count as its children.
  const home = top.find(({ address, data }) => address.path.pattern === '/' && !data.pass_through);

  function describedBy({ template, params, index }: MatchedRequest): string {
    if (template === home || !template.name) return linkToIndex(index, 'describedby');
    const target = `${index}/${encodeComponent(template.name)}${queryOf(params)}`;
    return `<${target}>; rel="describedby"; meta="ResourceTemplate"`;
  }

  function link(
    { root, index }: MatchedRequest,
    target: string,
    rel: string,
    { name }: ResourceTemplate,
  ): string {
    const role = name ? `; role="${index}#${encodeComponent(name)}"` : '';
    return `<${root}${target}>; rel="${rel}"${role}`;
  }

  function linkTo(
    request: MatchedRequest,
    template: ResourceTemplate,
    params: Values,
    rel: string,
  ): string[] {
    try {
      return [link(request, template.pathFor(params), rel, template)];
    } catch (error) {
      // The request's own values may be ones that no link should carry, such as `..`.
      if (error instanceof PathToError) return [];
      throw error;
    }
  }

  function up(request: MatchedRequest): string[] {
    const { template, params } = request;
    let parent = template.parent;
    while (parent?.data.pass_through) parent = parent.parent;
    if (!parent) return home && home !== template ? linkTo(request, home, {}, 'up') : [];
    const renames = renamesBetween(parent.address, template.address).map(
      ([from, to]) => [to, from] as const,
    );
    return linkTo(request, parent, rename(params, renames), 'up');
  }

  function* related(request: MatchedRequest): Generator<string> {
    const { template, params, index } = request;
    const isHome = template === home;
    const owner = isHome ? '' : `/${encodeComponent(template.name ?? '')}`;
    const children = isHome ? top : template.children;
    for (const child of children.filter((it) => it !== home && isLinkable(it, template))) {
      const rel = `${index}${owner}#${encodeComponent(child.rel ?? child.name ?? '')}`;
      const values = rename(params, renamesBetween(template.address, child.address));
      yield* linkTo(request, child, values, child.rel === 'edit' ? `edit ${rel}` : rel);
    }
  }

  return (request) => {
    let header = describedBy(request);
    if (links.has('self')) {
      const self = link(request, encodeReserved(request.target), 'self', request.template);
      if (hasRoom(header, self)) header = `${self}, ${header}`;
    }
    if (links.has('up')) header = appendWhileRoom(header, up(request));
    if (links.has('related')) header = appendWhileRoom(header, related(request));
    return header;
  };
}

/** The params as a query. Empty if they are so long that the description would refuse them. */
function queryOf(params: MatchedRequest['params']): string {
  let query = '';
  for (const name in params) {
    const separator = query ? '&' : '?';
    query += `${separator}${encodeComponent(name)}=${encodeComponent(String(params[name]))}`;
  }
  return query.length > maxParamsLength ? '' : query;
}

/** `/users/7` can link to `/users/7/posts`. `/users` cannot link to `/users/{id}`, for lack of an id. */
function isLinkable(child: ResourceTemplate, parent: ResourceTemplate): boolean {
  return !child.data.pass_through && newParams(parent.address, child.address).length === 0;
}

function hasRoom(header: string, link: string): boolean {
  return header.length + link.length < maxHeaderLength;
}

function appendWhileRoom(header: string, links: Iterable<string>): string {
  let longer = header;
  for (const link of links) {
    if (!hasRoom(longer, link)) break;
    longer += `, ${link}`;
  }
  return longer;
}
