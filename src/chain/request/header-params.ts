import { RouteError } from '../../errors.js';
import { hasHeader, setHeader } from '../../http/headers.js';
import { addCookies } from '../../http/steps/cookies.js';
import type { Outgoing } from '../../http/types.js';
import { badParam } from '../../model/address/address.js';
import { joinItems, queryPairs, styledPairs } from '../../model/address/styles.js';
import type { Operation, Parameter } from '../../model/operation.js';
import { ValueProblem } from '../../template/values.js';
import { isPlainObject, ownValue } from '../../util/objects.js';
import type { Described } from '../position.js';
import { takesParam } from '../steps/resource.js';

/** Sets the header and cookie params that were named, and the headers with only one possible value. */
export function withHeaderParams(
  request: Outgoing,
  position: Described,
  operation: Operation | undefined,
): Outgoing {
  const { template } = position.resource;
  const lateHeaders = new Map(request.lateHeaders);
  const filled = { ...request, lateHeaders };
  // An operation without params gets what a call has named, but none of the option `params`.
  const given = operation?.parameters ? Object.keys(position.params) : position.named;
  // A template may have thousands of params, of which a call names few.
  const named = template.parameters.filter(({ name }) => given.includes(name));
  const own = operation?.parameters ?? [];

  for (const parameter of new Set([...own, ...named])) {
    if (parameter.in !== 'header' && parameter.in !== 'cookie') continue;
    const constant = own.includes(parameter) ? missingConstant(filled, parameter) : undefined;
    const value = namedValue(position, parameter) ?? constant;
    if (value == null) continue;
    try {
      setParam(filled.headers, parameter, value);
    } catch (error) {
      throw error instanceof RouteError ? error : badParam(template.address, parameter.name, error);
    }
    if (parameter.in === 'header') lateHeaders.delete(parameter.name.toLowerCase());
  }
  return filled;
}

/** If the path or the query has a param of the same name, the value is that one's. */
function namedValue({ resource, params }: Described, { name }: Parameter): unknown {
  return takesParam(resource.template, name) ? undefined : ownValue(params, name);
}

/** The only value that a header can have, unless the caller has given it one. */
function missingConstant({ headers, lateHeaders }: Outgoing, parameter: Parameter): unknown {
  const { name, constant } = parameter;
  const isGiven = hasHeader(headers, name) || lateHeaders.get(name.toLowerCase());
  return parameter.in === 'header' && !isGiven ? constant : undefined;
}

function setParam(headers: Headers, parameter: Parameter, value: unknown): void {
  if (parameter.in === 'cookie') addCookies(headers, cookiePairs(parameter, value).join('; '));
  else for (const text of headerValues(parameter, value)) setHeader(headers, parameter.name, text);
}

/** One value, or none for an empty list. An object is `R,1,G,2`, and exploded it is `R=1,G=2`. */
function headerValues(parameter: Parameter, value: unknown): string[] {
  const { name, style, explode } = parameter;
  const isObject = isPlainObject(value) || value instanceof Map;
  const isExploded = explode && !style && isObject;
  const texts = styledPairs(name, { style, explode: isExploded }, value).map(
    ([key, items]) => (isExploded ? `${key}=` : '') + joinItems(parameter, items),
  );
  return texts.length > 0 ? [texts.join()] : [];
}

const asciiWithoutSemicolon = /^[ -:<-~]*$/;

function cookiePairs(parameter: Parameter, value: unknown): string[] {
  if (!parameter.isVerbatim) return queryPairs(parameter.name, parameter, value);
  const pairs = styledPairs(parameter.name, parameter, value).map(
    ([key, items]) => `${key}=${joinItems(parameter, items)}`,
  );
  if (pairs.every((pair) => asciiWithoutSemicolon.test(pair))) return pairs;
  throw new ValueProblem(
    "has a ';' or a character beyond ASCII, and this cookie is sent as it is. Encode it yourself",
  );
}
