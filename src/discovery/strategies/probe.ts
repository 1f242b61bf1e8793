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
  let fallback: Probed | undefined;
  let waiting = guessesFor(search, budgetOf(search));

  while (waiting.length > 0) {
    const batch = takeBatch(search, waiting, fallback);
    const answers = askAll(search, batch);
    const earlierFallback = fallback;
    for (const [index, guess] of batch.entries()) {
      const candidate = await candidateAt(search, guess, await answers[index]);
      if (isOfGivenUrl(candidate, search)) {
        await letFinish(answers);
        return { description: candidate.description, isSure: true };
      }
      if (isBetterFallback(candidate, fallback)) fallback = candidate;
    }
    if (fallback?.description && fallback !== earlierFallback)
      waiting = guessesFor(search, budgetOf(search), fallback);
  }
  if (fallback?.broken) throw fallback.broken;
  return { description: fallback?.description };
}

/** Removes the next few guesses from `waiting`, and gives those of them that are worth a request. */
function takeBatch(search: Search, waiting: Guess[], fallback: Probed | undefined): Guess[] {
  const budget = budgetOf(search);
  // Redirects count against the budget too. If it runs short, only the certain guesses are tried.
  let spare = budget - waiting.filter(({ isCertain }) => isCertain).length;
  const batch: Guess[] = [];
  for (const guess of waiting.splice(0, batchSize)) {
    const leavesOrigin = fallback && originOf(guess.url) !== originOf(fallback.url);
    if (leavesOrigin || hasAsked(search, 'GET', guess.url)) continue;
    if (guess.isCertain || spare > 0) batch.push(guess);
    if (!guess.isCertain) spare--;
  }
  return batch.slice(0, Math.max(0, budget));
}

function askAll(search: Search, guesses: Guess[]): Promise<Answer | undefined>[] {
  // A server that answers every unknown path with a 500 must not be waited for each time.
  const retry = retryOptions(search.client.settings.defaults.retry).limit ?? 0;
  const answers = guesses.map(({ url }) =>
    ask(search, 'GET', url, { retry, isGuess: true }).catch(asDeadEnd(search)),
  );
  // Only the first failure is thrown, and the others must not go unhandled meanwhile.
  for (const pending of answers) pending.catch(() => {});
  return answers;
}

/** Whether a guess found a description directly under the given URL, or one that has that URL. */
function isOfGivenUrl({ description, root }: Probed, search: Search): boolean {
  if (!description) return false;
  const isUnderGivenUrl = [search.url, search.finalUrl].some(
    ({ origin, pathname }) => origin + trimSlashes(pathname) === root,
  );
  // A docs page may be about some other API, and then its description is at another origin.
  const isAtSameOrigin = description.url.origin === originOf(root);
  return (isUnderGivenUrl && isAtSameOrigin) || covers(description.templates, search);
}

/** The fallback nearest to the given URL wins. At the same root, a sound one beats a broken one. */
function isBetterFallback(candidate: Probed, fallback: Probed | undefined): boolean {
  if (!candidate.description && !candidate.broken) return false;
  if (!fallback || candidate.root.length > fallback.root.length) return true;
  return candidate.root === fallback.root && !candidate.broken && fallback.broken !== undefined;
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
