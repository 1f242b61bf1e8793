import { RouteError } from '../../errors.js';
import { trusts, withOwnOrigin } from '../../http/trust.js';
import { resolveLink, withoutCredentials } from '../../http/urls.js';
import { prepareValues } from '../../model/address/address.js';
import { appendPath, pathUnder } from '../../model/address/base.js';
import { addPairs } from '../../model/address/query.js';
import { originOf } from '../../template/sections.js';
import type { Values } from '../../template/values.js';
import { decode, encodeComponent, encodeReserved, hasLoneSurrogate } from '../../util/encoding.js';
import { attempt } from '../../util/functions.js';
import { kindOf, ownValue } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { asDescribed, baseAt, referenceUrlAt, uriOfOperation, urlAt } from '../addresses.js';
import type { Described, GivenAddress, Position } from '../position.js';
import { describedAt } from '../position.js';
import type { AppOptions } from '../types.js';
import { resourceOf, takesParam } from './resource.js';
import { splitEnding, splitQuery, withoutNames } from './without-template.js';

/** The position of the template that fits a URL, which may be relative to the given one. */
function matchAt(from: Position, reference: string): Described | undefined {
  const { scope } = from;
  const { base } = scope.client.settings;
  const { matcher } = scope.client.description.templates;
  const here = referenceUrlAt(from);
  const url = resolveLink(reference, here);
  const path = url && base && pathUnder(base, url.href);
  const match =
    (path && matcher.matchPath(path)) ||
    (url && matcher.match(url.href, { anyOrigin: !base })) ||
    (/^\/(?!\/)/.test(reference) && matcher.matchPath(reference));
  if (!match) return undefined;

  const { template, extra } = match;
  const params = { ...scope.params, ...match.params };
  const position = { ...describedAt(scope, resourceOf(template), params), extra };
  // A URL from a server must not choose the value of a variable host.
  const pattern = template.uriTemplate ?? '';
  const hasOpenHost = !base && (originOf(pattern)?.includes('{') ?? pattern.startsWith('{'));
  const isKnown = url && trusts(withOwnOrigin(scope.client, here?.origin), url.origin);
  if (hasOpenHost && !isKnown) return undefined;
  // Nor does a URL match if its values could not be sent again as they are: `..`, or a `%2F` within
  // `{+path}`.
  const losesEscape =
    template.address.pathVariables.some(({ multiSegment }) => multiSegment) &&
    /^[^?]*%2F/i.test(reference);
  const isRefused = !attempt(() => prepareValues(template.address, match.params));
  return losesEscape || isRefused ? undefined : position;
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
  return {
    ...position,
    given: { url: isMoved ? own.origin + own.pathname + url.search : url.href, isExact: true },
  };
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
  if (match && urlAt(match)?.origin === new URL(given.url).origin) return { ...match, given };
  return { kind: 'open', scope: from.scope, params: from.scope.params, given };
}

/** What `node.$at(path)` means. */
export function positionUnder(from: Position, path: string): Position {
  if (typeof path !== 'string' && typeof path !== 'number')
    throw new RouteError(`$at takes a path, such as 'a/b', but got ${kindOf(path)}`);
  // A question mark without a `name=` after it is part of its segment.
  const [, written = '', query] = /^(.*?)(?:\?([^/?=]+=.*))?$/s.exec(String(path)) ?? [];
  const text = written.replace(/^\/(?=.)/, '');
  const segments = text === '/' || (query && !text) ? [] : text.replace(/\/$/, '').split('/');
  if (segments.some((segment) => /^\.{0,2}$/.test(segment)) || hasLoneSurrogate(String(path))) {
    throw new RouteError(
      `The path ${quote(String(path))} has a segment that is empty, '.' or '..', so it would address another resource.`,
    );
  }
  const [address, own] = splitQuery(
    from,
    from.kind === 'open' ? from.given.url : uriWithoutOptions(from),
  );
  const [stem, ending] = splitEnding(from, address);
  const encoded = segments.map((segment) => encodeComponent(segment).replaceAll('%3A', ':'));
  // A last slash is the caller's to write, but the option `suffix` ends every path.
  const suffix = ending === from.scope.suffix && !text.endsWith(ending) ? ending : '';
  const below = text ? [stem, ...encoded].join('/') + (text.endsWith('/') ? '/' : suffix) : address;

  const added = query ? encodeReserved(query).replaceAll('#', '%23').split('&') : [];
  const inherited = from.kind === 'open' && !from.given.mayBeSigned ? own : [];
  const pairs = [...withoutNames(inherited, [...new URLSearchParams(query).keys()]), ...added];
  const position = positionAt(from, { url: addPairs(below, pairs), type: from.given?.type });
  return { ...position, doubt: from.doubt };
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
  const {
    given,
    resource: { template },
  } = asDescribed(position);
  if (!given || Object.keys(params).some((name) => takesParam(template, name))) return undefined;
  const path = base && pathUnder(baseAt(position) ?? originOf(given.url) ?? '', given.url);
  return path ? { ...given, url: appendPath(withoutCredentials(String(base)), path) } : given;
}
