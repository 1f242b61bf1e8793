import { ProtocolError, TimeoutError } from '../../errors.js';
import { excerpt, messageOf } from '../../util/text.js';
import { showUrl } from '../urls.js';

/** Fetch reports every network failure as a TypeError, which under Jest is of another realm. */
export function isNetworkError(error: unknown): error is TypeError {
  return Object(error).name === 'TypeError';
}

/** Why a request failed. With several addresses to try, the cause has a code but no message. */
export function reasonOf(error: unknown): string {
  const cause = (isNetworkError(error) && error.cause) || error;
  return excerpt(messageOf(cause) || String(Object(cause).code));
}

/**
 * What fetch threw, with the request in its message. A failure that is not the network's stays as
 * it is.
 */
export function explainFailure(
  error: unknown,
  method: string,
  url: string,
  advice: string,
): unknown {
  // Node gives a cause, and each browser has its own words.
  const isOfFetch =
    isNetworkError(error) && (error.cause || /fetch|load failed/i.test(error.message));
  if (!isOfFetch) return error;
  const request = `${method} ${showUrl(url)}`;
  const { cause = error } = error;
  if (messageOf(cause) === 'unexpected redirect') return redirectRefused(request);
  if (Object(cause).code !== 'UND_ERR_HEADERS_TIMEOUT') {
    return new TypeError(`fetch failed for ${request}: ${reasonOf(error)}${advice}`, { cause });
  }
  return new TimeoutError(
    `${request} got no answer within Node's own limit (headersTimeout, 300 s by default), and may still take effect. ` +
      'To wait longer, also pass { dispatcher: new Agent({ headersTimeout: 0 }) }, with the Agent of undici.',
    { cause },
  );
}

export function redirectRefused(request: string): ProtocolError {
  return new ProtocolError(`${request} was redirected, and redirect is 'error'`);
}

/** What Node, Chrome, Safari and Firefox say when a body breaks off. */
const brokenBody =
  /^(?:terminated|network ?error|failed to fetch|load failed|error in \w+ stream)/i;

/** Throws what reading a body threw, with the URL if the network is the reason. */
export function rethrowForBody({ url }: Response, error: unknown): never {
  if (!isNetworkError(error) || !brokenBody.test(error.message)) throw error;
  const { cause = error } = error;
  throw new TypeError(`fetch failed in the body of ${showUrl(url)}: ${reasonOf(error)}`, { cause });
}
