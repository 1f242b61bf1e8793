import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate } from 'node:timers/promises';
import { PathToError } from '../../errors.js';
import { anySignal } from '../../http/signals.js';
import type { Call, Next, Sent } from '../../http/types.js';

// At Ctrl+C, Node's REPL only stops waiting for an evaluation, and a loop in it would go on sending.

const evaluations = new AsyncLocalStorage<AbortController>();
/** The evaluation of each request that awaits its response. */
const underWay = new Set<{ evaluation: AbortController }>();

/** Runs code, so that aborting `evaluation` aborts its requests and refuses any more. */
export function runAs<Result>(evaluation: AbortController, run: () => Result): Result {
  return evaluations.run(evaluation, run);
}

/** Stops an evaluation, and any earlier one that was not awaited and is still sending. */
export function interrupt(current: AbortController | undefined): void {
  const reason = new PathToError('The request was stopped by Ctrl+C');
  for (const { evaluation } of underWay) evaluation.abort(reason);
  current?.abort(reason);
}

/** The step that lets Ctrl+C abort a request. */
export async function unlessInterrupted(call: Call, next: Next): Promise<Sent> {
  const evaluation = evaluations.getStore();
  if (!evaluation) return next(call);
  const request = { evaluation };
  underWay.add(request);
  try {
    // This lets a key be read. A loop that catches each refusal would otherwise block the prompt.
    await setImmediate();
    evaluation.signal.throwIfAborted();
    // The provider may have spent the refresh token already, and its answer has the only new one.
    if (call.isLogin) return await next(call);
    return await next({ ...call, signal: anySignal(call.signal, evaluation.signal) });
  } finally {
    underWay.delete(request);
  }
}
