import type { ResourceTemplates } from '../../model/resource-templates.js';
import { quote, trimSlashes } from '../../util/text.js';
import type { Search } from '../search.js';
import { isDocsSegment } from '../strategies/announced.js';
import type { Description } from './files.js';
import { covers } from './fits-url.js';

/**
 * A proxy may serve an API under a prefix that its description, which names no server, knows
 * nothing of. That is certain if the given URL has a template only without the prefix, and else it
 * is a doubt.
 */
export function placeUnderProxy(
  found: Description,
  search: Search,
): { templates: ResourceTemplates; advice?: string } {
  const { templates, url } = found;
  const given = search.finalUrl;
  const prefix = rootOf(url);
  const isUnder = url.origin === given.origin && `${given.pathname}/`.startsWith(`${prefix}/`);
  const isMentioned = [...templates].some(
    ({ pathTemplate }) => pathTemplate?.split(/[/{]/)[1] === prefix.split('/')[1],
  );
  if (!prefix || !isUnder || isMentioned || templates.base !== url.origin) return { templates };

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

/**
 * The path that a description's application seems to be at: `/svc` for `/svc/docs/openapi.json`.
 */
function rootOf({ pathname }: URL): string {
  const segments = trimSlashes(pathname.replace(/\/v[23]\/api-docs/, '/api-docs')).split('/');
  return segments.slice(0, segments.findIndex(isDocsSegment)).join('/');
}
