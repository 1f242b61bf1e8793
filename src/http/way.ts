import { startCall } from './outgoing.js';
import { abort } from './steps/abort.js';
import { anyTypeAfter406 } from './steps/any-type.js';
import { auth } from './steps/auth.js';
import { cookies } from './steps/cookies.js';
import { headerFunctions } from './steps/header-functions.js';
import { middleware } from './steps/middleware.js';
import { downloadProgress, throttle, uploadProgress, wait } from './steps/on-demand.js';
import { redirects } from './steps/redirects.js';
import { retries } from './steps/retries.js';
import { timeout } from './steps/timeout.js';
import { transmit } from './transport/transmit.js';
import { trust } from './trust.js';
import type { Call, Client, Next, Outgoing, Sent, Step } from './types.js';

/** Steps for each request of every app in this process, as the command's `--dry-run` must be. */
export const processSteps: Step[] = [];

/** The whole way of a request. It goes down this list, and its response comes back up. */
function stepsOf({ runtime: { callSteps = [], hopSteps = [] } }: Client): Step[] {
  return [
    // Once for each call.
    downloadProgress,
    wait,
    ...callSteps,
    anyTypeAfter406,
    abort,
    headerFunctions,
    middleware,
    auth,
    retries,
    // Once for each attempt.
    throttle,
    timeout,
    redirects,
    // Once for each hop, which is a request that is sent.
    trust,
    cookies,
    ...hopSteps,
    ...processSteps,
    uploadProgress,
  ];
}

/** Sends a request, and gives the response whatever its status. */
export function send(client: Client, request: Outgoing): Promise<Sent> {
  return sendCall(startCall(client, request));
}

export function sendCall(first: Call): Promise<Sent> {
  const run = stepsOf(first.client).reduceRight<Next>(
    (next, step) => (call) => step(call, next),
    transmit,
  );
  return run(first);
}
