import { createNode, rootNode } from '../chain/node.js';
import { openRoot } from '../chain/open.js';
import { appOptionNames, createScope, extendScope, originsOf } from '../chain/scope.js';
import type { App, AppOptions } from '../chain/types.js';
import { ProtocolError } from '../errors.js';
import { checkOptions } from '../http/check-options.js';
import { createClient } from '../http/client.js';
import { createTrust } from '../http/trust.js';
import type { Client } from '../http/types.js';
import { showUrl } from '../http/urls.js';
import { serverOf } from '../util/origins.js';
import { findRoutes } from './routes.js';
import { connectTo } from './target.js';

export { ValidationError } from '../errors.js';

/** The options of `testClient`: those of an app, and these. */
export interface TestClientOptions extends Omit<AppOptions, 'fetch'> {
  /** Checks each JSON response against its described schema. A mismatch is a `ValidationError`. */
  validate?: boolean | undefined;
  /** The routes, for an application that serves no description: anything that `createApp` takes. */
  description?: unknown;
  /** Where the application serves its description or its docs page, or the `file:` URL of one. */
  descriptionUrl?: string | URL | undefined;
}

/**
 * The root node of an application in this process: Express, Fastify or Hono, a Node request handler
 * or `http.Server`, or a fetch handler. There is no port to pick, and nothing to close.
 *
 * @example
 * const api = await testClient(app, { validate: true });
 * await api.users('dojo').get({ expectedStatus: 200 });
 */
export async function testClient<Api = App>(
  app: object,
  options: TestClientOptions = {},
): Promise<Api> {
  checkOptions(options, [
    'validate',
    'description',
    'descriptionUrl',
    ...appOptionNames.filter((name) => name !== 'fetch'),
  ]);
  const { validate, description, descriptionUrl, base, ...others } = options;
  const target = await connectTo(app);
  const { templates, prefix } = await findRoutes(target, options);

  // The description may name production, and so may the application's own links.
  const root =
    target.origin + (base === undefined ? prefix : new URL(base, target.origin).pathname);
  const origins = originsOf(templates).add(serverOf(target.origin));
  const client: Client = {
    ...createClient(createTrust([...origins])),
    transport: (url, init) =>
      origins.has(serverOf(new URL(url).origin))
        ? target.send(url, init)
        : Promise.reject(outside(url)),
    validate: validate ? (await import('./validate.js')).createValidator(templates) : undefined,
  };
  const scope = extendScope(createScope(templates, client), {
    ...others,
    base: root,
    retry: others.retry ?? 0,
  });
  const hasRoutes = [...templates].length > 0;
  return (hasRoutes ? rootNode(scope) : createNode(openRoot(scope, new URL(root).href))) as Api;
}

function outside(url: string): ProtocolError {
  return new ProtocolError(
    `${showUrl(url)} is outside the application under test, and is not asked. To check a redirect there, pass { expectedStatus: 302 }.`,
  );
}
