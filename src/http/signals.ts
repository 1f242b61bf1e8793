type MaybeSignal = AbortSignal | null | undefined;

const kept = new WeakMap<object, unknown>();

/** Node links signals and requests weakly, and an abort is lost once a link has been collected. */
export function keepAlive(holder: object, held: unknown): void {
  kept.set(holder, held);
}

/** A signal that aborts when either does. */
export function anySignal(a: MaybeSignal, b: AbortSignal): AbortSignal;
export function anySignal(a: MaybeSignal, b: MaybeSignal): AbortSignal | undefined;
export function anySignal(a: MaybeSignal, b: MaybeSignal): AbortSignal | undefined {
  if (!a || !b || a === b) return a ?? b ?? undefined;
  const signal = AbortSignal.any([a, b]);
  keepAlive(signal, [a, b]);
  return signal;
}

interface Deadline {
  /** Milliseconds, or false for none. */
  after: number | false;
  error: () => Error;
  signal: MaybeSignal;
}

/**
 * Runs work that is aborted at a deadline or by the caller's signal. The result is settled then
 * even if the work ignores its signal, as an application that is called in-process does.
 */
export function withDeadline<T>(
  { after, error, signal: outer }: Deadline,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    outer?.throwIfAborted();
    const controller = new AbortController();
    const signal = anySignal(outer, controller.signal);
    const timer = after === false ? undefined : setTimeout(expire, after);
    // Listening on the joint signal spares the caller's a listener for each request under way.
    if (outer) signal.addEventListener('abort', onAbort);

    function expire(): void {
      const reason = error();
      fail(reason);
      controller.abort(reason);
    }
    function onAbort(): void {
      fail(signal.reason);
    }
    function fail(reason: unknown): void {
      cleanUp();
      reject(reason);
    }
    function cleanUp(): void {
      clearTimeout(timer);
      if (outer) signal.removeEventListener('abort', onAbort);
    }

    work(signal).then((result) => {
      cleanUp();
      resolve(result);
    }, fail);
  });
}
