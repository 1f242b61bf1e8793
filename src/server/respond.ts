import { PathToError, RouteError } from '../errors.js';
import { type DescriptionFormat, formatDescription } from '../formats/described-routes/write.js';
import { rebase } from '../model/address/base.js';
import { ResourceTemplate } from '../model/resource-template.js';
import { paramsOf, ResourceTemplates } from '../model/resource-templates.js';
import { decode } from '../util/encoding.js';
import { excerpt, quote, splitOnce } from '../util/text.js';
import { extensions, mediaTypes, negotiate } from './negotiate.js';

/** A request for the description. */
export interface DescriptionRequest {
  method: string;
  /** What follows the description's path: `''`, `.json`, `/user` or `/user.json`. */
  rest: string;
  query: string;
  header(name: string): string | null | undefined;
  /** The description's address, for the Link header. */
  index: string;
  /** The path that the application is mounted at, if its templates lack it. */
  mount: string;
}

interface Representation {
  body: string;
  etag: string;
}

type Served = ResourceTemplates | ResourceTemplate;

/** A value is written into every template that names it, so a long one multiplies. */
export const maxParamsLength = 1024;

/** What a request asks of the description at `path`, or undefined if it is for something else. */
export function parseDescriptionRequest(
  method: string,
  target: string,
  path: string,
): Pick<DescriptionRequest, 'method' | 'rest' | 'query'> | undefined {
  if (method !== 'GET' && method !== 'HEAD') return undefined;
  if (!target.startsWith(path)) return undefined;
  const [rest, query = ''] = splitOnce(target.slice(path.length), '?');
  // `/described_routes_old` begins with the path too, but is the application's own.
  const isOurs = rest === '' || rest.startsWith('/') || extensions.has(rest);
  return isOurs ? { method, rest, query } : undefined;
}

export function linkToIndex(index: string, rel: string): string {
  return `<${index}>; rel="${rel}"; meta="ResourceTemplates"`;
}

/** Makes the function that answers requests for a description. */
export function createResponder(
  templates: ResourceTemplates,
): (asked: DescriptionRequest) => Promise<Response> {
  const params = paramsOf(templates);
  // An answer that a query has filled in is not cached, so this stays small and holds nobody's
  // input.
  const cache = new Map<Served, Partial<Record<DescriptionFormat, Promise<Representation>>>>();

  function represent(
    subject: Served,
    format: DescriptionFormat,
    { query, mount }: DescriptionRequest,
  ) {
    const values = [...new URLSearchParams(query)].filter(([name]) => params.has(name));
    if (values.length > 0 || mount) return write(subject, format, values, mount);
    const formats = cache.get(subject) ?? {};
    cache.set(subject, formats);
    formats[format] ??= write(subject, format, [], '');
    return formats[format];
  }

  return async (asked) => {
    const [name, extension] = splitExtension(templates, asked.rest);
    const subject = name ? templates.byName(name) : templates;
    const headers = new Headers({
      'content-type': 'text/plain; charset=utf-8',
      'x-content-type-options': 'nosniff',
      vary: 'Accept',
      link: linkToIndex(asked.index, name ? 'index' : 'self'),
    });
    const reply = (status: number, body: string | null) =>
      new Response(asked.method === 'HEAD' ? null : body, { status, headers });
    if (!subject) return reply(404, `No template is named ${quote(name)}\n`);

    const format = extensions.get(extension) ?? negotiate(asked.header('accept') ?? null);
    try {
      const { body, etag } = await represent(subject, format, asked);
      headers.set('content-type', `${mediaTypes[format][0]}; charset=utf-8`);
      headers.set('cache-control', 'no-cache');
      headers.set('etag', etag);
      return isCachedByClient(asked, etag) ? reply(304, null) : reply(200, body);
    } catch (error) {
      if (!(error instanceof PathToError)) throw error;
      return reply(400, `${excerpt(error.message, 1000)}\n`);
    }
  };
}

function isCachedByClient(asked: DescriptionRequest, etag: string): boolean {
  const known = asked.header('if-none-match') ?? '';
  return known.includes(etag) || known.trim() === '*';
}

/** `/user.json` asks for `user` as JSON, unless a template is itself named `user.json`. */
function splitExtension(
  templates: ResourceTemplates,
  rest: string,
): [name: string, extension: string] {
  const whole = (decode(rest) ?? rest).replace(/^\//, '');
  const extension = /\.\w+$/.exec(whole)?.[0] ?? '';
  return extensions.has(extension) && !templates.byName(whole)
    ? [whole.slice(0, -extension.length), extension]
    : [whole, ''];
}

async function write(
  subject: Served,
  format: DescriptionFormat,
  values: [string, string][],
  mount: string,
): Promise<Representation> {
  if (values.flat().join('').length > maxParamsLength) {
    throw new RouteError(`The params exceed the limit of ${maxParamsLength} characters`);
  }
  const filled = values.length > 0 ? subject.partialExpand(Object.fromEntries(values)) : subject;
  const body = await formatDescription(mount ? mounted(filled, mount) : filled, format);
  return { body, etag: etagOf(body) };
}

function mounted(subject: Served, mount: string): Served {
  if (subject instanceof ResourceTemplates)
    return new ResourceTemplates(rebase(subject.toJSON(), mount));
  return new ResourceTemplate(rebase([subject.toJSON()], mount)[0] ?? {}, subject.parent);
}

/** FNV-1a and the length. Web Crypto is missing outside secure contexts, where msw may run. */
function etagOf(body: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < body.length; index++)
    hash = Math.imul(hash ^ body.charCodeAt(index), 0x01000193);
  return `"${body.length.toString(36)}-${(hash >>> 0).toString(36)}"`;
}
