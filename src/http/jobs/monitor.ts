import { ProtocolError } from '../../errors.js';
import { attempt } from '../../util/functions.js';
import { fieldsOf, scalarOf } from '../../util/objects.js';
import { excerpt, quote } from '../../util/text.js';
import { withoutSecretsIn } from '../trust.js';
import type { Client } from '../types.js';
import { escapeRawBytes, resolveLink, showUrl } from '../urls.js';

// What a response says about an operation that is still running, as Azure, Redfish and FHIR say it.

/** Where to ask whether an operation is done. */
export interface Monitor {
  url: URL;
  /** Whether it answers 200 all along, with the state of the operation in `status`. */
  hasStatus: boolean;
}

/** Azure's Resource Manager has a name of its own for the first. */
const statusHeaders = ['operation-location', 'azure-asyncoperation'];

export function monitorIn(response: Response): Monitor | undefined {
  const withStatus = addressIn(response, ...statusHeaders);
  const url = withStatus ?? addressIn(response, 'location', 'content-location');
  return url && { url, hasStatus: withStatus !== undefined };
}

/** The address in the first of some headers that a response has. */
export function addressIn(response: Response, ...names: string[]): URL | undefined {
  const [text] = names.flatMap((name) => response.headers.get(name) || []);
  return text === undefined ? undefined : addressAt(response, escapeRawBytes(text));
}

export function addressAt(response: Response, reference: string): URL {
  const url = resolveLink(reference, new URL(response.url));
  if (url) return url;
  throw new ProtocolError(
    `${showUrl(response.url)} says to ask at ${quote(reference)}, which is not an http or https URL`,
  );
}

const succeeded = /^(?:succeeded|success|completed?|done|finished)$/i;
const failed = /fail|^(?:cancell?ed|error|aborted)$/i;

/**
 * Whether the body of a monitor says that the operation is done. Undefined if it has no `status`.
 * @throws ProtocolError if the operation has failed.
 */
export function hasSucceeded(
  client: Client,
  { url }: Response,
  body: unknown,
): boolean | undefined {
  const { status, error, errors, message } = fieldsOf(body);
  if (typeof status !== 'string') return undefined;
  if (!failed.test(status)) return succeeded.test(status);

  const { code, message: said } = fieldsOf(error);
  const details = error ?? errors ?? message;
  const text = typeof details === 'string' ? details : attempt(() => JSON.stringify(details));
  const reason = said ? [code, said].map(scalarOf).filter(Boolean).join(': ') : text;
  throw new ProtocolError(
    `The operation at ${showUrl(url)} has the status ${quote(status)}: ${excerpt(withoutSecretsIn(client, reason ?? 'it gives no reason'), 300)}`,
    { cause: body },
  );
}

const stateName = /stat(?:e|us)$/i;
const running = /running|pending|progress|queued|started|accepted|processing/i;

/** A monitor without `status` may be the result. But not if another field says that the work goes on. */
export function checkNotRunning({ url }: Response, body: unknown): void {
  const own = Object.entries(fieldsOf(body));
  const nested = own.flatMap(([outer, value]) =>
    Object.entries(fieldsOf(value)).map(([name, field]) => [`${outer}.${name}`, field] as const),
  );
  const [path, state] =
    [...own, ...nested].find(
      ([name, value]) => stateName.test(name) && running.test(scalarOf(value)),
    ) ?? [];
  if (path === undefined) return;
  throw new ProtocolError(
    `The monitor ${showUrl(url)} has no status, and ${quote(path)} is ${quote(scalarOf(state))}, so the operation may still be running. Say when it is done, with { wait: (body) => … }.`,
  );
}
