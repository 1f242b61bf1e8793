import { DescriptionError } from '../errors.js';
import { ResourceTemplates } from '../model/resource-templates.js';
import { isPlainObject } from '../util/objects.js';
import { listOf } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { describedRoutes, readTemplates } from './described-routes/templates.js';
import { textTable } from './described-routes/text-table.js';
import { jsonHome } from './json-home.js';
import { locate } from './locate.js';
import { nameMap } from './name-map.js';
import { openApi } from './openapi/reader.js';
import { railsRoutes } from './rails.js';
import type { Reader, Source } from './reader.js';
import { wordPress } from './wordpress.js';

/** The formats that say what they are. Any JSON with a link in it could pass for a name map. */
const discoverable: Reader[] = [openApi, wordPress, describedRoutes];
const readers: Reader[] = [...discoverable, jsonHome, railsRoutes, textTable, nameMap];

/**
 * Whether data is a description. Lists, tables and JSON Home count only if
 * a server `announced` them.
 */
export function isDiscoverable(data: unknown, announced: boolean): boolean {
  if (announced && mayBeOrdinaryContent(data)) return true;
  return discoverable.some((reader) => reader.recognizes(data));
}

/** Whether data is in a format of description that an ordinary resource could resemble. */
function mayBeOrdinaryContent(data: unknown): boolean {
  return Array.isArray(data) || isTable(data) || jsonHome.recognizes(data);
}

/** Whether this is text that is read line by line, and so needs no parser. */
export function isTable(data: unknown): boolean {
  return railsRoutes.recognizes(data) || textTable.recognizes(data);
}

export function readData(data: unknown, source: Source): ResourceTemplates {
  const reader = readers.find((candidate) => candidate.recognizes(data));
  if (!reader && !Array.isArray(data)) throw notADescription(data);
  const tree = reader ? reader.read(data, source) : readTemplates(data);
  return new ResourceTemplates(locate(tree, source));
}

function notADescription(data: unknown): DescriptionError {
  return new DescriptionError(
    `Expected resource templates, OpenAPI, Swagger, a WordPress index, JSON Home, rails routes or a name map, but found ${describeValue(data)}.`,
  );
}

function describeValue(data: unknown): string {
  if (isPlainObject(data)) return `an object with the keys [${listOf(Object.keys(data))}]`;
  if (typeof data === 'string')
    return `the text ${quote(data)}. Text goes to parseDescription(), and a URL to discover()`;
  if (data instanceof Promise) return 'a promise. Await it first';
  return data === null ? 'null' : typeof data;
}
