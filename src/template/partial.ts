import { quote } from '../util/text.js';
import { expandExpression, expandVariable } from './expand.js';
import {
  type Expression,
  formatPart,
  formatVariable,
  type Template,
  templateError,
  type Variable,
} from './syntax.js';
import { type Values, valueFor } from './values.js';

/** A variable that is left for later, or the text of one that has been expanded. */
type Slot = Variable | string;

/** The pattern that remains after expanding the given values. `null` removes a variable. */
export function partialPattern({ pattern, parts }: Template, values: Values): string {
  return parts
    .map((part) => (typeof part === 'string' ? part : partialExpression(pattern, part, values)))
    .join('');
}

function partialExpression(pattern: string, expression: Expression, values: Values): string {
  const slots = expression.variables.flatMap<Slot>((variable) => {
    if (valueFor(values, variable) === undefined) return variable;
    return expandVariable(pattern, expression, variable, values) ?? [];
  });
  const left = slots.filter((slot) => typeof slot !== 'string');
  const done = slots.filter((slot) => typeof slot === 'string');

  if (left.length === 0) return expandExpression(pattern, expression, values);
  if (done.length === 0) return formatPart({ ...expression, variables: left });
  if (expression.kind === 'join') return partialJoin(expression.argument, slots);
  // One value is enough to decide -opt and -neg.
  if (expression.kind !== 'rfc') return expandExpression(pattern, expression, values);

  const { symbol, first, separator } = expression.operator;
  // Which variable gets the '?' cannot wait, so those with a value move to the front.
  if (symbol === '?') return `?${done.join('&')}{&${left.map(formatVariable).join(',')}}`;
  // `{/a,b,c}` with `a` given is `/1{/b}{/c}`, whose neighbours then merge into `{/b,c}`.
  if (first === separator) {
    const write = (slot: Slot) =>
      typeof slot === 'string' ? first + slot : `{${symbol}${formatVariable(slot)}}`;
    return slots.map(write).join('').replaceAll(`}{${symbol}`, ',');
  }
  const names = left.map(({ key }) => quote(key)).join(', ');
  throw templateError(
    pattern,
    `no template can express ${formatPart(expression)} with ${names} left open. ` +
      'Give all of its variables, or none.',
  );
}

/**
 * `{-join|&|a,b}` with `a` given is `a=1{-opt|&|b}{-join|&|b}`. Each open variable brings its own
 * separator, on the side that faces the first given value, so that none is ever left dangling.
 */
function partialJoin(separator: string, slots: Slot[]): string {
  const anchor = slots.findIndex((slot) => typeof slot === 'string');
  return slots
    .map((slot, index) => {
      if (typeof slot === 'string') return index === anchor ? slot : separator + slot;
      const pair = `{-join|${separator}|${formatVariable(slot)}}`;
      const glue = `{-opt|${separator}|${formatVariable(slot)}}`;
      return index < anchor ? pair + glue : glue + pair;
    })
    .join('');
}
