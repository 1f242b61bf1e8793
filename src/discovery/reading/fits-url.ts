import { pathUnder } from '../../model/address/base.js';
import type { Match } from '../../model/match.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import { trimSlashes } from '../../util/text.js';
import type { Search } from '../search.js';

type Given = Pick<Search, 'url' | 'finalUrl'>;

/**
 * Whether a description has the URL that was given. A template such as `/{page}` fits nearly any
 * URL, and so does not count.
 */
export function covers(templates: ResourceTemplates, { url, finalUrl }: Given): boolean {
  const base = templates.base === undefined ? undefined : templates.prefix;
  const paths = [url, finalUrl].map(({ pathname }) => trimSlashes(pathname));
  if (paths.some((path) => path === base)) return true;
  // By path alone, since a local server's description often names production.
  const matches = paths.flatMap((path) => {
    const rest = pathUnder(base ?? '', path);
    if (!rest) return [];
    return templates.matcher.matchPath(rest) ?? templates.matcher.matchPath(`${rest}/`) ?? [];
  });
  const beginsWithWord = ({ template }: Match) => /^\/[^{]/.test(template.address.path.pattern);
  return matches.some(beginsWithWord);
}

/**
 * Whether a description has resources below the URL that was given, as `/v2/notes` is for `/v2`.
 */
export function hasResourcesBelow(templates: ResourceTemplates, { finalUrl }: Given): boolean {
  const folder = `${trimSlashes(finalUrl.pathname)}/`;
  return templates
    .all()
    .some(({ pathTemplate = '' }) => (templates.prefix + pathTemplate).startsWith(folder));
}
