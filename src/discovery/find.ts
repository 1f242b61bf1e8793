import { discard } from '../http/body.js';
import { type Link, ownLinks } from '../http/links.js';
import { resolveHttpUrl } from '../http/urls.js';
import { bodyLinks } from './body-links.js';
import { examine, type Reason } from './examine.js';
import type { Description } from './files.js';
import { probe } from './probe.js';
import { type Answer, ask, hasAsked, isNetworkError, type Search } from './search.js';

type Found = Promise<Description | undefined>;

/** Relations that may lead to a description in another format, the likeliest first. */
const relations = ['service-desc', 'describedby', 'https://api.w.org/'];
const maxLinksTried = 8;
const maxAncestors = 3;

/** Looks for the description of the application behind the search's URL. */
export async function find(search: Search, { mayProbe }: { mayProbe: boolean }): Found {
  const near = (await byHead(search)) ?? (await byGet(search));
  if (near || !mayProbe) return near;
  return (await probe(search)) ?? byNeighbours(search, ancestorsOf(search.landing));
}

/** Fetches what should be the description. */
export async function fetchDescription(search: Search, url: string, reason: Reason): Found {
  return (await examine(search, await ask(search, 'GET', url), reason)).description;
}

async function byHead(search: Search): Found {
  const answer = await ask(search, 'HEAD', search.url.href).catch((error) => {
    // Some servers hang up on a HEAD, but one that is not there needs no second try.
    const code = error?.cause?.code;
    if (!isNetworkError(error) || code === 'ECONNREFUSED' || code === 'ENOTFOUND') throw error;
  });
  if (!answer) return undefined;
  discard(answer.response);
  return followLinks(search, land(search, answer));
}

async function byGet(search: Search): Found {
  if (hasAsked(search, 'GET', search.url.href)) return undefined;
  const answer = await ask(search, 'GET', search.url.href);
  const links = land(search, answer);
  const isItself = links.some((link) => link.rel === 'self' && describesAll(link));
  const linked = isItself ? undefined : await followLinks(search, links);
  if (linked) return linked;
  const content = await examine(search, answer, isItself ? 'announced' : 'guess');
  // A WordPress REST resource has no link but this one, to its page, which has the right link.
  const pages = links.filter(({ rel, type }) => rel === 'alternate' && type === 'text/html');
  return (
    content.description ??
    (await followLinks(search, bodyLinks(content, answer.response.url))) ??
    byNeighbours(
      search,
      pages.slice(0, 1).map(({ uri }) => uri),
    )
  );
}

/** Asks other resources of the same origin for their links. */
async function byNeighbours(search: Search, urls: string[]): Found {
  for (const uri of urls) {
    if (!uri.startsWith(`${search.landing.origin}/`) || hasAsked(search, 'HEAD', uri)) continue;
    const answer = await ask(search, 'HEAD', uri, { retry: 0 }).catch(() =>
      search.signal.throwIfAborted(),
    );
    if (!answer) continue;
    discard(answer.response);
    const found = await followLinks(search, ownLinks(answer.response));
    if (found) return found;
  }
  return undefined;
}

/** The first few levels of a URL's path, the deepest first. */
function ancestorsOf({ origin, pathname }: URL): string[] {
  const folders = pathname.split('/').slice(0, -1).slice(0, maxAncestors);
  return folders.map((_, depth) => `${origin}${folders.slice(0, depth + 1).join('/')}/`).reverse();
}

function land(search: Search, { response }: Answer): Link[] {
  search.landing = new URL(response.url);
  return ownLinks(response);
}

async function followLinks(search: Search, links: Link[]): Found {
  const whole = links.find(describesAll) ?? (await indexBehind(search, links.find(describesOne)));
  const others = relations.flatMap((rel) => links.filter((link) => link.rel === rel));
  for (const link of [...(whole ? [whole] : []), ...others.slice(0, maxLinksTried)]) {
    if (!isNew(search, 'GET', link)) continue;
    const reason = link === whole ? 'announced' : link.rel === 'describedby' ? 'guess' : 'linked';
    const found = await fetchDescription(search, link.uri, reason).catch(
      unlessElsewhere(search, link),
    );
    if (found) return found;
  }
  return undefined;
}

/** The description of one resource links to that of the whole application. */
async function indexBehind(search: Search, link: Link | undefined): Promise<Link | undefined> {
  if (!link || !isNew(search, 'HEAD', link)) return undefined;
  const answer = await ask(search, 'HEAD', link.uri).catch(unlessElsewhere(search, link));
  if (answer) discard(answer.response);
  return answer && ownLinks(answer.response).find(describesAll);
}

function describesAll({ rel, meta }: Link): boolean {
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

/** The application's own failure is news, but a dead link to another origin is only a dead end. */
function unlessElsewhere({ landing }: Search, { uri }: Link): (error: unknown) => undefined {
  return (error) => {
    if (!isNetworkError(error) || new URL(uri).origin === landing.origin) throw error;
  };
}
