import { untilAborted } from '../signals.js';
import type { Call, Next, Sent } from '../types.js';

/** Ends a call as soon as its signal aborts, even if a step below is stuck and never looks at it. */
export function abort(call: Call, next: Next): Promise<Sent> {
  const { request } = call;
  const { options } = request;
  if (!options.signal) return next(call);
  return untilAborted(options.signal, (signal) =>
    next({ ...call, request: { ...request, options: { ...options, signal } } }),
  );
}
