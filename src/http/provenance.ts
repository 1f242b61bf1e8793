/** Where a response, an item or a link came from: what it is relative to, and whose word it is. */
export interface Provenance {
  url: string;
  /** The JSON type of its response. */
  type: string | undefined;
  /** The OData context of its page. */
  context?: string | undefined;
  /** Whether a stranger wrote it, or chose the page that it stood on. */
  hasLeft: boolean;
}

/** Beside the caller's objects and not on them, so that those stay plain data. */
export const provenances = new WeakMap<object, Provenance>();

/** Notes that a stranger wrote parsed data, on every part that the caller may pass to `$follow`. */
export function noteForeign<Data>(data: Data, provenance: Provenance | undefined): Data {
  if (!provenance?.hasLeft) return data;
  const pending: unknown[] = [data];
  while (pending.length > 0) {
    const value = pending.pop();
    if (!hasParts(value) || provenances.has(value)) continue;
    provenances.set(value, provenance);
    for (const part of Object.values(value)) pending.push(part);
  }
  return data;
}

function hasParts(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}
