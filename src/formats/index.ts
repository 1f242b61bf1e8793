import { ResourceTemplates } from '../model/resource-templates.js';
import { quote } from '../util/text.js';
import { parseData } from './parse.js';
import { readData } from './read.js';

// The ways in for a caller's own description. Discovery uses the readers directly, and loads them
// late.

/** The options of `readDescription`. */
export interface ReadOptions {
  /** Where the description came from. Relative addresses are resolved against it. */
  url?: string | URL | undefined;
}

/**
 * Reads parsed data: resource templates, OpenAPI, Swagger, a WordPress index, JSON Home or a
 * name map. The text of `rails routes` is taken as it is.
 * @throws DescriptionError if it is broken, or is none of these.
 */
export function readDescription(data: unknown, options: ReadOptions = {}): ResourceTemplates {
  return data instanceof ResourceTemplates ? data : readData(data, { url: sourceUrl(options.url) });
}

/** The options of `parseDescription`. */
export interface ParseOptions extends ReadOptions {
  /** The most that a description may hold, with YAML aliases expanded. 128 MiB by default. */
  maxDescriptionBytes?: number | undefined;
}

/**
 * Reads the text or the bytes of a description. The format is recognised by its content.
 * @throws DescriptionError if it is broken, is in no known format, or exceeds a limit.
 */
export async function parseDescription(
  source: string | Uint8Array | ArrayBuffer,
  options: ParseOptions = {},
): Promise<ResourceTemplates> {
  return readDescription(await parseData(source, options.maxDescriptionBytes), options);
}

/** The URL that relative addresses are resolved against. A `file:` URL cannot serve as one. */
function sourceUrl(url: string | URL | undefined): URL | undefined {
  if (url === undefined) return undefined;
  if (!URL.canParse(url))
    throw new TypeError(`The option url must be absolute, unlike ${quote(String(url))}`);
  const parsed = new URL(url);
  parsed.username = parsed.password = '';
  return /^https?:$/.test(parsed.protocol) ? parsed : undefined;
}
