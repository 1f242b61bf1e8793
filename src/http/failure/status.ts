import { HTTPError } from '../../errors.js';
import { excerpt } from '../../util/text.js';
import { joinChunks, parseBody, readChunks, textOf, withFields } from '../body/read.js';
import type { RequestDefaults } from '../options.js';
import { tryFor } from '../signals.js';
import { withoutAnyKey, withoutSecretsIn } from '../trust.js';
import type { Client, Outgoing, Timers } from '../types.js';
import { showUrl } from '../urls.js';
import { adviceFor, bodyLines, explanationOf } from './explanation.js';

export const defaultTimeout = 10_000;
const maxErrorBytes = 1024 * 1024;

export function isExpected(status: number, expected: RequestDefaults['expectedStatus']): boolean {
  return typeof expected === 'number' ? status === expected : (expected?.includes(status) ?? false);
}

/** Whether the caller gets a response with this status as an `HTTPError`. */
export function isFailure(status: number, options: RequestDefaults): boolean {
  const { expectedStatus, throwHttpErrors = true } = options;
  if (expectedStatus !== undefined) return !isExpected(status, expectedStatus);
  const isOk = status >= 200 && status < 300;
  return (
    !isOk && (typeof throwHttpErrors === 'function' ? throwHttpErrors(status) : throwHttpErrors)
  );
}

export async function toHttpError(
  client: Client,
  request: Outgoing,
  failed: Response,
  advice: readonly string[] = [],
): Promise<HTTPError> {
  const { method, options } = request;
  const bytes = await readErrorBody(failed, options, client.runtime.timers);
  const data = parseErrorBody(failed, bytes, client.settings.parseJson ?? JSON.parse);
  const { status, statusText } = failed;
  const url = withoutAnyKey(client, failed.url);
  // The constructor refuses statuses that a server can still send.
  const canCopy = bytes.length > 0 && status >= 200 && status <= 599;
  const response = canCopy
    ? withFields(new Response(bytes, { status, headers: failed.headers }), { url, statusText })
    : withFields(failed, { url });

  const answer = `${status} ${excerpt(statusText, 60)}`.trim();
  const { expectedStatus } = options;
  const isUnexpected = expectedStatus !== undefined && !isExpected(status, expectedStatus);
  const expected = isUnexpected ? `, not the expected ${[expectedStatus].flat().join(' or ')}` : '';
  const message = `${method} ${showUrl(url, 500)} answered ${answer}${expected}${explanationOf(failed, data, client)}`;
  const lines = [
    withoutSecretsIn(client, message),
    ...(failed.redirected
      ? [
          `The request was redirected there from ${showUrl(withoutAnyKey(client, request.url.href))}.`,
        ]
      : []),
    ...(client.settings.hasFullErrors ? bodyLines(failed, data, client) : []),
    ...adviceFor(client, request, failed),
    ...advice,
  ];
  return new HTTPError(lines.join('\n'), { method, response, data });
}

/** As much of the body as arrives in time. The status is the news, so a broken body is no error. */
async function readErrorBody(
  response: Response,
  { timeout, signal }: RequestDefaults,
  timers?: Timers,
) {
  const chunks: Uint8Array[] = [];
  await tryFor({ after: timeout || defaultTimeout, signal, timers }, (late) =>
    readChunks(response, chunks, (size) => size > maxErrorBytes, late),
  );
  return joinChunks(chunks, maxErrorBytes);
}

function parseErrorBody(
  response: Response,
  bytes: Uint8Array,
  parseJson: (text: string) => unknown,
) {
  try {
    return parseBody(response, bytes, parseJson);
  } catch {
    return textOf(response, bytes);
  }
}
