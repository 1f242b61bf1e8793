import { pathTo } from 'pathto';
import { afterEach, beforeAll, beforeEach, vi } from 'vitest';

/** Runs the tests of a file on a faked clock. */
export function withFakeClock() {
  // These load on first use, which takes real time.
  beforeAll(() => {
    const fetch = () => Response.json([]);
    const api = pathTo('https://h.test', { fetch, auth: 'a', throttle: true, wait: true });
    return api
      .$items()
      .toArray()
      .then(() => {});
  });
  beforeEach(() => void vi.useFakeTimers({ now: Date.UTC(2030, 0, 1) }));
  afterEach(() => void vi.useRealTimers());
}

/** What a promise gives or rejects with, once the clock has run as far as that takes. */
export async function finish(promise) {
  let outcome;
  const note = (value) => {
    outcome = { value };
  };
  promise.then(note, note);
  for (let turn = 0; !outcome && turn < 5000; turn++) {
    await vi.dynamicImportSettled();
    if (!outcome) await vi.advanceTimersToNextTimerAsync();
  }
  if (!outcome) throw new Error('The promise never settles');
  return outcome.value;
}

export const sleep = (duration) => new Promise((resolve) => setTimeout(resolve, duration));
export const status = (code, headers, body) =>
  body === undefined
    ? new Response(null, { status: code, headers })
    : Response.json(body, { status: code, headers });

/** A client whose `log` has each request as '0 POST /a', with the time at which it was sent. */
export function logged(answer, options) {
  const [log, requests, start] = [[], [], Date.now()];
  async function fetch(request) {
    const address = request.url.replace('https://h.test', '');
    requests.push(request);
    log.push(`${Date.now() - start} ${request.method} ${address}`);
    return (await answer(address, request)) ?? status(204);
  }
  return { api: pathTo('https://h.test', { fetch, ...options }), log, requests };
}

/** Answers that change with each request, and stay at the last. */
export function inTurn(...answers) {
  let count = 0;
  return (...args) => answers[Math.min(count++, answers.length - 1)](...args);
}
