import { countsNone } from '../../collections/items/empty.js';
import { membersPaging } from '../../collections/items/members.js';
import type { Collection } from '../../collections/page.js';
import { itemLists } from '../../collections/pages.js';
import { idOf, valueAt } from '../../collections/values.js';
import { ProtocolError, RouteError } from '../../errors.js';
import { withUrl } from '../../http/body/read.js';
import { askForJson, parseJson, readParsed, respond } from '../../http/call.js';
import type { RequestDefaults } from '../../http/options.js';
import { startCall } from '../../http/outgoing.js';
import {
  noteIfUnknown,
  provenanceOf,
  provenanceOfParts,
  provenances,
} from '../../http/provenance.js';
import { ownController } from '../../http/signals.js';
import { showUrl } from '../../http/urls.js';
import { writtenLinksIn } from '../../links/body.js';
import { targetUrlOf } from '../../links/choose.js';
import { isIdentified } from '../../links/formats/json-api.js';
import { type Link, ownLinks } from '../../links/header.js';
import { linkedIn, type Related, relatedIn, relatedRelsOf } from '../../links/related.js';
import { decode } from '../../util/encoding.js';
import { inOrder } from '../../util/in-order.js';
import { jsonApiType } from '../../util/media-types.js';
import { fieldsOf } from '../../util/objects.js';
import { suggest } from '../../util/suggest.js';
import { keysOfPointer, quote, splitOnce } from '../../util/text.js';
import type { Position } from '../position.js';
import { requestAt } from '../request/prepare.js';
import type { RelatedOptions } from '../types.js';
import { itemListsAt } from './collection.js';
import { positionOfLink } from './follow.js';
import { type Source, sourceFor } from './source.js';

/** How many resources are fetched side by side. */
const atOnce = 4;

/** What the requests of one `$related` share. */
interface Reading {
  node: Position;
  options: RequestDefaults;
  params: RelatedOptions['params'];
  paging: RelatedOptions['paging'];
}

/** What `node.$related(rel)` means. */
export async function* relatedAt(node: Position, rel: string, given: RelatedOptions) {
  const { params, paging = node.scope.paging, ...ofSource } = given;
  const over = ownController(given.signal);
  const source = await sourceFor(node, ofSource);
  // `include` and the like are meant for the first GET. An error's body must not pass for a resource.
  const { from, searchParams, expectedStatus: _, ...shared } = ofSource;
  const options = {
    ...shared,
    ...(from && { searchParams }),
    signal: over.signal,
    throwHttpErrors: true,
  };
  const reading = { node, options, params, paging };

  try {
    for await (const [page, all] of pagesOf(reading, source, rel))
      yield* resourcesOf(reading, page, all);
  } finally {
    over.abort();
  }
}

async function* resourcesOf(
  reading: Reading,
  source: Source,
  all: Related[],
): AsyncGenerator<unknown> {
  async function start(related: Related) {
    if ('copy' in related) return { resources: [noted(related.copy, source)] };
    return { resources: await fetchResources(reading, source, related), rest: related.rest };
  }

  for await (const { resources, rest } of inOrder(all, atOnce, start)) {
    const read: unknown[] = [];
    for await (const resource of resources) {
      if (rest) read.push(resource);
      yield resource;
    }
    if (rest) yield* resourcesOf(reading, source, rest(read));
  }
}

/** The source with what it has of a rel. If that is a collection's members, its further pages too. */
async function* pagesOf(
  reading: Reading,
  source: Source,
  rel: string,
): AsyncGenerator<[Source, Related[]]> {
  // A copy was not made for the values of a template.
  if (reading.params) return yield [source, linkedIn(source, rel) ?? noSuchRel(source, rel)];
  const first = relatedIn(source, rel);
  // An empty collection may leave its rel out.
  if (!first && !countsNone(source.body)) noSuchRel(source, rel);
  const paging = membersPaging(source, rel, reading.paging);
  if (!paging) return yield [source, first ?? []];

  const sourceOfPage = (response: Response, body: unknown, hasLeft: boolean): Source => ({
    ...source,
    ...provenanceOf(response, source.hasLeft || hasLeft),
    body,
    headerLinks: ownLinks(response),
  });
  const findItems = (body: unknown, response: Response) => ({
    path: [rel],
    items: (relatedIn(sourceOfPage(response, body, false), rel) ?? []).map((related) =>
      withId(related, response.url),
    ),
  });
  const collection = { ...begunWith(reading, source), options: { paging }, findItems };
  for await (const { response, journey, body, items } of itemLists(collection))
    yield [sourceOfPage(response, body, journey.hasLeft), items as Related[]];
}

/** The audit tells a page that it has had before by the ids of its items. */
function withId(related: Related, url: string): Related & { id: unknown } {
  if ('link' in related) return { ...related, id: related.link.uri };
  const self = writtenLinksIn(related.copy, url).find(({ rel }) => rel === 'self');
  return { ...related, id: self?.href ?? idOf(related.copy) };
}

/** A collection whose first page is at hand. */
function begunWith({ node, options }: Reading, source: Source): Collection {
  const position = positionOfLink(node, source, new URL(source.url));
  const [client, first] = requestAt(
    { ...position, scope: { ...position.scope, strict: false } },
    'GET',
    options,
  );
  const response = withUrl(new Response(null, { headers: source.headers }), source.url);
  const { journey } = startCall(client, first);
  return { client, first, options: {}, firstPage: { response, journey, body: source.body } };
}

/** A copy may lie deep in its body, where parsing has not noted where it came from. */
function noted(copy: unknown, source: Source): unknown {
  noteIfUnknown(copy, provenanceOfParts(source, source.document ?? source.body));
  return copy;
}

/** One resource, but for JSON:API, where a relationship may have none or many. */
async function fetchResources(
  reading: Reading,
  source: Source,
  { link, isList }: Extract<Related, { link: Link }>,
) {
  const url = targetUrlOf(link, reading.params, new URL(source.url));
  const position = positionOfLink(reading.node, source, url, { type: link.type });
  const [client, request] = requestAt(position, 'GET', reading.options);
  if (isList) return itemsOf({ client, first: request, options: {} });
  askForJson(request);
  const sent = await respond(client, request);
  // We have asked for JSON, so that is what a body without a type is taken for.
  const body = sent.response.headers.has('content-type')
    ? await readParsed(client, request, sent.response)
    : parseJson(client, request, sent.response, await sent.response.text());

  const { data } = fieldsOf(body);
  const isJsonApi =
    provenances.get(sent.response)?.type === jsonApiType || isDocument(data, source, link);
  if (!isJsonApi || data === undefined) return [partAt(body, link)];
  if (!Array.isArray(data)) return data === null ? [] : [data];
  return itemsOf({
    client,
    first: request,
    options: { items: 'data' },
    firstPage: { ...sent, body },
  });
}

/** Many servers of JSON:API say `application/json`. An empty answer shows nothing, but its source does. */
function isDocument(data: unknown, { body }: Source, { rel }: Link): boolean {
  const { relationships } = isIdentified(fieldsOf(body).data)
    ? fieldsOf(fieldsOf(body).data)
    : fieldsOf(body);
  const hasAttributes = (resource: unknown) =>
    isIdentified(resource) && 'attributes' in fieldsOf(resource);
  return Object.hasOwn(fieldsOf(relationships), rel) || hasAttributes([data].flat()[0]);
}

async function* itemsOf(collection: Collection) {
  for await (const items of itemListsAt(collection)) yield* items;
}

/** Redfish refers to a part of a resource by a JSON Pointer, as in `/Thermal#/Fans/0`. */
function partAt(body: unknown, { uri }: Link): unknown {
  const [, fragment = ''] = splitOnce(uri, '#');
  if (!fragment.startsWith('/')) return body;
  const part = valueAt(body, keysOfPointer(decode(fragment) ?? fragment));
  if (part !== undefined) return part;
  throw new ProtocolError(
    `The link to ${showUrl(uri)} names a part that the resource does not have`,
  );
}

function noSuchRel(source: Source, rel: string): never {
  const choices = suggest(rel, relatedRelsOf(source), 'Rels') || ' It has no links at all.';
  throw new RouteError(`${showUrl(source.url)} has nothing related as ${quote(rel)}.${choices}`);
}
