import { excerpt, messageOf } from '../errors.js';
import type { Client } from '../http/client.js';
import { send } from '../http/middleware.js';
import type { RequestDefaults } from '../http/options.js';
import { prepare } from '../http/outgoing.js';
import { withoutCredentials } from '../http/urls.js';

/** One run of discovery. */
export interface Search {
  client: Client;
  url: URL;
  /** Aborts at the deadline, when the caller aborts, and when the search is over. */
  signal: AbortSignal;
  maxBytes: number;
  /** Each request by its method and URL, and what came of it. */
  log: Map<string, Entry>;
  /** Where the given URL led, after redirects. */
  landing: URL;
}

export interface Entry {
  status?: number;
  outcome: string;
}

/** A response, and the line of the log that tells of it. */
export interface Answer {
  response: Response;
  entry: Entry;
}

const accept = 'application/json, application/yaml;q=0.9, application/xml;q=0.8, */*;q=0.1';

export function hasAsked({ log }: Search, method: string, url: string): boolean {
  return log.has(`${method} ${withoutCredentials(url)}`);
}

/** Sends one request of the search, and gives its response whatever the status. */
export async function ask(
  search: Search,
  method: string,
  url: string,
  options: RequestDefaults = {},
): Promise<Answer> {
  const { client, signal, log } = search;
  const address = withoutCredentials(url);
  const entry: Entry = { outcome: 'no answer' };
  log.set(`${method} ${address}`, entry);
  const request = prepare(client, method, address, options);
  // What the caller expects of the application's resources says nothing about these.
  request.options = {
    ...request.options,
    signal,
    expectedStatus: undefined,
    throwHttpErrors: true,
  };
  request.headers.set('accept', accept);

  try {
    const response = await send(client, request);
    entry.status = response.status;
    entry.outcome = response.status + (response.redirected ? ` at ${excerpt(response.url)}` : '');
    return { response, entry };
  } catch (error) {
    entry.outcome = excerpt(messageOf((error instanceof TypeError && error.cause) || error));
    throw error;
  }
}
