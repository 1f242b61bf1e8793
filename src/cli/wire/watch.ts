import { withUrl } from '../../http/body/read.js';
import { isSafe } from '../../http/trust.js';
import type { Call, Next, Sent } from '../../http/types.js';
import { processSteps } from '../../http/way.js';
import { listOf } from '../../util/suggest.js';
import type { Invocation } from '../arguments.js';
import { warn } from '../terminal.js';
import { curlOf } from './curl.js';
import { unlessInterrupted } from './interrupt.js';
import { verbose } from './verbose.js';

/** Applies Ctrl+C, --dry-run and --verbose to every request that pathto sends in this process. */
export function watchRequests({ isVerbose, isDryRun }: Invocation): void {
  processSteps.push(unlessInterrupted);
  if (isDryRun) processSteps.push(dryRun);
  if (isVerbose) processSteps.push(verbose);
}

/** Prints a write in place of sending it. A login is sent, since the reads need its token. */
async function dryRun(call: Call, next: Next): Promise<Sent> {
  if (isSafe(call.request.method) || call.isLogin) return next(call);
  await printAsCurl(call);
  const response = new Response(null, { status: 204, statusText: 'Not sent (--dry-run)' });
  return { response: withUrl(response, call.request.url.href), journey: call.journey };
}

async function printAsCurl(call: Call): Promise<void> {
  const command = await curlOf(call);
  process.stdout.write(`${command}\n`);
  const unset = [...new Set(command.match(/(?<="\$)PATHTO_\w+/g))].filter(
    (name) => !process.env[name],
  );
  if (unset.length > 0)
    warn(`To run that, set ${listOf(unset)} to what belongs in that place, encoded as it is sent.`);
}
