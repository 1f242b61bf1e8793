import { rootNode } from './chain/node.js';
import { createScope, extendScope, originsOf } from './chain/scope.js';
import type { App, AppOptions } from './chain/types.js';
import { readDescription } from './formats/index.js';
import { createClient } from './http/client.js';
import { createTrust } from './http/trust.js';
import { checkOptions } from './options/check.js';
import { lazily } from './util/functions.js';

/**
 * The root node for a description that you already have: a `ResourceTemplates`, or anything that
 * `readDescription` takes. Pass the `Api` of generated types to have the chain checked.
 *
 * @example
 * const app = createApp({ users: 'https://example.com/users/{user}' });
 * await app.users('dojo').get().json();
 */
export function createApp<Api = App>(description: unknown, options: AppOptions = {}): Api {
  checkOptions(options, 'app');
  const templates = readDescription(description);
  const trust = createTrust(
    [],
    lazily(() => originsOf(templates)),
  );
  const client = { ...createClient(trust), description: { templates } };
  return rootNode(extendScope(createScope(client), options)) as Api;
}
