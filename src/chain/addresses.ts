import { missingFrom } from '../http/client.js';
import { isSecretName, redact } from '../http/urls.js';
import { badParam, pathOf, uriOf } from '../model/address/address.js';
import { appendPath, pathUnder, withoutOrigin } from '../model/address/base.js';
import { fillPattern } from '../model/address/partial.js';
import { addPairs } from '../model/address/query.js';
import { queryPairs } from '../model/address/styles.js';
import { type Operation, parametersIn } from '../model/operation.js';
import { attempt } from '../util/functions.js';
import { ownValue } from '../util/objects.js';
import { printable, splitOnce } from '../util/text.js';
import type { Position } from './navigate.js';

/** The URI of a node, with the constants of the operation that it stands for. */
export function uriAt(position: Position): string {
  const { operation, given } = position;
  if (given) return given.url;
  return withConstants(uriOfOperation(position, operation), operation, position.scope.client.query);
}

/** The URI as an operation writes it: with its own styles, and its own base if it has one. */
export function uriOfOperation(position: Position, operation: Operation | undefined): string {
  if (position.given) return position.given.url;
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
  const { scope, resource, params, operation, given } = position;
  if (given) return pathUnder(baseAt(position) ?? '', given.url) ?? withoutOrigin(given.url);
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
  if (position.given) return position.given.url;
  const { address } = position.resource.template;
  const { base } = position.scope.client;
  const { pattern } = base ? address.path : (address.uri ?? address.path);
  const whole = (text: string) => (base ? appendPath(base, text) : text);
  return (
    attempt(() => (base || address.uri ? uriAt(position) : pathAt(position))) ??
    whole(attempt(() => fillPattern(address, pattern, position.params)) ?? pattern)
  );
}

export function baseAt({ scope }: Position): string | undefined {
  return scope.client.base ?? scope.templates.base;
}

/** The address of a node, without what looks like a credential. */
export function publicTextAt(position: Position): string {
  const { pathVariables } = position.resource.template.address;
  const secrets = pathVariables.filter(
    ({ key }) => isSecretName(key) && ownValue(position.params, key) != null,
  );
  const params = {
    ...position.params,
    ...Object.fromEntries(secrets.map(({ key }) => [key, 'hidden'])),
  };
  const given = secrets.length > 0 ? undefined : position.given;
  return printable(redact(textAt({ ...position, params, given })));
}
