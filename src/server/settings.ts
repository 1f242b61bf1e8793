import { RouteError } from '../errors.js';
import { parseHttpUrl } from '../http/urls.js';
import { parseRoutePath } from '../model/routes/path.js';
import { colonToTemplate, isColonPattern } from '../template/colon.js';
import { encodeReserved } from '../util/encoding.js';
import { suggest } from '../util/suggest.js';
import { quote, trimSlashes } from '../util/text.js';
import type { ServeOptions } from './options.js';

/** The options, checked at start-up so that no request can trip over them. */
export interface Settings extends Pick<ServeOptions, 'filter'> {
  path: string;
  base: string | undefined;
  /** Names by the shape of their path, with the path as it was written. */
  names: Map<string, { name: string; path: string }>;
  links: ReadonlySet<string>;
}

/** A path with nothing in it that a router would take for a pattern, or that a link must escape. */
const plainPath = /^\/[\w~-][\w./~-]*$/;

export function toSettings(options: ServeOptions): Settings {
  const { path = '/described_routes', base, filter, names = {}, links = [] } = options;
  checkWords('option', Object.keys(options), ['path', 'base', 'filter', 'names', 'links']);
  if (!Array.isArray(links))
    throw new RouteError("The option links must be a list, such as ['self']");
  checkWords('link', links, ['self', 'up', 'related', 'describedby']);
  if (!plainPath.test(path)) {
    throw new RouteError(
      `The option path must be a plain path such as '/routes', unlike ${quote(path)}`,
    );
  }
  const url = base === undefined ? undefined : parseHttpUrl(base, 'base');
  return {
    path: trimSlashes(path),
    base: url && encodeReserved(trimSlashes(url.origin + url.pathname)),
    filter,
    names: new Map(
      Object.entries(names).map(([key, name]) => [
        shapeOfPattern(isColonPattern(key) ? colonToTemplate(key) : key),
        { name, path: key },
      ]),
    ),
    links: new Set(links),
  };
}

/** The same for paths that differ only in their names and their optional parts. */
export function shapeOfPattern(pattern: string): string {
  return parseRoutePath(pattern).shape;
}

function checkWords(kind: string, words: readonly string[], known: string[]): void {
  const unknown = words.find((word) => !known.includes(word));
  if (unknown !== undefined)
    throw new RouteError(`There is no ${kind} ${quote(unknown)}.${suggest(unknown, known)}`);
}
