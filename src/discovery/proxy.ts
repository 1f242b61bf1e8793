import type { ResourceTemplates } from '../model/resource-templates.js';
import { quote, trimSlashes } from '../util/text.js';
import { covers } from './coverage.js';
import type { Description } from './files.js';
import { conventionalPaths, prefixesOf } from './guesses.js';
import type { Search } from './search.js';

/**
 * A proxy may serve an API under a prefix that its description, which names no server, knows nothing
 * of. That is certain if the given URL has a template only without the prefix, and else it is a doubt.
 */
export function placeUnderProxy(
  found: Description,
  search: Search,
): { templates: ResourceTemplates; advice?: string } {
  const { templates, url } = found;
  const given = search.finalUrl;
  const prefix = prefixesOf(url).find(
    (path) => path && `${given.pathname}/`.startsWith(`${path}/`) && isRootOf(path, url),
  );
  if (!prefix || url.origin !== given.origin || templates.base !== url.origin) return { templates };
  const isMentioned = [...templates].some(
    ({ pathTemplate }) =>
      /^\/[^/{]*/.exec(pathTemplate ?? '')?.[0] === /^\/[^/]*/.exec(prefix)?.[0],
  );
  const base = url.origin + prefix;
  const moved = isMentioned ? templates : found.under(base);
  if (moved.base !== base) return { templates };
  const isResource = trimSlashes(given.pathname) !== prefix && !isRootOf(prefix, given);
  if (isResource && covers(moved, search)) return { templates: moved };
  return {
    templates,
    advice: `The description names no server, and was found under ${prefix}. If the API is there too, set { base: ${quote(base)} }.`,
  };
}

/** Whether a URL is where an application at `prefix` would usually keep its description or docs. */
function isRootOf(prefix: string, { pathname }: URL): boolean {
  const rest = trimSlashes(pathname.slice(prefix.length));
  return conventionalPaths.some((path) => trimSlashes(path) === rest);
}
