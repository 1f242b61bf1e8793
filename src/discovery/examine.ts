import { DescriptionError, excerpt } from '../errors.js';
import { decodeText } from '../formats/decode.js';
import { isHtml, parseData } from '../formats/parse.js';
import { isDiscoverable, readData } from '../formats/read.js';
import { charsetOf, discard, joinChunks, mediaTypeOf, readChunks } from '../http/body.js';
import { checkSize } from '../model/limits.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import type { Answer, Search } from './search.js';

/** What a response turned out to be: a description, or else text or data that may link to one. */
export interface Content {
  templates?: ResourceTemplates;
  html?: string;
  data?: unknown;
}

/**
 * Reads a response that may be a description. One that was `announced` as such must be sound;
 * any other is held to that only if it looks like one.
 */
export async function examine(
  search: Search,
  { response, entry }: Answer,
  announced: boolean,
): Promise<Content> {
  if (
    !response.ok ||
    (!announced && /^(?:image|audio|video|font)\/|event-stream|ndjson/.test(mediaTypeOf(response)))
  ) {
    discard(response);
    return {};
  }
  const bytes = await download(search, response);
  const start = sniff(bytes);
  if (isHtml(start)) {
    entry.outcome += ', an HTML page';
    return { html: new TextDecoder(charsetOf(response)).decode(bytes.subarray(0, maxHtmlBytes)) };
  }

  const isClaimed = announced || marks.test(start);
  try {
    const data =
      isClaimed || /^\s*[[{]|^[\w"'-]+:\s|^---/m.test(start)
        ? await parse(search, response, bytes, isClaimed)
        : undefined;
    if (isDiscoverable(data) || (announced && Array.isArray(data))) {
      return {
        templates: readData(data, { url: new URL(response.url), origin: search.landing.origin }),
      };
    }
    entry.outcome += ', not a description';
    return { data };
  } catch (cause) {
    if (!(cause instanceof DescriptionError)) throw cause;
    throw new DescriptionError(
      `The description at ${excerpt(response.url)} cannot be read. ${cause.message}`,
      { cause },
    );
  }
}

const maxHtmlBytes = 1024 * 1024;
const marks =
  /"(?:openapi|swagger)"\s*:\s*"\d|^(?:openapi|swagger):\s*["']?\d|\b(?:path|uri)_template\b|<ResourceTemplate|^\S+ +\S+ +(?:[A-Z, ]+ )?(?:https?:\/)?\/\S*\r?\n/m;

/** The start of a body as text, in any encoding that has ASCII in it. */
function sniff(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 2048).filter((byte) => byte > 0 && byte < 0x80));
}

/** The body, or one byte more of it than the limit allows. */
async function download({ maxBytes, signal }: Search, response: Response): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  await readChunks(response, chunks, maxBytes, signal);
  return joinChunks(chunks, maxBytes + 1);
}

async function parse(
  { maxBytes }: Search,
  response: Response,
  bytes: Uint8Array,
  isClaimed: boolean,
): Promise<unknown> {
  try {
    checkSize(bytes.length, maxBytes);
    return await parseData(decodeText(bytes, charsetOf(response)), maxBytes);
  } catch (error) {
    if (isClaimed) throw error;
    return undefined;
  }
}
