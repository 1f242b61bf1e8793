import { jsonTypeOf } from '../../http/body/read.js';
import { isRedfishRoot } from '../../links/formats/redfish.js';
import { examineGuess } from '../reading/examine.js';
import type { Lookup } from '../reading/files.js';
import { asDeadEnd, ask, hasAsked, hasBudget, type Search } from '../search.js';
import { describeRoot } from './link-root.js';

const redfishPath = /\/redfish(?:\/|$)/;

export function isUnderRedfish({ finalUrl }: Search): boolean {
  return redfishPath.test(finalUrl.pathname);
}

/**
 * Redfish has its root of links at a fixed path. It may serve an OpenAPI file too, but that is DMTF's
 * own for every possible server, and is spread over hundreds of files on another host.
 */
export async function byRedfishRoot(search: Search): Lookup {
  const [url, known] = [...search.bodies].find(([, { data }]) => isRedfishRoot(data)) ?? [];
  if (url && known) return describeRoot(url, known);

  const { origin, pathname } = search.finalUrl;
  const prefix = isUnderRedfish(search) ? pathname.split(redfishPath)[0] : '';
  const root = `${origin}${prefix}/redfish/v1/`;
  if (hasAsked(search, 'GET', root) || !hasBudget(search)) return undefined;
  const answer = await ask(search, 'GET', root, { retry: 0, isGuess: true }).catch(
    asDeadEnd(search),
  );
  const { data } = (answer && (await examineGuess(search, answer))) ?? {};
  if (!answer || !isRedfishRoot(data)) return undefined;
  return describeRoot(answer.response.url, { data, type: jsonTypeOf(answer.response) });
}
