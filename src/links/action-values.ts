import { RouteError } from '../errors.js';
import type { RequestOptions } from '../http/options.js';
import { isFormType, isJsonType } from '../util/media-types.js';
import { type Fields, isPlainObject, kindOf, ownValue, withoutUndefined } from '../util/objects.js';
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

  const presets = Object.fromEntries(offer.takes.map(({ name, value }) => [name, value]));
  const own = withoutUndefined(given ?? {});
  const values = withoutUndefined({ ...presets, ...own });
  const variables = paramNamesOf(offer.link);
  if (isStrict) check(offer, own, values, variables);

  const those = (areVariables: boolean) =>
    Object.fromEntries(
      Object.entries(values).filter(([name]) => variables.includes(name) === areVariables),
    );
  const [params, others] = [those(true), those(false)];
  const isRead = offer.method === 'GET' || offer.method === 'HEAD';
  return isRead
    ? { params, query: others, body: {} }
    : { params, query: {}, body: bodyOf(offer, others) };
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
