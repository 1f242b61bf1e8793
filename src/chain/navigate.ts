import { RouteError } from '../errors.js';
import { checkParam } from '../model/address/address.js';
import { rename } from '../model/address/params.js';
import { withDescendants } from '../model/resource-templates.js';
import type { Values } from '../template/values.js';
import { isPlainObject, ownValue } from '../util/objects.js';
import { listOf, suggest } from '../util/suggest.js';
import { excerpt, quote } from '../util/text.js';
import {
  detailsOf,
  namesAt,
  otherNamesOf,
  type Resource,
  reachableParams,
  type Step,
} from './resource.js';
import type { Scope } from './scope.js';

/** Where a node stands. */
export interface Position {
  scope: Scope;
  resource: Resource;
  params: Values;
  /** Query pairs of a matched URL that its template has no place for. They are not inherited. */
  extra: readonly string[] | undefined;
  /** A param that was named here, but that only a path further down has a place for. */
  misplaced?: string | undefined;
}

export function take({ scope, params }: Position, step: Step): Position {
  const { resource, renames } = detailsOf(step);
  return {
    scope,
    resource,
    params: renames.length > 0 ? rename(params, renames) : params,
    extra: undefined,
  };
}

/** What `node(a, b, { c })` means. */
export function withArguments(start: Position, args: unknown[]): Position {
  if (args.length === 0) {
    throw new RouteError(
      `${labelOf(start)} was called with nothing. Pass a value or { params }, or send with .get().`,
    );
  }
  let position = start;
  for (const [index, value] of args.entries()) {
    const isNamed = index === args.length - 1 && isPlainObject(value);
    position = isNamed
      ? withNamed(position, value)
      : (withValue(position, value) ?? leftOver(position));
  }
  return position;
}

/** Gives a value to the next missing param, or else to the member. Undefined if there is neither. */
export function withValue(position: Position, value: unknown): Position | undefined {
  const { resource, params } = position;
  for (const name of resource.template.address.required) {
    if (ownValue(params, name) == null) return assign(position, name, value);
  }
  const [member] = resource.members;
  const name = member && detailsOf(member).added[0];
  return member && name !== undefined ? assign(take(position, member), name, value) : undefined;
}

function assign(
  { scope, resource, params, extra }: Position,
  name: string,
  value: unknown,
): Position {
  checkParam(resource.template.address, name, value);
  return {
    scope,
    resource,
    params: { ...params, [name]: Array.isArray(value) ? [...value] : value },
    extra,
  };
}

function withNamed(start: Position, named: Record<string, unknown>): Position {
  const waiting = new Map(Object.entries(named));
  for (const name of waiting.keys()) checkKnown(start, name);

  let position = start;
  for (;;) {
    for (const name of position.resource.template.params) {
      if (!waiting.has(name)) continue;
      position = assign(position, name, waiting.get(name));
      waiting.delete(name);
    }
    const member = waiting.size > 0 ? memberNamedIn(position.resource, waiting) : undefined;
    if (!member) break;
    position = take(position, member);
  }
  for (const [name, value] of waiting) position = assign(position, name, value);
  const misplaced = [...waiting.keys()].find((name) =>
    isOnlyRequiredBelow(position.resource, name),
  );
  return {
    ...position,
    misplaced: misplaced ?? (position.resource === start.resource ? start.misplaced : undefined),
  };
}

/**
 * The member whose params are named. It also answers to what its children call them, as Rails's
 * `/users/{id}` does to `user_id`, and then the value is moved to the member's own name.
 */
function memberNamedIn(
  { template, members }: Resource,
  named: Map<string, unknown>,
): Step | undefined {
  for (const [own, other] of members.flatMap(otherNamesOf)) {
    if (!named.has(other) || template.optionalParams.includes(other)) continue;
    if (named.has(own)) {
      throw new RouteError(
        `Here ${quote(own)} and ${quote(other)} are the same param. Pass each at its own step.`,
      );
    }
    named.set(own, named.get(other)).delete(other);
  }
  const isNamed = (name: string) => named.has(name);
  return (
    members.find((step) => detailsOf(step).added.every(isNamed)) ??
    members.find((step) => detailsOf(step).added.some(isNamed))
  );
}

function isOnlyRequiredBelow({ template, templates }: Resource, name: string): boolean {
  if (templates || template.optionalParams.includes(name)) return false;
  return withDescendants(template.children).some(({ params }) => params.includes(name));
}

/** A param that nothing uses would be dropped, and `users({ id }).delete()` would hit them all. */
function checkKnown(position: Position, name: string): void {
  const { template } = position.resource;
  if (template.params.includes(name) || template.optionalParams.includes(name)) return;
  const known = reachableParams(position.resource);
  if (known.has(name)) return;
  throw new RouteError(
    `${labelOf(position)} has no param ${quote(name)}.${suggest(name, [...known], 'Params')} ` +
      'A query that the description lacks goes in .get({ searchParams }).',
  );
}

function leftOver(position: Position): never {
  const { optionalParams } = position.resource.template;
  const hint =
    optionalParams.length > 0
      ? ` Optional params go by name, as in ({ ${excerpt(optionalParams[0] ?? '')}: … }): ${listOf(optionalParams)}.`
      : '';
  throw new RouteError(
    `A value is left over: ${labelOf(position)} has no missing param and no member.${hint}`,
  );
}

export function unknownName(
  position: Position,
  name: string,
  alsoValid: readonly string[] = [],
): RouteError {
  const choices = [...namesAt(position.resource), ...alsoValid];
  return new RouteError(`${labelOf(position)} has no ${quote(name)}.${suggest(name, choices)}`);
}

export function labelOf({ resource }: Position): string {
  return resource.templates ? 'The application' : resource.template.address.label;
}
