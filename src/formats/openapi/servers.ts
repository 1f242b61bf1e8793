import { withoutOrigin } from '../../model/address/base.js';
import { originOf } from '../../template/sections.js';
import { encodeName } from '../../util/encoding.js';
import { type Fields, fieldsOf, itemsOf, ownValue, scalarOf } from '../../util/objects.js';
import { isOwnOrigin } from '../../util/origins.js';
import { trimSlashes } from '../../util/text.js';
import type { Source } from '../reader.js';

const variable = /\{([^{}]*)\}/g;
/** As in `localhost:3000/api`, which `new URL()` would read as a scheme and a path. */
const bareHostAndPort = /^[\w.-]+:\d+(?:\/|$)/;

/** The base that a list of OpenAPI servers gives, or undefined if the list is empty. */
export function chooseServer(servers: unknown[], source: Source): string | undefined {
  if (servers.length === 0) return undefined;
  const { url, origin = url?.origin } = source;
  const bases = servers
    .map(fieldsOf)
    .filter((server) => typeof server.url === 'string')
    .map((server) => absolute(fill(server, origin), url));
  const atOrigin = bases.find((base) => origin && isAt(base, new URL(origin)));
  const preferred = atOrigin ?? bases.find((base) => source.trusts?.(originOf(base) ?? ''));
  if (preferred) return preferred;
  // Otherwise it is the first server, in its https form if that is listed too.
  const secure = trimSlashes(bases[0]?.replace(/^http:/, 'https:') ?? '');
  return bases.find((base) => trimSlashes(base) === secure) ?? bases[0];
}

/** The base that Swagger's `schemes`, `host` and `basePath` give. */
export function swaggerBase({ schemes, host, basePath }: Fields, { url, base }: Source): string {
  if (base && !host && !basePath) return base;
  const path = typeof basePath === 'string' ? basePath.replace(/^\/?/, '/') : '/';
  if (typeof host !== 'string' || host === '') return absolute(path, url);
  const isOwnHost = url && isAt(`${url.protocol}//${host}`, url);
  if (isOwnHost) return absolute(path, url);
  const offered = itemsOf(schemes);
  const scheme =
    ['https', 'http'].find((name) => offered.includes(name)) ??
    url?.protocol.slice(0, -1) ??
    'https';
  return absolute((host.includes('://') ? '' : `${scheme}://`) + host + path, url);
}

/**
 * A server's URL with its variables filled. `https://{region}.api.test` becomes `origin` if that
 * fits it, as `https://eu.api.test` does. Any other variable gets its default.
 */
function fill(server: Fields, origin: string | undefined): string {
  const url = String(server.url).trim();
  const written = bareHostAndPort.test(url) ? `http://${url}` : url;
  const definitionOf = (name: string) => fieldsOf(ownValue(fieldsOf(server.variables), name));
  // In `https://api.test{basePath}`, only its default shows that the variable is no part of the
  // host.
  const pattern = written.replace(variable, (whole, name) => {
    const value = scalarOf(definitionOf(name).default);
    return value.startsWith('/') ? value : whole;
  });
  const byDefault = (text: string) =>
    text.replace(variable, (_, name) =>
      scalarOf(definitionOf(name).default ?? `{${encodeName(name)}}`),
    );

  const own = originOf(pattern) ?? '';
  if (!origin || !own.includes('{')) return byDefault(pattern);
  const names = Array.from(own.matchAll(variable), ([, name = '']) => name);
  const values = valuesBetween(own.split(/\{[^{}]*\}/), origin);
  const fits = values?.every((value, index) => {
    const allowed = itemsOf(definitionOf(names[index] ?? '').enum).map(scalarOf);
    return allowed.length === 0 || allowed.includes(value);
  });
  return fits ? origin + withoutOrigin(byDefault(pattern)) : byDefault(pattern);
}

/** What stands between the literals in a text, or undefined if they are not all there. */
function valuesBetween([first = '', ...others]: string[], text: string): string[] | undefined {
  if (!text.startsWith(first)) return undefined;
  const values: string[] = [];
  let position = first.length;
  for (const [index, literal] of others.entries()) {
    const end =
      index === others.length - 1 ? text.length - literal.length : text.indexOf(literal, position);
    if (end < position || !text.startsWith(literal, end)) return undefined;
    values.push(text.slice(position, end));
    position = end + literal.length;
  }
  return values;
}

function absolute(base: string, url: URL | undefined): string {
  // `new URL()` would encode the braces of a variable that has no default.
  return !base.includes('{') && URL.canParse(base || '/', url)
    ? new URL(base || '/', url).href
    : base;
}

function isAt(base: string, url: URL): boolean {
  return URL.canParse(base) && isOwnOrigin(new URL(base).origin, url);
}
