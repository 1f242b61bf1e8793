import { findDescription } from '../../discovery/find.js';
import type { Lookup } from '../../discovery/reading/files.js';
import type { Search } from '../../discovery/search.js';
import { byHead, fetchDescription } from '../../discovery/strategies/announced.js';
import { DescriptionError, ProtocolError } from '../../errors.js';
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

/** Where an application without a table of routes is asked. */
const usualPaths = [
  '/described_routes',
  ...descriptionFiles,
  '/api-docs/',
  '/api-json',
  '/documentation/json',
  '/doc',
];
const maxAsked = 8;

/** The routes of an application, and the path that they are under. */
export async function findRoutes(
  target: Target,
  options: TestClientOptions,
): Promise<{ templates: ResourceTemplates; prefix: string }> {
  const table = tableOf(target.app);
  const { swagger } = target.app as { swagger?: () => unknown };
  const given =
    options.description ??
    (table && typeof swagger === 'function' ? swagger.call(target.app) : undefined);
  // Without a description there is nothing to validate, so then it is worth asking a little more.
  const asksAround = !table || (Boolean(options.validate) && given === undefined);
  const likely = [...(table?.leads.slice(0, maxAsked) ?? []), ...(asksAround ? usualPaths : [])];
  const leads = options.probe === false ? [] : likely;

  // What the caller gives to validate against must not be passed over for what the application
  // says.
  const isContract = options.validate && options.description !== undefined;
  const described =
    (isContract ? undefined : await servedBy(target, leads, asksAround, options)) ??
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

async function servedBy(
  { origin, send }: Target,
  leads: string[],
  asksRoot: boolean,
  { descriptionUrl, headers, auth, validate }: TestClientOptions,
) {
  if (leads.length === 0 && !descriptionUrl) return undefined;

  async function look(search: Search): Lookup {
    for (const path of new Set(leads)) {
      const found = await fetchDescription(search, origin + path, 'guess').catch(unlessBroken);
      if (found) return found;
    }
    return asksRoot ? byHead(search).catch(unlessBroken) : undefined;
  }

  // A page may name a description elsewhere, which is not the application's.
  const transport: Transport = (url, init) =>
    isSameServer(new URL(url).origin, origin)
      ? send(url, init)
      : Promise.resolve(new Response(null, { status: 404 }));
  try {
    const options = {
      descriptionUrl,
      headers,
      auth,
      retry: 0,
      cookies: false,
      timeout: descriptionUrl ? undefined : 1000,
    };
    const { client } = await findDescription(new URL(origin), options, {
      runtime: { transport, timers: realTimers },
      look,
      withSchemas: Boolean(validate),
    });
    return client.description.templates;
  } catch (error) {
    if (descriptionUrl || !(error instanceof ProtocolError)) throw error;
    return undefined;
  }
}

/** A handler may throw at a path that it does not know. Only a broken description is news. */
function unlessBroken(error: unknown): undefined {
  if (error instanceof DescriptionError) throw error;
  return undefined;
}
