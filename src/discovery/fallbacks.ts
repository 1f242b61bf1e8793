import { jsonTypeOf } from '../http/body.js';
import { ownLinks } from '../links/header.js';
import { isPlainObject } from '../util/objects.js';
import { bodyLinks } from './body-links.js';
import type { Examined } from './examine.js';
import { examine } from './examine.js';
import { describeByLinks } from './link-root.js';
import { describesAll, descriptionIn, followLinks, type Lookup, noteFinalUrl } from './links.js';
import { probe } from './probe.js';
import type { Answer } from './search.js';
import { asDeadEnd, ask, hasAsked, hasBudget, passOver, type Search } from './search.js';

const maxAncestors = 3;

/** Looks further, for a server whose answer to a HEAD leads to no description. */
export async function byFallbacks(search: Search, { mayProbe }: { mayProbe: boolean }): Lookup {
  const near = await byGet(search);
  if (near || !mayProbe) return near ?? describeByLinks(search);
  const ancestors = ancestorsOf(search.finalUrl);
  search.reserved = ancestors.length;
  const guessed = await probe(search);
  search.reserved = 0;
  return guessed ?? (await byNeighbours(search, 'GET', ancestors)) ?? describeByLinks(search);
}

async function byGet(search: Search): Lookup {
  // A redirect that only adds a slash need not be taken twice.
  const { url, finalUrl } = search;
  const { href } = finalUrl.href === `${url.href}/` ? finalUrl : url;
  if (hasAsked(search, 'GET', href)) return undefined;
  const answer = await ask(search, 'GET', href);
  const links = noteFinalUrl(search, answer);
  const isItself = links.some((link) => link.rel === 'self' && describesAll(link));
  const linked = isItself ? undefined : await followLinks(search, links);
  if (linked) return linked;
  const content = isItself
    ? await examine(search, answer, 'announced')
    : ((await examine(search, answer, 'guess').catch(passOver(answer.entry))) ?? {});
  keepBody(search, answer, content);
  // A WordPress REST resource has no link but this one, to its page, which has the right link.
  const pages = links.filter(({ rel, type }) => rel === 'alternate' && type === 'text/html');
  return (
    content.description ??
    (await followLinks(search, bodyLinks(content, answer.response.url))) ??
    (await descriptionIn(search, content, answer)) ??
    byNeighbours(
      search,
      'HEAD',
      pages.slice(0, 1).map(({ uri }) => uri),
    )
  );
}

/** Asks other resources of the same origin for their links. A docs page among them counts too. */
async function byNeighbours(search: Search, method: string, urls: string[]): Lookup {
  for (const uri of urls) {
    const isNew = uri.startsWith(`${search.finalUrl.origin}/`) && !hasAsked(search, method, uri);
    if (!isNew || !hasBudget(search)) continue;
    const answer = await ask(search, method, uri, { retry: 0, isGuess: method === 'GET' }).catch(
      asDeadEnd(search),
    );
    if (!answer) continue;
    const linked = await followLinks(search, ownLinks(answer.response));
    if (linked) return linked;
    const examined =
      method === 'GET' && (await examine(search, answer, 'guess').catch(passOver(answer.entry)));
    if (examined) keepBody(search, answer, examined);
    const found = examined && (await descriptionIn(search, examined, answer));
    if (found) return found;
  }
  return undefined;
}

function keepBody({ bodies }: Search, { response }: Answer, { data }: Examined): void {
  if (isPlainObject(data)) bodies.set(response.url, { data, type: jsonTypeOf(response) });
}

/** The first few levels of a URL's path, the deepest first. */
function ancestorsOf({ origin, pathname }: URL): string[] {
  const folders = pathname.split('/').slice(0, -1).slice(0, maxAncestors);
  return folders.map((_, depth) => `${origin}${folders.slice(0, depth + 1).join('/')}/`).reverse();
}
