import { RouteError } from '../../errors.js';
import { resolveUrl } from '../../http/urls.js';
import { segmentOf } from '../../model/address/path-values.js';
import { type Fields, fieldsOf, scalarOf } from '../../util/objects.js';
import { quote, trimSlashes } from '../../util/text.js';
import { type BodyLink, type LinkFormat, linksTo, objectsIn, type Target } from './format.js';

/** JSON:API, and the many APIs that borrow its `links` object. */
export const jsonApi: LinkFormat = {
  links(body) {
    const ofDocument = linksOfResource(body);
    const ofData = linksOfResource(fieldsOf(body.data)).filter(
      ({ rel }) => !ofDocument.some((link) => link.rel === rel),
    );
    return [...ofDocument, ...ofData];
  },

  relations(body, { url, document }) {
    const isDocument = isIdentified(body.data);
    const resource = isDocument ? fieldsOf(body.data) : body;
    const { included, data } = isDocument ? body : fieldsOf(document);
    const copies = objectsIn([included, data].flat());
    return Object.entries(fieldsOf(resource.relationships)).map(([rel, relationship]) => ({
      rel,
      targets: () => targetsOf(rel, fieldsOf(relationship), copies, rootOf(resource, url)),
    }));
  },

  markup: () => ['jsonapi'],
};

function linksOfResource({ links, relationships }: Fields): BodyLink[] {
  return [
    ...Object.entries(fieldsOf(links)).flatMap(([rel, target]) => linksTo(rel, target)),
    // A relationship's `self` is the linkage, and only `related` is the resource.
    ...Object.entries(fieldsOf(relationships)).flatMap(([name, relationship]) =>
      linksTo(name, fieldsOf(fieldsOf(relationship).links).related),
    ),
  ];
}

/** Whether a value is a resource of JSON:API, or the identifier of one. */
export function isIdentified(value: unknown): boolean {
  const { type, id } = fieldsOf(value);
  return typeof type === 'string' && scalarOf(id) !== '';
}

const keyOf = ({ type, id }: Fields) => `${scalarOf(type)} ${scalarOf(id)}`;

function targetsOf(
  rel: string,
  relationship: Fields,
  all: Fields[],
  root: string | undefined,
): Target[] {
  const links = fieldsOf(relationship.links);
  const copies = new Map(all.map((copy) => [keyOf(copy), copy]));
  const identifiers = objectsIn([relationship.data].flat());
  const isListed = relationship.data !== undefined && !links.next;
  const areIncluded = isListed && identifiers.every((identifier) => copies.has(keyOf(identifier)));
  const [related] = linksTo(rel, links.related);

  function targetOf(identifier: Fields): Target {
    const copy = copies.get(keyOf(identifier));
    if (copy) return { copy };
    if (root === undefined) throw notIncluded(rel);
    const href = `${root}/${segmentOf(identifier.type)}/${segmentOf(identifier.id)}`;
    return { link: { rel, href } };
  }

  // Fortune cuts the answer to a related link at its page size, and gives no sign of that.
  function rest(resources: readonly unknown[]): Target[] {
    const found = new Set(objectsIn(resources).map(keyOf));
    const isMany = Array.isArray(relationship.data);
    return identifiers
      .filter((identifier) => isMany && !found.has(keyOf(identifier)))
      .map(targetOf);
  }

  if (related && !areIncluded) return [{ link: related, rest }];
  if (!isListed) throw notIncluded(rel);
  return identifiers.map(targetOf);
}

function notIncluded(rel: string): RouteError {
  return new RouteError(
    `The relationship ${quote(rel)} names resources that are not included, and that no link leads to. Ask for them with { searchParams: { include: ${quote(rel)} } }.`,
  );
}

/** What precedes `/{type}/{id}`, if a resource's own address shows that the server lays them out so. */
function rootOf({ type, id, links }: Fields, url: string): string | undefined {
  const [self] = linksTo('self', fieldsOf(links).self);
  const own = resolveUrl(self?.href ?? '', url);
  const address = trimSlashes(`${own?.origin}${own?.pathname}`);
  const endings = [`/${scalarOf(type)}/${scalarOf(id)}`, `/${scalarOf(type)}`];
  const ending = endings.find((candidate) => address.endsWith(candidate));
  return ending && address.slice(0, -ending.length);
}
