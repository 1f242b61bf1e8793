import { reasonOf } from '../../http/failure/network-errors.js';
import type { Call, Next, Sent } from '../../http/types.js';
import { printable } from '../../util/text.js';
import { createMask, withVariables } from './secrets.js';

/** What is held back of the discovery that is under way. */
let discovery: { requests: number; log: string[] } | undefined;

/** The step of --verbose, which prints each request and the head of its response. */
export async function verbose(call: Call, next: Next): Promise<Sent> {
  const { method, url, headers } = call.request;
  const mask = createMask(call);
  // Read once, since a request that discovery gave up on may end after it.
  const held = discovery;
  if (held) held.requests++;

  function log(arrow: string, first: string, fields = new Headers()): void {
    const lines = [mask.url(first), ...mask.headers(fields).map((field) => field.join(': '))];
    const shown = lines.map((line) => withVariables(line, printable, (name) => `$${name}`));
    const text = shown.map((line) => `${arrow} ${line}\n`).join('');
    if (held) held.log.push(text);
    else process.stderr.write(text);
  }

  const request = `${method} ${url}`;
  log('>', request, headers);
  try {
    const sent = await next(call);
    const { response } = sent;
    const status = `${response.status} ${response.statusText}`.trim();
    log('<', `${status} for ${request}`, response.headers);
    return sent;
  } catch (error) {
    log('<', `No response (${reasonOf(error)}) for ${request}`);
    throw error;
  }
}

/** Runs a discovery, of which --verbose prints one line, or every request if it fails. */
export async function withBriefLog<Found>(discover: () => Promise<Found>): Promise<Found> {
  const held = { requests: 0, log: [] };
  const start = Date.now();
  discovery = held;
  try {
    const found = await discover();
    const requests = held.requests === 1 ? '1 request' : `${held.requests} requests`;
    // Without --verbose, no request is counted.
    if (held.requests > 0)
      process.stderr.write(`* Discovery took ${requests} and ${Date.now() - start} ms\n`);
    return found;
  } catch (error) {
    process.stderr.write(held.log.join(''));
    throw error;
  } finally {
    discovery = undefined;
  }
}
