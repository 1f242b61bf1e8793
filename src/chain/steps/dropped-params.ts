import { RouteError } from '../../errors.js';
import { isSafe } from '../../http/trust.js';
import type { Operation, Parameter } from '../../model/operation.js';
import { withDescendants } from '../../model/resource-templates.js';
import { ownValue } from '../../util/objects.js';
import { listOf, suggest } from '../../util/suggest.js';
import { quote } from '../../util/text.js';
import type { Described } from '../position.js';
import { labelOf } from './navigate.js';
import {
  addsWord,
  detailsOf,
  hasPlaceFor,
  type Resource,
  reachableParams,
  templatesBelow,
} from './resource.js';

// A param may be named early, for a path further down. So only where the chain ends does it show
// whether the param has a place.

/** Refuses a request that would go without a param that was named on the way to it. */
export function checkNoneDropped(
  position: Described,
  method: string,
  operation: Operation | undefined,
): void {
  const { resource, latest } = position;
  // `tickets({ id, since }).get()` reads that one ticket, even if `since` is for another path.
  const excused = isSafe(method) ? latest.call?.besideMember : undefined;
  const name = withoutPlace(position).find((it) => !excused?.includes(it));
  if (name === undefined) return;
  const owner = reachableParams(resource).has(name) ? 'further down' : 'to another path';
  throw new RouteError(
    `${labelOf(position)} has no place for the param ${quote(name)}, which belongs ${owner}.` +
      paramAdvice(resource, operation, name),
  );
}

/** Refuses a step off the described paths while a param still waits for one of them. */
export function checkNoneWaiting(position: Described): void {
  const [name] = position.resource.templates ? [] : withoutPlace(position);
  if (name === undefined) return;
  throw new RouteError(
    `${labelOf(position)} has no place for the param ${quote(name)}, and only a described step takes it along. ` +
      'Pass it after this step.',
  );
}

function withoutPlace({ resource, named, params }: Described): string[] {
  return named.filter((name) => {
    if (hasPlaceFor(resource.template, name)) return false;
    const hasValue = ownValue(params, name) != null;
    // The root may hold the values of paths for the whole application.
    if (resource.templates)
      return hasValue && !resource.templates.all().some((it) => it.params.includes(name));
    // A filter that is undefined is none, but an id that is undefined has been lost.
    return hasValue || isRequiredBelow(resource, name);
  });
}

function isRequiredBelow(resource: Resource, name: string): boolean {
  return withDescendants(templatesBelow(resource)).some(({ params }) => params.includes(name));
}

/** What to write in place of a param. It offers none that a request from here would drop. */
export function paramAdvice(
  resource: Resource,
  operation: Operation | undefined,
  name: string,
): string {
  const own = paramsTakenBy(resource, operation);
  const ofMembers = resource.members
    .filter((step) => !addsWord(resource, step))
    .flatMap((step) => detailsOf(step).added);
  return (
    (own.length > 0 ? suggest(name, own, 'Params') : '') +
    (ofMembers.length > 0 ? ` Its member takes: ${listOf(ofMembers)}.` : '') +
    ' A query that the description lacks goes in .get({ searchParams }).'
  );
}

/** The params of a template, but for those that only its other operations declare. */
function paramsTakenBy({ template }: Resource, operation: Operation | undefined): string[] {
  const namesIn = (parameters: readonly Parameter[] = []) =>
    parameters.filter((it) => it.in !== 'path').map(({ name }) => name);
  const declared = namesIn(template.parameters);
  const undeclared = template.optionalParams.filter((name) => !declared.includes(name));
  const own = operation ? namesIn(operation.parameters) : declared;
  return [...new Set([...template.params, ...undeclared, ...own])];
}
