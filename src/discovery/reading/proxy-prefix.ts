import type { ResourceTemplates } from '../../model/resource-templates.js';
import { quote, trimSlashes } from '../../util/text.js';
import type { Search } from '../search.js';
import { isDocsSegment } from '../strategies/announced.js';
import type { Description } from './files.js';
import { covers } from './fits-url.js';

/**
 * A proxy may serve an API under a prefix such as `/svc`, of which a description that names no
 * server knows nothing. If the given URL is `/svc/users` and the description has `/users`, the API
 * is moved under the prefix. Without such proof it stays, with advice for the error of a 404.
 */
export function placeUnderProxy(
  found: Description,
  search: Search,
): { templates: ResourceTemplates; advice?: string } {
  const { templates, url } = found;
  const given = search.finalUrl;
  const prefix = rootOf(url);
  const namesNoServer = templates.base === url.origin;
  const isUnder = url.origin === given.origin && `${given.pathname}/`.startsWith(`${prefix}/`);
  const mayBeProxied = prefix !== '' && namesNoServer && isUnder;
  if (!mayBeProxied || hasPathUnder(templates, prefix)) return { templates };

  const base = url.origin + prefix;
  const moved = found.under(base);
  const isResource =
    trimSlashes(given.pathname) !== prefix && !given.pathname.split('/').some(isDocsSegment);
  if (isResource && moved.base === base && covers(moved, search)) return { templates: moved };
  return {
    templates,
    advice: `The description names no server, and was found under ${prefix}. If the API is there too, set { base: ${quote(base)} }.`,
  };
}

/** Whether one of the description's own paths begins with the first segment of the prefix. */
function hasPathUnder(templates: ResourceTemplates, prefix: string): boolean {
  const [, segment] = prefix.split('/');
  return [...templates].some(({ pathTemplate }) => pathTemplate?.split(/[/{]/)[1] === segment);
}

/**
 * The path that a description's application seems to be at: `/svc` for `/svc/docs/openapi.json`.
 */
function rootOf({ pathname }: URL): string {
  const segments = trimSlashes(pathname.replace(/\/v[23]\/api-docs/, '/api-docs')).split('/');
  return segments.slice(0, segments.findIndex(isDocsSegment)).join('/');
}
