type MaybeSignal = AbortSignal | null | undefined;

const kept = new WeakMap<object, unknown>();

/** Node links signals and requests weakly, and an abort is lost once a link has been collected. */
export function keepAlive(holder: object, held: unknown): void {
  kept.set(holder, held);
}

type Followers = Set<WeakRef<AbortController>>;

const followersOf = new WeakMap<AbortSignal, Followers>();
const forgetter = new FinalizationRegistry<() => void>((forget) => forget());

/**
 * A controller that aborts when one of the signals does, for as long as its own signal is in use.
 * In Node 20, `AbortSignal.any()` leaves a trace of each request on a long-lived signal.
 */
export function controllerFollowing(...signals: MaybeSignal[]): AbortController {
  const controller = new AbortController();
  for (const signal of signals) {
    if (signal?.aborted) controller.abort(signal.reason);
    else if (signal) {
      keepAlive(controller.signal, [controller, signals]);
      forgetter.register(controller, follow(signal, new WeakRef(controller)));
    }
  }
  return controller;
}

/** Adds a follower to a signal, which needs one listener for all, and gives the way to remove it. */
function follow(signal: AbortSignal, follower: WeakRef<AbortController>): () => void {
  const followers: Followers = followersOf.get(signal) ?? new Set();
  if (!followersOf.has(signal)) {
    followersOf.set(signal, followers);
    signal.addEventListener('abort', abortFollowers);
  }
  followers.add(follower);
  return () => followers.delete(follower);
}

function abortFollowers(this: AbortSignal): void {
  for (const follower of followersOf.get(this) ?? []) follower.deref()?.abort(this.reason);
}

/** A signal that aborts when either does. */
export function anySignal(a: MaybeSignal, b: MaybeSignal): AbortSignal | undefined {
  return a && b && a !== b ? controllerFollowing(a, b).signal : (a ?? b ?? undefined);
}

/** Work that is stuck is held by nothing else, and must still hear of an abort. */
const underWay = new Set<AbortController>();

interface Deadline {
  /** Milliseconds, or false for none. */
  after: number | false;
  error?: () => Error;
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
    const controller = controllerFollowing(outer);
    const { signal } = controller;
    const timer = after === false ? undefined : setTimeout(expire, after);
    if (outer) {
      signal.addEventListener('abort', onAbort);
      underWay.add(controller);
    }

    function expire(): void {
      const reason = error?.();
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
      if (underWay.delete(controller)) signal.removeEventListener('abort', onAbort);
    }

    work(signal).then((result) => {
      cleanUp();
      resolve(result);
    }, fail);
  });
}

export function untilAborted<T>(signal: MaybeSignal, work: () => Promise<T>): Promise<T> {
  return signal ? withDeadline({ after: false, signal }, work) : work();
}

/** Gives work some time, and goes on whatever comes of it, unless the caller has aborted. */
export async function tryFor(
  ms: number,
  signal: MaybeSignal,
  work: (signal: AbortSignal) => Promise<unknown>,
): Promise<void> {
  await withDeadline({ after: ms, signal }, work).catch(() => signal?.throwIfAborted());
}
