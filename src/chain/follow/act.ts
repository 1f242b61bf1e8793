import { withQuery } from '../../collections/run/requests.js';
import { RouteError } from '../../errors.js';
import { askForJson } from '../../http/call.js';
import type { RequestDefaults } from '../../http/options.js';
import { provenances } from '../../http/provenance.js';
import type { Outgoing, Prepared } from '../../http/types.js';
import { resolveLink } from '../../http/urls.js';
import { fill } from '../../links/action-values.js';
import { type Action, type Offer, offerNamed, offersIn, toAction } from '../../links/actions.js';
import { targetUrlOf } from '../../links/choose.js';
import { halFormsType } from '../../links/formats/hal-forms.js';
import { fieldsInActionInfo } from '../../links/formats/redfish.js';
import type { SearchParams } from '../../model/address/query.js';
import { checkOptions } from '../../options/check.js';
import type { Values } from '../../template/values.js';
import { inOrder } from '../../util/in-order.js';
import { fieldsOf, kindOf, withoutUndefined } from '../../util/objects.js';
import type { Position } from '../position.js';
import { requestAt } from '../request/prepare.js';
import type { ActOptions, FollowOptions } from '../types.js';
import { positionOfLink } from './follow.js';
import { type Source, sourceFor } from './source.js';

/** The actions that `$actions` has handed out, which `$act` takes in place of a name. */
const handedOut = new WeakMap<object, { offer: Offer; source: Source }>();

/** What `node.$actions()` means. */
export async function actionsAt(
  node: Position,
  options: Omit<FollowOptions, 'params'> = {},
): Promise<Action[]> {
  checkOptions(options, '$links');
  const source = await sourceFor(node, options, askForForms);
  const actions: Action[] = [];
  const complete = (offer: Offer) => withInfo(node, source, offer, options);
  for await (const offer of inOrder(offersIn(source), 4, complete)) {
    const action = toAction(offer);
    handedOut.set(action, { offer, source });
    actions.push(action);
  }
  return actions;
}

/** What `node.$act(name, values)` means, up to the request that is to be sent. */
export async function prepareAction(
  node: Position,
  action: string | Action,
  values: unknown,
  options: ActOptions = {},
): Promise<Prepared> {
  checkOptions(options, '$act');
  checkNotOptions(values);
  const { from: _, method: __, strict = node.scope.strict, ...ofRequest } = options;
  const { offer, source } = await offerFor(node, action, options);
  const { params, query, body } = fill(offer, values, strict);

  const address = targetUrlOf(offer.link, params as Values, new URL(source.url));
  const url = withQuery(address, query as Exclude<SearchParams, string>);
  const position = positionOfLink(node, source, url, {
    type: offer.link.type,
    requestType: offer.type,
  });
  // The server has just offered this method, whatever a description says.
  const offered = { ...position, scope: { ...position.scope, strict: false } };
  return requestAt(offered, offer.method, { ...ofRequest, ...body });
}

/** `$act('cancel', { from: order })` would send the order as a value, to the node's own action. */
function checkNotOptions(values: unknown): void {
  const isRead = (value: unknown) => kindOf(value) === 'Response' || provenances.has(Object(value));
  const name = ['from', 'ifMatch'].find((option) => isRead(fieldsOf(values)[option]));
  if (name)
    throw new RouteError(`The option ${name} goes after the values: .$act(name, {}, { ${name} })`);
}

async function offerFor(node: Position, action: string | Action, options: ActOptions) {
  const known = handedOut.get(Object(action));
  if (known) return known;
  if (typeof action !== 'string')
    throw new RouteError('$act takes the name of an action, or one of the actions of .$actions()');
  const ofSource = 'from' in options ? { from: options.from } : forLookingUp(options);
  const source = await sourceFor(node, ofSource, askForForms);
  return {
    source,
    offer: await withInfo(node, source, offerNamed(source, action, options.method), options),
  };
}

/** The options that concern every request, and not only the one that was asked for. */
function forLookingUp({ headers, signal, timeout, dispatcher }: RequestDefaults): RequestDefaults {
  return withoutUndefined({ headers, signal, timeout, dispatcher });
}

const plainTypes = ['application/json', 'application/hal+json'];

/** Spring sends its forms only if they are asked for, and other servers their Siren. */
function askForForms(request: Outgoing): void {
  const isCallers = request.headers.has('accept') && request.acceptFrom !== 'link';
  askForJson(request);
  const usual = request.headers.get('accept') ?? '';
  if (isCallers || !plainTypes.includes(usual)) return;
  const others = new Set([usual, ...plainTypes]);
  const lower = [...others].map((type) => `${type};q=0.8`);
  request.headers.set(
    'accept',
    [halFormsType, 'application/vnd.siren+json;q=0.9', ...lower].join(', '),
  );
  request.acceptFrom = 'guess';
}

/** Redfish may list an action's fields in a resource of their own. If that is missing, the server checks them. */
async function withInfo(
  node: Position,
  source: Source,
  offer: Offer,
  options: RequestDefaults,
): Promise<Offer> {
  const url = offer.info && resolveLink(offer.info, new URL(source.url));
  if (!url) return offer;
  const info = await sourceFor(positionOfLink(node, source, url), {
    ...forLookingUp(options),
    throwHttpErrors: false,
  });
  const takes = fieldsInActionInfo(info.body);
  return takes ? { ...offer, takes, isClosed: true } : offer;
}
