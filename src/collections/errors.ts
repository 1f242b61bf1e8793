import { ProtocolError } from '../errors.js';
import { showUrl } from '../http/urls.js';

/** The error for a collection that cannot be read whole. */
export function cutShort(url: URL, problem: string, advice: string): ProtocolError {
  return new ProtocolError(`The collection at ${showUrl(url)} ${problem}. ${advice}`);
}

export const ownWayAdvice =
  'To page in your own way, pass nextPage: a function of the body that gives a URL, query params, { json }, or nothing at the end.';

/**
 * A reason why a collection cannot be read whole, which a plan may mend. `run/` throws it, and the
 * caller gets it as a `ProtocolError` with the plans that `guess/` proposes.
 */
export class Shortfall extends Error {
  constructor(
    problem: string,
    /** What is in doubt: the `way` to the next page, or a `number` that may be no total. */
    readonly doubt: 'way' | 'number',
  ) {
    super(problem);
  }
}
