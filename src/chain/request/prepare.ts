import { RouteError } from '../../errors.js';
import { mergeHeaders, setHeader } from '../../http/headers.js';
import type { RequestOptions } from '../../http/options.js';
import { prepare } from '../../http/outgoing.js';
import { isSafe, senderOf } from '../../http/trust.js';
import type { Outgoing, Prepared } from '../../http/types.js';
import { showUrl } from '../../http/urls.js';
import { addPairs, encodePairs } from '../../model/address/query.js';
import type { Operation, Parameter } from '../../model/operation.js';
import { checkOptions, isKnownOption } from '../../options/check.js';
import { optionNamesOf } from '../../options/table.js';
import { attempt } from '../../util/functions.js';
import { isIdentifier } from '../../util/identifiers.js';
import { jsonApiType } from '../../util/media-types.js';
import { fieldsOf, ownValue } from '../../util/objects.js';
import { suggest } from '../../util/suggest.js';
import { excerpt, quote } from '../../util/text.js';
import { uriOfOperation, withConstants } from '../addresses.js';
import {
  type Described,
  type GivenAddress,
  givenAt,
  type Open,
  type Position,
} from '../position.js';
import { checkNoneDropped } from '../steps/dropped-params.js';
import { labelOf } from '../steps/navigate.js';
import { allows, notAllowed } from './allowed-methods.js';
import { operationAt, positionFor } from './choose-operation.js';
import { withHeaderParams } from './header-params.js';

/** Checks all that can be checked before sending, and gives the request and who is to send it. */
export function requestAt(node: Position, method: string, options: RequestOptions = {}): Prepared {
  checkNoParams(node, method, options);
  checkOptions(options, 'verb', !isSafe(method));
  if ('ifMatch' in options && isSafe(method))
    throw new RouteError(`ifMatch is for a verb that writes, and ${method} does not`);
  const position = node.kind === 'open' ? node : positionFor(node, method);
  const { scope } = position;
  const given = givenAt(position);
  if (position.doubt && !isSafe(method))
    throw new RouteError(`${method} is not sent. ${position.doubt}`);
  if (position.kind === 'described' && scope.strict && !allows(position.resource.template, method))
    throw notAllowed(position, method);
  if (scope.strict && given?.methods && !given.methods.includes(method)) {
    throw new RouteError(
      `The link to ${showUrl(given.url)} takes ${excerpt(given.methods.join(' or '), 60)}, not ${method}.`,
    );
  }

  const request =
    position.kind === 'open'
      ? openRequest(position, method, options)
      : describedRequest(position, method, options);
  if (given?.type && !request.headers.has('accept')) {
    setHeader(request.headers, 'accept', given.type);
    request.acceptFrom = 'link';
  }
  return [senderOf(scope.client, request, () => labelOf(position)), request];
}

/** `pulls.get({ state })` is the natural slip for `pulls({ state }).get()`. */
function checkNoParams(node: Position, method: string, options: RequestOptions): void {
  const strangers = Object.keys(fieldsOf(options)).filter((name) => !isKnownOption(name));
  if (strangers.length === 0) return;
  const { template } = node.kind === 'described' ? node.resource : {};
  const declared = template && [
    ...template.params,
    ...template.optionalParams,
    ...template.parameters.map(({ name }) => name),
  ];
  const names = strangers.filter((name) => declared?.includes(name) ?? isSafe(method));
  if (names[0] === undefined) return;
  const step = template?.rel && isIdentifier(template.rel) ? template.rel : 'node';
  const keys = names.map((name) => (isIdentifier(name) ? name : `${quote(name)}: …`));
  throw new RouteError(
    `There is no option ${quote(names[0])} here. A param goes to the node, as in ${step}({ ${keys.join(', ')} }).${method.toLowerCase()}().${template ? '' : suggest(names[0], optionNamesOf('read'), 'Options')}`,
  );
}

function openRequest({ scope, given }: Open, method: string, options: RequestOptions): Outgoing {
  const uri = addPairs(given.url, encodePairs(options.searchParams ?? {}));
  return prepare(scope.client, method, uri, options, linkedOperation(given, method));
}

function describedRequest(position: Described, method: string, options: RequestOptions): Outgoing {
  const { client } = position.scope;
  const { given } = position.latest;
  const pairs = encodePairs(options.searchParams ?? {});
  const valueInOptions = ({ name, in: place }: Parameter) =>
    place === 'header'
      ? attempt(() => mergeHeaders(client.secrets.headers, options.headers).get(name))
      : new URLSearchParams([...pairs, ...client.secrets.query].join('&')).get(name);
  const givenValue = (parameter: Parameter) =>
    ownValue(position.params, parameter.name) ?? valueInOptions(parameter);
  const operation = operationAt(position, method, givenValue);
  const uri = addPairs(uriOfOperation(position, operation), pairs);
  if (position.named.length > 0) checkNoneDropped(position, method, operation);
  const whole = given?.isExact ? uri : withConstants(uri, operation, client.secrets.query);
  const request = prepare(
    client,
    method,
    whole,
    options,
    linkedOperation(given, method, operation),
  );
  const mayHaveHeaderParams = operation?.parameters || position.named.length > 0;
  return mayHaveHeaderParams ? withHeaderParams(request, position, operation) : request;
}

/** The described operation, with what a link or an action says about its body. */
function linkedOperation(
  given: GivenAddress | undefined,
  method: string,
  described?: Operation,
): Operation | undefined {
  if (given?.requestType) return { ...described, method, requestTypes: [given.requestType] };
  // JSON:API servers take no other type than the one that they send.
  const isJsonApi = given?.type === jsonApiType;
  return described ?? (isJsonApi ? { method, requestTypes: [jsonApiType] } : undefined);
}
