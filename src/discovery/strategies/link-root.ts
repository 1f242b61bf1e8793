import { readTemplates } from '../../formats/described-routes/templates.js';
import { resolveLink } from '../../http/urls.js';
import { entryPointsIn } from '../../links/body.js';
import { preferringJson } from '../../links/choose.js';
import type { Link } from '../../links/header.js';
import { pathUnder, withoutOrigin } from '../../model/address/base.js';
import type { ResourceTemplateData } from '../../model/data.js';
import { ResourceTemplates } from '../../model/resource-templates.js';
import { parseTemplate } from '../../template/parse.js';
import { originOf } from '../../template/sections.js';
import { encodeReserved } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import { jsonApiType } from '../../util/media-types.js';
import { createNamer } from '../../util/namer.js';
import { nameOfRel, trimSlashes } from '../../util/text.js';
import type { Description } from '../reading/files.js';
import type { Search } from '../search.js';

/** Relations that lead to no resource of their own. */
const structuralRels =
  /^(?:self|alternate|canonical|next|prev|previous|first|last|up|root|parent|edit|profile|describedby|service-(?:desc|doc)|license|icon|curies)$/i;

/**
 * The last resort: a description made of the links of a JSON root. `search.bodies` has the given
 * URL's body and those of the paths above it.
 */
export function describeByLinks(search: Search): Description | undefined {
  const given = trimSlashes(search.finalUrl.pathname);
  const roots = [...search.bodies].flatMap(([url, { data, type }]) => {
    const links = linksOfRoot(url, data);
    const paths = links.map(({ uri }) =>
      trimSlashes(new URL(uri.replace(/\{.*/, ''), url).pathname),
    );
    return links.length > 0 ? { url: new URL(url), data, type, paths } : [];
  });
  // A resource such as `/api/books/1` has links too. So the root is sought first in a body above it
  // that links to its collection, `/api/books`.
  const root =
    roots.findLast(({ url, paths }) =>
      paths.some((path) => path.length > url.pathname.length && given.startsWith(`${path}/`)),
    ) ??
    roots.find(({ url }) => trimSlashes(url.pathname) === given) ??
    roots.find(({ paths }) => paths.includes(given));
  return root && describeRoot(root.url.href, root);
}

/** The description that the links of one body make. */
export function describeRoot(
  url: string,
  { data, type }: { data: unknown; type: string | undefined },
): Description {
  const templates = new ResourceTemplates(templatesFor(linksOfRoot(url, data), new URL(url), type));
  return {
    templates,
    url: new URL(url),
    reading: { as: 'links' },
    files: [],
    unresolved: new Set(),
    under: () => templates,
  };
}

export function linksOfRoot(url: string, data: unknown): Link[] {
  return entryPointsIn(data, url).filter(
    (link) => !structuralRels.test(link.rel) && isOfOrigin(link, new URL(url)),
  );
}

function isOfOrigin({ uri, templated }: Link, root: URL): boolean {
  if (templated && !isTemplateWithFixedOrigin(uri)) return false;
  return resolveLink(uri.replace(/\{.*/, ''), root)?.origin === root.origin;
}

/** A variable could lead anywhere in `{+base}/books` or `https://{tenant}.example.com`. */
function isTemplateWithFixedOrigin(uri: string): boolean {
  if (uri.startsWith('{') || originOf(uri)?.includes('{')) return false;
  return attempt(() => parseTemplate(uri, 'draft')) !== undefined;
}

function templatesFor(links: Link[], root: URL, type: string | undefined): ResourceTemplateData[] {
  const base = trimSlashes(root.origin + root.pathname);
  const claim = createNamer();
  // Any method may be tried, and a server such as JSON:API's takes only its own type.
  const operations =
    type === undefined || type === 'application/json'
      ? []
      : ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].map((method) => ({
          method,
          responseTypes: [type],
          requestTypes: type === jsonApiType ? [type] : undefined,
        }));
  const templateOf = (name: string, pattern: string) => ({
    name: claim(name),
    uri_template: pattern,
    path_template: pathUnder(base, pattern) ?? withoutOrigin(pattern),
    open_ended: true,
    operations,
  });

  const rels = [...new Set(links.map(({ rel }) => rel))];
  const chosen = rels.flatMap((rel) => preferringJson(links.filter((link) => link.rel === rel)));
  const templates = chosen.map(({ rel, uri, templated }) => {
    const [literal = '', variables = ''] = templated ? uri.split(/(?=\{)(.*)/s) : [uri];
    return templateOf(
      nameOfRel(rel),
      encodeReserved(resolveLink(literal, root)?.href ?? '') + variables,
    );
  });
  return readTemplates([templateOf('root', `${base}/`), ...templates]);
}
