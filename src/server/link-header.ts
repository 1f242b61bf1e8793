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
  const home = top.find(({ address, data }) => address.path.pattern === '/' && !data.pass_through);

  function describedBy({ template, params, index }: MatchedRequest): string {
    if (template === home || !template.name) return linkToIndex(index, 'describedby');
    let query = '';
    for (const name in params)
      query += `${query ? '&' : '?'}${encodeComponent(name)}=${encodeComponent(String(params[name]))}`;
    const target = `${index}/${encodeComponent(template.name)}${query.length > maxParamsLength ? '' : query}`;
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
    const owner = template === home ? '' : `/${encodeComponent(template.name ?? '')}`;
    for (const child of template === home ? top : template.children) {
      if (
        child === home ||
        child.data.pass_through ||
        newParams(template.address, child.address).length > 0
      )
        continue;
      const rel = `${index}${owner}#${encodeComponent(child.rel ?? child.name ?? '')}`;
      const values = rename(params, renamesBetween(template.address, child.address));
      yield* linkTo(request, child, values, child.rel === 'edit' ? `edit ${rel}` : rel);
    }
  }

  return (request) => {
    let header = describedBy(request);
    if (links.size === 0) return header;
    const fits = (entry: string) => header.length + entry.length < maxHeaderLength;
    const self =
      links.has('self') && link(request, encodeReserved(request.target), 'self', request.template);
    if (self && fits(self)) header = `${self}, ${header}`;
    for (const entry of links.has('up') ? up(request).filter(fits) : []) header += `, ${entry}`;
    for (const entry of links.has('related') ? related(request) : []) {
      if (!fits(entry)) break;
      header += `, ${entry}`;
    }
    return header;
  };
}
