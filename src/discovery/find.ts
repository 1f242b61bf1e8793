import { TimeoutError } from '../errors.js';
import { clientFor, extendClient } from '../http/client.js';
import type { ClientOptions } from '../http/options.js';
import { controllerFollowing, withDeadline } from '../http/signals.js';
import { afterDiscovery } from '../http/trust.js';
import type { Client, Runtime } from '../http/types.js';
import { parseHttpUrl, resolveUrl, showUrl, withHttpsForm } from '../http/urls.js';
import { defaultMaxDescriptionBytes } from '../model/limits.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { asReached } from '../util/origins.js';
import { quote, trimSlashes } from '../util/text.js';
import type { Place } from './place.js';
import type { Description, Lookup } from './reading/files.js';
import { createSearch, type Search } from './search.js';
import { byHead, fetchDescription, isDocsSegment } from './strategies/announced.js';

/** Where to look for a description, and for how long. */
export interface SearchOptions {
  /**
   * Where the description or its docs page is, which skips the search. It may be relative to the
   * URL, on another origin, or in Node a `file:` URL.
   */
  descriptionUrl?: string | URL | undefined;
  /** `false` keeps discovery from trying the conventional paths, such as `/openapi.json`. */
  probe?: boolean | undefined;
  /** Milliseconds for all of discovery, bodies included. 30 seconds by default. */
  discoveryTimeout?: number | false | undefined;
  /** The most that a description may hold, once decompressed. 128 MiB by default. */
  maxDescriptionBytes?: number | undefined;
}

/** What the other ways in need of a search, and `discover` does not. */
export interface Needs {
  runtime?: Runtime;
  /** Replaces the usual steps. */
  look?: ((search: Search) => Lookup) | undefined;
  /** Replaces all steps, even the reading of a `descriptionUrl`. */
  lookOnly?: (search: Search) => Lookup;
  withSchemas?: boolean;
  steps?: Search['steps'];
}

export interface Discovered extends Pick<Description, 'unresolved'> {
  /** The client that searched, with the description that it found and the cookies that it got. */
  client: Client;
  place: Place;
}

/** Searches from a URL. */
export async function findDescription(
  start: URL,
  options: SearchOptions & ClientOptions,
  { runtime = {}, look, lookOnly, withSchemas = false, steps = [] }: Needs = {},
): Promise<Discovered> {
  const {
    descriptionUrl,
    probe = true,
    discoveryTimeout = 30_000,
    maxDescriptionBytes: maxBytes = defaultMaxDescriptionBytes,
    ...rest
  } = options;
  const known = descriptionUrl ? locationOf(descriptionUrl, start) : undefined;
  const bare = clientFor(start, known);
  const description = { ...bare.description, isPending: true };
  const client = extendClient({ ...bare, description, runtime }, rest);

  const isKeptApart = known !== undefined && !withHttpsForm(start).includes(known.origin);

  function lookUp(search: Search): Lookup {
    if (lookOnly) return lookOnly(search);
    if (known) return readKnown(search, known);
    return look?.(search) ?? lookEverywhere(search, probe);
  }

  const error = () =>
    new TimeoutError(
      `Discovering ${showUrl(start)} exceeded the limit of ${discoveryTimeout} ms (discoveryTimeout)`,
    );
  return withDeadline(
    { after: discoveryTimeout, error, signal: rest.signal, timers: runtime.timers },
    async (inTime) => {
      const over = controllerFollowing(inTime);
      const search = createSearch({
        client,
        url: start,
        signal: over.signal,
        maxBytes,
        withSchemas,
        isKeptApart,
        steps,
      });
      try {
        const found = await lookUp(search);
        if (!found) throw (await import('./not-found.js')).notFound(search);
        return await conclude(search, found);
      } finally {
        // Requests that are still under way would keep a finished script alive.
        over.abort();
      }
    },
  );
}

function locationOf(descriptionUrl: string | URL, start: URL): URL {
  const url = resolveUrl(descriptionUrl, start);
  return url?.protocol === 'file:'
    ? url
    : asReached(parseHttpUrl(url ?? descriptionUrl, 'descriptionUrl'), start);
}

async function readKnown(search: Search, url: URL): Lookup {
  return url.protocol === 'file:'
    ? (await import('./reading/files.js')).readFromDisk(search, url)
    : fetchDescription(search, url.href, 'announced');
}

async function conclude(search: Search, found: Description): Promise<Discovered> {
  const { client, finalUrl, wantsAuth = false, signature } = search;
  const { url, reading, files } = found;
  const isUnderPrefix = /^\/[^/]+\/./.test(url.pathname);
  const { templates, advice } =
    isUnderPrefix && !client.settings.base
      ? (await import('./reading/proxy-prefix.js')).placeUnderProxy(found, search)
      : { ...found, advice: undefined };
  const description = { templates, notFoundAdvice: advice ?? pathAdvice(search, templates) };
  return {
    client: { ...afterDiscovery(client, finalUrl.origin), description },
    unresolved: found.unresolved,
    place: { url: url.href, reading, files, landing: finalUrl.href, wantsAuth, signature },
  };
}

/** With a description from elsewhere, the path of the discovered URL may have been the API's. */
function pathAdvice(
  { isKeptApart, url, client }: Search,
  templates: ResourceTemplates,
): string | undefined {
  const path = trimSlashes(url.pathname);
  if (!isKeptApart || client.settings.base) return undefined;
  const isPathDescribed = `${templates.prefix}/`.startsWith(`${path}/`);
  if (!path || isPathDescribed) return undefined;
  return `The description puts the API at ${showUrl(templates.base ?? '')}. If it is under the URL that you gave, set { base: ${quote(url.origin + path)} }.`;
}

/**
 * Only the protocol is loaded at first. What looks like a docs page has no links to offer, so its
 * HEAD waits.
 */
export async function lookEverywhere(search: Search, mayProbe: boolean): Lookup {
  const isDocs = search.url.pathname.split('/').slice(-3).some(isDocsSegment);
  const linked = isDocs ? undefined : await byHead(search);
  return linked ?? (await import('./strategies/fallbacks.js')).byFallbacks(search, { mayProbe });
}
