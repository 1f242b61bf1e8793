import { isDeepStrictEqual } from 'node:util';
import type { Place } from '../../discovery/place.js';
import type { Search } from '../../discovery/search.js';
import { lookAgain } from '../../discovery/strategies/again.js';
import { redact } from '../../http/urls.js';
import { withoutUndefined } from '../../util/objects.js';
import { type Discoverer, discoverTarget } from '../source.js';
import { type Copy, type Memory, memoryOf, remember } from '../store/descriptions.js';
import { usingCopies } from './copies.js';

/** Discovers where the last run found the description, and searches only if it is gone from there. */
export function recalling(name: string): Discoverer {
  return async (target, options, needs) => {
    const searched = withoutUndefined({
      source: redact(target.source),
      description: target.description && redact(target.description),
    });
    const stored = await memoryOf(name);
    const isOfTarget =
      stored?.source === searched.source && stored.description === searched.description;
    const memory = isOfTarget ? stored : undefined;
    const copies = new Map(Object.entries(memory?.copies ?? {}));
    const withCopies = { ...needs, steps: [...(needs.steps ?? []), usingCopies(copies)] };

    async function recall({ place, wantsHeaders }: Memory) {
      if (target.description && mayLeadElsewhere(place)) return undefined;
      const lookOnly = (search: Search) => lookAgain(search, place);
      // Whatever went wrong, the search will meet it too, and can say more about it.
      return discoverTarget(target, options, { ...withCopies, lookOnly, wantsHeaders }).catch(
        () => undefined,
      );
    }

    const found =
      (memory && (await recall(memory))) ?? (await discoverTarget(target, options, withCopies));
    const { place, wantsHeaders } = found;
    if (place.url.startsWith('file:')) return found;
    const learned = { ...searched, place, wantsHeaders, copies: copiesOf(place, copies, memory) };
    if (!isDeepStrictEqual(learned, memory)) await remember(name, learned);
    return found;
  };
}

/** A `--description` such as `/latest.json` may redirect to another version today. */
function mayLeadElsewhere({ reading }: Place): boolean {
  return reading.as === 'document' && reading.wasRedirected;
}

/** The copies of the description's own files. A search also reads pages and data. */
function copiesOf(place: Place, all: Map<string, Copy>, earlier: Memory | undefined) {
  const { url, reading, files } = place;
  // `routes` loads fewer files than `repl`, and must not throw away the copies of the others.
  const kept = earlier?.place.url === url ? Object.keys(earlier.copies) : [];
  const own = new Set([reading.as === 'script' ? reading.script : url, ...files, ...kept]);
  return Object.fromEntries([...all].filter(([address]) => own.has(address)));
}
