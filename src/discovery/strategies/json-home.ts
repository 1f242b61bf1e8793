import { jsonHome } from '../../formats/json-home.js';
import { examineGuess } from '../reading/examine.js';
import type { Lookup } from '../reading/files.js';
import { readFound } from '../reading/files.js';
import { asDeadEnd, ask, hasBudget, type Search } from '../search.js';

const reading = { as: 'json-home' } as const;

/** Where to ask for JSON Home. The origin is first: under `/v3`, Keystone leaves that prefix out. */
export function homesOf({ finalUrl, bodies, log }: Search): string[] {
  // Keystone's root lists its versions with the status 300.
  const mayBeRoot = bodies.has(finalUrl.href) || log.get(`GET ${finalUrl.href}`)?.status === 300;
  return [...new Set([`${finalUrl.origin}/`, ...(mayBeRoot ? [finalUrl.href] : [])])];
}

/** JSON Home has little but paths, so it is used only where nothing fuller was found. */
export async function byJsonHome(search: Search, urls: string[]): Lookup {
  for (const url of urls) {
    if (!hasBudget(search)) break;
    const options = { retry: 0, isGuess: true, accept: 'application/json-home' };
    const answer = await ask(search, 'GET', url, options).catch(asDeadEnd(search));
    const { data } = (answer && (await examineGuess(search, answer))) ?? {};
    if (answer && jsonHome.recognizes(data))
      return readFound(search, { data, size: 0 }, new URL(answer.response.url), reading);
  }
  const [url, body] = [...search.bodies].find(([, { data }]) => jsonHome.recognizes(data)) ?? [];
  return url ? readFound(search, { data: body?.data, size: 0 }, new URL(url), reading) : undefined;
}
