import { RouteError } from '../../errors.js';
import { discard, withUrl } from '../../http/body/read.js';
import { askForJson, respond } from '../../http/call.js';
import type { RequestDefaults } from '../../http/options.js';
import type { Provenance } from '../../http/provenance.js';
import { noteOrigin, provenanceOf, provenances } from '../../http/provenance.js';
import { controllerFollowing } from '../../http/signals.js';
import { isForeign, linkWithoutKeys, withOwnOrigin } from '../../http/trust.js';
import type { Client, Outgoing } from '../../http/types.js';
import { linksInBody } from '../../links/body.js';
import type { LinkSource } from '../../links/choose.js';
import { type Link, ownLinks } from '../../links/header.js';
import { peekJson, tooLarge, tooLargeError } from '../../links/json-body.js';
import { declaredJsonTypes } from '../../util/media-types.js';
import { kindOf } from '../../util/objects.js';
import { referenceUrlAt, uriAt, urlAt } from '../addresses.js';
import { givenAt, type Position } from '../position.js';
import { requestAt } from '../request/prepare.js';
import type { FollowOptions } from '../types.js';

/** A response or an item that links and actions are read from, and whose word it is. */
export interface Source extends LinkSource, Provenance {
  type: string | undefined;
  withoutKeys(uri: string): string;
}

/** The source that a method reads: what the caller has passed as `from`, or else a GET of the node. */
export async function sourceFor(
  node: Position,
  options: RequestDefaults & Pick<FollowOptions, 'from'>,
  chooseAccept: (request: Outgoing) => void = askForJson,
): Promise<Source> {
  const { from, ...others } = options;
  // An item that got lost must not be replaced by the node's own links.
  if ('from' in options && !(typeof from === 'object' && from))
    throw new RouteError(`from must be an item or a Response, but is ${kindOf(from)}`);
  if (from) return sourceInHand(node, from);

  const [client, request] = requestAt(node, 'GET', others);
  chooseAccept(request);
  const { response, journey } = await respond(client, request);
  return sourceOf(client, response, journey.hasLeft, others.signal).finally(() =>
    discard(response),
  );
}

/** What is not known to have come from a trusted origin is as foreign as the node that is asked. */
export async function sourceInHand(node: Position, held: object): Promise<Source> {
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
    headerLinks: linksBeside(held, provenance),
    withoutKeys: (uri) => linkWithoutKeys(client, uri),
  };
}

/** The links in the header that a parsed body came with. The caller has passed the body, so its own win. */
function linksBeside(body: object, { url, headers }: Provenance): Link[] {
  if (!headers?.has('link')) return [];
  const own = [...Object.keys(body), ...linksInBody(body, url).map(({ rel }) => rel)];
  return ownLinks({ url, headers }).filter(({ rel }) => !own.includes(rel));
}

async function sourceOf(
  client: Client,
  response: Response,
  hasLeft: boolean,
  signal?: RequestDefaults['signal'],
): Promise<Source> {
  const headerLinks = ownLinks(response);
  const location = response.headers.get('location') ?? undefined;
  if (response.bodyUsed && headerLinks.length === 0 && !location) {
    throw new RouteError('The body of this Response has been read. Pass what was read as from.');
  }
  const body = response.bodyUsed
    ? undefined
    : await peekJson(client, response, controllerFollowing(signal).signal);
  if (body === tooLarge) throw tooLargeError(response, 'Read it yourself, and pass it as from.');
  const provenance = provenanceOf(response, hasLeft);
  return {
    ...provenance,
    body: noteOrigin(body, provenance),
    headerLinks,
    location,
    withoutKeys: (uri) => linkWithoutKeys(client, uri),
  };
}

function describedTypeAt(node: Position): string | undefined {
  if (node.kind === 'open') return undefined;
  return declaredJsonTypes(
    node.resource.template.operations.find(({ method }) => method === 'GET')?.responseTypes,
  )[0];
}
