import { ProtocolError } from '../../errors.js';
import { resolveHttpUrl } from '../../http/urls.js';
import { type Link, ownLinks } from '../../links/header.js';
import type { Examined, Reason } from '../reading/examine.js';
import type { Lookup } from '../reading/files.js';
import { type Answer, asDeadEnd, ask, hasAsked, type Search } from '../search.js';

/** Relations that may lead to a description in another format, the likeliest first. */
const relations = ['service-desc', 'describedby', 'https://api.w.org/', 'service-doc'];
const maxLinksTried = 8;
const docsSegment =
  /^(?:docs?|documentation|api-?docs|swagger.*|openapi.*|reference|scalar|redoc|rapidoc|schema)$/i;

/** Fetches what should be the description, or a docs page that shows it. */
export async function fetchDescription(search: Search, url: string, reason: Reason): Lookup {
  const [answer, { examine }] = await Promise.all([
    ask(search, 'GET', url),
    import('../reading/examine.js'),
  ]);
  return descriptionIn(search, await examine(search, answer, reason), answer);
}

/** The description that a response is, or that it shows as a docs page. */
export async function descriptionIn(
  search: Search,
  { description, html }: Examined,
  answer: Answer,
): Lookup {
  if (html === undefined) return description;
  return (await import('../docs-page/read.js')).readDocsPage(search, html, answer);
}

/** HEADs the search's URL, and follows the links of the answer. */
export async function byHead(search: Search): Lookup {
  const answer = await ask(search, 'HEAD', search.url.href).catch((error) => {
    // Some servers hang up or stall on a HEAD, but one that is not there needs no second try.
    const code = error?.cause?.code;
    if (code === 'ECONNREFUSED' || code === 'ENOTFOUND' || error instanceof ProtocolError)
      throw error;
    return asDeadEnd(search)(error);
  });
  return answer && followLinks(search, noteFinalUrl(search, answer));
}

/** Notes where the given URL led and what answered there, and gives the links of its answer. */
export function noteFinalUrl(search: Search, { response }: Answer): Link[] {
  const { headers } = response;
  search.finalUrl = new URL(response.url);
  search.signature =
    `${headers.get('server')} ${headers.get('x-powered-by')} ${[...headers.keys()]}`.toLowerCase();
  return ownLinks(response);
}

export async function followLinks(search: Search, links: Link[]): Lookup {
  const whole = links.find(describesAll) ?? (await indexBehind(search, links.find(describesOne)));
  const others = relations.flatMap((rel) => links.filter((link) => link.rel.toLowerCase() === rel));
  for (const link of [...(whole ? [whole] : []), ...others.slice(0, maxLinksTried)]) {
    if (!isNew(search, 'GET', link)) continue;
    const reason = link === whole ? 'announced' : reasonToFetch(link);
    const found = await fetchDescription(search, link.uri, reason).catch(
      unlessElsewhere(search, link),
    );
    if (found) return found;
  }
  return undefined;
}

/** `describedby` and `service-doc` often lead to something else, such as a schema or a manual. */
function reasonToFetch({ rel }: Link): Reason {
  return rel === 'describedby' || rel === 'service-doc' ? 'guess' : 'linked';
}

/** The description of one resource links to that of the whole application. */
async function indexBehind(search: Search, link: Link | undefined): Promise<Link | undefined> {
  if (!link || !isNew(search, 'HEAD', link)) return undefined;
  const answer = await ask(search, 'HEAD', link.uri).catch(unlessElsewhere(search, link));
  return answer && ownLinks(answer.response).find(describesAll);
}

export function describesAll({ rel, meta }: Link): boolean {
  return (
    ['describedby', 'index', 'self'].includes(rel) && meta?.toLowerCase() === 'resourcetemplates'
  );
}

function describesOne({ rel, meta }: Link): boolean {
  return rel === 'describedby' && meta?.toLowerCase() === 'resourcetemplate';
}

function isNew(search: Search, method: string, { uri }: Link): boolean {
  return resolveHttpUrl(uri) !== undefined && !hasAsked(search, method, uri);
}

/** Throws the failure of a link to the application itself. A dead link elsewhere is passed over. */
function unlessElsewhere(search: Search, { uri }: Link): (error: unknown) => undefined {
  return (error) => {
    if (new URL(uri).origin === search.finalUrl.origin) throw error;
    return asDeadEnd(search)(error);
  };
}

/** Whether a segment of a path is one that docs and descriptions are usually kept under. */
export function isDocsSegment(segment: string): boolean {
  return docsSegment.test(segment);
}
