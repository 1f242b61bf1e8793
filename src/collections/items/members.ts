import { ProtocolError } from '../../errors.js';
import { resolveUrl, showUrl } from '../../http/urls.js';
import { linksInBody, markupOf } from '../../links/body.js';
import { type LinkSource, linksOf, withRel } from '../../links/choose.js';
import { ownLinks } from '../../links/header.js';
import { relatedIn } from '../../links/related.js';
import { fieldsOf, isPlainObject, itemsOf } from '../../util/objects.js';
import { nameOfRel, trimSlashes } from '../../util/text.js';
import type { Paging } from '../options.js';
import { isOnlyAboutPaging } from './empty.js';
import { usualLists } from './lists.js';

// The collections of the hypermedia formats, whose members may be links, and whose markup has lists.

/** A body without the fields that belong to its format, such as Hydra's `operation`. */
export function withoutMarkup(body: unknown): unknown {
  if (!isPlainObject(body)) return body;
  // Collection+JSON has everything within `collection`.
  if (isPlainObject(body.collection) && Object.keys(body).length === 1)
    return { collection: withoutMarkup(body.collection) };
  // The annotations of OData and JSON-LD that are no lists tell a page apart, so they stay.
  const markup = markupOf(body).filter((name) => typeof body[name] === 'object');
  return Object.fromEntries(Object.entries(body).filter(([name]) => !markup.includes(name)));
}

const collectionClass = /^(?:hydra:)?collection$/i;

/** Whether a body calls itself a collection, so that without a list it is an empty one. */
export function saysItIsCollection(body: unknown): boolean {
  const fields = fieldsOf(body);
  const classes = [...itemsOf(fields.class), fields['@type']].flat();
  const isCollectionJson = markupOf(fields.collection).includes('queries');
  return isCollectionJson || classes.some((name) => collectionClass.test(String(name)));
}

/** Throws if a page's members are links, and its list is missing, shorter or of something else. */
export function checkMembersAreListed(
  response: Response,
  body: unknown,
  listed: { path: readonly string[]; items: readonly unknown[] } | undefined,
): void {
  const { path = [], items = [] } = listed ?? {};
  const links = [
    ...(response.headers.has('link') ? ownLinks(response) : []),
    ...linksInBody(body, response.url),
  ];
  const countOf = (rel: string) => new Set(withRel(links, rel).map(({ uri }) => uri)).size;
  // Beside links to its members, a list such as `tags` is about the collection itself.
  const isOfWords = typeof items[0] === 'string' && !usualLists.includes(path.at(-1) ?? 'items');
  const listedCount = isOfWords ? 0 : items.length;
  const hasMoreItems = countOf('item') > listedCount;
  if (!hasMoreItems && (listedCount > 0 || countOf('child') === 0)) return;
  throw new ProtocolError(
    `The members of ${showUrl(response.url)} are links. To fetch each, use .$related('${hasMoreItems ? 'item' : 'child'}') in place of .$items().`,
  );
}

const membersRels = ['item', 'items', 'member', 'members'];

/** How to read the further pages of a rel. Undefined if it is not the members of a collection. */
export function membersPaging(
  source: LinkSource,
  rel: string,
  stated: Paging | undefined,
): Paging | undefined {
  const isMembers =
    membersRels.includes(nameOfRel(rel).toLowerCase()) || isTheOnlyContent(source.body, rel);
  // What stands within a page has only its own links to go by.
  const isPage = source.document === undefined;
  if (isMembers && isPage && isListIn(source, rel)) return stated ?? {};
  // An article's `next` is another article. A page's is the same path, with another query.
  const [next] = withRel(linksOf(source), 'next');
  const pathOf = (url: string) =>
    trimSlashes(resolveUrl(url.replace(/\{.*/, ''), source.url)?.pathname ?? '');
  const [self] = withRel(linksOf(source), 'self');
  const isNextPage =
    next && (rel === 'child' || pathOf(next.uri) === pathOf(self?.uri ?? source.url));
  return isNextPage && isListIn(source, rel) ? { by: 'link', total: false } : undefined;
}

/** Whether a body is a page of one embedded list, and of nothing else. */
function isTheOnlyContent(body: unknown, rel: string): boolean {
  const { _embedded, ...rest } = fieldsOf(withoutMarkup(body));
  return Object.keys(fieldsOf(_embedded)).join() === rel && isOnlyAboutPaging(rest);
}

/** Whether a rel may be many resources. A page's `author`, or its one link to `items`, is the same on each. */
function isListIn(source: LinkSource, rel: string): boolean {
  const { _embedded, _links } = fieldsOf(source.body);
  const holders = [source.body, _embedded, _links].map(fieldsOf);
  if (holders.some((holder) => Array.isArray(holder[rel]))) return true;
  if (nameOfRel(rel) === 'item' || rel === 'child') return true;
  return (relatedIn(source, rel)?.length ?? 0) > 1;
}
