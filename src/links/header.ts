import LinkHeader from 'http-link-header';
import { escapeRawBytes, resolveReference } from '../http/urls.js';
import { attempt } from '../util/functions.js';

/** One link of a Link header or a body. An entry with several relations gives a link for each. */
export interface Link {
  /**
   * The target, absolute. If `templated` is `'true'`, it is a URI template as the server wrote it.
   */
  uri: string;
  /** The relation. A registered one, such as `next`, is in lower case. */
  rel: string;
  /** Any other parameter, by its name in lower case. `title*` is decoded into `title`. */
  [parameter: string]: string;
}

/** The links of a response's Link header, with absolute targets. Malformed entries are skipped. */
export function readLinks(response: Pick<Response, 'headers' | 'url'>): Link[] {
  const absolute = (uri: string) =>
    response.url ? resolveReference(escapeRawBytes(uri), response.url) : uri;
  return entriesOf(response.headers.get('link') ?? '')
    .flatMap((entry) => attempt(() => LinkHeader.parse(entry).refs) ?? [])
    .flatMap((reference) => {
      const { uri: target = '', rel, anchor, ...others } = plainParameters(reference);
      const uri = absolute(target.trim());
      if (!rel || uri === undefined) return [];
      const link = { ...others, uri, rel: normalizeRel(rel) };
      return anchor ? { ...link, anchor: absolute(anchor) ?? anchor } : link;
    });
}

/** The links that are about the resource itself, and not about another `anchor`. */
export function ownLinks(response: Pick<Response, 'headers' | 'url'>): Link[] {
  return readLinks(response).filter(({ anchor }) => !anchor || anchor === response.url);
}

function normalizeRel(rel: string): string {
  return rel.includes(':') ? rel : rel.toLowerCase();
}

/** A parameter such as `title*`. It must not stand in for one that says where the link leads. */
const encodedName = /^(?!uri|rel|anchor).*\*$/;

/** The library gives a list for a repeated parameter, and an object for `title*`, which wins. */
function plainParameters(reference: Record<string, unknown>): Record<string, string> {
  const plain: Record<string, string> = {};
  for (const [name, value] of Object.entries(reference)) {
    const first = [value].flat()[0];
    if (typeof first === 'string') plain[name] ??= first;
    else if (encodedName.test(name)) plain[name.slice(0, -1)] = Object(first).value;
  }
  return plain;
}

const entry = /<[^<>]*>(?:=\s*"(?:[^"\\]|\\.)*"(?=\s*(?:[;,]|$))|[^,])*/gs;
const parameter = /;\s*([^\s=;]*)\s*(?:=\s*("(?:[^"\\]|\\.)*"|[^\s;]*))?\s*/gs;

/**
 * The entries of a header, as http-link-header can take them. It gives up on a whole header for one
 * bad entry, so it gets each alone. It lets a parameter without a value swallow the next, so each
 * has one.
 */
function entriesOf(header: string): string[] {
  return Array.from(header.matchAll(entry), ([text]) => {
    const end = text.indexOf('>') + 1;
    const withValue = (_: string, name: string, value?: string) => `; ${name}=${value || '""'}`;
    return text.slice(0, end) + text.slice(end).replace(parameter, withValue);
  });
}
