import type { Collection } from '../../collections/page.js';
import { itemLists } from '../../collections/pages.js';
import { RouteError } from '../../errors.js';
import { discard, jsonTypeOf, withUrl } from '../../http/body/read.js';
import { askForJson, respond } from '../../http/call.js';
import type { RequestDefaults } from '../../http/options.js';
import type { Provenance } from '../../http/provenance.js';
import { provenances } from '../../http/provenance.js';
import { controllerFollowing } from '../../http/signals.js';
import { afterLink, isForeign, withOwnOrigin, withoutKeys } from '../../http/trust.js';
import type { Client } from '../../http/types.js';
import { type LinkSource, linkFor, linksOf, targetUrlOf } from '../../links/choose.js';
import { contextOf } from '../../links/formats/odata.js';
import { type Link, ownLinks } from '../../links/header.js';
import { peekJson, tooLarge, tooLargeError } from '../../links/json-body.js';
import { checkOptions } from '../../options/check.js';
import { declaredJsonTypes } from '../../util/media-types.js';
import { fieldsOf, kindOf } from '../../util/objects.js';
import { referenceUrlAt, uriAt, urlAt } from '../addresses.js';
import { givenAt, type Position } from '../position.js';
import { requestAt } from '../request/prepare.js';
import { extendScope } from '../scope.js';
import { positionAt } from '../steps/given-addresses.js';
import { withSuffix } from '../steps/without-template.js';
import type { FollowOptions } from '../types.js';

/** What `node.$follow(rel)` means. */
export async function followLink(
  node: Position,
  target: string | Link,
  options: FollowOptions = {},
): Promise<Position> {
  const { from, params, ...others } = options;
  checkOptions(options, '$follow');
  if (typeof target !== 'string' && typeof target?.uri !== 'string')
    throw new RouteError('$follow takes a rel, or one of the links of .$links()');
  checkFrom(options);

  const isInHand = typeof target !== 'string' || from !== undefined;
  const source = isInHand
    ? await sourceInHand(node, from ?? (target as Link))
    : await fetchSource(node, others);
  const link = typeof target === 'string' ? linkFor(target, source) : target;
  const url = withSuffix(
    node,
    source.withoutKeys(targetUrlOf(link, params, new URL(source.url)).href),
  );

  // With `from` nothing is fetched, so options such as headers become defaults of the new node.
  const scope = isInHand ? extendScope(node.scope, others) : node.scope;
  const client = withOwnOrigin(scope.client, urlAt(node)?.origin);
  const position = positionAt(
    { ...node, scope: { ...scope, client: afterLink(client, false) } },
    {
      url,
      isExact: true,
      type: link.type ?? source.type,
      method: link.method?.toUpperCase(),
      mayBeSigned: url.includes('?'),
    },
  );
  return { ...position, scope: { ...scope, client: afterLink(client, source.hasLeft) } };
}

/** What `node.$links()` means. */
export async function linksAt(
  node: Position,
  options: RequestDefaults & Pick<FollowOptions, 'from'> = {},
): Promise<Link[]> {
  checkOptions(options, '$links');
  checkFrom(options);
  const { from, ...others } = options;
  const source = from ? await sourceInHand(node, from) : await fetchSource(node, others);
  const links = linksOf(source);
  const { url, type, hasLeft } = source;
  for (const link of links) provenances.set(link, { url, type, hasLeft });
  return links;
}

/** An item that got lost must not be replaced by the node's own links. */
function checkFrom(options: Pick<FollowOptions, 'from'>): void {
  if ('from' in options && !(typeof options.from === 'object' && options.from))
    throw new RouteError(`from must be an item or a Response, but is ${kindOf(options.from)}`);
}

/** What `node.$items()` means, a page's worth at a time. */
export async function* itemListsAt(
  collection: Collection,
): AsyncGenerator<readonly unknown[], void, undefined> {
  for await (const { response, journey, body, items } of itemLists(collection)) {
    const provenance = {
      url: response.url,
      type: jsonTypeOf(response),
      context: contextOf(fieldsOf(body)),
      hasLeft: journey.hasLeft,
    };
    for (const item of items)
      if (typeof item === 'object' && item) provenances.set(item, provenance);
    yield items;
  }
}

export { pages } from '../../collections/pages.js';

type LinkOrigin = Required<Pick<LinkSource, 'withoutKeys'>> & LinkSource & Provenance;

async function fetchSource(node: Position, options: RequestDefaults): Promise<LinkOrigin> {
  const [client, request] = requestAt(node, 'GET', options);
  askForJson(request);
  const { response, journey } = await respond(client, request);
  return sourceOf(client, response, journey.hasLeft, options.signal).finally(() =>
    discard(response),
  );
}

/** What is not known to have come from a trusted origin is as foreign as the node that is asked. */
async function sourceInHand(node: Position, held: object): Promise<LinkOrigin> {
  if (held instanceof Promise) throw new RouteError('from is a promise. Await it first.');
  const origin = urlAt(node)?.origin;
  const client = withOwnOrigin(node.scope.client, origin);
  const known = provenances.get(held);
  const hasLeft = known?.hasLeft ?? isForeign(client, origin);
  const here = () => referenceUrlAt(node)?.href ?? uriAt(node);

  if (kindOf(held) === 'Response') {
    const response = withUrl(held as Response, here());
    // For a clone, or another client's response, the redirects are not known. Then its URL decides
    // whether it is trusted.
    return sourceOf(client, response, hasLeft || isForeign(client, new URL(response.url).origin));
  }
  const provenance = known ?? {
    url: here(),
    type: givenAt(node)?.type ?? describedTypeAt(node),
    hasLeft,
  };
  return {
    ...provenance,
    body: held,
    headerLinks: [],
    withoutKeys: (uri) => withoutKeys(client, uri),
  };
}

async function sourceOf(
  client: Client,
  response: Response,
  hasLeft: boolean,
  signal?: RequestDefaults['signal'],
): Promise<LinkOrigin> {
  const headerLinks = ownLinks(response);
  const location = response.headers.get('location') ?? undefined;
  if (response.bodyUsed && headerLinks.length === 0 && !location) {
    throw new RouteError('The body of this Response has been read. Pass what was read as from.');
  }
  const body = response.bodyUsed
    ? undefined
    : await peekJson(client, response, controllerFollowing(signal).signal);
  if (body === tooLarge) throw tooLargeError(response, 'Read it yourself, and pass it as from.');
  const provenance = { url: response.url, type: jsonTypeOf(response), hasLeft };
  return {
    ...provenance,
    body,
    headerLinks,
    location,
    withoutKeys: (uri) => withoutKeys(client, uri),
  };
}

function describedTypeAt(node: Position): string | undefined {
  if (node.kind === 'open') return undefined;
  return declaredJsonTypes(
    node.resource.template.operations.find(({ method }) => method === 'GET')?.responseTypes,
  )[0];
}
