import { ownController } from '../../http/signals.js';
import type { PageRequest } from '../page.js';
import { keyOf } from './requests.js';

/** Keeps the pages that are under way ahead of the reader. `load` sends one. */
export function createPrefetcher<Loaded>(
  load: (request: PageRequest, signal: AbortSignal) => Promise<Loaded>,
  signal: AbortSignal | null | undefined,
) {
  const ahead = new Map<string, { loading: Promise<Loaded>; controller: AbortController }>();
  let wasWrong = false;
  let isClosed = false;

  /** Has the next request under way, and those that are predicted after it. It drops any others. */
  function expect(next: PageRequest, predicted: readonly PageRequest[]): void {
    if (isClosed) return;
    // A server that has once not counted as predicted would waste as many requests on every page.
    wasWrong ||= ahead.size > 0 && !ahead.has(keyOf(next));
    const wanted = new Map([next, ...(wasWrong ? [] : predicted)].map((it) => [keyOf(it), it]));
    for (const key of ahead.keys()) if (!wanted.has(key)) drop(key);
    for (const [key, request] of wanted) if (!ahead.has(key)) start(key, request);
  }

  function start(key: string, request: PageRequest): void {
    const controller = ownController(signal);
    const loading = load(request, controller.signal);
    // An error comes at its place, when the page is taken.
    loading.catch(() => {});
    ahead.set(key, { loading, controller });
  }

  function drop(key: string): void {
    ahead.get(key)?.controller.abort();
    ahead.delete(key);
  }

  /** The answer to a request, if it is under way. */
  function take(request: PageRequest): Promise<Loaded> | undefined {
    const key = keyOf(request);
    const { loading } = ahead.get(key) ?? {};
    ahead.delete(key);
    return loading;
  }

  function dropAll(): void {
    for (const key of ahead.keys()) drop(key);
  }

  function close(): void {
    isClosed = true;
    dropAll();
  }

  return { expect, take, dropAll, close };
}
