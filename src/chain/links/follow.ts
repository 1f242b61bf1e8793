import { RouteError } from '../../errors.js';
import { withoutEchoedKey } from '../../http/auth/session.js';
import { discard, jsonTypeOf, withUrl } from '../../http/body/read.js';
import { askForJson, type Prepared, respond } from '../../http/call.js';
import { checkOptions, requestDefaultNames } from '../../http/check-options.js';
import { alsoTrusting, type Client, withoutTrust } from '../../http/client.js';
import type { RequestDefaults } from '../../http/options.js';
import { controllerFollowing } from '../../http/signals.js';
import { type LinkSource, linkFor, linksOf, targetUrlOf } from '../../links/choose.js';
import { contextOf } from '../../links/formats/odata.js';
import { type Link, ownLinks } from '../../links/header.js';
import { peekJson, tooLarge, tooLargeError } from '../../links/json-body.js';
import type { PagingOptions } from '../../links/paging/options.js';
import { itemLists } from '../../links/paging/pages.js';
import { declaredJsonTypes } from '../../util/media-types.js';
import { fieldsOf, kindOf } from '../../util/objects.js';
import { referenceUrlAt, uriAt, urlAt } from '../addresses.js';
import type { Position } from '../position.js';
import { requestAt } from '../request.js';
import { extendScope } from '../scope.js';
import type { FollowOptions } from '../types.js';
import { positionAt } from './given-addresses.js';
import { type Provenance, Provenances } from './provenance.js';

/** What `node.$follow(rel)` means. */
export async function followLink(
  node: Position,
  target: string | Link,
  options: FollowOptions = {},
): Promise<Position> {
  const { from, params, ...others } = options;
  checkOptions(options, ['from', 'params', ...requestDefaultNames]);
  if (typeof target !== 'string' && typeof target?.uri !== 'string')
    throw new RouteError('$follow takes a rel, or one of the links of .$links()');
  checkFrom(options);

  const isInHand = typeof target !== 'string' || from !== undefined;
  const [source, provenance] = isInHand
    ? await sourceInHand(node, from ?? target)
    : await fetchSource(node, others);
  const link = typeof target === 'string' ? linkFor(target, source) : target;
  const url = withoutEchoedKey(
    targetUrlOf(link, params, new URL(source.url)),
    node.scope.client.auth,
  ).href;

  // Without a request of its own to send, the options are for the node.
  const scope = isInHand ? extendScope(node.scope, others) : node.scope;
  const client = withOwnOrigin(node, scope.client);
  const start = { ...node, scope: { ...scope, client } };
  const position = positionAt(start, {
    url,
    by: '$follow',
    type: link.type ?? provenance.type,
    method: link.method?.toUpperCase(),
    mayBeSigned: url.includes('?'),
  });
  return provenance.isForeign
    ? { ...position, scope: { ...scope, client: withoutTrust(client) } }
    : position;
}

/** What `node.$links()` means. */
export async function linksAt(
  node: Position,
  options: RequestDefaults & Pick<FollowOptions, 'from'> = {},
): Promise<Link[]> {
  checkOptions(options, ['from', ...requestDefaultNames]);
  checkFrom(options);
  const { from, ...others } = options;
  const [source, provenance] = from
    ? await sourceInHand(node, from)
    : await fetchSource(node, others);
  const links = linksOf(source);
  for (const link of links) Provenances.set(link, provenance);
  return links;
}

/** An item that got lost must not be replaced by the node's own links. */
function checkFrom(options: Pick<FollowOptions, 'from'>): void {
  if ('from' in options && !(typeof options.from === 'object' && options.from))
    throw new RouteError(`from must be an item or a Response, but is ${kindOf(options.from)}`);
}

/** What `node.$items()` means, a page's worth at a time. */
export async function* itemListsAt(
  [client, request]: Prepared,
  options: PagingOptions,
): AsyncGenerator<unknown[], void, undefined> {
  for await (const page of itemLists(client, request, options)) {
    const provenance = provenanceOf(page.client, page.response, page.body);
    for (const item of page.items)
      if (typeof item === 'object' && item && Object.isExtensible(item))
        Provenances.set(item, provenance);
    yield page.items;
  }
}

export { pages } from '../../links/paging/pages.js';

async function fetchSource(
  node: Position,
  options: RequestDefaults,
): Promise<[LinkSource, Provenance]> {
  const [client, request] = requestAt(node, 'GET', options);
  askForJson(request);
  const response = await respond(client, request);
  return sourceOf(client, response, options.signal).finally(() => discard(response));
}

async function sourceInHand(node: Position, held: unknown): Promise<[LinkSource, Provenance]> {
  const client = withOwnOrigin(node, node.scope.client);
  if (held instanceof Promise) throw new RouteError('from is a promise. Await it first.');
  const here = () => referenceUrlAt(node)?.href ?? uriAt(node);
  if (kindOf(held) === 'Response')
    return sourceOf(client, withUrl(held as Response, here()), undefined);
  const provenance = Provenances.get(held as object) ?? {
    url: here(),
    type: node.given?.type ?? describedTypeAt(node),
    isForeign: false,
  };
  return [{ ...provenance, body: held, headerLinks: [] }, provenance];
}

async function sourceOf(
  client: Client,
  response: Response,
  signal: RequestDefaults['signal'],
): Promise<[LinkSource, Provenance]> {
  const headerLinks = ownLinks(response);
  const location = response.headers.get('location') ?? undefined;
  if (response.bodyUsed && headerLinks.length === 0 && !location) {
    throw new RouteError('The body of this Response has been read. Pass what was read as from.');
  }
  const body = response.bodyUsed
    ? undefined
    : await peekJson(client, response, controllerFollowing(signal).signal);
  if (body === tooLarge) throw tooLargeError(response, 'Read it yourself, and pass it as from.');
  return [{ url: response.url, body, headerLinks, location }, provenanceOf(client, response, body)];
}

function provenanceOf(client: Client, response: Response, body: unknown): Provenance {
  return {
    url: response.url,
    type: jsonTypeOf(response),
    context: contextOf(fieldsOf(body)),
    isForeign: !client.trusts(new URL(response.url).origin),
  };
}

function describedTypeAt(node: Position): string | undefined {
  if (node.kind === 'open') return undefined;
  return declaredJsonTypes(
    node.resource.template.operations.find(({ method }) => method === 'GET')?.responseTypes,
  )[0];
}

/**
 * Under `createApp`, a host that the caller gave to a variable is as trusted as a described one.
 */
function withOwnOrigin(node: Position, client: Client): Client {
  const isCallers = node.scope.finalOrigin === undefined && node.given?.by !== '$follow';
  const origin = isCallers ? urlAt(node)?.origin : undefined;
  return origin ? { ...client, trusts: alsoTrusting(client, [origin]) } : client;
}
