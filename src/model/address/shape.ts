import { type Part, symbolOf } from '../../template/syntax.js';

/**
 * A path without the names of its variables, so that `/a/{id}` and `/a/{key}` are both `/a/{}`.
 * An operator stays, as in `/a/{+}`.
 */
export function shapeOf(parts: readonly Part[]): string {
  let shape = '';
  for (const part of parts) {
    shape +=
      typeof part === 'string' ? part : `{${symbolOf(part) ?? ''}}`.repeat(part.variables.length);
  }
  return shape;
}

/** A shape that tells only where the variables stand, and not how they are written. */
export function withoutOperators(shape: string): string {
  return shape.replaceAll('{/}', '/{}').replace(/\{[^}]\}/g, '{}');
}
