import { DescriptionError } from '../../errors.js';
import { isHtml } from '../../formats/parse.js';
import { isDiscoverable } from '../../formats/read.js';
import { charsetOf, drain, mediaTypeOf, textOf } from '../../http/body/read.js';
import { excerpt } from '../../util/text.js';
import { type Answer, passOver, type Search } from '../search.js';
import { download } from './download.js';
import { type Description, parseBytes, readFound, unreadable } from './files.js';

/** What a response turned out to be: a description, or else a page or data that may link to one. */
export interface Examined {
  description?: Description;
  html?: string;
  data?: unknown;
}

/**
 * Why a response was fetched. What was `announced` as the description must be sound, and so must
 * JSON that was `linked` to. A `guess` is held to that only if it looks like a description.
 */
export type Reason = 'announced' | 'linked' | 'guess';

// A docs page may hold the whole description.
const maxHtmlBytes = 16 * 1024 * 1024;
const neverDescription = /^(?:image|audio|video|font)\/|event-stream|ndjson/;
/** What shows, in the first bytes of a body, that it is meant to be a description. */
const marks =
  /"(?:openapi|swagger)"\s*:\s*"\d|^(?:openapi|swagger): *["']?\d|\b(?:path|uri)_template"?:|<ResourceTemplate|^\{\s*"(?:basePath|components|consumes|definitions|info|paths)"/m;
const jsonOrYaml = /^\s*[[{]|^[\w"'-]+:\s|^---/m;
/** How JSON, XML or YAML can begin: with one of their signs, or with a key. */
const dataStart = /^\s*(?:[[{<#%"'-]|[\w$-]*(?::|$))/;

/** Examines the answer to a guess, where a body that breaks off is only a dead end. */
export function examineGuess(search: Search, answer: Answer): Promise<Examined | undefined> {
  return examine(search, answer, 'guess').catch(passOver(answer.entry));
}

export async function examine(
  search: Search,
  { response, entry }: Answer,
  reason: Reason,
): Promise<Examined> {
  const announced = reason === 'announced';
  if (!response.ok || (!announced && neverDescription.test(mediaTypeOf(response)))) {
    await drain(response);
    return {};
  }
  const bytes = await download(search, response, search.maxBytes, (chunk) =>
    announced ? Infinity : worthReading(sniff(chunk)),
  );
  const start = sniff(bytes);
  if (isPage(start, response)) {
    entry.outcome += ', an HTML page';
    return { html: textOf(response, bytes.subarray(0, maxHtmlBytes)) };
  }

  // A body that claims to be a description and is broken is an error. Any other is a dead end.
  let isClaimed = claimsToBeDescription(start, reason);
  try {
    const isData = isClaimed || jsonOrYaml.test(start);
    const parsed = isData ? await parseBytes(search, bytes, charsetOf(response)) : undefined;
    isClaimed = isDiscoverable(parsed?.data, announced);
    if (parsed && isClaimed) {
      const { url, redirected: wasRedirected } = response;
      const reading = { as: 'document', isAnnounced: announced, wasRedirected } as const;
      return { description: await readFound(search, parsed, new URL(url), reading) };
    }
    entry.outcome += ', not a description';
    return { data: parsed?.data };
  } catch (cause) {
    if (!(cause instanceof DescriptionError)) throw cause;
    if (isClaimed) throw unreadable(response.url, cause);
    entry.outcome += `, not a description (${excerpt(cause.message, 100)})`;
    return {};
  }
}

function isPage(start: string, response: Response): boolean {
  if (isHtml(start)) return true;
  const isMarkup = /^\s*</.test(start) && !start.includes('<ResourceTemplate');
  return isMarkup && mediaTypeOf(response).includes('html');
}

function claimsToBeDescription(start: string, reason: Reason): boolean {
  if (reason === 'announced' || marks.test(start)) return true;
  return reason === 'linked' && /^\s*\{/.test(start);
}

/** How many bytes to read of a body that begins so. A log or a download might never end. */
function worthReading(start: string): number {
  if (isHtml(start)) return maxHtmlBytes;
  return dataStart.test(start) ? Infinity : 0;
}

/** The start of a body as text, in any encoding that has ASCII in it. */
function sniff(bytes: Uint8Array): string {
  return String.fromCharCode(...bytes.subarray(0, 2048).filter((byte) => byte > 0 && byte < 0x80));
}
