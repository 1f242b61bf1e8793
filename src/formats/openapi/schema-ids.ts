import { splitOnce } from '../../util/text.js';

/** The schemas of one file that have an `$id` or an `$anchor`. */
export interface SchemaIds {
  /** What a `$ref` names by those, and the JSON Pointer that leads on from there. */
  find(reference: string, holder: unknown): { value: unknown; pointer: string } | undefined;
}

// A file may have no URL of its own, and an `$id` must be relative to something.
const unnamed = 'https://unnamed.invalid/';

export function indexSchemaIds(document: unknown): SchemaIds {
  const named = new Map<string, unknown>();
  const bases = new Map<unknown, string>();
  const pending: [value: unknown, base: string][] = [[document, unnamed]];
  for (const [value, outer] of pending) {
    if (typeof value !== 'object' || value === null || bases.has(value)) continue;
    const { $id, $anchor, $dynamicAnchor } = value as Record<string, unknown>;
    const hasId = typeof $id === 'string' && URL.canParse($id, outer);
    const [base, fragment] = hasId ? splitOnce(new URL($id, outer).href, '#') : [outer];
    if (hasId && !fragment && !named.has(base)) named.set(base, value);
    for (const anchor of [$anchor, $dynamicAnchor, fragment])
      if (typeof anchor === 'string' && !named.has(`${base}#${anchor}`))
        named.set(`${base}#${anchor}`, value);
    bases.set(value, base);
    for (const part of Object.values(value)) pending.push([part, base]);
  }

  return {
    find(reference, holder) {
      const base = bases.get(holder) ?? unnamed;
      const [address, fragment = ''] = splitOnce(reference, '#');
      if (address && !URL.canParse(address, base)) return undefined;
      const uri = address ? new URL(address, base).href : base;
      const isPointer = fragment === '' || fragment.startsWith('/');
      const value = named.get(isPointer ? uri : `${uri}#${fragment}`);
      return value === undefined ? undefined : { value, pointer: isPointer ? fragment : '' };
    },
  };
}
