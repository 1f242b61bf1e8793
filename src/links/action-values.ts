import { RouteError } from '../errors.js';
import type { RequestOptions } from '../http/options.js';
import { ResourceTemplate } from '../model/resource-template.js';
import type { Values } from '../template/values.js';
import { isFormType, isJsonType } from '../util/media-types.js';
import {
  type Fields,
  fieldsOf,
  isPlainObject,
  kindOf,
  mapValues,
  ownValue,
  withoutUndefined,
} from '../util/objects.js';
import { listOf, suggest } from '../util/suggest.js';
import { excerpt, quote } from '../util/text.js';
import type { Offer } from './actions.js';
import { paramNamesOf } from './choose.js';

/** The values of an action, each in its place. */
export interface Filled {
  /** For the variables of its address. */
  params: Fields;
  query: Fields;
  body: Pick<RequestOptions, 'json' | 'form' | 'body'>;
}

/** Lays the caller's values over an action's presets, checks them, and says where each goes. */
export function fill(offer: Offer, given: unknown, isStrict: boolean): Filled {
  if (given !== undefined && !isPlainObject(given))
    return { params: {}, query: {}, body: wholeBody(offer, given, isStrict) };

  const own = withoutUndefined(given ?? {});
  const [presets, inPresets] = presetsOf(offer, own);
  const values = withoutUndefined({ ...presets, ...own });
  const inAddress = paramNamesOf(offer.link);
  if (isStrict) check(offer, own, values, [...inAddress, ...inPresets]);

  const those = (isWanted: (name: string) => boolean) =>
    Object.fromEntries(Object.entries(values).filter(([name]) => isWanted(name)));
  const params = those((name) => inAddress.includes(name));
  const others = those((name) => !inAddress.includes(name) && !inPresets.includes(name));
  if (offer.method !== 'GET' && offer.method !== 'HEAD')
    return { params, query: {}, body: bodyOf(offer, others) };
  const joined = (value: unknown) => (Array.isArray(value) ? value.join() : value);
  return { params, query: offer.joinsLists ? mapValues(others, joined) : others, body: {} };
}

/**
 * The preset values, and the variables that were filled in within them. OpenProject's payload may be
 * `{ user: { href: '/users/{user_id}' } }`.
 */
function presetsOf({ rel, link, takes }: Offer, own: Fields): [Fields, string[]] {
  const variables: string[] = [];
  function filledIn(value: unknown): unknown {
    const { href } = fieldsOf(value);
    if (link.templated !== 'true' || typeof href !== 'string' || !href.includes('{')) return value;
    const names = paramNamesOf({ rel, uri: href, templated: 'true' });
    variables.push(...names);
    const template = new ResourceTemplate({ name: rel, path_template: href, params: names });
    const params = Object.fromEntries(names.map((name) => [name, own[name]]));
    return { ...fieldsOf(value), href: template.pathFor(params as Values) };
  }
  const presets = takes.map(({ name, value }) => [name, ownValue(own, name) ?? filledIn(value)]);
  return [Object.fromEntries(presets), variables];
}

function check(
  { rel, takes, isClosed }: Offer,
  own: Fields,
  values: Fields,
  variables: string[],
): void {
  const action = `The action ${quote(rel)}`;
  const anyway = 'To send it anyway, pass { strict: false }.';
  const names = [...takes.map(({ name }) => name), ...variables];
  const unknown = Object.keys(own).find((name) => !names.includes(name));
  if (isClosed && unknown !== undefined) {
    const choices = suggest(unknown, names, 'Fields') || ' It has no fields.';
    throw new RouteError(`${action} has no field ${quote(unknown)}.${choices} ${anyway}`);
  }

  const missing = takes.filter(({ name, required }) => required && ownValue(values, name) == null);
  if (missing.length > 0)
    throw new RouteError(
      `${action} needs a value for ${listOf(missing.map(({ name }) => name))}. ${anyway}`,
    );

  for (const { name, options = [] } of takes) {
    const allowed = options.map(String);
    const chosen = [ownValue(own, name) ?? []].flat().map(String);
    const stray = chosen.find((value) => !allowed.includes(value));
    if (allowed.length === 0 || stray === undefined) continue;
    throw new RouteError(
      `${action} does not allow ${quote(stray)} for ${quote(name)}.${suggest(stray, allowed, 'It allows')} ${anyway}`,
    );
  }
}

function bodyOf({ rel, method, type }: Offer, values: Fields): Filled['body'] {
  // Redfish and PayPal want `{}` for an action without values, but a DELETE needs no body.
  const isEmpty = Object.keys(values).length === 0;
  if (isEmpty && (type === undefined || method === 'DELETE')) return {};
  if (type === undefined || isFormType(type)) return { form: values };
  if (isJsonType(type)) return { json: values };
  if (isEmpty) return {};
  throw new RouteError(
    `The action ${quote(rel)} takes ${excerpt(type)}. Pass its whole body, as text or a Blob, in place of the values.`,
  );
}

/** A body that has no fields: a list, as for a JSON Patch, or a text or a file. */
function wholeBody({ rel, type, takes }: Offer, given: unknown, isStrict: boolean): Filled['body'] {
  const isMadeOfFields = takes.length > 0 && (isJsonType(type ?? '') || isFormType(type ?? ''));
  const isRefused = given === null || (isStrict && isMadeOfFields);
  if (type === undefined || isRefused) {
    throw new RouteError(
      `The action ${quote(rel)} takes an object of values, but got ${kindOf(given)}`,
    );
  }
  return Array.isArray(given) && isJsonType(type)
    ? { json: given }
    : { body: given as RequestOptions['body'] };
}
