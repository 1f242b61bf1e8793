import { RouteError } from '../errors.js';
import { checkParam } from '../model/address/address.js';
import { rename } from '../model/address/params.js';
import { ownValue } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import type { Described } from './position.js';
import { detailsOf, namesAt, type Resource, type Step } from './resource.js';

export function take(from: Described, step: Step): Described {
  const { resource, renames } = detailsOf(step);
  return {
    ...from,
    resource,
    params: renames.length > 0 ? rename(from.params, renames) : from.params,
    operation: step.operation,
    extra: undefined,
    given: undefined,
    lastCall: undefined,
  };
}

/**
 * Gives a value to the next missing param, or else to the member. Undefined if there is neither.
 */
export function withValue(position: Described, value: unknown): Described | undefined {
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

export function assign(from: Described, name: string, value: unknown): Described {
  checkParam(from.resource.template.address, name, value);
  return {
    ...from,
    params: { ...from.params, [name]: Array.isArray(value) ? [...value] : value },
    given: undefined,
    lastCall: undefined,
  };
}

export const undescribedAdvice =
  "For a path that is not described, use .$at('…'), and for a link, .$follow('rel').";

export function unknownName(
  position: Described,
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

export function labelOf({ resource }: Described): string {
  return resource.templates ? 'The application' : resource.template.address.label();
}

/**
 * Where the step to a child begins: at the node's `member` if that has such a child, and else at
 * the node.
 */
export function memberOrSelf(
  position: Described,
  find: (resource: Resource, name: string) => Step | undefined,
  name: string,
): Described {
  const member = position.lastCall?.member;
  return member && find(member.resource, name) ? { ...position, ...member } : position;
}
