/** The headers that say how long to wait, in the order in which ky takes them. */
const waitHeaders = [
  'retry-after',
  'ratelimit-reset',
  'x-ratelimit-retry-after',
  'x-ratelimit-reset',
  'x-rate-limit-reset',
];

const seconds = /^\d+(?:\.\d+)?$/;
const timeOfDay = /\d:\d\d/;
/** From here on a number is a time since 1970, in seconds or in milliseconds, and no duration. */
const leastEpochSeconds = 1e9;
const leastEpochMilliseconds = 1e12;

/** How many milliseconds a response asks us to wait. Undefined if it does not say. */
export function waitAskedBy({ headers, status }: Response): number | undefined {
  const name = waitHeaders.find((candidate) => headers.has(candidate));
  if (!name) return undefined;
  // Every answer of GitHub's says when the quota is reset, whether it is spent or not.
  const remaining = headers.get(name.replace('reset', 'remaining'));
  const isSpent = remaining === null ? status === 429 : Number(remaining) === 0;
  if (name.endsWith('reset') && !isSpent) return undefined;

  const value = headers.get(name) ?? '';
  if (seconds.test(value) && Number(value) < leastEpochSeconds) return Number(value) * 1000;
  const time = timeIn(value);
  return time > 0 ? Math.max(0, time - serverTime(headers)) : undefined;
}

function timeIn(value: string): number {
  if (!seconds.test(value)) return timeOfDay.test(value) ? Date.parse(value) : Number.NaN;
  return Number(value) < leastEpochMilliseconds ? Number(value) * 1000 : Number(value);
}

/** Our own clock is the finer one, so the server's counts only if the two differ by seconds. */
function serverTime(headers: Headers): number {
  const stated = Date.parse(headers.get('date') ?? '');
  return Math.abs(stated - Date.now()) > 2000 ? stated : Date.now();
}

/** Whether a request was refused for coming too soon, and so was not carried out. */
export function isRateLimit(response: Response): boolean {
  const { status } = response;
  return status === 429 || (status === 403 && waitAskedBy(response) !== undefined);
}

/** For the error of a rate limit: when to come back. */
export function rateLimitAdvice(response: Response, isThrottled: boolean): string[] {
  const wait = isRateLimit(response) ? waitAskedBy(response) : undefined;
  const end = new Date(Date.now() + (wait ?? Number.NaN));
  if (!wait || Number.isNaN(end.getTime())) return [];
  const advice = isThrottled
    ? 'throttle gives up on a pause that is longer than retry.maxRetryAfter, on a stream, and after 10 refusals.'
    : 'The option throttle has any call wait for that, up to retry.maxRetryAfter.';
  return [`The rate limit ends in ${Math.ceil(wait / 1000)} s, at ${end.toISOString()}. ${advice}`];
}
