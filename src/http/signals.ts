import { withNativeAbort } from './transport/abort-controller-swap.js';
import type { Timers } from './types.js';

type MaybeSignal = AbortSignal | null | undefined;

const kept = Symbol('kept');

/** Node links signals and requests weakly, and an abort is lost once a link has been collected. */
export function keepAlive(holder: object, ...held: unknown[]): void {
  // A WeakMap would do, but never gives back the room that a burst of requests took.
  const value = [Reflect.get(holder, kept), ...held];
  Object.defineProperty(holder, kept, { value, configurable: true });
}

type Follower = Pick<WeakRef<AbortController>, 'deref'>;
type Followers = Set<Follower>;

const followersOf = new WeakMap<AbortSignal, Followers>();
// Older Cloudflare Workers have neither class. A signal there lives for one request, so its followers
// may be held as long.
const forgetter = globalThis.FinalizationRegistry
  ? new FinalizationRegistry<() => void>((forget) => forget())
  : undefined;
const weakly = (controller: AbortController): Follower =>
  globalThis.WeakRef ? new WeakRef(controller) : { deref: () => controller };

/**
 * A controller that aborts when one of the signals does, for as long as its own signal is in use.
 * In Node 20, `AbortSignal.any()` leaves a trace of each request on a long-lived signal.
 */
export function controllerFollowing(...signals: MaybeSignal[]): AbortController {
  const controller = withNativeAbort(() => new AbortController());
  keepAlive(controller.signal, controller, ...signals);
  for (const signal of signals) {
    if (signal?.aborted) controller.abort(signal.reason);
    else if (signal) {
      const forget = addFollower(signal, weakly(controller));
      forgetter?.register(controller, forget);
    }
  }
  return controller;
}

/**
 * Gives the function that removes the follower again. A signal has one listener for all of them.
 */
function addFollower(signal: AbortSignal, follower: Follower): () => void {
  const followers: Followers = followersOf.get(signal) ?? new Set();
  followersOf.set(signal, followers.add(follower));
  signal.addEventListener('abort', abortFollowers);
  return () => followers.delete(follower);
}

function abortFollowers(this: AbortSignal): void {
  for (const follower of followersOf.get(this) ?? []) follower.deref()?.abort(this.reason);
}

const ownSignals = new WeakSet<AbortSignal>();

/** A controller for requests that pathto may have to abort itself, beside the caller. */
export function ownController(callers: MaybeSignal): AbortController {
  const controller = controllerFollowing(callers);
  if (!callers) ownSignals.add(controller.signal);
  return controller;
}

/** Whether the caller can end a request through this signal. */
export function isCallersSignal(signal: MaybeSignal): boolean {
  return Boolean(signal && !ownSignals.has(signal));
}

/** A signal that aborts when either does. */
export function anySignal(a: MaybeSignal, b: MaybeSignal): AbortSignal | undefined {
  return a && b && a !== b ? controllerFollowing(a, b).signal : (a ?? b ?? undefined);
}

/** Work that is stuck is held by nothing else, and must still hear of an abort. */
const underWay = new Set<AbortSignal>();

/**
 * Runs work with a signal of its own that follows the given one. An abort settles the result even
 * if the work ignores it, as an application that is called in-process does.
 */
export function untilAborted<T>(
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return raceWithAbort(controllerFollowing(outer).signal, work);
}

async function raceWithAbort<T>(
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  underWay.add(signal);
  let onAbort = () => {};
  try {
    return await new Promise((resolve, reject) => {
      onAbort = () => reject(signal.reason);
      signal.addEventListener('abort', onAbort);
      work(signal).then(resolve, reject);
    });
  } finally {
    // Node holds a signal as long as its Request lives, and the listener would hold the whole app.
    signal.removeEventListener('abort', onAbort);
    underWay.delete(signal);
  }
}

interface Deadline {
  /** Milliseconds, or false for none. */
  after: number | false;
  error?: () => Error;
  signal: MaybeSignal;
  timers?: Timers | undefined;
}

/** Like {@link untilAborted}, and the work is also aborted at a deadline. */
export function withDeadline<T>(
  { after, error, signal, timers = globalThis }: Deadline,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = controllerFollowing(signal);
  const timer =
    after === false ? undefined : timers.setTimeout(() => controller.abort(error?.()), after);
  return raceWithAbort(controller.signal, work).finally(() => timers.clearTimeout(timer));
}

/** Gives work some time, and goes on whatever comes of it, unless the caller has aborted. */
export async function tryFor(
  deadline: Deadline,
  work: (signal: AbortSignal) => Promise<unknown>,
): Promise<void> {
  await withDeadline(deadline, work).catch(() => deadline.signal?.throwIfAborted());
}
