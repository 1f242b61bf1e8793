import { DescriptionError } from '../../errors.js';
import { jsonTypeOf } from '../../http/body/read.js';
import { ownLinks } from '../../links/header.js';
import { isPlainObject } from '../../util/objects.js';
import { bodyLinks } from '../reading/body-links.js';
import { type Examined, examine, examineGuess } from '../reading/examine.js';
import type { Lookup } from '../reading/files.js';
import { covers } from '../reading/fits-url.js';
import { type Answer, asDeadEnd, ask, hasAsked, hasBudget, type Search } from '../search.js';
import { byHead, describesAll, descriptionIn, followLinks, noteFinalUrl } from './announced.js';
import { byJsonHome, homesOf } from './json-home.js';
import { describeByLinks } from './link-root.js';
import { probe } from './probe.js';
import { byRedfishRoot, isUnderRedfish } from './redfish.js';

const maxAncestors = 3;

/** Looks further, for a server whose answer to a HEAD leads to no description. */
export async function byFallbacks(search: Search, { mayProbe }: { mayProbe: boolean }): Lookup {
  let broken: DescriptionError | undefined;
  const near = await byGet(search, (error) => {
    broken = error;
  });
  const linked =
    near ?? (hasAsked(search, 'HEAD', search.url.href) ? undefined : await byHead(search));
  // If a docs page named a description that was refused, guessing would find only some other
  // application's.
  if (linked || search.isDescriptionProtected) return linked;
  const redfish = isUnderRedfish(search) ? await byRedfishRoot(search) : undefined;
  if (redfish) return redfish;

  const homes = mayProbe ? homesOf(search) : [];
  // One more is for Redfish's root.
  search.reserved = homes.length + 1;
  const guessed = mayProbe ? await byGuessing(search) : undefined;
  search.reserved = 0;
  if (broken && !guessed) throw broken;
  const found = guessed ?? describeByLinks(search) ?? (await byJsonHome(search, homes));
  return found ?? (mayProbe ? byRedfishRoot(search) : undefined);
}

async function byGuessing(search: Search): Lookup {
  const ancestors = ancestorsOf(search.finalUrl);
  search.reserved += ancestors.length;
  const { description, isSure } = await probe(search);
  search.reserved -= ancestors.length;
  if (isSure) return description;
  const above = await byNeighbours(search, 'GET', ancestors).catch((error) => {
    if (!description || !(error instanceof DescriptionError)) throw error;
  });
  if (!above) return description;
  return !description || covers(above.templates, search) ? above : description;
}

/**
 * `onBroken` is told of a docs page whose description cannot be read, since a guess may still find
 * it.
 */
async function byGet(search: Search, onBroken: (error: DescriptionError) => void): Lookup {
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
    : ((await examineGuess(search, answer)) ?? {});
  keepBody(search, answer, content);
  const inBody =
    content.description ?? (await followLinks(search, bodyLinks(content, answer.response.url)));
  if (inBody) return inBody;

  const inDocsPage = await descriptionIn(search, content, answer).catch((error) => {
    if (!(error instanceof DescriptionError)) throw error;
    onBroken(error);
  });
  if (inDocsPage) return inDocsPage;

  // A WordPress REST resource links only to its HTML page, and that page links to the index.
  const page = links.find(({ rel, type }) => rel === 'alternate' && type === 'text/html');
  return page && byNeighbours(search, 'HEAD', [page.uri]);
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
    const examined = method === 'GET' ? await examineGuess(search, answer) : undefined;
    if (!examined) continue;
    keepBody(search, answer, examined);
    const found = await descriptionIn(search, examined, answer);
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
