import { isSecretName, redact, resolveHttpUrl } from '../http/urls.js';
import { badParam, pathOf, uriOf } from '../model/address/address.js';
import { appendPath, pathUnder, withoutOrigin } from '../model/address/base.js';
import { fillPattern } from '../model/address/partial.js';
import { addPairs, missingFrom } from '../model/address/query.js';
import { queryPairs } from '../model/address/styles.js';
import { isFormatName } from '../model/address/suffix.js';
import { type Operation, parametersIn } from '../model/operation.js';
import { ResourceTemplate } from '../model/resource-template.js';
import type { Values } from '../template/values.js';
import { encodeReserved } from '../util/encoding.js';
import { attempt } from '../util/functions.js';
import { fieldsOf, ownValue, scalarOf } from '../util/objects.js';
import { printable, splitOnce } from '../util/text.js';
import type { Described, Position } from './position.js';
import { describedAt, withGiven } from './position.js';
import { resourceOf } from './steps/resource.js';

/** The URI of a node, with the constants of the operation that it stands for. */
export function uriAt(position: Position): string {
  if (position.kind === 'open') return position.given.url;
  if (position.latest.given) return position.latest.given.url;
  const { operation } = position.arrival;
  return withConstants(
    uriOfOperation(position, operation),
    operation,
    position.scope.client.secrets.query,
  );
}

/** Where a node is. Undefined while a required param is missing, or no origin is known. */
export function urlAt(position: Position): URL | undefined {
  return attempt(() => new URL(uriAt(position)));
}

/** What a relative address means at a node: it is relative to the node, or else to the base. */
export function referenceUrlAt(position: Position): URL | undefined {
  return urlAt(position) ?? resolveHttpUrl(baseAt(position) ?? '');
}

/** The URI as an operation writes it: with its own styles, and its own base if it has one. */
export function uriOfOperation(position: Described, operation: Operation | undefined): string {
  if (position.latest.given) return position.latest.given.url;
  const { template } = position.resource;
  const baseOfMethod = operation && ownValue(template.data.method_bases ?? {}, operation.method);
  const base = position.scope.client.settings.base ?? (baseOfMethod as string | undefined);
  const uri = uriOf(
    template.addressFor(operation),
    withDefaultFormat(position),
    base === undefined ? undefined : { base },
  );
  return withOtherPairs(uri, position, operation);
}

export function pathAt(position: Position): string {
  if (position.kind === 'open' || position.latest.given) {
    const uri = uriAt(position);
    return pathUnder(baseAt(position) ?? '', uri) ?? withoutOrigin(uri);
  }
  const { scope, resource } = position;
  const { operation } = position.arrival;
  const path = pathOf(resource.template.addressFor(operation), withDefaultFormat(position));
  return withConstants(
    withOtherPairs(path, position, operation),
    operation,
    scope.client.secrets.query,
  );
}

/** The params, with the described default for the `format` of `/issues.{format}` if it is missing. */
function withDefaultFormat({ resource: { template }, params }: Described): Values {
  const { suffix } = template.address;
  if (!suffix || !isFormatName(suffix) || ownValue(params, suffix) != null) return params;
  const { constant, schema } = template.parameters.find(({ name }) => name === suffix) ?? {};
  return {
    ...params,
    [suffix]: constant ?? (scalarOf(fieldsOf(schema?.value).default) || undefined),
  };
}

/** Adds the query that the template has no place for. */
function withOtherPairs(
  uri: string,
  { resource: { template }, shadowed, arrival: { extra } }: Described,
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
  if (position.kind === 'open' || position.latest.given) return uriAt(position);
  const { address } = position.resource.template;
  const { base } = position.scope.client.settings;
  const { pattern } = base ? address.path : (address.uri ?? address.path);
  const whole = (text: string) => (base ? appendPath(base, text) : text);
  return (
    attempt(() => (base || address.uri ? uriAt(position) : pathAt(position))) ??
    whole(attempt(() => fillPattern(address, pattern, position.params)) ?? pattern)
  );
}

export function baseAt({ scope }: Position): string | undefined {
  return scope.client.settings.base ?? scope.client.description.templates.base;
}

/** The address of a node, without what looks like a credential. */
export function publicTextAt(position: Position): string {
  if (position.kind === 'open') return printable(redact(position.given.url));
  const { pathVariables } = position.resource.template.address;
  const secrets = pathVariables.filter(
    ({ key }) => isSecretName(key) && ownValue(position.params, key) != null,
  );
  const params = {
    ...position.params,
    ...Object.fromEntries(secrets.map(({ key }) => [key, 'hidden'])),
  };
  // A given address would show the secret, so the template is filled in anew.
  const shown = secrets.length > 0 ? withGiven({ ...position, params }, undefined) : position;
  return printable(redact(textAt(shown)));
}

/** A node as a template and its params. An open node's template is its path, and no more. */
export function asDescribed(position: Position): Described {
  if (position.kind === 'described') return position;
  const { scope, params, given } = position;
  const path_template = encodeReserved(new URL(given.url).pathname);
  const resource = resourceOf(new ResourceTemplate({ path_template }));
  return withGiven(describedAt(scope, resource, params), given);
}
