import { DescriptionError } from '../../errors.js';
import { retryOptions } from '../../http/client.js';
import { tryFor } from '../../http/signals.js';
import { originOf } from '../../template/sections.js';
import { trimSlashes } from '../../util/text.js';
import { examineGuess } from '../reading/examine.js';
import type { Description } from '../reading/files.js';
import { covers } from '../reading/fits-url.js';
import { type Answer, asDeadEnd, ask, budgetOf, hasAsked, type Search } from '../search.js';
import { descriptionIn } from './announced.js';
import { type Guess, guessesFor } from './guesses.js';

const batchSize = 4;

interface Probed extends Guess {
  description?: Description | undefined;
  broken?: DescriptionError;
}

/**
 * Tries the conventional paths around the URL.
 * A description that lacks the URL may be of another application, so it is only the fallback.
 */
export async function probe(
  search: Search,
): Promise<{ description?: Description | undefined; isSure?: boolean }> {
  const { url, finalUrl, client } = search;
  const roots = [url, finalUrl].map(({ origin, pathname }) => origin + trimSlashes(pathname));
  // A server that answers every unknown path with a 500 must not be waited for each time.
  const retry = retryOptions(client.defaults.retry).limit ?? 0;
  let fallback: Probed | undefined;

  let waiting = guessesFor(search, budgetOf(search));
  while (waiting.length > 0) {
    // Redirects count against the limit of requests. If it runs short, the less likely guesses are
    // skipped.
    let spare = budgetOf(search) - waiting.filter(({ isCertain }) => isCertain).length;
    const batch = waiting
      .splice(0, batchSize)
      .filter(
        ({ url }) =>
          !hasAsked(search, 'GET', url) && (!fallback || originOf(url) === originOf(fallback.url)),
      )
      .filter(({ isCertain }) => isCertain || spare-- > 0)
      .slice(0, Math.max(0, budgetOf(search)));
    const before = fallback;
    const answers = batch.map((guess) =>
      ask(search, 'GET', guess.url, { retry, isGuess: true }).catch(asDeadEnd(search)),
    );
    // Only the first failure is thrown, and the others must not go unhandled meanwhile.
    for (const pending of answers) pending.catch(() => {});
    for (const [index, guess] of batch.entries()) {
      const candidate = await candidateAt(search, guess, await answers[index]);
      const { description, broken } = candidate;
      // A docs page may be about some other API, and then its description is elsewhere too.
      const isHere = roots.includes(guess.root) && description?.url.origin === originOf(guess.root);
      if (description && (isHere || covers(description.templates, search))) {
        await letFinish(answers);
        return { description, isSure: true };
      }
      const isNearer = !fallback || guess.root.length > fallback.root.length;
      const mends = description && fallback?.broken && guess.root === fallback.root;
      if ((description || broken) && (isNearer || mends)) fallback = candidate;
    }
    if (fallback?.description && fallback !== before)
      waiting = guessesFor(search, budgetOf(search), fallback);
  }
  if (fallback?.broken) throw fallback.broken;
  return { description: fallback?.description };
}

async function candidateAt(
  search: Search,
  guess: Guess,
  answer: Answer | undefined,
): Promise<Probed> {
  try {
    const examined = answer && (await examineGuess(search, answer));
    return { ...guess, description: examined && (await descriptionIn(search, examined, answer)) };
  } catch (error) {
    if (!(error instanceof DescriptionError)) throw error;
    return { ...guess, broken: error };
  }
}

/**
 * Gives the rest of a batch a moment before it is aborted. After an abort, Node's fetch opens a
 * connection that it never uses, and a test's `server.close()` then waits for that to time out.
 */
async function letFinish(answers: Promise<Answer | undefined>[]): Promise<void> {
  const drain = async (answer: Promise<Answer | undefined>) =>
    (await answer)?.response.body?.pipeTo(new WritableStream());
  await tryFor({ after: 250, signal: undefined }, () => Promise.allSettled(answers.map(drain)));
}
