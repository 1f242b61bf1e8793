import { RouteError } from '../../errors.js';
import type { Fields } from '../../util/objects.js';
import { isPlainObject } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt } from '../../util/text.js';
import { afterCall, type Described, type Position } from '../position.js';
import { withNamed } from './named-params.js';
import { assign, labelOf, placeForValue, undescribedAdvice } from './navigate.js';
import { reachableParams } from './resource.js';
import { openedAt, withOpenValue, withQuery } from './without-template.js';

/** What `node(a, b, { c })` means. */
export function withArguments(start: Position, args: unknown[]): Position {
  if (args.length === 0) {
    throw new RouteError(
      `${labelOf(start)} was called with nothing. Pass a value or { params }, or send with .get().`,
    );
  }
  let position = start;
  for (const [index, value] of args.entries()) {
    const isNamed = index === args.length - 1 && isPlainObject(value);
    position = isNamed ? withParams(position, value) : withValue(position, value);
  }
  return position.kind === 'open' ? position : afterCall(position);
}

function withValue(position: Position, value: unknown): Position {
  if (position.kind === 'open') return withOpenValue(position, value);
  const place = placeForValue(position);
  return place
    ? assign(...place, value)
    : withOpenValue(openedAt(position) ?? leftOver(position), value);
}

function withParams(position: Position, params: Fields): Position {
  if (position.kind === 'open') return withQuery(position, params);
  if (!position.resource.template.data.open_ended) return withNamed(position, params);
  // The params that a link's template does not have are its query.
  const known = reachableParams(position.resource);
  const those = (areKnown: boolean) =>
    Object.fromEntries(Object.entries(params).filter(([name]) => known.has(name) === areKnown));
  const [described, query] = [withNamed(position, those(true)), those(false)];
  const open = Object.keys(query).length > 0 && openedAt(described);
  return open ? withQuery(open, query) : described;
}

function leftOver(position: Described): never {
  const { optionalParams } = position.resource.template;
  const hint =
    optionalParams.length > 0
      ? ` Optional params go by name, as in ({ ${excerpt(optionalParams[0] ?? '')}: … }): ${listOf(optionalParams)}.`
      : '';
  throw new RouteError(
    `A value is left over: ${labelOf(position)} has no missing param and no member.${hint} ${undescribedAdvice}`,
  );
}
