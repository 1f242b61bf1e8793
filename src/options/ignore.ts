import { RouteError } from '../errors.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import type { Check } from './kinds.js';

const ignorableChecks = [
  'path',
  'status',
  'type',
  'body',
  'format',
  'header',
  'writeOnly',
  'request',
] as const;

/** A check of `validate: 'strict'` that the option `ignore` can turn off. */
export type IgnorableCheck = (typeof ignorableChecks)[number];

export const checkIgnore: Check = (value) => {
  if (value === null) return;
  if (!Array.isArray(value))
    throw new RouteError("ignore must be a list of checks, such as ['format']");
  for (const name of value) {
    if (ignorableChecks.includes(name)) continue;
    const hint = suggest(String(name), ignorableChecks, 'Checks');
    throw new RouteError(
      `There is no check ${quote(String(name))} that ignore can turn off.${hint}`,
    );
  }
};
