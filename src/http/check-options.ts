import { RouteError } from '../errors.js';
import { fieldsOf, isPlainObject } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { checkAuth } from './auth/check.js';
import type { RequestDefaults } from './options.js';

/** Options that a Request keeps. */
export const standardFetchOptions = [
  'cache',
  'credentials',
  'integrity',
  'keepalive',
  'mode',
  'priority',
  'redirect',
  'referrer',
  'referrerPolicy',
] as const;

/** Options that only some fetch knows: undici's, Next.js's, Cloudflare's and Bun's. */
export const vendorFetchOptions = ['dispatcher', 'next', 'cf', 'proxy', 'tls', 'unix'] as const;

export const requestDefaultNames = [
  ...['headers', 'searchParams', 'signal', 'timeout', 'retry', 'throwHttpErrors', 'expectedStatus'],
  ...standardFetchOptions,
  'dispatcher',
];
const unlisted = new Set(['duplex', 'window', ...vendorFetchOptions]);

export const requestOptionNames = ['json', 'form', 'body', ...requestDefaultNames];
export const clientOptionNames = [
  ...['base', 'auth', 'fetch', 'middleware', 'cookies', 'trustedOrigins', 'parseJson'],
  ...requestDefaultNames,
];

const habits = new Map([
  ['data', 'Use json, form or body.'],
  ['auth', 'Pass it to the app, or to the node with .$with({ auth }).'],
  ['query', 'Use searchParams.'],
  ['params', 'Pass them to the node, as in node({ id: 1 }), or use searchParams.'],
  ['hooks', 'Use middleware.'],
  ['prefixUrl', 'Use base.'],
  ['baseURL', 'Use base.'],
]);

const isCount = (value: unknown) => typeof value === 'number' && value >= 0;
const isFunction = (value: unknown) => typeof value === 'function';

const kinds: Record<string, [expected: string, fits: (value: unknown) => boolean]> = {
  expectedStatus: [
    'a status code, or a list of them',
    (value) => String(value) !== '' && [value].flat().every(Number.isInteger),
  ],
  retry: [
    "a count, or options such as { limit: 3, methods: ['post'] }",
    (value) =>
      isCount(value) ||
      (isPlainObject(value) && isCount(value.limit ?? 0) && Array.isArray(value.methods ?? [])),
  ],
  signal: ['an AbortSignal, such as controller.signal', (value) => 'aborted' in Object(value)],
  middleware: [
    'a list of functions: [(request, next) => next(request)]',
    (value) => Array.isArray(value) && value.every(isFunction),
  ],
  trustedOrigins: ['a list of origins', Array.isArray],
  cookies: [
    'true, false or a tough-cookie jar',
    (value) => typeof value === 'boolean' || 'setCookie' in Object(value),
  ],
  fetch: ['a function', isFunction],
  parseJson: ['a function', isFunction],
  items: ['a function, such as (body) => body.rows', isFunction],
  method: [
    "an HTTP method, such as 'POST'",
    (value) => typeof value === 'string' && /^[a-z-]+$/i.test(value),
  ],
  nextPage: ['a function', isFunction],
  params: ['an object', (value) => typeof value === 'object'],
};

/** Whether a verb takes an option of this name, or another client does. */
export function isKnownOption(name: string): boolean {
  return requestOptionNames.includes(name) || unlisted.has(name) || habits.has(name);
}

/** Refuses what would otherwise be dropped in silence, such as a body passed without `json`. */
export function checkOptions(
  options: RequestDefaults,
  names: readonly string[],
  takesBody = names.includes('json'),
): void {
  const bodyHint = takesBody ? ' A body goes in { json } or { body }.' : '';
  if (!isPlainObject(options))
    throw new RouteError(`The options must be a plain object.${bodyHint}`);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name) && !unlisted.has(name)) {
      const hint = habits.has(name)
        ? ` ${habits.get(name)}`
        : bodyHint + suggest(name, names, 'Options');
      throw new RouteError(`There is no option ${quote(name)} here.${hint}`);
    }
    const [expected, fits] = kinds[name] ?? [];
    if (value != null && fits?.(value) === false)
      throw new RouteError(`${name} must be ${expected}`);
  }
  checkAuth(fieldsOf(options).auth);
  checkDuration('timeout', options.timeout);
}

export function checkDuration(name: string, value: unknown): void {
  // A timer fires at once for anything longer.
  const isDuration = typeof value === 'number' && value >= 0 && value < 2 ** 31;
  if (!isDuration && value !== undefined && value !== false) {
    throw new RouteError(`${name} must be milliseconds, under 2^31, or false for no limit`);
  }
}
