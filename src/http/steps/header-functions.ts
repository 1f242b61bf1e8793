import { RouteError } from '../../errors.js';
import { kindOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { mergeHeaders, mergeLateHeaders } from '../headers.js';
import type { HeaderSource } from '../options.js';
import type { Call, Next, Outgoing, Sent } from '../types.js';

/** Asks each header that is a function for its value. They are asked anew for each call. */
export function headerFunctions(call: Call, next: Next): Promise<Sent> {
  if (call.request.lateHeaders.size === 0) return next(call);
  return withHeaderValues(call.request).then((request) => next({ ...call, request }));
}

async function withHeaderValues(request: Outgoing): Promise<Outgoing> {
  const values: Record<string, string | undefined> = {};
  for (const [name, source] of request.lateHeaders) {
    if (source) values[name] = await valueFrom(source, name);
  }
  return {
    ...request,
    headers: mergeHeaders(request.headers, values),
    lateHeaders: mergeLateHeaders(request.lateHeaders, values),
  };
}

async function valueFrom(source: HeaderSource, name: string): Promise<string | undefined> {
  const value: unknown = await source();
  if (value == null) return undefined;
  if (typeof value === 'string' || typeof value === 'number') return String(value);
  throw new RouteError(
    `The function for the header ${quote(name)} must give text or undefined, but gave ${kindOf(value)}`,
  );
}
