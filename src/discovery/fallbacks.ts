import { ownLinks } from '../links/header.js';
import { bodyLinks } from './body-links.js';
import { examine } from './examine.js';
import { describesAll, type Found, followLinks, noteFinalUrl } from './links.js';
import { probe } from './probe.js';
import { asDeadEnd, ask, hasAsked, passOver, type Search } from './search.js';

const maxAncestors = 3;

/** Looks further, for a server whose answer to a HEAD leads to no description. */
export async function byFallbacks(search: Search, { mayProbe }: { mayProbe: boolean }): Found {
  const near = await byGet(search);
  if (near || !mayProbe) return near;
  return (await probe(search)) ?? byNeighbours(search, ancestorsOf(search.finalUrl));
}

async function byGet(search: Search): Found {
  if (hasAsked(search, 'GET', search.url.href)) return undefined;
  const answer = await ask(search, 'GET', search.url.href);
  const links = noteFinalUrl(search, answer);
  const isItself = links.some((link) => link.rel === 'self' && describesAll(link));
  const linked = isItself ? undefined : await followLinks(search, links);
  if (linked) return linked;
  const content = isItself
    ? await examine(search, answer, 'announced')
    : ((await examine(search, answer, 'guess').catch(passOver(answer.entry))) ?? {});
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
    if (!uri.startsWith(`${search.finalUrl.origin}/`) || hasAsked(search, 'HEAD', uri)) continue;
    const answer = await ask(search, 'HEAD', uri, { retry: 0 }).catch(asDeadEnd(search));
    const found = answer && (await followLinks(search, ownLinks(answer.response)));
    if (found) return found;
  }
  return undefined;
}

/** The first few levels of a URL's path, the deepest first. */
function ancestorsOf({ origin, pathname }: URL): string[] {
  const folders = pathname.split('/').slice(0, -1).slice(0, maxAncestors);
  return folders.map((_, depth) => `${origin}${folders.slice(0, depth + 1).join('/')}/`).reverse();
}
