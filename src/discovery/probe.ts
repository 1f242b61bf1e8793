import { retryOptions } from '../http/client.js';
import { tryFor } from '../http/signals.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { trimSlashes } from '../util/text.js';
import { examine } from './examine.js';
import {
  type Answer,
  asDeadEnd,
  ask,
  hasAsked,
  inBatches,
  passOver,
  type Search,
} from './search.js';

/** Where frameworks publish their descriptions unless told otherwise. The first one found wins. */
const conventionalPaths = [
  '/described_routes',
  '/openapi.json', // FastAPI
  '/v3/api-docs', // springdoc
  '/swagger/v1/swagger.json', // Swashbuckle
  '/openapi/v1.json', // ASP.NET Core
  '/api-json', // NestJS
  '/documentation/json', // Fastify
  '/api/schema/', // drf-spectacular
  '/swagger.json',
  '/swagger.v1.json', // Gitea
  '/openapi.yaml',
  '/api-docs/v1/swagger.yaml', // rswag
  '/openapi/json', // Elysia
  '/doc', // Hono
];

/** Tries the conventional paths under the URL's own path, and then at its origin. */
export async function probe(search: Search): Promise<ResourceTemplates | undefined> {
  const { url, finalUrl, client } = search;
  const prefixes = [url, finalUrl].flatMap(({ origin, pathname }) => [
    origin + trimSlashes(pathname),
    origin,
  ]);
  // The given origin comes first, since a redirect may have led to a login service with its own API.
  const ordered = url.origin === finalUrl.origin ? prefixes.toSpliced(1, 1) : prefixes;
  const urls = [...new Set(ordered)]
    .flatMap((prefix) => conventionalPaths.map((path) => prefix + path))
    .filter((candidate) => !hasAsked(search, 'GET', candidate));
  // A server that answers every unknown path with a 500 must not be waited for each time.
  const options = { retry: retryOptions(client.defaults.retry).limit ?? 0 };

  for (const batch of inBatches(urls)) {
    const answers = batch.map((candidate) =>
      ask(search, 'GET', candidate, options).catch(asDeadEnd(search)),
    );
    // Only the first failure is thrown, and the others must not go unhandled meanwhile.
    for (const pending of answers) pending.catch(() => {});
    for (const pending of answers) {
      const answer = await pending;
      const content =
        answer && (await examine(search, answer, 'guess').catch(passOver(answer.entry)));
      if (!content?.description) continue;
      await letFinish(answers);
      return content.description;
    }
  }
  return undefined;
}

/**
 * Gives the rest of a batch a moment before it is aborted. After an abort, Node's fetch opens a
 * connection that it never uses, and a test's `server.close()` then waits for that to time out.
 */
async function letFinish(answers: Promise<Answer | undefined>[]): Promise<void> {
  const drain = async (answer: Promise<Answer | undefined>) =>
    (await answer)?.response.body?.pipeTo(new WritableStream());
  await tryFor(250, undefined, () => Promise.allSettled(answers.map(drain)));
}
