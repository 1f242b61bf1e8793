import { RouteError } from '../errors.js';
import { isJsonType } from '../util/media-types.js';
import { fieldsOf, ownValue } from '../util/objects.js';
import { excerpt, quote } from '../util/text.js';
import { linksInBody, toLinks } from './body.js';
import { type LinkSource, linksNamed, relsOf, withRel } from './choose.js';
import { formats } from './formats/all.js';
import { isAddress, linksTo, type Relation, type Target } from './formats/format.js';
import type { Link } from './header.js';

/** A `Target` with an absolute link. With `isList`, that leads to a collection of them. */
export type Related =
  { copy: unknown } | { link: Link; rest?(resources: unknown[]): Related[]; isList?: boolean };

/** The resources of a rel, in their order. Undefined if there is no such rel. */
export function relatedIn(source: LinkSource, rel: string): Related[] | undefined {
  const [relation] = withRel(relationsOf(source), rel);
  const links = linksNamed(rel, source);
  const targets = relation?.targets() ?? targetsInField(source, rel, links);
  if (!targets) return linkedIn(source, rel);
  return [...withoutTwins(resolved(targets, source)), ...restOfList(source, rel)];
}

/** The links of a rel, whatever the body has of their resources. Undefined if there are none. */
export function linkedIn(source: LinkSource, rel: string): Related[] | undefined {
  const links = linksNamed(rel, source);
  const readable = withoutTwins(links.map((link) => ({ link })));
  if (links.length === 0) return undefined;
  if (readable.length > 0) return readable;
  throw new RouteError(
    `The link ${quote(rel)} takes ${excerpt(links[0]?.method ?? '', 20)}, and is not for reading. Send it with .$act(${quote(rel)}).`,
  );
}

/** OData may cut a list within a resource short. Redfish's `Members` are a collection, and are paged as one. */
function restOfList({ body, url }: LinkSource, rel: string): Related[] {
  const fields = fieldsOf(body);
  const next = fields[`${rel}@odata.nextLink`] ?? fields[`${rel}@nextLink`];
  const links = rel === 'Members' ? [] : toLinks(linksTo(rel, next), url);
  return links.map((link) => ({ link, isList: true }));
}

function resolved(targets: Target[], source: LinkSource): Related[] {
  return targets.flatMap((target): Related[] => {
    if ('copy' in target) return [target];
    const rest = (resources: unknown[]) => resolved(target.rest?.(resources) ?? [], source);
    return toLinks([target.link], source.url).map((link) => ({ link, rest }));
  });
}

function relationsOf(source: LinkSource): Relation[] {
  return formats.flatMap((format) => format.relations?.(fieldsOf(source.body), source) ?? []);
}

/**
 * A plain field that holds addresses, or resources that have one, as in Hydra and Django REST. Beside
 * a link of its name, any object is the resource, as after OData's `$expand`.
 */
function targetsInField(source: LinkSource, rel: string, links: Link[]): Target[] | undefined {
  const value = ownValue(fieldsOf(source.body), rel);
  if (value === undefined) return undefined;
  if (value === null) return links.length > 0 ? undefined : [];

  function targetOf(part: unknown): Target | undefined {
    if (isAddress(part))
      return { link: { rel, href: part, fields: { templated: part.includes('{') } } };
    if (typeof part !== 'object' || links.length === 0) return undefined;
    const self = linksInBody(part, source.url).find((link) => link.rel === 'self');
    const isOnlyAddress = Object.keys(fieldsOf(part)).every((key) => referenceKeys.includes(key));
    return self && isOnlyAddress ? { link: { rel, href: self.uri } } : { copy: part };
  }

  const targets = [value].flat().map(targetOf);
  return targets.every((target) => target !== undefined) ? targets : undefined;
}

const referenceKeys = ['@id', '@type', '@odata.id', '@odata.type', 'url'];

/** A resource may be linked as JSON and as HTML, and a link for another method is an action. */
function withoutTwins(all: Related[]): Related[] {
  const links = all.flatMap((related) => ('link' in related ? related.link : []));
  const readable = links.filter(({ method = 'GET' }) => method.toUpperCase() === 'GET');
  const hasJson = readable.some(({ type = '' }) => isJsonType(type));
  const wanted = readable.filter(({ type }) => !(hasJson && type === 'text/html'));
  const firsts = new Set(new Map(wanted.toReversed().map((link) => [link.uri, link])).values());
  return all.filter((related) => 'copy' in related || firsts.has(related.link));
}

/** Every name that `$related` takes. */
export function relatedRelsOf(source: LinkSource): string[] {
  const fields = Object.keys(fieldsOf(source.body)).filter(
    (name) => !/^@|url$/.test(name) && linksNamed(name, source).length > 0,
  );
  return [...new Set([...relationsOf(source).map(({ rel }) => rel), ...relsOf(source), ...fields])];
}
