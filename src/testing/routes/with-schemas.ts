import { lookEverywhere } from '../../discovery/find.js';
import type { Lookup } from '../../discovery/reading/files.js';
import type { Search } from '../../discovery/search.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';

/** Whether a description has anything to validate against. A list of routes has not. */
export function hasSchemas(templates: ResourceTemplates): boolean {
  return templates.all().some(({ operations }) => operations.some((each) => each.documentation));
}

/** The search of `discover`. A server that announces a list of its routes may serve OpenAPI too. */
export async function lookForSchemas(search: Search): Lookup {
  const found = await lookEverywhere(search, true);
  if (!found || hasSchemas(found.templates)) return found;
  const { probe } = await import('../../discovery/strategies/probe.js');
  return (await probe(search)).description ?? found;
}
