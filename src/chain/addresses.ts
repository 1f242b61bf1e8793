import { missingFrom } from '../http/client.js';
import { resolveHttpUrl, resolveLink } from '../http/urls.js';
import { badParam, pathOf, prepareValues, uriOf } from '../model/address/address.js';
import { appendPath, pathUnder } from '../model/address/base.js';
import { fillPattern } from '../model/address/partial.js';
import { addPairs } from '../model/address/query.js';
import { queryPairs } from '../model/address/styles.js';
import type { Operation } from '../model/operation.js';
import { parametersIn } from '../model/operation.js';
import { originOf } from '../template/sections.js';
import { attempt } from '../util/functions.js';
import { ownValue } from '../util/objects.js';
import { splitOnce } from '../util/text.js';
import type { Position } from './navigate.js';
import { resourceOf } from './resource.js';

/** The URI of a node, with the constants of the operation that it stands for. */
export function uriAt(position: Position): string {
  const { operation } = position;
  return withConstants(uriOfOperation(position, operation), operation, position.scope.client.query);
}

/** The URI as an operation writes it: with its own styles, and its own base if it has one. */
export function uriOfOperation(position: Position, operation: Operation | undefined): string {
  const {
    scope,
    resource: { template },
    params,
  } = position;
  const base =
    scope.client.base ??
    (operation &&
      (ownValue(template.data.method_bases ?? {}, operation.method) as string | undefined));
  const uri = uriOf(
    template.addressFor(operation),
    params,
    base === undefined ? undefined : { base },
  );
  return withOtherPairs(uri, position, operation);
}

export function pathAt(position: Position): string {
  const { scope, resource, params, operation } = position;
  const path = pathOf(resource.template.addressFor(operation), params);
  return withConstants(withOtherPairs(path, position, operation), operation, scope.client.query);
}

/** Adds the query that the template has no place for. */
function withOtherPairs(
  uri: string,
  { resource: { template }, shadowed, extra }: Position,
  operation: Operation | undefined,
): string {
  if (!shadowed && !extra) return uri;
  const declared = [...(operation?.parameters ?? []), ...template.parameters];
  const pairs = Object.entries(shadowed ?? {}).flatMap(([name, value]) => {
    const parameter = declared.find(
      (candidate) => candidate.in === 'query' && candidate.name === name,
    );
    try {
      return parameter ? queryPairs(name, parameter, value) : [];
    } catch (error) {
      throw badParam(template.address, name, error);
    }
  });
  return addPairs(uri, [...pairs, ...(extra ?? [])]);
}

/** Adds each required query param that has only one possible value, unless it is given. */
export function withConstants(
  uri: string,
  operation: Operation | undefined,
  defaults: readonly string[],
): string {
  if (!operation?.parameters) return uri;
  const pairs = parametersIn(operation, 'query').flatMap(({ name, constant }) =>
    queryPairs(name, {}, constant),
  );
  if (pairs.length === 0) return uri;
  return addPairs(uri, missingFrom([splitOnce(uri, '?')[1], ...defaults].join('&'), pairs));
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
