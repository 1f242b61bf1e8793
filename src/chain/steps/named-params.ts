import { RouteError } from '../../errors.js';
import { attempt } from '../../util/functions.js';
import { ownValue } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { afterCall, type Described, type LastCall } from '../position.js';
import { paramAdvice } from './dropped-params.js';
import { assign, labelOf, take } from './navigate.js';
import {
  addsWord,
  detailsOf,
  hasPlaceFor,
  otherNamesOf,
  type Resource,
  reachableParams,
  type Step,
  takesParam,
} from './resource.js';

type Named = [name: string, value: unknown][];

/** What `node({ a, b })` means. */
export function withNamed(from: Described, given: Record<string, unknown>): Described {
  const all = Object.entries(given);
  for (const [name] of all) checkKnown(from, name);
  const shadowed = all.filter(([name]) => isShadowed(from, name));
  const named = all.filter((entry) => !shadowed.includes(entry));
  const start =
    shadowed.length > 0
      ? { ...from, shadowed: { ...from.shadowed, ...Object.fromEntries(shadowed) } }
      : from;

  const own = ownParams(start, named);
  if (own.length === 0 && !from.latest.call?.member) return stepByNames(start, named);
  const assigned = own.reduce(
    (position, [name, value]) => assignNamed(position, name, value),
    start,
  );
  const position = stepByNames(
    assigned,
    named.filter((entry) => !own.includes(entry)),
  );
  const member = memberInstead(from, given);
  if (!member || member.resource === position.resource) return position;
  return afterCall(position, { member });
}

/**
 * Where the params would lead if none were the node's own. A bad value is refused once that is
 * used.
 */
function memberInstead(from: Described, given: Record<string, unknown>): LastCall['member'] {
  const start = { ...from, ...from.latest.call?.member };
  const named = Object.entries(given);
  const step = attempt(() => memberNamedIn(start.resource, new Map(named)));
  const member = attempt(() => stepByNames(start, named)) ?? {
    ...(step ? take(start, step) : start),
    params: { ...start.params, ...given },
  };
  return { resource: member.resource, params: member.params, named: withoutQueryOf(from, member) };
}

/** Once a path param has its value, a query param of the same name is the query's. */
function isShadowed({ resource: { template }, params, scope }: Described, name: string): boolean {
  const value = ownValue(params, name);
  // The option `params` is only a default, which a call overrules.
  if (value == null || value === ownValue(scope.params, name)) return false;
  return (
    template.address.pathVariables.some(({ key }) => key === name) &&
    template.parameters.some((parameter) => parameter.in === 'query' && parameter.name === name)
  );
}

/** The params that stay with this node, even if a member has their names. */
function ownParams({ resource, arrival: { operation } }: Described, named: Named): Named {
  if (operation)
    return named.filter(([name]) => operation.parameters?.some((own) => own.name === name));
  const isAllOwn = named.length > 1 && named.every(([name]) => takesParam(resource.template, name));
  const member = isAllOwn && attempt(() => memberNamedIn(resource, new Map(named)));
  if (!member) return [];
  const onward = [member, ...detailsOf(member).resource.members];
  const isDropped = (name: string) => !onward.some(({ template }) => takesParam(template, name));
  return named.some(([name]) => isDropped(name)) ? named : [];
}

/** Assigns a param, and notes that the request must have a place for it. */
function assignNamed(from: Described, name: string, value: unknown): Described {
  const position = assign(from, name, value);
  return from.named.includes(name) ? position : { ...position, named: [...from.named, name] };
}

/** Assigns the params, and steps to each member that they name. */
function stepByNames(start: Described, named: Named): Described {
  const waiting = new Map(named);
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
  for (const [name, value] of waiting) position = assignNamed(position, name, value);
  if (position.resource === start.resource) return afterCall(position);

  const isBeside = (name: string) =>
    !hasPlaceFor(start.resource.template, name) && !reachableParams(position.resource).has(name);
  const besideMember = [...waiting.keys()].filter(isBeside);
  return afterCall({ ...position, named: withoutQueryOf(start, position) }, { besideMember });
}

/** What a member must have a place for. The list's query may stay behind, as after a value. */
function withoutQueryOf(list: Described, member: Described): string[] {
  return member.named.filter((name) => !takesParam(list.resource.template, name));
}

/**
 * The member whose params are named. It also answers to what its children call them, as Rails's
 * `/users/{id}` does to `user_id`, and then the value is moved to the member's own name.
 */
function memberNamedIn(resource: Resource, named: Map<string, unknown>): Step | undefined {
  const { template } = resource;
  const members = resource.members.filter((step) => !addsWord(resource, step));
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

/** A param that nothing uses would be dropped, and `users({ id }).delete()` would hit them all. */
function checkKnown(position: Described, name: string): void {
  const { resource, arrival } = position;
  if (hasPlaceFor(resource.template, name) || reachableParams(resource).has(name)) return;
  throw new RouteError(
    `${labelOf(position)} has no param ${quote(name)}.${paramAdvice(resource, arrival.operation, name)}`,
  );
}
