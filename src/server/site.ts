import type { ResourceTemplates } from '../model/resource-templates.js';
import { splitOnce, trimSlashes } from '../util/text.js';
import { createLinker } from './link-header.js';
import { publish } from './publish.js';
import { createResponder, type DescriptionRequest } from './respond.js';
import type { Settings } from './settings.js';

/** The server half of the protocol for one description, in the application's own paths. */
export interface Site {
  templates: ResourceTemplates;
  respond(asked: DescriptionRequest): Promise<Response>;
  /**
   * The Link header for a path and query. `root` precedes each path, and `index` is the
   * description.
   */
  linkHeader(target: string, root: string, index: string): string | undefined;
}

export function createSite(described: ResourceTemplates, settings: Settings): Site {
  const { templates, everything, visible } = publish(described, settings);
  const { matchPath } = everything.matcher;
  const link = createLinker(templates, settings);

  return {
    templates,
    respond: createResponder(templates),
    linkHeader(target, root, index) {
      const [path] = splitOnce(target, '?');
      // Routers commonly take `/users/` for `/users`.
      const match =
        matchPath(path) ?? (path.endsWith('/') ? matchPath(trimSlashes(path)) : undefined);
      const template = match && visible.get(match.template);
      return template && link({ template, params: match.params, target, root, index });
    },
  };
}
