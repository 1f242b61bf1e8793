import { RouteError } from '../../errors.js';
import { hasHeader, setHeader } from '../../http/headers.js';
import { addCookies } from '../../http/steps/cookies.js';
import type { Outgoing } from '../../http/types.js';
import { badParam } from '../../model/address/address.js';
import { joinItems, queryPairs, styledPairs } from '../../model/address/styles.js';
import { type Operation, type Parameter, requiredParameters } from '../../model/operation.js';
import { ValueProblem } from '../../template/values.js';
import { isPlainObject, ownValue } from '../../util/objects.js';
import type { Described } from '../position.js';
import { takesParam } from '../steps/resource.js';

/**
 * The operation that a request with this method is. `givenValue` gives what the caller has set a
 * param to.
 */
export function operationAt(
  position: Described,
  method: string,
  givenValue: (parameter: Parameter) => unknown,
): Operation | undefined {
  if (position.operation?.method === method) return position.operation;
  const { operations } = position.resource.template;
  const candidates = operations.filter((operation) => operation.method === method);
  if (candidates.length > 1) return bestFitting(candidates, givenValue);
  if (candidates.length > 0 || method !== 'HEAD') return candidates[0];
  const get = operationAt(position, 'GET', givenValue);
  return get && { ...get, method };
}

/** Of operations that share a path and a method, the one whose required params are given. */
function bestFitting(
  candidates: Operation[],
  givenValue: (parameter: Parameter) => unknown,
): Operation | undefined {
  const isGiven = (parameter: Parameter) => {
    const value = givenValue(parameter);
    return (
      value != null && (parameter.constant === undefined || parameter.constant === String(value))
    );
  };
  const plain = candidates.filter(({ isVariant }) => !isVariant);
  const constantsOf = (operation: Operation) =>
    requiredParameters(operation).filter(({ constant }) => constant !== undefined);
  const given = candidates.flatMap(constantsOf).filter(isGiven);
  // `Action=Stop` tells an operation apart, and the `Version=3` that all of them have does not.
  const tellsApart = (own: Parameter) =>
    isGiven(own) && given.every((other) => other === own || other.name !== own.name);
  const fits = (operation: Operation) =>
    (plain.length === 1 && operation === plain[0]) ||
    constantsOf(operation).every(isGiven) ||
    constantsOf(operation).some(tellsApart);
  const score = (operation: Operation) => requiredParameters(operation).filter(isGiven).length;
  const [best] = candidates.filter(fits).sort((a, b) => score(b) - score(a));
  // If none fits, the params of the first are dropped, or its `Action=Start` would be sent unasked.
  return best ?? (candidates[0] && { ...candidates[0], parameters: undefined });
}

/**
 * Sets the header and cookie params that were named, and the headers with only one possible value.
 */
export function withHeaderParams(
  request: Outgoing,
  { resource: { template }, params }: Described,
  operation: Operation,
): Outgoing {
  const { headers } = request;
  const lateHeaders = new Map(request.lateHeaders);
  // A template may have thousands of params, of which a call names few.
  const named = template.parameters.filter(
    ({ name, in: place }) => place !== 'query' && Object.hasOwn(params, name),
  );
  for (const parameter of new Set([...(operation.parameters ?? []), ...named])) {
    const { name, in: place, constant } = parameter;
    if (place !== 'header' && place !== 'cookie') continue;
    const isOwn = operation.parameters?.includes(parameter);
    const value =
      (takesParam(template, name) ? undefined : ownValue(params, name)) ??
      (isOwn &&
      place === 'header' &&
      !hasHeader(headers, name) &&
      !lateHeaders.get(name.toLowerCase())
        ? constant
        : undefined);
    if (value == null) continue;
    try {
      if (place === 'cookie') addCookies(headers, cookiePairs(parameter, value).join('; '));
      else for (const text of headerValues(parameter, value)) setHeader(headers, name, text);
      if (place === 'header') lateHeaders.delete(name.toLowerCase());
    } catch (error) {
      throw error instanceof RouteError ? error : badParam(template.address, name, error);
    }
  }
  return { ...request, lateHeaders };
}

/** One value, or none for an empty list. An object is `R,1,G,2`, and exploded it is `R=1,G=2`. */
function headerValues(parameter: Parameter, value: unknown): string[] {
  const { name, style, explode } = parameter;
  const isExploded = explode && !style && (isPlainObject(value) || value instanceof Map);
  const texts = styledPairs(name, { style, explode: isExploded }, value).map(
    ([key, items]) => (isExploded ? `${key}=` : '') + joinItems(parameter, items),
  );
  return texts.length > 0 ? [texts.join()] : [];
}

function cookiePairs(parameter: Parameter, value: unknown): string[] {
  if (!parameter.isVerbatim) return queryPairs(parameter.name, parameter, value);
  const pairs = styledPairs(parameter.name, parameter, value).map(
    ([key, items]) => `${key}=${joinItems(parameter, items)}`,
  );
  if (pairs.every((pair) => /^[ -:<-~]*$/.test(pair))) return pairs;
  throw new ValueProblem(
    "has a ';' or a character beyond ASCII, and this cookie is sent as it is. Encode it yourself",
  );
}

/**
 * `bikes({ id, colour })` is a query only for the verb that declares `id` there. For any other verb
 * it is the member, or `.delete()` would hit the whole collection.
 */
export function positionFor(node: Described, method: string): Described {
  const {
    operation,
    resource: { template },
  } = node;
  const member = node.lastCall?.member;
  if (!member) return node;
  const verb = method === 'HEAD' ? 'GET' : method;
  const identifies = ({ name }: Parameter) =>
    member.resource.template.params.includes(name) && !template.params.includes(name);
  const isOwn = operation
    ? operation.method === verb || operation.method === method
    : template.operations.some(
        (own) => own.method === verb && (own.parameters?.some(identifies) ?? verb === 'GET'),
      );
  return isOwn ? node : { ...node, ...member };
}
