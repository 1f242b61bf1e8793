import { RouteError } from '../errors.js';
import { checkParam } from '../model/address/address.js';
import { rename } from '../model/address/params.js';
import type { Operation } from '../model/operation.js';
import type { Values } from '../template/values.js';
import { ownValue } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { detailsOf, namesAt, type Resource, type Step } from './resource.js';
import type { Scope } from './scope.js';

/** Where a node stands. */
export interface Position {
  scope: Scope;
  resource: Resource;
  params: Values;
  /** Query params that have the name of a path param, as in `/keys/{key}?key=`. */
  shadowed?: Values | undefined;
  /** The operation that the node stands for, if it was reached by an operation id. */
  operation?: Operation | undefined;
  /**
   * Where the last call would have led if its params were not the node's own. Children go on from
   * there.
   */
  member?: Pick<Position, 'resource' | 'params'> | undefined;
  /** The address as it was given, which is sent as it is. A further step or param ends that. */
  given?: GivenAddress | undefined;
  /** Query pairs of a matched URL that its template has no place for. They are not inherited. */
  extra: readonly string[] | undefined;
  /** A param that was named here, but that only a path further down has a place for. */
  misplaced?: string | undefined;
}

export interface GivenAddress {
  url: string;
  /**
   * Only the caller's own path gets an operation's constants, and a link is never trusted for being
   * asked for.
   */
  by: '$at' | '$match' | '$follow';
  /** The media type and the method that a link names. */
  type?: string | undefined;
  method?: string | undefined;
}

export function take({ scope, params, shadowed }: Position, step: Step): Position {
  const { resource, renames } = detailsOf(step);
  return {
    scope,
    resource,
    params: renames.length > 0 ? rename(params, renames) : params,
    shadowed,
    operation: step.operation,
    extra: undefined,
  };
}

/**
 * Gives a value to the next missing param, or else to the member. Undefined if there is neither.
 */
export function withValue(position: Position, value: unknown): Position | undefined {
  const { resource, params } = position;
  const { required, requiredInQuery } = resource.template.address;
  const member = resource.members[0];
  for (const name of required) {
    // Beside `/rides/{id}`, a value is a ride, and not the `page` of `/rides?page={page}`.
    const isNext = ownValue(params, name) == null && !(member && requiredInQuery.includes(name));
    if (isNext) return assign(position, name, value);
  }
  const name = member && detailsOf(member).added[0];
  return member && name !== undefined ? assign(take(position, member), name, value) : undefined;
}

export function assign(
  { scope, resource, params, shadowed, operation, extra }: Position,
  name: string,
  value: unknown,
): Position {
  checkParam(resource.template.address, name, value);
  return {
    scope,
    resource,
    params: { ...params, [name]: Array.isArray(value) ? [...value] : value },
    shadowed,
    operation,
    extra,
  };
}

export const undescribedAdvice =
  "For a path that is not described, use .$at('…'), and for a link, .$follow('rel').";

export function unknownName(
  position: Position,
  name: string,
  alsoValid: readonly string[] = [],
): RouteError {
  if (position.resource.templates && namesAt(position.resource).length === 0) {
    return new RouteError(
      `No routes are known, and so no ${quote(name)}. Give testClient the option description or descriptionUrl. ${undescribedAdvice}`,
    );
  }
  const choices = [...namesAt(position.resource), ...alsoValid];
  const advice = namesAt(position.resource).length === 0 ? ` ${undescribedAdvice}` : '';
  return new RouteError(
    `${labelOf(position)} has no ${quote(name)}.${suggest(name, choices)}${advice}`,
  );
}

export function labelOf({ resource }: Position): string {
  return resource.templates ? 'The application' : resource.template.address.label();
}

/**
 * Where the step to a child begins: at the node's `member` if that has such a child, and else at
 * the node.
 */
export function memberOrSelf(
  position: Position,
  find: (resource: Resource, name: string) => Step | undefined,
  name: string,
): Position {
  const { member } = position;
  return member && find(member.resource, name) ? { ...position, ...member } : position;
}
