import { resolveHttpUrl, resolveLink } from '../http/urls.js';
import { pathOf, prepareValues, uriOf } from '../model/address/address.js';
import { appendPath, pathUnder } from '../model/address/base.js';
import { fillPattern } from '../model/address/partial.js';
import { addPairs } from '../model/address/query.js';
import { originOf } from '../template/sections.js';
import { attempt } from '../util/functions.js';
import { ownValue } from '../util/objects.js';
import type { Position } from './navigate.js';
import { resourceOf } from './resource.js';

/** The URI of a node, or that of one of its methods if the description gives it another base. */
export function uriAt({ scope, resource, params, extra }: Position, method?: string): string {
  const { address, data } = resource.template;
  const base =
    scope.client.base ??
    (method && (ownValue(data.method_bases ?? {}, method) as string | undefined));
  const uri = uriOf(address, params, base === undefined ? undefined : { base });
  return extra ? addPairs(uri, extra) : uri;
}

export function pathAt({ resource, params, extra = [] }: Position): string {
  return addPairs(pathOf(resource.template.address, params), extra);
}

/** The URI, or as much of it as is known. It never throws, since loggers call it. */
export function textAt(position: Position): string {
  const { address } = position.resource.template;
  const { base } = position.scope.client;
  const { pattern } = base ? address.path : (address.uri ?? address.path);
  const whole = (text: string) => (base ? appendPath(base, text) : text);
  return (
    attempt(() => (base || address.uri ? uriAt(position) : pathAt(position))) ??
    whole(attempt(() => fillPattern(address, pattern, position.params)) ?? pattern)
  );
}

/** The position of a URL, which may be relative to the given one. */
export function positionOf(from: Position, reference: string): Position | undefined {
  const { scope } = from;
  const { base } = scope.client;
  const { matcher } = scope.templates;
  const here = attempt(() => uriAt(from)) ?? base ?? scope.templates.base;
  const url = resolveLink(reference, resolveHttpUrl(here ?? ''));
  const path = url && base && pathUnder(base, url.href);
  const match =
    (path && matcher.matchPath(path)) ||
    (url && matcher.match(url.href, { anyOrigin: !base })) ||
    (/^\/(?!\/)/.test(reference) && matcher.matchPath(reference));
  if (!match) return undefined;

  const { template, extra } = match;
  const position = {
    scope,
    resource: resourceOf(template),
    params: { ...scope.params, ...match.params },
    extra,
  };
  // A URL from a server must not choose the value of a variable host.
  const pattern = template.uriTemplate ?? '';
  const hasOpenHost = !base && (originOf(pattern)?.includes('{') ?? pattern.startsWith('{'));
  const isKnown =
    url && (scope.client.trusts(url.origin) || url.origin === resolveHttpUrl(here ?? '')?.origin);
  if (hasOpenHost && !isKnown) return undefined;
  // Nor is there a node for what a node could not ask for: `..`, or a `%2F` within `{+path}`.
  const losesEscape =
    template.address.pathVariables.some(({ multiSegment }) => multiSegment) &&
    /^[^?]*%2F/i.test(reference);
  const isRefused = !attempt(() => prepareValues(template.address, match.params));
  return losesEscape || isRefused ? undefined : position;
}
