import { RouteError } from '../../errors.js';
import { trusts, withOwnOrigin } from '../../http/trust.js';
import type { Client } from '../../http/types.js';
import { resolveLink, withoutCredentials } from '../../http/urls.js';
import { prepareValues } from '../../model/address/address.js';
import { appendPath, pathUnder } from '../../model/address/base.js';
import { addPairs } from '../../model/address/query.js';
import type { FullMatch } from '../../model/match.js';
import type { ResourceTemplate } from '../../model/resource-template.js';
import { originOf } from '../../template/sections.js';
import type { Values } from '../../template/values.js';
import { decode, encodeComponent, encodeReserved, hasLoneSurrogate } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import { kindOf, ownValue } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { asDescribed, baseAt, referenceUrlAt, uriOfOperation, urlAt } from '../addresses.js';
import type { Described, GivenAddress, Position } from '../position.js';
import { describedAt, givenAt, withGiven } from '../position.js';
import type { AppOptions } from '../types.js';
import { checkNoneWaiting } from './dropped-params.js';
import { resourceOf, takesParam } from './resource.js';
import { splitEnding, splitQuery, withoutNames } from './without-template.js';

/** The position of the template that fits a URL, which may be relative to the given one. */
function matchAt(from: Position, reference: string): Described | undefined {
  const { scope } = from;
  const here = referenceUrlAt(from);
  const url = resolveLink(reference, here);
  const match = matchOf(scope.client, url, reference);
  if (!match || !canBeSentAgain(match, reference)) return undefined;

  // A URL from a server must not choose the value of a variable host.
  const isTrusted = url && trusts(withOwnOrigin(scope.client, here?.origin), url.origin);
  if (!scope.client.settings.base && hasVariableHost(match.template) && !isTrusted)
    return undefined;

  const params = { ...scope.params, ...match.params };
  const position = describedAt(scope, resourceOf(match.template), params);
  return { ...position, arrival: { extra: match.extra } };
}

/** Tries the URL as a path under the option `base`, then whole, and then as a described path. */
function matchOf(client: Client, url: URL | undefined, reference: string): FullMatch | undefined {
  const { base } = client.settings;
  const { matcher } = client.description.templates;
  const path = url && base && pathUnder(base, url.href);
  const underBase = path ? matcher.matchPath(path) : undefined;
  const whole = underBase ?? (url && matcher.match(url.href, { anyOrigin: !base }));
  const isPath = reference.startsWith('/') && !reference.startsWith('//');
  return whole ?? (isPath ? matcher.matchPath(reference) : undefined);
}

function hasVariableHost({ uriTemplate = '' }: ResourceTemplate): boolean {
  return originOf(uriTemplate)?.includes('{') ?? uriTemplate.startsWith('{');
}

/** A URL does not match if its values would not give it again: `..`, or a `%2F` within `{+path}`. */
function canBeSentAgain({ template: { address }, params }: FullMatch, reference: string): boolean {
  const takesSlashes = address.pathVariables.some(({ multiSegment }) => multiSegment);
  if (takesSlashes && /^[^?]*%2F/i.test(reference)) return false;
  return Boolean(attempt(() => prepareValues(address, params)));
}

/** What `node.$match(url)` means. */
export function positionOfUrl(from: Position, reference: string): Position | undefined {
  const position = matchAt(from, reference);
  const url = resolveLink(reference, referenceUrlAt(from));
  if (!position || !url) return position;
  // The option `base` moves a URL that names the described origin, and a path may be relative to
  // the base.
  const own = urlAt({ ...position, params: withoutDefaults(position) });
  if (!own) return position;
  const isMoved = own.origin !== url.origin || decode(own.pathname) !== decode(url.pathname);
  if (isMoved && baseAt(from)?.includes('?')) return position;
  const address = isMoved ? own.origin + own.pathname + url.search : url.href;
  return withGiven(position, { url: address, isExact: true });
}

/** The params but for the optional ones that only the option `params` gave. */
function withoutDefaults({ params, scope, resource }: Described): Values {
  const isOwn = ([name, value]: [string, unknown]) =>
    resource.template.params.includes(name) || value !== ownValue(scope.params, name);
  return Object.fromEntries(Object.entries(params).filter(isOwn));
}

/** The node at exactly this address: with its template if one fits it, and else open. */
export function positionAt(from: Position, given: GivenAddress): Position {
  const match = matchAt(from, given.url);
  // Under the option `base`, the children of a match would be on another server than the address.
  if (match && urlAt(match)?.origin === new URL(given.url).origin) return withGiven(match, given);
  return { kind: 'open', scope: from.scope, params: from.scope.params, given };
}

/** A path and its query. A question mark without a `name=` after it is part of its segment. */
const pathAndQuery = /^(.*?)(?:\?([^/?=]+=.*))?$/s;

/** What `node.$at(path)` means. */
export function positionUnder(from: Position, path: string): Position {
  if (typeof path !== 'string' && typeof path !== 'number')
    throw new RouteError(`$at takes a path, such as 'a/b', but got ${kindOf(path)}`);
  const [, written = '', query] = pathAndQuery.exec(String(path)) ?? [];
  const text = written.replace(/^\/(?=.)/, '');
  const hasNoSegments = text === '/' || (query && !text);
  const segments = hasNoSegments ? [] : text.replace(/\/$/, '').split('/');
  if (segments.some(leadsElsewhere) || hasLoneSurrogate(String(path))) {
    throw new RouteError(
      `The path ${quote(String(path))} has a segment that is empty, '.' or '..', so it would address another resource.`,
    );
  }
  if (from.kind === 'described') checkNoneWaiting(from);
  const start = from.kind === 'open' ? from.given.url : uriWithoutOptions(from);
  const [address, own] = splitQuery(from, start);
  const below = text ? addressBelow(from, address, segments, text) : address;

  const added = query ? encodeReserved(query).replaceAll('#', '%23').split('&') : [];
  const inherited = from.kind === 'open' && !from.given.mayBeSigned ? own : [];
  const pairs = [...withoutNames(inherited, [...new URLSearchParams(query).keys()]), ...added];
  const position = positionAt(from, { url: addPairs(below, pairs), type: givenAt(from)?.type });
  return { ...position, doubt: from.doubt };
}

function leadsElsewhere(segment: string): boolean {
  return segment === '' || segment === '.' || segment === '..';
}

/** A last slash is the caller's to write, but the option `suffix` ends every path. */
function addressBelow(from: Position, address: string, segments: string[], text: string): string {
  const [stem, ending] = splitEnding(from, address);
  const encoded = segments.map((segment) => encodeComponent(segment).replaceAll('%3A', ':'));
  const below = [stem, ...encoded].join('/');
  if (text.endsWith('/')) return `${below}/`;
  const lacksSuffix = ending === from.scope.suffix && !text.endsWith(ending);
  return lacksSuffix ? below + ending : below;
}

function uriWithoutOptions(position: Described): string {
  const required = position.resource.template.params.map((name) => [
    name,
    ownValue(position.params, name),
  ]);
  return uriOfOperation({ ...position, params: Object.fromEntries(required) }, undefined);
}

/**
 * A given address after `$with`: it moves with the option `base`, and gives way to params that its
 * template takes.
 */
export function givenAfter(
  position: Position,
  { base, params = {} }: AppOptions,
): GivenAddress | undefined {
  const given = givenAt(position);
  const { template } = asDescribed(position).resource;
  if (!given || Object.keys(params).some((name) => takesParam(template, name))) return undefined;
  const path = base && pathUnder(baseAt(position) ?? originOf(given.url) ?? '', given.url);
  return path ? { ...given, url: appendPath(withoutCredentials(String(base)), path) } : given;
}
