import { type HttpHandler, http } from 'msw';
import { PathToError, RouteError } from '../../errors.js';
import { readDescription } from '../../formats/index.js';
import { pathUnder } from '../../model/address/base.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import { serveDescription } from '../index.js';
import type { ServeOptions } from '../options.js';
import { linkToIndex, parseDescriptionRequest } from '../respond.js';
import { toSettings } from '../settings.js';
import { describeHandlers, isHandlerList } from './msw-routes.js';

export type { ServeOptions };

/**
 * Handlers that make a mocked API discoverable: they serve its description, and answer a HEAD of
 * any described resource with its links. Every other request is left to your own handlers.
 * In place of a description, it takes those handlers, and describes them.
 *
 * @example
 * setupServer(...describedHandlers(mocks), ...mocks);
 */
export function describedHandlers(
  description: ResourceTemplates | object,
  options: ServeOptions = {},
): HttpHandler[] {
  if (isHandlerList(description)) {
    return describeHandlers(description, options.base).flatMap(({ base, templates }) =>
      describedHandlers(templates, { ...options, base }),
    );
  }
  const templates = readDescription(description);
  const { base, path } = toSettings({ ...options, base: options.base ?? templates.base });
  if (!base)
    throw new RouteError(
      "The description gives no origin. Pass one, as in { base: 'https://api.test' }.",
    );
  const server = serveDescription(templates, { ...options, base });
  const targetOf = ({ url }: Request) => pathUnder(base, url) ?? '';
  const linkFor = (request: Request) => {
    const target = targetOf(request);
    if (!target) return '';
    const isRoot = target === '/' || target.startsWith('/?');
    return (
      server.linkHeader(request.url) ?? (isRoot ? linkToIndex(base + path, 'describedby') : '')
    );
  };

  try {
    // These match by predicate. If a handler matched a path and then gave no response, msw would
    // send the request to the network.
    return [
      http.all(
        ({ request }) =>
          parseDescriptionRequest(request.method, targetOf(request), path) !== undefined,
        ({ request }) => server.respond(request),
      ),
      http.head(
        ({ request }) => linkFor(request) !== '',
        ({ request }) => new Response(null, { headers: { link: linkFor(request) } }),
      ),
    ];
  } catch (cause) {
    throw new PathToError('describedHandlers() needs msw 2.11 or later', { cause });
  }
}
