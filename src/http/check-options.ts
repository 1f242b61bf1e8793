import { quote, RouteError } from '../errors.js';
import { suggest } from '../model/suggest.js';
import { isPlainObject } from '../template/values.js';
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

const requestDefaults = [
  ...['headers', 'searchParams', 'signal', 'timeout', 'retry', 'throwHttpErrors', 'expectedStatus'],
  ...standardFetchOptions,
  'dispatcher',
];
const unlisted = new Set(['duplex', 'window', ...vendorFetchOptions]);

export const requestOptionNames = ['json', 'body', ...requestDefaults];
export const clientOptionNames = [
  ...['base', 'fetch', 'middleware', 'cookies', 'trustedOrigins', 'parseJson'],
  ...requestDefaults,
];

const habits = new Map([
  ['data', 'Use json or body.'],
  ['query', 'Use searchParams.'],
  ['params', 'Pass them to the node, as in node({ id: 1 }), or use searchParams.'],
  ['hooks', 'Use middleware.'],
  ['prefixUrl', 'Use base.'],
  ['baseURL', 'Use base.'],
]);

/** Refuses what would otherwise be dropped in silence, such as a body passed without `json`. */
export function checkOptions(options: RequestDefaults, names: readonly string[]): void {
  const bodyHint = names.includes('json') ? ' A body goes in { json } or { body }.' : '';
  if (!isPlainObject(options))
    throw new RouteError(`The options must be a plain object.${bodyHint}`);
  for (const name of Object.keys(options)) {
    if (names.includes(name) || unlisted.has(name)) continue;
    const hint = habits.has(name)
      ? ` ${habits.get(name)}`
      : bodyHint + suggest(name, names, 'Options');
    throw new RouteError(`There is no option ${quote(name)} here.${hint}`);
  }

  const { timeout, expectedStatus }: RequestDefaults = options;
  checkDuration('timeout', timeout);
  const statuses = expectedStatus === undefined ? [200] : [expectedStatus].flat();
  if (statuses.length === 0 || !statuses.every(Number.isInteger)) {
    throw new RouteError('expectedStatus must be a status code, or a list of them');
  }
}

export function checkDuration(name: string, value: unknown): void {
  // A timer fires at once for anything longer.
  const isDuration = typeof value === 'number' && value >= 0 && value < 2 ** 31;
  if (!isDuration && value !== undefined && value !== false) {
    throw new RouteError(`${name} must be milliseconds, under 2^31, or false for no limit`);
  }
}
