import { RouteError } from '../errors.js';
import { checkOptions, requestOptionNames } from '../http/check-options.js';
import { alsoTrusting, type Client } from '../http/client.js';
import type { RequestOptions } from '../http/options.js';
import { type Outgoing, prepare } from '../http/outgoing.js';
import { addPairs, encodePairs } from '../model/address/query.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { isSameServer } from '../util/origins.js';
import { listOf } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { uriAt } from './addresses.js';
import { labelOf, type Position } from './navigate.js';
import { detailsOf } from './resource.js';

/** Checks all that can be checked before sending, and gives the request and who is to send it. */
export function requestAt(
  position: Position,
  method: string,
  options: RequestOptions = {},
): [Client, Outgoing] {
  const { client, strict, finalOrigin } = position.scope;
  checkOptions(options, requestOptionNames);
  if (strict && !allows(position.resource.template, method)) throw notAllowed(position, method);

  if (position.misplaced !== undefined) {
    const own = position.resource.members.flatMap((step) => detailsOf(step).added);
    throw new RouteError(
      `${labelOf(position)} has no place for the param ${quote(position.misplaced)}, which belongs further down.` +
        (own.length > 0 ? ` Its member takes: ${listOf(own)}.` : ''),
    );
  }

  const pairs = options.searchParams == null ? [] : encodePairs(options.searchParams);
  const request = prepare(client, method, addPairs(uriAt(position, method), pairs), options);
  const { origin } = request.url;
  // The caller's own description is trusted, also where a variable decides the host.
  if (finalOrigin === undefined)
    return [{ ...client, trusts: alsoTrusting(client, [origin]) }, request];
  if (isSameServer(origin, finalOrigin) || client.trusts(origin)) return [client, request];
  throw new RouteError(
    `The description sends ${labelOf(position)} to ${origin}, but it was discovered at ${finalOrigin}. ` +
      `To stay there, set { base: ${quote(finalOrigin)} }, with the API's path prefix if it has one. ` +
      `To go on, set { trustedOrigins: [${quote(origin)}] }.`,
  );
}

/** HEAD goes with GET, and OPTIONS always goes. */
export function allows({ methods, data }: ResourceTemplate, method: string): boolean {
  if (data.pass_through) return false;
  if (methods.length === 0 || method === 'OPTIONS' || methods.includes(method)) return true;
  return method === 'HEAD' && methods.includes('GET');
}

function notAllowed(position: Position, method: string): RouteError {
  const { template, children, members } = position.resource;
  const onward = [...children.keys(), ...(members.length > 0 ? ['a value'] : [])];
  const problem = template.data.pass_through
    ? `is not a resource, and only leads to others. Go on with: ${listOf(onward)}.`
    : `does not allow ${method}, only ${listOf(template.methods)}.`;
  return new RouteError(
    `${labelOf(position)} ${problem} To send it anyway, use .$with({ strict: false }).`,
  );
}
