// Calls every operation of one description, and judges what would have been sent.

import { setImmediate } from 'node:timers/promises';
import { createApp, RouteError, readDescription } from '../../dist/index.js';
import { callsOf } from './calls.js';
import { operationsOf } from './operations.js';
import { differences, expectedRequest, jsonTypes } from './oracle.js';

// Relative servers need an origin. Nothing is sent there, or anywhere else.
const DESCRIBED_AT = 'https://described.invalid/openapi.json';

async function attempt(operation, call, sent) {
  sent.length = 0;
  try {
    await call.reach()[operation.method](jsonTypes(operation).length ? { json: {} } : {});
  } catch (error) {
    const refused = error instanceof RouteError && sent.length === 0;
    return { verdict: refused ? 'refused' : 'crashed', error };
  }
  if (sent.length !== 1) return { verdict: 'crashed', error: `${sent.length} requests were sent` };
  const [request] = sent;
  const expected = expectedRequest(operation, call.values);
  const parts = differences(expected, request);
  return { verdict: parts.length ? 'wrong' : 'right', request, expected, parts };
}

/** Yields each operation with the outcomes of its calls, and all operations as its context. */
export async function* sweep(document) {
  const sent = [];
  const app = createApp(readDescription(document, { url: DESCRIBED_AT }), {
    retry: 0,
    timeout: false,
    cookies: false,
    async fetch(request) {
      sent.push(request);
      return new Response(null, { status: 204 });
    },
  });
  const operations = operationsOf(document, DESCRIBED_AT);
  for (const operation of operations) {
    const outcomes = [];
    for (const call of callsOf(app, operation)) {
      outcomes.push({ ...call, ...(await attempt(operation, call, sent)) });
    }
    yield { app, operation, operations, outcomes };
    // What a WeakRef holds, as each Request does its signal, is kept until the event loop turns.
    await setImmediate();
  }
}
