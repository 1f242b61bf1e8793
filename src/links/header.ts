import LinkHeader from 'http-link-header';
import { escapeRawBytes, resolveReference } from '../http/urls.js';
import { decode } from '../util/encoding.js';

/** One link of a Link header. An entry with several relations gives a link for each. */
export interface Link {
  /** The target, absolute. */
  uri: string;
  /** The relation. A registered one, such as `next`, is in lower case. */
  rel: string;
  /** Any other parameter, by its name in lower case. `title*` is decoded into `title`. */
  [parameter: string]: string;
}

/** The links of a response's Link header, with absolute targets. Malformed entries are skipped. */
export function readLinks(response: Pick<Response, 'headers' | 'url'>): Link[] {
  const absolute = (uri: string) => resolveReference(uri, response.url);
  return splitEntries(response.headers.get('link') ?? '').flatMap(([target, parameters]) => {
    const uri = response.url ? absolute(escapeRawBytes(target)) : target;
    if (uri === undefined) return [];
    return LinkHeader.parse(`<>${parameters}`).refs.flatMap((reference) => {
      if (!reference.rel) return [];
      const link = { ...plainParameters(reference), uri, rel: normalizeRel(reference.rel) };
      return reference.anchor
        ? { ...link, anchor: absolute(reference.anchor) ?? reference.anchor }
        : link;
    });
  });
}

/** The links that are about the resource itself, and not about another `anchor`. */
export function ownLinks(response: Response): Link[] {
  return readLinks(response).filter(({ anchor }) => !anchor || anchor === response.url);
}

function normalizeRel(rel: string): string {
  return rel.includes(':') ? rel : rel.toLowerCase();
}

function plainParameters(reference: Record<string, unknown>): Record<string, string> {
  const entries = Object.entries(reference).map(([name, value]) =>
    name.endsWith('*')
      ? [name.slice(0, -1), (value as { value: string }).value, true]
      : [name, value],
  );
  // The extended form wins, wherever it stands.
  return Object.fromEntries(entries.sort((a, b) => a.length - b.length));
}

const target = /\s*<([^<>]*)>/y;
const parameter =
  /\s*;\s*([^\s=;,]*)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"(?=\s*(?:[;,]|$))|([^;,]*)))?/sy;

/**
 * Splits a header into targets and tidy parameter lists. http-link-header gives up on a whole
 * header for one bad entry, and lets a parameter without a value swallow what follows it.
 */
function splitEntries(header: string): [target: string, parameters: string][] {
  const entries: [string, string][] = [];
  let position = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = position;
    const match = pattern.exec(header);
    if (match) position = pattern.lastIndex;
    return match;
  };

  do {
    const uri = take(target)?.[1];
    const parameters = new Map<string, string>();
    for (let match = take(parameter); match; match = take(parameter)) {
      const name = match[1]?.toLowerCase() ?? '';
      const value = match[2] ?? match[3]?.trim().replace(/["\\]/g, '\\$&') ?? '';
      if (!parameters.has(name) && isSafe(name, value))
        parameters.set(name, value.replace(/\s+/g, ' '));
    }
    const tidy = Array.from(parameters, ([name, value]) => `; ${name}="${value}"`).join('');
    if (uri !== undefined) entries.push([uri.trim(), tidy]);
    position = header.indexOf(',', position) + 1;
  } while (position > 0);
  return entries;
}

/** Whether the library can take a parameter without throwing or overwriting a field of its own. */
function isSafe(name: string, value: string): boolean {
  if (!/^[\w.-]+\*?$/.test(name) || /^uri\*?$|^(?:rel|anchor)\*$/.test(name) || name in {})
    return false;
  return (
    !name.endsWith('*') || (/^utf-8'[\w-]*'[^'\\]+$/i.test(value) && decode(value) !== undefined)
  );
}
