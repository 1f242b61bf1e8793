import { drain } from '../body/read.js';
import { isExpected } from '../failure/status.js';
import { mergeHeaders } from '../headers.js';
import type { Call, Next, Sent } from '../types.js';

/**
 * If we only guessed that a resource has JSON, and it answers 406, this asks again for any type. The
 * first request cannot offer that, since Rails answers HTML to any Accept that has a wildcard.
 */
export async function anyTypeAfter406(call: Call, next: Next): Promise<Sent> {
  const { request } = call;
  const sent = await next(call);
  const isGuess = request.method === 'GET' && request.acceptFrom === 'guess';
  const isRefused =
    sent.response.status === 406 && !isExpected(406, request.options.expectedStatus);
  if (!isGuess || !isRefused) return sent;
  drain(sent.response);
  const headers = mergeHeaders(request.headers, { accept: '*/*' });
  return next({ ...call, request: { ...request, headers } });
}
