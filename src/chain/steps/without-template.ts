import { RouteError } from '../../errors.js';
import { showUrl } from '../../http/urls.js';
import { pathUnder, withoutOrigin } from '../../model/address/base.js';
import { segmentOf } from '../../model/address/path-values.js';
import { addPairs, encodePairs, isKeyOf, type SearchParams } from '../../model/address/query.js';
import { problemOf, type Values } from '../../template/values.js';
import { decode } from '../../util/encoding.js';
import { splitOnce, trimSlashes } from '../../util/text.js';
import { baseAt, uriAt } from '../addresses.js';
import type { Described, Open, Position } from '../position.js';
import type { Scope } from '../scope.js';
import { checkNoneWaiting } from './dropped-params.js';

// The steps from an open node, where no template says what may follow.

/** The root of an application that has no description. The option `params` is its query. */
export function openRoot(scope: Scope, url: string): Open {
  return withQuery({ kind: 'open', scope, params: {}, given: { url } }, scope.params);
}

/** The escapes of `! $ & ' ( ) * + , : = @`, which a segment may have as they are. */
const needlessEscapes = /%(?:2[146-9A-C]|3[AD]|40)/g;

/** What `node.word` means. Characters such as `$` and `:` stay, as in `$batch` and `a:run`. */
export function withOpenWord(from: Open, word: string): Open {
  const segment = encodedSegment(from, word);
  return withSegment(from, segment.replace(needlessEscapes, decodeURIComponent));
}

/** What `node(value)` means. */
export function withOpenValue(from: Open, value: unknown): Open {
  return withSegment(from, encodedSegment(from, value));
}

function encodedSegment({ given }: Open, value: unknown): string {
  try {
    return segmentOf(value);
  } catch (error) {
    throw new RouteError(`The segment after ${showUrl(given.url)} ${problemOf(error)}.`);
  }
}

function withSegment(from: Open, segment: string): Open {
  checkUnsigned(from);
  const { type } = from.given;
  const [address, query] = splitQuery(from, from.given.url);
  const [stem, ending] = splitEnding(from, address);
  return { ...from, given: { url: addPairs(`${stem}/${segment}${ending}`, query), type } };
}

/** What `node({ name: value })` means. A name that the query has already is replaced. */
export function withQuery(from: Open, named: Values): Open {
  checkUnsigned(from);
  const [address, query] = splitQuery(from, from.given.url);
  const pairs = encodePairs(named as SearchParams, 'The param');
  const url = addPairs(address, [...withoutNames(query, Object.keys(named)), ...pairs]);
  return { ...from, params: { ...from.params, ...named }, given: { ...from.given, url } };
}

/** The encoded pairs but for those with these names. The name `a` also stands for `a[b]`. */
export function withoutNames(query: string[], names: string[]): string[] {
  return query.filter((pair) => !isKeyOf(names, decode(splitOnce(pair, '=')[0])));
}

function checkUnsigned({ given }: Open): void {
  if (!given.mayBeSigned) return;
  throw new RouteError(
    `The link to ${showUrl(given.url)} has a query, which may be signed, so no step leads on from it. ` +
      "To add to the query, use .get({ searchParams }). For a path under it, use .$at('…'), which leaves the query behind.",
  );
}

/** An address and the pairs of its query. WordPress has its path in the first pair. */
export function splitQuery(position: Position, url: string): [address: string, pairs: string[]] {
  const base = baseAt(position);
  const isPathInQuery = base?.includes('?') && url.startsWith(trimSlashes(base));
  const [address, query] = splitOnce(url, isPathInQuery ? '&' : '?');
  return [address, query ? query.split('&') : []];
}

/** An address without its ending, and the ending of the paths below it: a suffix or a slash. */
export function splitEnding({ scope }: Position, address: string): [stem: string, ending: string] {
  if (!scope.suffix && !address.endsWith('/')) return [address, ''];
  const { base } = scope.client.settings;
  const path = base && pathUnder(base, address);
  const suffix = path ? scope.suffix : '';
  const stem = trimSlashes(address);
  // The slash of `http://host/` or `http://host/v2/` says nothing about the paths below.
  if (path === '/' || withoutOrigin(stem) === '') return [stem, suffix];
  if (suffix && address.endsWith(suffix)) return [address.slice(0, -suffix.length), suffix];
  return [stem, stem === address ? suffix : '/'];
}

/**
 * A link with the option `suffix`, if it is a bare path below the root. Redmine's Location is
 * `/issues/5`, and only `/issues/5.json` is its API.
 */
export function withSuffix(from: Position, url: string): string {
  const { client, suffix } = from.scope;
  const isBare =
    suffix &&
    client.settings.base &&
    /^[^?]*\/[^./?]+$/.test(pathUnder(client.settings.base, url) ?? '');
  return isBare ? url + suffix : url;
}

/**
 * A node from which one may go where no template leads, as an open node. Undefined if its
 * description claims to be complete, since an unknown step is then a typo.
 */
export function openedAt(position: Described): Open | undefined {
  const { scope, params, resource } = position;
  const { given } = position.latest;
  const { data, operations, pathTemplate = '' } = resource.template;
  if (!data.open_ended) return undefined;
  checkNoneWaiting(position);
  // The root's own address always ends in a slash. Its links show whether the other paths do.
  const isBareRoot =
    resource.templates &&
    ![...resource.templates].every((link) => link.pathTemplate?.endsWith('/'));
  const url = isBareRoot ? trimSlashes(uriAt(position)) : uriAt(position);
  const mayBeSigned = given ? given.mayBeSigned : /(?<!\{)\?/.test(pathTemplate);
  const type = given?.type ?? operations[0]?.responseTypes?.[0];
  return { kind: 'open', scope, params, given: { url, type, mayBeSigned } };
}
