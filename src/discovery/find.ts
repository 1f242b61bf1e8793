import { RouteError, TimeoutError } from '../errors.js';
import { checkDuration } from '../http/check-options.js';
import {
  type Client,
  createClient,
  extendClient,
  type Transport,
  withCredentialsOf,
} from '../http/client.js';
import type { ClientOptions } from '../http/options.js';
import { controllerFollowing, withDeadline } from '../http/signals.js';
import { parseHttpUrl, resolveUrl, showUrl, withHttpsForm } from '../http/urls.js';
import { defaultMaxDescriptionBytes } from '../model/limits.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { asReached, serverOf } from '../util/origins.js';
import type { Description } from './files.js';
import { byHead, fetchDescription, isDocsSegment, type Lookup } from './links.js';
import { createSearch, type Search } from './search.js';

/** Where to look for a description, and for how long. */
export interface SearchOptions {
  /**
   * Where the description or its docs page is, which skips the search. It may be relative to the
   * URL.
   */
  descriptionUrl?: string | URL | undefined;
  /** `false` keeps discovery from trying the conventional paths, such as `/openapi.json`. */
  probe?: boolean | undefined;
  /** Milliseconds for all of discovery, bodies included. 30 seconds by default. */
  discoveryTimeout?: number | false | undefined;
  /** The most that a description may hold, once decompressed. 128 MiB by default. */
  maxDescriptionBytes?: number | undefined;
}

interface Discovered {
  description: ResourceTemplates;
  /** The client that searched, with the cookies that it got. */
  client: Client;
  /** Where the given URL led, after redirects. */
  finalOrigin: string;
}

/** Searches from a URL. `look` replaces the usual steps. */
export async function findDescription(
  start: URL,
  options: SearchOptions & ClientOptions,
  { transport, look }: { transport?: Transport; look?: (search: Search) => Lookup } = {},
): Promise<Discovered> {
  const {
    descriptionUrl,
    probe = true,
    discoveryTimeout = 30_000,
    maxDescriptionBytes: maxBytes = defaultMaxDescriptionBytes,
    ...rest
  } = options;
  checkDuration('discoveryTimeout', discoveryTimeout);
  if (!(maxBytes > 0)) throw new RouteError('maxDescriptionBytes must be a number of bytes');
  const known =
    descriptionUrl &&
    asReached(
      parseHttpUrl(resolveUrl(descriptionUrl, start) ?? descriptionUrl, 'descriptionUrl'),
      start,
    );
  const client = extendClient({ ...clientFor(start, known || undefined), transport }, rest);

  const error = () =>
    new TimeoutError(
      `Discovering ${showUrl(start)} exceeded the limit of ${discoveryTimeout} ms (discoveryTimeout)`,
    );
  return withDeadline({ after: discoveryTimeout, error, signal: rest.signal }, async (inTime) => {
    const over = controllerFollowing(inTime);
    const search = createSearch(client, start, over.signal, maxBytes);
    try {
      const found = known
        ? await fetchDescription(search, known.href, 'announced')
        : await (look?.(search) ?? lookEverywhere(search, probe));
      if (!found) throw (await import('./not-found.js')).notFound(search);
      return await conclude(search, found);
    } finally {
      // Requests that are still under way would keep a finished script alive.
      over.abort();
    }
  });
}

async function conclude(search: Search, found: Description): Promise<Discovered> {
  const { client, finalUrl } = search;
  const isUnderPrefix = /^\/[^/]+\/./.test(found.url.pathname);
  const { templates, advice } =
    isUnderPrefix && !client.base
      ? (await import('./proxy.js')).placeUnderProxy(found, search)
      : { ...found, advice: undefined };
  return {
    description: templates,
    client: { ...client, notFoundAdvice: advice },
    finalOrigin: finalUrl.origin,
  };
}

/**
 * Only the protocol is loaded at first. What looks like a docs page has no links to offer, so its
 * HEAD waits.
 */
async function lookEverywhere(search: Search, mayProbe: boolean): Lookup {
  const isDocs = search.url.pathname.split('/').slice(-3).some(isDocsSegment);
  const linked = isDocs ? undefined : await byHead(search);
  return linked ?? (await import('./fallbacks.js')).byFallbacks(search, { mayProbe });
}

/** A client that trusts the URL's origin and its https form, and has both URLs' credentials. */
function clientFor(url: URL, descriptionUrl: URL | undefined): Client {
  const origins = withHttpsForm(url).map(serverOf);
  const client = createClient((origin) => origins.includes(serverOf(origin)));
  const credentials = withCredentialsOf(url, client.credentials);
  return {
    ...client,
    credentials: descriptionUrl ? withCredentialsOf(descriptionUrl, credentials) : credentials,
  };
}
