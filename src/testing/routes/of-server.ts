import { findDescription } from '../../discovery/find.js';
import { covers, hasResourcesBelow } from '../../discovery/reading/fits-url.js';
import { isDocsSegment } from '../../discovery/strategies/announced.js';
import { ProtocolError } from '../../errors.js';
import { readDescription } from '../../formats/index.js';
import { withoutOrigin } from '../../model/address/base.js';
import { ResourceTemplates } from '../../model/resource-templates.js';
import { trimSlashes } from '../../util/text.js';
import { appOptionsOf, type TestClientOptions } from '../options.js';
import { realTimers } from '../transport/fake-timers.js';
import { checkIsUp, type RunningServer, sendByFetch } from '../transport/running.js';
import type { Routes } from './of-application.js';
import { lookForSchemas } from './with-schemas.js';

/** The routes of a running server: those that the caller gives, or else what `discover` finds. */
export async function routesOfServer(
  server: RunningServer,
  options: TestClientOptions,
): Promise<Routes> {
  const { url, origin } = server;
  if (options.probe !== false) await checkIsUp(server, options);
  const path = trimSlashes(url.pathname);
  const found =
    options.description === undefined
      ? await discovered(url, options)
      : { templates: readDescription(options.description, { url: origin }), location: undefined };
  if (!found) return { templates: new ResourceTemplates([]), prefix: path };

  const { templates, location } = found;
  const described = withoutOrigin(templates.base ?? '');
  if (isKnownPath(templates, url, location)) return { templates, prefix: described };
  // A server's own description knows best where its API is, unless a proxy has put both under a path.
  const isServed = location?.origin === origin && !options.descriptionUrl;
  const isBehindProxy = !trimSlashes(described) && location?.pathname.startsWith(`${path}/`);
  return { templates, prefix: isServed && !isBehindProxy ? described : path };
}

async function discovered(url: URL, options: TestClientOptions) {
  const { validate, descriptionUrl, probe, discoveryTimeout, maxDescriptionBytes } = options;
  const { base, params, strict, mixins, paging, ...ofRequests } = appOptionsOf(options);
  try {
    const { client, place } = await findDescription(
      new URL(url),
      { ...ofRequests, descriptionUrl, probe, discoveryTimeout, maxDescriptionBytes },
      {
        runtime: { transport: sendByFetch, timers: realTimers },
        withSchemas: Boolean(validate),
        look: validate && probe !== false ? lookForSchemas : undefined,
      },
    );
    return { templates: client.description.templates, location: new URL(place.url) };
  } catch (error) {
    const isNeeded = validate || descriptionUrl;
    if (isNeeded || !(error instanceof ProtocolError)) throw error;
    return undefined;
  }
}

/**
 * Whether a URL is some page of the API as it is described: a resource, a folder above resources,
 * the docs or the description. Any other path can only be where the API is.
 */
function isKnownPath(templates: ResourceTemplates, url: URL, location: URL | undefined): boolean {
  const given = { url, finalUrl: url };
  if (covers(templates, given) || hasResourcesBelow(templates, given)) return true;
  if (location?.origin !== url.origin) return false;
  return location.pathname === url.pathname || url.pathname.split('/').some(isDocsSegment);
}
