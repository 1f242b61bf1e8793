import { PathToError } from '../../errors.js';

/** Where a verb was called. */
export interface CallSite {
  stack?: string;
}

/**
 * The stack above a function that is running. It costs a few microseconds, so only assertions ask
 * for it.
 */
export function callerOf(running: (...args: never[]) => unknown): CallSite {
  const site = {};
  Error.captureStackTrace?.(site, running);
  return site;
}

/** Throws an error with the stack of the call, so that a test runner shows the line of the test. */
export function rethrowAt({ stack }: CallSite, error: unknown): never {
  if (error instanceof PathToError && stack)
    error.stack = `${error.name}: ${error.message}${stack.slice(stack.indexOf('\n'))}`;
  throw error;
}
