import { RouteError } from '../errors.js';
import { checkOptions, requestOptionNames } from '../http/check-options.js';
import { alsoTrusting, type Client } from '../http/client.js';
import { mergeHeaders } from '../http/headers.js';
import type { RequestOptions } from '../http/options.js';
import { type Outgoing, prepare } from '../http/outgoing.js';
import { addPairs, encodePairs } from '../model/address/query.js';
import { attempt } from '../util/functions.js';
import { ownValue } from '../util/objects.js';
import { isSameServer } from '../util/origins.js';
import { listOf } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { uriOfOperation, withConstants } from './addresses.js';
import { allows, notAllowed } from './allowed-methods.js';
import { labelOf, type Position } from './navigate.js';
import { addHeaderParams, operationAt } from './operations.js';
import { detailsOf } from './resource.js';

/** Checks all that can be checked before sending, and gives the request and who is to send it. */
export function requestAt(
  node: Position,
  method: string,
  options: RequestOptions = {},
): [Client, Outgoing] {
  // A node stands for its operation under that one's verb alone.
  const isOtherVerb = node.operation && node.operation.method !== method && method !== 'HEAD';
  const position = isOtherVerb ? { ...node, ...node.member } : node;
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
  const operation = operationAt(
    position,
    method,
    ({ name, in: place }) =>
      ownValue(position.params, name) ??
      (place === 'header'
        ? attempt(() => mergeHeaders(client.headers, options.headers).get(name))
        : new URLSearchParams([...pairs, ...client.query].join('&')).get(name)),
  );
  const uri = addPairs(uriOfOperation(position, operation), pairs);
  const request = prepare(
    client,
    method,
    withConstants(uri, operation, client.query),
    options,
    operation,
  );
  if (operation?.parameters) addHeaderParams(request.headers, position, operation);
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
