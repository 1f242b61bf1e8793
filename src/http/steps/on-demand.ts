import { lazily } from '../../util/functions.js';
import type { Call, Step } from '../types.js';

// The steps for options that most calls do not have. Each loads its code on first use.

function onDemand(isWanted: (call: Call) => unknown, load: () => Promise<Step>): Step {
  const loaded = lazily(load);
  return (call, next) => (isWanted(call) ? loaded().then((step) => step(call, next)) : next(call));
}

export const wait = onDemand(
  ({ request }) => request.options.wait,
  async () => (await import('../jobs/wait.js')).wait,
);

/** A login takes no place in the queue, since the calls that fill it may be waiting for its token. */
export const throttle = onDemand(
  ({ client, isLogin }) => client.settings.throttle && !isLogin,
  async () => (await import('../jobs/throttle.js')).throttle,
);

export const uploadProgress = onDemand(
  ({ request }) => request.options.onUploadProgress && request.body !== undefined,
  async () => (await import('../jobs/progress.js')).uploadProgress,
);

export const downloadProgress = onDemand(
  ({ request }) => request.options.onDownloadProgress,
  async () => (await import('../jobs/progress.js')).downloadProgress,
);
