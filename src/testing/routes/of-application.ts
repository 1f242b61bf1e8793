import { findDescription, type Needs } from '../../discovery/find.js';
import type { Lookup } from '../../discovery/reading/files.js';
import type { Search } from '../../discovery/search.js';
import { byHead, fetchDescription } from '../../discovery/strategies/announced.js';
import { DescriptionError, ProtocolError, TimeoutError } from '../../errors.js';
import { readDescription } from '../../formats/index.js';
import type { Transport } from '../../http/types.js';
import { withoutOrigin } from '../../model/address/base.js';
import { ResourceTemplates } from '../../model/resource-templates.js';
import { buildTree } from '../../model/routes/tree.js';
import { isSameServer } from '../../util/origins.js';
import type { TestClientOptions } from '../options.js';
import { realTimers } from '../transport/fake-timers.js';
import type { Target } from '../transport/target.js';
import { descriptionFiles, tableOf } from './table.js';

/** The few requests that an application without a table of routes gets, even without `validate`. */
const usualPaths = [
  '/described_routes',
  ...descriptionFiles,
  '/api-docs/',
  '/api-json',
  '/documentation/json',
  '/doc',
];
const maxAsked = 8;

/** The routes under test, and the path that they are under. */
export interface Routes {
  templates: ResourceTemplates;
  prefix: string;
}

/** The routes of an application in this process. */
export async function routesOfApplication(
  target: Target,
  options: TestClientOptions,
): Promise<Routes> {
  const table = tableOf(target.app);
  const { swagger } = target.app as { swagger?: () => unknown };
  const given =
    options.description ??
    (table && typeof swagger === 'function' ? swagger.call(target.app) : undefined);
  // Without a description there is nothing to validate, so then it is worth a whole search.
  const needsServed = Boolean(options.validate) && given === undefined;
  const asksAround = !table || needsServed;
  const leads = [...(table?.leads.slice(0, maxAsked) ?? []), ...(asksAround ? usualPaths : [])];

  async function served(): Promise<ResourceTemplates | undefined> {
    if (options.descriptionUrl) return servedBy(target, options);
    if (options.probe === false || leads.length === 0) return undefined;
    const nearby = await servedBy(target, options, (search) => lookAt(search, leads, asksAround));
    return nearby ?? (needsServed ? servedBy(target, options) : undefined);
  }

  // What the caller gives to validate against must not be passed over for what the application
  // says.
  const isContract = options.validate && options.description !== undefined;
  const described =
    (isContract ? undefined : await served()) ??
    (given === undefined ? undefined : readDescription(given, { url: target.origin }));
  if (!described)
    return { templates: new ResourceTemplates(buildTree(table?.routes ?? [])), prefix: '' };

  const prefix = withoutOrigin(described.base ?? '');
  // In production, a gateway may be what adds the described prefix.
  const [first] = /^\/[^/{]*/.exec(prefix) ?? [''];
  const isOwn =
    !table?.routes.length ||
    table.routes.some(({ path }) => path.startsWith(first) || path.startsWith('/{'));
  return { templates: described, prefix: isOwn ? prefix : '' };
}

async function lookAt(search: Search, paths: string[], asksRoot: boolean): Lookup {
  for (const path of new Set(paths)) {
    const url = search.url.origin + path;
    const found = await fetchDescription(search, url, 'guess').catch(unlessBroken);
    if (found) return found;
  }
  return asksRoot ? byHead(search).catch(unlessBroken) : undefined;
}

/** The description that an application serves. Without `look`, the search is that of `discover`. */
async function servedBy(
  { origin, send }: Target,
  {
    descriptionUrl,
    headers,
    auth,
    validate,
    discoveryTimeout,
    maxDescriptionBytes,
  }: TestClientOptions,
  look?: Needs['look'],
): Promise<ResourceTemplates | undefined> {
  const transport: Transport = async (url, init) => {
    // A page may name a description elsewhere, which is not the application's.
    if (!isSameServer(new URL(url).origin, origin)) return new Response(null, { status: 404 });
    if (descriptionUrl) return send(url, init);
    // A handler may throw at a path that it does not know, where a server would answer 500.
    return send(url, init).catch(() => new Response(null, { status: 500 }));
  };
  const options = {
    descriptionUrl,
    headers,
    auth,
    discoveryTimeout,
    maxDescriptionBytes,
    retry: 0,
    cookies: false,
    timeout: descriptionUrl ? undefined : 1000,
  };
  try {
    const { client } = await findDescription(new URL(origin), options, {
      runtime: { transport, timers: realTimers },
      look,
      withSchemas: Boolean(validate),
    });
    return client.description.templates;
  } catch (error) {
    const isNotFound = error instanceof ProtocolError || error instanceof TimeoutError;
    if (descriptionUrl || !isNotFound) throw error;
    return undefined;
  }
}

/** A handler may never answer at a path that it does not know. Only a broken description is news. */
function unlessBroken(error: unknown): undefined {
  if (error instanceof DescriptionError) throw error;
  return undefined;
}
