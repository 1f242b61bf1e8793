import { splitAtQuery } from '../../template/sections.js';
import { type Part, symbolOf } from '../../template/syntax.js';

// OpenAPI has no optional part of a path, so Rails's `/issues(.:format)` is written there as
// `/issues.{format}`.

/** The name of the variable that ends a path after a dot. */
export function suffixOf(parts: readonly Part[]): string | undefined {
  const [path] = splitAtQuery(parts);
  const [dot, last] = [path.at(-2), path.at(-1)];
  const isAfterDot = typeof dot === 'string' && dot.endsWith('.') && !dot.endsWith('/.');
  const isPlain = typeof last === 'object' && symbolOf(last) === '' && last.variables.length === 1;
  return isAfterDot && isPlain ? last.variables[0]?.key : undefined;
}

/** The parts of a template that has a suffix, without that and its dot. */
export function withoutSuffix(parts: readonly Part[]): Part[] {
  const [path, query] = splitAtQuery(parts);
  return [...path.slice(0, -2), String(path.at(-2)).slice(0, -1), ...query];
}

/** Only a format may be left out. Without its `.{ext}`, `/files/{name}` would be another file. */
export function isFormatName(name: string): boolean {
  return /format$/i.test(name);
}
