import { interceptAll } from '../../http/send/exchange.js';
import { isSafe } from '../../http/trust.js';
import type { Departure } from '../../http/types.js';
import { listOf } from '../../util/suggest.js';
import { printable } from '../../util/text.js';
import type { Invocation } from '../arguments.js';
import { warn } from '../terminal.js';
import { curlOf } from './curl.js';
import { unlessInterrupted } from './interrupt.js';
import { createMask, withVariables } from './secrets.js';

/** Applies --verbose, --dry-run and Ctrl+C to every request that pathto sends in this process. */
export function watchRequests({ isVerbose, isDryRun }: Invocation): void {
  interceptAll((departure, send) =>
    unlessInterrupted(async (signal) => {
      if (isDryRun && !isSafe(departure.sent.method) && !departure.isLogin) {
        await printAsCurl(departure);
        return new Response(null, { status: 204, statusText: 'Not sent (--dry-run)' });
      }
      return isVerbose ? logged(departure, () => send(signal)) : send(signal);
    }),
  );
}

async function printAsCurl(departure: Departure): Promise<void> {
  const command = await curlOf(departure);
  process.stdout.write(`${command}\n`);
  const unset = [...new Set(command.match(/(?<="\$)PATHTO_\w+/g))].filter(
    (name) => !process.env[name],
  );
  if (unset.length > 0)
    warn(`To run that, set ${listOf(unset)} to what belongs in that place, encoded as it is sent.`);
}

async function logged(departure: Departure, send: () => Promise<Response>): Promise<Response> {
  const { method, url, headers } = departure.sent;
  const mask = createMask(departure);
  function log(arrow: string, first: string, fields: Headers): void {
    const lines = [mask.url(first), ...mask.headers(fields).map((field) => field.join(': '))];
    const shown = lines.map((line) => withVariables(line, printable, (name) => `$${name}`));
    process.stderr.write(shown.map((line) => `${arrow} ${line}\n`).join(''));
  }

  log('>', `${method} ${url}`, headers);
  const response = await send();
  log('<', `${response.status} ${response.statusText}`, response.headers);
  return response;
}
