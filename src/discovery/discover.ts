import { rootNode } from '../chain/node.js';
import { appOptionNames, createScope, extendScope } from '../chain/scope.js';
import type { App, AppOptions } from '../chain/types.js';
import { RouteError, TimeoutError } from '../errors.js';
import { checkDuration, checkOptions } from '../http/check-options.js';
import { type Client, createClient, extendClient, withCredentialsOf } from '../http/client.js';
import { controllerFollowing, withDeadline } from '../http/signals.js';
import { parseHttpUrl, resolveUrl, showUrl, withHttpsForm } from '../http/urls.js';
import { defaultMaxDescriptionBytes } from '../model/limits.js';
import { asReached, serverOf } from '../util/origins.js';
import { byFallbacks } from './fallbacks.js';
import type { Description } from './files.js';
import { byHead, fetchDescription } from './links.js';
import { notFound } from './not-found.js';
import type { Search } from './search.js';

/** The options of `discover`. Those that concern requests apply to discovery too. */
export interface DiscoverOptions extends AppOptions {
  /** Where the description is, which skips the search. It may be relative to the URL. */
  descriptionUrl?: string | URL | undefined;
  /** `false` keeps discovery from trying the conventional paths, such as `/openapi.json`. */
  probe?: boolean | undefined;
  /** Milliseconds for all of discovery, bodies included. 30 seconds by default. */
  discoveryTimeout?: number | false | undefined;
  /** The most that a description may hold, once decompressed. 128 MiB by default. */
  maxDescriptionBytes?: number | undefined;
}

const optionNames = [
  'descriptionUrl',
  'probe',
  'discoveryTimeout',
  'maxDescriptionBytes',
  ...appOptionNames,
];

/**
 * Finds the description of the application behind a URL, and gives its root node. Pass the `Api`
 * of generated types to have the chain checked.
 *
 * @example
 * const app = await discover('http://localhost:3000/users/dojo');
 * await app.users['dojo'].articles.recent.get().json();
 *
 * @throws ProtocolError if there is no description, and DescriptionError if it is broken.
 */
export async function discover<Api = App>(
  url: string | URL,
  options: DiscoverOptions = {},
): Promise<Api> {
  return (await connect(url, options)).app as Api;
}

/** Like {@link discover}, but also gives the description as it was found. */
export async function connect(
  url: string | URL,
  options: DiscoverOptions,
): Promise<Description & { app: App }> {
  const start = parseHttpUrl(url, 'The URL to discover');
  checkOptions(options, optionNames);
  const { params, strict, mixins, descriptionUrl, probe = true, ...others } = options;
  const {
    discoveryTimeout = 30_000,
    maxDescriptionBytes: maxBytes = defaultMaxDescriptionBytes,
    ...rest
  } = others;
  checkDuration('discoveryTimeout', discoveryTimeout);
  if (!(maxBytes > 0)) throw new RouteError('maxDescriptionBytes must be a number of bytes');
  const known =
    descriptionUrl &&
    asReached(
      parseHttpUrl(resolveUrl(descriptionUrl, start) ?? descriptionUrl, 'descriptionUrl'),
      start,
    );
  const client = extendClient(clientFor(start, known || undefined), rest);

  const error = () =>
    new TimeoutError(
      `Discovering ${showUrl(start)} exceeded the limit of ${discoveryTimeout} ms (discoveryTimeout)`,
    );
  const { description, landing } = await withDeadline(
    { after: discoveryTimeout, error, signal: rest.signal },
    async (inTime) => {
      const over = controllerFollowing(inTime);
      const { signal } = over;
      const search: Search = {
        client,
        url: start,
        signal,
        maxBytes,
        log: new Map(),
        landing: start,
      };
      try {
        const description = known
          ? await fetchDescription(search, known.href, 'announced')
          : ((await byHead(search)) ?? (await byFallbacks(search, { mayProbe: probe })));
        if (!description) throw notFound(search);
        return { description, landing: search.landing.origin };
      } finally {
        // Requests that are still under way would keep a finished script alive.
        over.abort();
      }
    },
  );
  const scope = createScope(description.templates, client, landing);
  return { ...description, app: rootNode(extendScope(scope, { params, strict, mixins })) as App };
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
