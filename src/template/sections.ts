import type { Part } from './syntax.js';

/** `https://`, `{scheme}://` or `//`. */
const schemeAndSlashes = /(?:[a-z][\w+.-]*:|\{[^}]*\}:)?\/\//;
/**
 * An expression in a host, as in `{tenant}.example.com`. `{/id}`, `{?q}` and `{-prefix|/|id}` begin
 * what follows the host instead, and so does `{+path}` unless it stands right after the `//`.
 */
const hostExpression = /\{(?![/?#&]|(?<!\/\/\{)\+|-\w+\|[/?])[^}]*\}/;
const origin = new RegExp(`^${schemeAndSlashes.source}(?:[^/?#{]|${hostExpression.source})*`, 'i');

/** The text that a part begins with whenever it is not empty, as far as the pattern tells. */
export function leadOf(part: Part): string {
  if (typeof part === 'string') return part;
  if (part.kind === 'rfc') return part.operator.first;
  return ['prefix', 'opt', 'neg'].includes(part.kind) ? part.argument : '';
}

/** Splits a template where its path ends and its query or fragment begins. */
export function splitAtQuery(parts: readonly Part[]): [path: Part[], rest: Part[]] {
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') {
      if (/^[?&#]/.test(leadOf(part))) return [parts.slice(0, index), parts.slice(index)];
      continue;
    }
    const end = part.search(/[?#]/);
    if (end === -1) continue;
    const head = end > 0 ? [part.slice(0, end)] : [];
    return [
      [...parts.slice(0, index), ...head],
      [part.slice(end), ...parts.slice(index + 1)],
    ];
  }
  return [[...parts], []];
}

/** Splits a path at its literal slashes. A path that begins with one has an empty first segment. */
export function splitSegments(path: readonly Part[]): Part[][] {
  const segments: Part[][] = [[]];
  for (const part of path) {
    const pieces = typeof part === 'string' ? part.split('/') : [part];
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) segments.push([]);
      if (piece !== '') segments.at(-1)?.push(piece);
    }
  }
  return segments;
}

/** The scheme and authority that a URI or a pattern begins with, if any. */
export function originOf(pattern: string): string | undefined {
  return origin.exec(pattern)?.[0];
}
