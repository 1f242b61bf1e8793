import { RouteError } from '../../errors.js';
import { showUrl } from '../../http/urls.js';
import { checkParam } from '../../model/address/address.js';
import { rename } from '../../model/address/params.js';
import { ownValue } from '../../util/objects.js';
import { suggest } from '../../util/suggest.js';
import { quote } from '../../util/text.js';
import type { Described, Position } from '../position.js';
import { detailsOf, namesAt, type Resource, type Step, takesParam } from './resource.js';

export function take(from: Described, step: Step): Described {
  const { resource, renames } = detailsOf(step);
  return {
    ...from,
    resource,
    params: renames.length > 0 ? rename(from.params, renames) : from.params,
    named: from.named.length > 0 ? namedAfter(from, step) : from.named,
    arrival: { operation: step.operation },
    latest: {},
  };
}

/** The named params that a request must still have a place for after a step. */
function namedAfter({ resource, named }: Described, step: Step): readonly string[] {
  // The root's params are defaults for the whole application, as the option `params` is.
  if (resource.templates) return [];
  const { template } = resource;
  // A list's filter says nothing about one member, nor a member's own query about what is under it.
  const isMember = template.params.length > 0 && (template.rel?.startsWith('{') ?? true);
  const queryStays = isMember || resource.members.includes(step);
  const isInPath = (name: string) => template.address.pathVariables.some(({ key }) => key === name);
  const hasServed = (name: string) => isInPath(name) || (queryStays && takesParam(template, name));
  return named.filter((name) => !hasServed(name));
}

/** The next missing param, or else the member's, and the position that has it. */
export function placeForValue(
  position: Described,
): [position: Described, name: string] | undefined {
  const { resource, params } = position;
  const { required, requiredInQuery } = resource.template.address;
  const member = resource.members[0];
  const ofMember = member && detailsOf(member).added[0];
  // Beside `/rides/{id}`, a value is a ride. It is not the `page` of `/rides?page={page}`, or the
  // `format` of `/rides.{format}`.
  const isQueryBesideMember = (name: string) => member && requiredInQuery.includes(name);
  const isSuffixBesideMember = (name: string) => ofMember && name === resource.suffix;
  const isByName = (name: string) => isQueryBesideMember(name) || isSuffixBesideMember(name);
  const own = required.find((name) => ownValue(params, name) == null && !isByName(name));
  if (own !== undefined) return [position, own];
  return member && ofMember !== undefined ? [take(position, member), ofMember] : undefined;
}

export function assign(from: Described, name: string, value: unknown): Described {
  checkParam(from.resource.template.address, name, value);
  return {
    ...from,
    params: { ...from.params, [name]: Array.isArray(value) ? [...value] : value },
    latest: {},
  };
}

export const undescribedAdvice =
  "For a path that is not described, use .$at('…'), and for a link, .$follow('rel').";

export function unknownName(
  position: Described,
  name: string,
  alsoValid: readonly string[] = [],
): RouteError {
  const choices = [...namesAt(position.resource), ...alsoValid];
  const isIncomplete = position.resource.template.data.open_ended;
  const advice =
    isIncomplete || namesAt(position.resource).length === 0 ? ` ${undescribedAdvice}` : '';
  return new RouteError(
    `${labelOf(position)} has no ${quote(name)}.${suggest(name, choices)}${advice}`,
  );
}

export function labelOf(position: Position): string {
  if (position.kind === 'open') return showUrl(position.given.url);
  const { resource } = position;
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
  const member = position.latest.call?.member;
  return member && find(member.resource, name) ? { ...position, ...member } : position;
}
