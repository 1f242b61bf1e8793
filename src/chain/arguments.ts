import { RouteError } from '../errors.js';
import { isPlainObject } from '../util/objects.js';
import { listOf } from '../util/suggest.js';
import { excerpt } from '../util/text.js';
import { withNamed } from './named-params.js';
import { labelOf, undescribedAdvice, withValue } from './navigate.js';
import type { Described } from './position.js';

/** What `node(a, b, { c })` means. */
export function withArguments(start: Described, args: unknown[]): Described {
  if (args.length === 0) {
    throw new RouteError(
      `${labelOf(start)} was called with nothing. Pass a value or { params }, or send with .get().`,
    );
  }
  let position = start;
  for (const [index, value] of args.entries()) {
    const isNamed = index === args.length - 1 && isPlainObject(value);
    position = isNamed
      ? withNamed(position, value)
      : (withValue(position, value) ?? leftOver(position));
  }
  return position;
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
