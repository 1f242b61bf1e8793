import { readDescription } from '../formats/index.js';
import { resolveHttpUrl } from '../http/urls.js';
import { pathUnder, withoutOrigin } from '../model/address/base.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import { encodeReserved } from '../util/encoding.js';
import { splitOnce } from '../util/text.js';
import type { ServeOptions } from './options.js';
import { parseDescriptionRequest } from './respond.js';
import { toSettings } from './settings.js';
import { createSite } from './site.js';

export type { ServeOptions };

/** The server half of the described_routes protocol, on standard Request and Response. */
export interface DescriptionServer {
  /** The answer to a request for the description, or undefined for any other request. */
  respond(request: Request): Promise<Response> | undefined;
  /** The Link header for a response from this URL or path, or undefined if no template fits. */
  linkHeader(url: string | URL): string | undefined;
}

/**
 * Serves a description: a `ResourceTemplates`, or anything that `readDescription` takes.
 *
 * @example
 * const described = serveDescription(templates);
 * const response = (await described.respond(request)) ?? (await application(request));
 */
export function serveDescription(
  description: ResourceTemplates | object,
  options: ServeOptions = {},
): DescriptionServer {
  const settings = toSettings(options);
  const site = createSite(readDescription(description), settings);
  const described = site.templates.base ?? '';
  const prefix = withoutOrigin(settings.base ?? described);

  /** Splits a URL into what precedes the application's paths in a link, and the rest. */
  function locate(address: string | URL): { root: string; target: string } {
    const url = resolveHttpUrl(address);
    const whole = url ? url.pathname + url.search : splitOnce(String(address), '#')[0];
    // A proxy may have taken the prefix off.
    const target = pathUnder(prefix, whole) ?? whole;
    return { root: settings.base ?? encodeReserved(url ? url.origin + prefix : described), target };
  }

  return {
    respond({ method, url, headers }) {
      const { root, target } = locate(url);
      const asked = parseDescriptionRequest(method, target, settings.path);
      const header = (name: string) => headers.get(name);
      return asked && site.respond({ ...asked, header, index: root + settings.path, mount: '' });
    },
    linkHeader(url) {
      const { root, target } = locate(url);
      return site.linkHeader(target, root, root + settings.path);
    },
  };
}
