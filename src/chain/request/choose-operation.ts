import { type Operation, type Parameter, requiredParameters } from '../../model/operation.js';
import type { ResourceTemplate } from '../../model/resource-template.js';
import type { Described } from '../position.js';

/** Gives what the caller has set a param to, in whichever way. */
type GivenValue = (parameter: Parameter) => unknown;

/** The operation that a request with this method is. */
export function operationAt(
  position: Described,
  method: string,
  givenValue: GivenValue,
): Operation | undefined {
  const named = position.arrival.operation;
  if (named?.method === method) return named;

  const { operations } = position.resource.template;
  const candidates = operations.filter((operation) => operation.method === method);
  if (candidates.length > 1) return bestFitting(candidates, givenValue);
  if (candidates.length === 1 || method !== 'HEAD') return candidates[0];
  // A HEAD that is not described takes what the GET takes.
  const get = operationAt(position, 'GET', givenValue);
  return get && { ...get, method };
}

/**
 * Chooses among operations that share a path and a method, as `POST /?Action=Start` and
 * `POST /?Action=Stop` do. Of those that fit, the one with the most required params given wins.
 */
function bestFitting(candidates: Operation[], givenValue: GivenValue): Operation | undefined {
  function isGiven(parameter: Parameter): boolean {
    const value = givenValue(parameter);
    if (value == null) return false;
    return parameter.constant === undefined || parameter.constant === String(value);
  }

  // `Action=Stop` tells an operation apart. The `Version=3` that all of them have does not.
  const givenConstants = candidates.flatMap(constantsOf).filter(isGiven);
  const tellsApart = (constant: Parameter) =>
    isGiven(constant) &&
    givenConstants.every((other) => other === constant || other.name !== constant.name);

  const plain = candidates.filter(({ isVariant }) => !isVariant);
  function fits(operation: Operation): boolean {
    const isOnlyPlainOne = plain.length === 1 && operation === plain[0];
    const constants = constantsOf(operation);
    return isOnlyPlainOne || constants.every(isGiven) || constants.some(tellsApart);
  }

  const countGiven = (operation: Operation) => requiredParameters(operation).filter(isGiven).length;
  const [best] = candidates.filter(fits).sort((a, b) => countGiven(b) - countGiven(a));
  // If none fits, the params of the first are dropped, or its `Action=Start` would be sent unasked.
  return best ?? (candidates[0] && { ...candidates[0], parameters: undefined });
}

/** The required params that have only one possible value. */
function constantsOf(operation: Operation): Parameter[] {
  return requiredParameters(operation).filter(({ constant }) => constant !== undefined);
}

/**
 * `bikes({ id, colour })` is a query only for the verb that declares `id` there. For any other verb
 * it is the member, or `.delete()` would hit the whole collection.
 */
export function positionFor(node: Described, method: string): Described {
  const member = node.latest.call?.member;
  if (!member || takesAsQuery(node, method, member.resource.template)) return node;
  return { ...node, ...member };
}

/** Whether a method of the node itself takes the params that would otherwise name its member. */
function takesAsQuery(node: Described, method: string, member: ResourceTemplate): boolean {
  const verb = method === 'HEAD' ? 'GET' : method;
  const named = node.arrival.operation;
  if (named) return named.method === verb || named.method === method;

  const { template } = node.resource;
  const namesMember = ({ name }: Parameter) =>
    member.params.includes(name) && !template.params.includes(name);
  // Where no params are described, a GET is taken for a search.
  return template.operations
    .filter((operation) => operation.method === verb)
    .some(({ parameters }) => parameters?.some(namesMember) ?? verb === 'GET');
}
