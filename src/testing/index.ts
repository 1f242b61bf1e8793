import { createNode, rootNode } from '../chain/node.js';
import { createScope, extendScope, originsOf } from '../chain/scope.js';
import { openRoot } from '../chain/steps/without-template.js';
import type { App } from '../chain/types.js';
import { folderVariable } from '../coverage/log.js';
import { ProtocolError } from '../errors.js';
import { createClient } from '../http/client.js';
import { isFailure } from '../http/failure/status.js';
import { createTrust } from '../http/trust.js';
import type { Client, Step, Transport } from '../http/types.js';
import { showUrl, withHttpsForm } from '../http/urls.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { checkOptions } from '../options/check.js';
import { serverOf } from '../util/origins.js';
import { createExchangeFinder } from './exchanges.js';
import { appOptionsOf, type TestClientOptions } from './options.js';
import { withDescriptionFile } from './routes/description-file.js';
import { routesOfApplication } from './routes/of-application.js';
import { realTimers } from './transport/fake-timers.js';
import { connectTo } from './transport/target.js';

export { ValidationError } from '../errors.js';

export type { TestClientOptions } from './options.js';

/**
 * The root node of an application under test. That is the URL of a running server, or an application
 * in this process: Express, Fastify or Hono, a Node request handler or `http.Server`, or a fetch
 * handler. There is nothing to close.
 *
 * @example
 * const api = await testClient(app, { validate: 'strict' });
 * await api.users('dojo').get({ expectedStatus: 200 });
 *
 * @example
 * const api = await testClient('http://localhost:8000', { validate: 'strict', ignore: ['format'] });
 *
 * @throws ProtocolError if no server is running at the URL.
 */
export async function testClient<Api = App>(
  app: object | string,
  options: TestClientOptions = {},
): Promise<Api> {
  checkOptions(options, 'testClient');
  const { base } = options;
  const target = await connectTo(app, options.env);
  const isRunning = 'url' in target;
  const { templates, prefix } = await withDescriptionFile(options, async (located) =>
    isRunning
      ? (await import('./routes/of-server.js')).routesOfServer(target, located)
      : routesOfApplication(target, located),
  );

  // The description may name production, and so may the application's own links.
  const root =
    target.origin + (base === undefined ? prefix : new URL(base, target.origin).pathname);
  const ownOrigins = isRunning ? withHttpsForm(target.url) : [target.origin];
  const origins = new Set([...originsOf(templates), ...ownOrigins.map(serverOf)]);
  const transport: Transport = (url, init) =>
    origins.has(serverOf(new URL(url).origin))
      ? target.send(url, init)
      : Promise.reject(outside(url));
  const callSteps = await inspectionSteps(templates, root, options);
  const bare = createClient(createTrust([...origins]), {
    transport,
    timers: realTimers,
    callSteps,
  });
  const client: Client = {
    ...bare,
    settings: { ...bare.settings, hasFullErrors: true },
    // The prefix is dropped on purpose, where the application's own routes lack it.
    description: { templates, isPrefixOptional: true },
  };
  const scope = extendScope(createScope(client), {
    ...appOptionsOf(options),
    base: isRunning ? withCredentialsOf(target.url, root) : root,
  });
  const hasRoutes = [...templates].length > 0;
  return (hasRoutes ? rootNode(scope) : createNode(openRoot(scope, new URL(root).href))) as Api;
}

/** The step that looks at each call: the log of `pathto coverage`, and validation. Each is loaded if it is used. */
async function inspectionSteps(
  templates: ResourceTemplates,
  base: string,
  { validate, ignore }: TestClientOptions,
): Promise<Step[]> {
  const folder = process.env[folderVariable] ?? folderAtStart;
  const record = folder
    ? (await import('./coverage-recorder.js')).createRecorder(folder, templates)
    : undefined;
  const check = validate
    ? (await import('./validate/validator.js')).createValidator(templates, {
        isStrict: validate === 'strict',
        ignore: ignore ?? [],
      })
    : undefined;
  if (!record && !check) return [];
  const exchangesOf = createExchangeFinder(templates, base);
  const inspect: Step = async (call, next) => {
    const { client, request } = call;
    const sent = await next(call);
    const exchanges = exchangesOf(request, sent);
    record?.(exchanges);
    // A status that the test did not expect is the news, and becomes an `HTTPError`.
    if (!isFailure(sent.response.status, request.options))
      await check?.(exchanges, client.secrets.query);
    return sent;
  };
  return [inspect];
}

function withCredentialsOf({ username, password }: URL, address: string): URL {
  return Object.assign(new URL(address), { username, password });
}

/** A test may replace `process.env`. */
const folderAtStart = process.env[folderVariable];

function outside(url: string): ProtocolError {
  return new ProtocolError(
    `${showUrl(url)} is outside the application under test, and is not asked. To check a redirect there, pass { expectedStatus: 302 }.`,
  );
}
