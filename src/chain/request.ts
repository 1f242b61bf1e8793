import { RouteError } from '../errors.js';
import type { Prepared } from '../http/call.js';
import { checkOptions, requestOptionNames } from '../http/check-options.js';
import { alsoTrusting, type Client } from '../http/client.js';
import { mergeHeaders, setHeader } from '../http/headers.js';
import type { RequestOptions } from '../http/options.js';
import { type Outgoing, prepare } from '../http/outgoing.js';
import { showUrl } from '../http/urls.js';
import { addPairs, encodePairs } from '../model/address/query.js';
import type { Operation } from '../model/operation.js';
import { attempt } from '../util/functions.js';
import { jsonApiType } from '../util/media-types.js';
import { ownValue } from '../util/objects.js';
import { isSameServer } from '../util/origins.js';
import { listOf } from '../util/suggest.js';
import { excerpt, quote } from '../util/text.js';
import { uriOfOperation, withConstants } from './addresses.js';
import { allows, notAllowed } from './allowed-methods.js';
import { labelOf } from './navigate.js';
import { addHeaderParams, operationAt, positionFor } from './operations.js';
import type { Described, GivenAddress, Open, Position } from './position.js';
import { detailsOf } from './resource.js';

/** Checks all that can be checked before sending, and gives the request and who is to send it. */
export function requestAt(node: Position, method: string, options: RequestOptions = {}): Prepared {
  checkOptions(options, requestOptionNames);
  const position = node.kind === 'open' ? node : positionFor(node, method);
  const { scope, given } = position;
  if (position.doubt && !isSafe(method))
    throw new RouteError(`${method} is not sent. ${position.doubt}`);
  if (position.kind === 'described') checkDescribed(position, method);
  if (scope.strict && given?.method && given.method !== method) {
    throw new RouteError(
      `The link to ${showUrl(given.url)} takes ${excerpt(given.method, 20)}, not ${method}.`,
    );
  }

  const request =
    position.kind === 'open'
      ? openRequest(position, method, options)
      : describedRequest(position, method, options);
  if (given?.type && !request.headers.has('accept')) {
    setHeader(request.headers, 'accept', given.type);
    request.isAcceptFromLink = true;
  }
  return [senderOf(position, request), request];
}

function checkDescribed(position: Described, method: string): void {
  const { scope, resource, lastCall } = position;
  if (scope.strict && !allows(resource.template, method)) throw notAllowed(position, method);
  if (lastCall?.misplaced === undefined) return;
  const own = resource.members.flatMap((step) => detailsOf(step).added);
  throw new RouteError(
    `${labelOf(position)} has no place for the param ${quote(lastCall.misplaced)}, which belongs further down.` +
      (own.length > 0 ? ` Its member takes: ${listOf(own)}.` : ''),
  );
}

function openRequest({ scope, given }: Open, method: string, options: RequestOptions): Outgoing {
  const uri = addPairs(given.url, encodePairs(options.searchParams ?? {}));
  return prepare(scope.client, method, uri, options, linkedOperation(given, method));
}

function describedRequest(position: Described, method: string, options: RequestOptions): Outgoing {
  const {
    scope: { client },
    given,
  } = position;
  const pairs = encodePairs(options.searchParams ?? {});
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
  const isExact = given !== undefined && given.by !== '$at';
  const whole = isExact ? uri : withConstants(uri, operation, client.query);
  const request = prepare(
    client,
    method,
    whole,
    options,
    operation ?? linkedOperation(given, method),
  );
  if (operation?.parameters) addHeaderParams(request.headers, position, operation);
  return request;
}

/** JSON:API servers take no other type than the one that they send. */
function linkedOperation(given: GivenAddress | undefined, method: string): Operation | undefined {
  return given?.type === jsonApiType ? { method, requestTypes: [jsonApiType] } : undefined;
}

/** The client for a request, if that may go where it would. */
function senderOf(position: Position, { method, url: { origin } }: Outgoing): Client {
  const { client, finalOrigin } = position.scope;
  const isLink = position.given?.by === '$follow';
  // The caller's own description is trusted, also where a variable decides the host.
  if (finalOrigin === undefined && !isLink)
    return { ...client, trusts: alsoTrusting(client, [origin]) };
  if (client.trusts(origin)) return client;
  const trust = `To go on, set { trustedOrigins: [${quote(origin)}] }.`;
  if (isLink || finalOrigin === undefined) {
    if (isSafe(method)) return client;
    throw new RouteError(
      `A link leads to ${origin}, which is not trusted or was reached through an origin that is not, so ${method} is not sent. ${trust}`,
    );
  }
  if (isSameServer(origin, finalOrigin)) return client;
  throw new RouteError(
    `The description sends ${labelOf(position)} to ${origin}, but it was discovered at ${finalOrigin}. ` +
      `To stay there, set { base: ${quote(finalOrigin + position.scope.templates.prefix)} }. ${trust}`,
  );
}

function isSafe(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}
