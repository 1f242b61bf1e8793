import { isDeepStrictEqual } from 'node:util';
import type { Place } from '../../discovery/place.js';
import type { Search } from '../../discovery/search.js';
import { lookAgain } from '../../discovery/strategies/again.js';
import { redact } from '../../http/urls.js';
import { withoutUndefined } from '../../util/objects.js';
import { messageOf } from '../../util/text.js';
import { type Discoverer, discoverTarget } from '../source.js';
import { type Copy, type Memory, memoryOf, remember } from '../store/descriptions.js';
import type { Target } from '../target.js';
import { warn } from '../terminal.js';
import { usingCopies, usingOnlyCopies } from './copies.js';

/** Discovers where the last run found the description, and searches only if it is gone from there. */
export function recalling(name: string): Discoverer {
  return async (target, options, needs) => {
    const memory = await memoryFor(name, target);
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
    const learned = {
      ...searchedFor(target),
      place,
      wantsHeaders,
      copies: copiesOf(place, copies, memory),
    };
    if (!isDeepStrictEqual(learned, memory))
      await remember(name, learned).catch((error) =>
        warn(`The next run will have to search again. ${messageOf(error)}`),
      );
    return found;
  };
}

/** Reads the copy of the description, however old it is, and sends nothing. */
export function fromCopy({ place, copies }: Memory): Discoverer {
  const lookOnly = (search: Search) => lookAgain(search, place);
  return (target, options, needs) =>
    discoverTarget(target, options, { ...needs, lookOnly, steps: [usingOnlyCopies(copies)] });
}

function searchedFor({ source, description }: Target) {
  return withoutUndefined({
    source: redact(source),
    description: description && redact(description),
  });
}

/** What is remembered of a profile, unless the profile has been edited since. */
export async function memoryFor(name: string, target: Target): Promise<Memory | undefined> {
  const memory = await memoryOf(name);
  const { source, description } = searchedFor(target);
  return memory?.source === source && memory.description === description ? memory : undefined;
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
