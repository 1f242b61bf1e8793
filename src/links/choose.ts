import { RouteError } from '../errors.js';
import { escapeRawBytes, resolveLink, showUrl } from '../http/urls.js';
import { ResourceTemplate } from '../model/resource-template.js';
import { parseTemplate } from '../template/parse.js';
import { impliesOptional, symbolOf, type Variable, variablesOf } from '../template/syntax.js';
import type { Values } from '../template/values.js';
import { isJsonType } from '../util/media-types.js';
import { fieldsOf, ownValue } from '../util/objects.js';
import { listOf, suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { linksInBody, linksInField, toLinks } from './body.js';
import { isAddress, isHttpUrl } from './formats/format.js';
import type { Link } from './header.js';

/** A response or an item that links are read from. */
export interface LinkSource {
  /** What its links are relative to. */
  url: string;
  /** The JSON type of its response. */
  type?: string | undefined;
  body: unknown;
  headerLinks: Link[];
  /** The Location header of a response. */
  location?: string | undefined;
  /** For an item or an embedded resource, the body that it stood in. */
  document?: unknown;
  /** Removes the caller's keys, which a server may have copied into its links. */
  withoutKeys?(uri: string): string;
}

export function linksOf({
  url,
  body,
  headerLinks,
  document,
  withoutKeys = String,
}: LinkSource): Link[] {
  // Beside a declared link, a path in `next_url` is more likely where a browser goes next.
  function isOverruled({ rel }: Link): boolean {
    const field = ownValue(fieldsOf(body), rel === 'self' ? 'url' : `${rel}_url`);
    return isAddress(field) && !isHttpUrl(field) && headerLinks.some((link) => link.rel === rel);
  }

  const inBody = linksInBody(body, url, document).filter((link) => !isOverruled(link));
  const all = [...headerLinks, ...inBody].map(
    (link): Link => ({
      ...link,
      uri: withoutKeys(link.uri),
    }),
  );
  return [
    ...new Map(
      all.map((link) => [JSON.stringify([link.rel, link.uri, link.type, link.method]), link]),
    ).values(),
  ];
}

/** Those with exactly a rel, or else with that rel in any case. */
export function withRel<Named extends { rel: string }>(
  all: readonly Named[],
  rel: string,
): Named[] {
  const exact = all.filter((named) => named.rel === rel);
  return exact.length > 0
    ? exact
    : all.filter((named) => named.rel.toLowerCase() === rel.toLowerCase());
}

export function linksNamed(rel: string, source: LinkSource): Link[] {
  const listed = withRel(linksOf(source), rel);
  return listed.length > 0 ? listed : unlistedLinks(rel, source);
}

/**
 * The methods that a link may be sent with, or undefined for any. STAC's `search` is two links to one
 * address, for GET and for POST.
 */
export function methodsOf(links: readonly Link[], { uri }: Link): string[] | undefined {
  const twins = links.filter((link) => link.uri === uri);
  if (twins.some(({ method }) => !method)) return undefined;
  return [...new Set(twins.map(({ method = '' }) => method.toUpperCase()))];
}

/** The one link with a rel. Among several a JSON type wins, and else the error lists them. */
export function linkFor(rel: string, source: LinkSource): Link {
  const candidates = preferringJson(linksNamed(rel, source));
  const [link, ...others] = new Map(
    candidates.map((candidate) => [candidate.uri, candidate]),
  ).values();
  if (link && others.length === 0) return link;

  const where = showUrl(source.url);
  if (link) {
    throw new RouteError(
      `${where} has ${candidates.length} links ${quote(rel)}: ${listOf(candidates.map(describe))}. Pick one from .$links(), and pass it to .$follow(). For all their resources, use .$related(${quote(rel)}).`,
    );
  }
  throw new RouteError(
    `${where} has no link ${quote(rel)}.${suggest(rel, relsOf(source), 'Links') || ' It has no links at all.'}`,
  );
}

/** What is followed only by name: a field that holds an address, or else the Location header. */
function unlistedLinks(rel: string, { body, url, location }: LinkSource): Link[] {
  const inField = linksInField(body, rel, url);
  if (inField.length > 0 || rel.toLowerCase() !== 'location' || !location) return inField;
  return toLinks([{ rel: 'location', href: escapeRawBytes(location) }], url);
}

/** Every name that can be followed: the rels, and the fields that hold a URL. */
export function relsOf(source: LinkSource): string[] {
  const fields = Object.entries(fieldsOf(source.body)).flatMap(([name, value]) =>
    isHttpUrl(value) && !/(?:^|_)url$/.test(name) ? name : [],
  );
  const location = source.location ? ['location'] : [];
  return [...new Set([...linksOf(source).map(({ rel }) => rel), ...fields, ...location])];
}

export function preferringJson(links: Link[]): Link[] {
  const json = links.filter(({ type = '' }) => isJsonType(type));
  return json.length > 0 ? json : links;
}

function describe({ uri, name, title, taxonomy, type }: Link): string {
  const detail = name ?? title ?? taxonomy ?? type;
  return `${detail ? `${detail} at ` : ''}${showUrl(uri)}`;
}

function expressionsOf({ templated, uri }: Link) {
  if (templated !== 'true') return [];
  return parseTemplate(uri, 'draft').parts.filter((part) => typeof part !== 'string');
}

/** The variables of a templated link. */
export function paramNamesOf(link: Link): string[] {
  return variablesOf(expressionsOf(link)).map(({ key }) => key);
}

/**
 * The URL of a link. A template is filled in by the rules of any other, so no value leaves its
 * place.
 */
export function targetUrlOf(link: Link, params: Values | undefined, base: URL | undefined): URL {
  const variables = expressionsOf(link);
  const known = paramNamesOf(link);
  const unknown = Object.keys(params ?? {}).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new RouteError(
      `The link ${quote(link.rel)} has no param ${quote(unknown)}.${suggest(unknown, known, 'Params')}`,
    );
  }
  // `{/name}` may be left out, but a value that got lost must not widen a write to the collection.
  const isNamed = ({ key }: Variable) => Object.hasOwn(params ?? {}, key);
  const required = variablesOf(
    variables.filter(
      (part) => !impliesOptional(part) && (symbolOf(part) !== '/' || part.variables.every(isNamed)),
    ),
  ).map(({ key }) => key);
  const address =
    known.length === 0
      ? link.uri
      : new ResourceTemplate({ name: link.rel, path_template: link.uri, params: required }).pathFor(
          params,
        );
  const url = resolveLink(address, base);
  if (url) return url;
  throw new RouteError(
    `The link ${quote(link.rel)} leads to ${quote(address)}, which is not an http or https URL`,
  );
}
