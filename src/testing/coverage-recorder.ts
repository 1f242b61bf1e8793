import { createHash, randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CoverageEntry } from '../coverage/log.js';
import { responseFor } from '../model/operation.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { attempt } from '../util/functions.js';
import { type Exchange, labelOf, routesOf, type ServedRoute } from './exchanges.js';

/** Each worker has a file of its own, so that no two write to one. */
const file = `${randomUUID()}.jsonl`;
const written = new Set<string>();

/** Logs an application's operations for `pathto coverage`, and makes the function that logs a call. */
export function createRecorder(
  folder: string,
  templates: ResourceTemplates,
): (exchanges: Exchange[]) => void {
  const routes = templates.all().flatMap(routesOf).filter(isCounted);
  const operations = Object.fromEntries(routes.map((route) => [labelOf(route), statusesOf(route)]));
  const app = createHash('sha256').update(Object.keys(operations).sort().join('\n')).digest('hex');

  function log(entry: CoverageEntry): void {
    const line = `${JSON.stringify(entry)}\n`;
    if (written.has(folder + line)) return;
    written.add(folder + line);
    // At once, since a runner may end its workers without notice. A process may outlive the folder.
    attempt(() => appendFileSync(join(folder, file), line));
  }

  log({ app, operations });
  return (exchanges) => {
    for (const { route, response } of exchanges) {
      if (!route) continue;
      const described = responseFor(route.operation.documentation?.().responses, response.status);
      // Fastify has a HEAD of its own for each GET.
      const operation = isCounted(route) ? labelOf(route) : labelOf(route).replace(/^HEAD/, 'GET');
      log({ app, operation, status: described?.status });
    }
  };
}

/** Frameworks add HEAD and OPTIONS by themselves, so those count only if a description has them. */
function isCounted({ operation: { method, documentation } }: ServedRoute): boolean {
  return documentation !== undefined || (method !== 'HEAD' && method !== 'OPTIONS');
}

/** `default` is no status that a test could aim at. */
function statusesOf({ operation }: ServedRoute): string[] {
  return (operation.documentation?.().responses ?? []).flatMap(({ status }) =>
    status === 'default' ? [] : status,
  );
}
