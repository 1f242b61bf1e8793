import { RouteError } from '../errors.js';
import { isPlainObject } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';

// The checks that the table of options refers to.

/** Throws a `RouteError` unless a value fits. It is not asked about `undefined`. */
export type Check = (value: unknown, name: string) => void;

/** A check that refuses `null` too. `expected` ends the sentence "x must be …". */
function mustAlwaysBe(expected: string, fits: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!fits(value)) throw new RouteError(`${name} must be ${expected}`);
  };
}

/** A check for an option where `null` is the same as leaving it out. */
export function mustBe(expected: string, fits: (value: unknown) => boolean): Check {
  return mustAlwaysBe(expected, (value) => value === null || fits(value));
}

export const isFunction = (value: unknown) => typeof value === 'function';
const isCount = (value: unknown) => typeof value === 'number' && value >= 0;

export const isWholeNumber = (value: unknown) => Number.isSafeInteger(value) && isCount(value);

export const aFlag = mustBe('true or false', (value) => typeof value === 'boolean');
export const aFunction = mustBe('a function', isFunction);

/** A timer fires at once for anything longer. */
const maxMilliseconds = 2 ** 31;

export const aDuration = mustAlwaysBe(
  'milliseconds, under 2^31, or false for no limit',
  (value) => value === false || (isCount(value) && Number(value) < maxMilliseconds),
);

export const aSize = mustAlwaysBe('a number of bytes', (value) => Number(value) > 0);

export const statusCodes = mustBe(
  'a status code, or a list of them',
  (value) => String(value) !== '' && [value].flat().every(Number.isInteger),
);

export const aRetryPolicy = mustBe(
  "a count, or options such as { limit: 3, methods: ['post'] }",
  (value) => {
    if (!isPlainObject(value)) return isCount(value);
    const lists = [value.methods ?? [], value.statusCodes ?? []];
    return isCount(value.limit ?? 0) && lists.every(Array.isArray);
  },
);

export const aSignal = mustBe(
  'an AbortSignal, such as controller.signal',
  (value) => 'aborted' in Object(value),
);

export const middlewareList = mustBe(
  'a list of functions: [(request, next) => next(request)]',
  (value) => Array.isArray(value) && value.every(isFunction),
);

export const aJar = mustBe(
  'true, false or a tough-cookie jar',
  (value) => typeof value === 'boolean' || 'setCookie' in Object(value),
);

export const aMethod = mustBe(
  "an HTTP method, such as 'POST'",
  (value) => typeof value === 'string' && /^[a-z-]+$/i.test(value),
);

/** An extension such as `.json`, a slash, or both. */
const pathEnding = /^(?:[.;:_-][\w.~=-]*\w)?\/?$/;

export const aSuffix = mustAlwaysBe(
  "the end of a path, such as '.json' or '/'",
  (value) => typeof value === 'string' && pathEnding.test(value),
);

export const aValidation = mustBe(
  "'strict', true or false",
  (value) => value === 'strict' || typeof value === 'boolean',
);

export const aWayToWait = mustBe(
  "true, or a function such as (body) => body.state === 'done'",
  (value) => typeof value === 'boolean' || isFunction(value),
);

const throttleLimits = new Map<string, Check>([
  [
    'concurrency',
    mustAlwaysBe(
      'a whole number, 1 or more',
      (value) => value === Infinity || (isWholeNumber(value) && value !== 0),
    ),
  ],
  ['perSecond', mustAlwaysBe('a number above 0', (value) => isCount(value) && value !== 0)],
]);

export function checkThrottle(throttle: unknown): void {
  if (typeof throttle === 'boolean' || throttle === null) return;
  if (!isPlainObject(throttle))
    throw new RouteError(
      'throttle must be true, or limits such as { concurrency: 8, perSecond: 10 }',
    );
  for (const [name, value] of Object.entries(throttle)) {
    const check = throttleLimits.get(name);
    const choices = suggest(name, [...throttleLimits.keys()], 'Fields');
    if (!check) throw new RouteError(`throttle has no field ${quote(name)}.${choices}`);
    if (value !== undefined) check(value, `throttle.${name}`);
  }
}
