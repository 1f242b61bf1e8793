import { RouteError } from '../errors.js';
import { isPlainObject } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { optionNamed, optionNamesOf, type Taker } from './table.js';

/** Options that people bring along from other clients, and what to write here. */
const habits = new Map([
  ['data', 'Use json, form or body.'],
  ['auth', 'Pass it to the app, or to the node with .$with({ auth }).'],
  ['throttle', 'Pass it to the app, or to the node with .$with({ throttle }).'],
  ['query', 'Use searchParams.'],
  ['params', 'Pass them to the node, as in node({ id: 1 }), or use searchParams.'],
  ['hooks', 'Use middleware.'],
  ['prefixUrl', 'Use base.'],
  ['baseURL', 'Use base.'],
]);

/** Whether a verb takes an option of this name, or another client does. */
export function isKnownOption(name: string): boolean {
  return optionNamed(name)?.takenBy.includes('verb') || habits.has(name);
}

/** Refuses what would otherwise be dropped in silence, such as a body passed without `json`. */
export function checkOptions(
  options: unknown,
  taker: Taker,
  takesBody = optionNamed('json')?.takenBy.includes(taker),
): void {
  const bodyHint = takesBody ? ' A body goes in { json } or { body }.' : '';
  if (!isPlainObject(options))
    throw new RouteError(`The options must be a plain object.${bodyHint}`);

  for (const [name, value] of Object.entries(options)) {
    const option = optionNamed(name);
    if (!option?.takenBy.includes(taker)) {
      const habit = habits.get(name);
      const hint = habit ? ` ${habit}` : bodyHint + suggest(name, optionNamesOf(taker), 'Options');
      throw new RouteError(`There is no option ${quote(name)} here.${hint}`);
    }
    if (value !== undefined) option.check?.(value, name);
  }
}
