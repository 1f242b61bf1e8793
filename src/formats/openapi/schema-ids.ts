import { splitOnce } from '../../util/text.js';

/** The schemas of one file that have an `$id` or an `$anchor`. */
export interface SchemaIds {
  /** A `$ref` as an absolute URI, by the `$id`s around the schema that holds it. */
  absolute(reference: string, holder: unknown): string | undefined;
  /** What an absolute URI names, and the JSON Pointer that leads on from there. */
  find(uri: string): { value: unknown; pointer: string } | undefined;
}

// A file may have no URL of its own, and an `$id` must be relative to something.
const unnamed = 'https://unnamed.invalid/';

export function indexSchemaIds(document: unknown, url: string | undefined): SchemaIds {
  const location = url && URL.canParse(url) ? splitOnce(url, '#')[0] : unnamed;
  const { named, bases } = collectIds(document, location);
  return {
    absolute(reference, holder) {
      const base = bases.get(holder) ?? location;
      const [address, fragment = ''] = splitOnce(reference, '#');
      if (address && !URL.canParse(address, base)) return undefined;
      return `${address ? new URL(address, base).href : base}#${fragment}`;
    },
    find(uri) {
      const [address, fragment = ''] = splitOnce(uri, '#');
      const isPointer = fragment === '' || fragment.startsWith('/');
      // A file that has an `$id` can still be named by where it is.
      const id = address === location ? (bases.get(document) ?? location) : address;
      const value = named.get(isPointer ? id : `${id}#${fragment}`);
      return value === undefined ? undefined : { value, pointer: isPointer ? fragment : '' };
    },
  };
}

/** Gives the schemas by their URIs, and the base URI of every object. */
function collectIds(document: unknown, location: string) {
  const named = new Map<string, unknown>();
  const bases = new Map<unknown, string>();
  const nameIfFree = (uri: string, schema: unknown) => {
    if (!named.has(uri)) named.set(uri, schema);
  };

  const pending: [value: unknown, base: string][] = [[document, location]];
  for (const [value, outerBase] of pending) {
    if (typeof value !== 'object' || value === null || bases.has(value)) continue;
    const { $id, $anchor, $dynamicAnchor } = value as Record<string, unknown>;
    const hasId = typeof $id === 'string' && URL.canParse($id, outerBase);
    const [base, fragment] = hasId ? splitOnce(new URL($id, outerBase).href, '#') : [outerBase];
    if (hasId && !fragment) nameIfFree(base, value);
    // Older drafts of JSON Schema write an anchor as `$id: '#name'`.
    const anchors = [$anchor, $dynamicAnchor, fragment].filter((name) => typeof name === 'string');
    for (const anchor of anchors) nameIfFree(`${base}#${anchor}`, value);
    bases.set(value, base);
    for (const part of Object.values(value)) pending.push([part, base]);
  }
  return { named, bases };
}
