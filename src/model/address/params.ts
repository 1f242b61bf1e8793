import { splitAtQuery } from '../../template/sections.js';
import { variablesOf } from '../../template/syntax.js';
import type { Values } from '../../template/values.js';
import { ownValue } from '../../util/objects.js';
import { trimSlashes } from '../../util/text.js';
import type { Address } from './compile.js';
import { shapeOf, withoutOperators } from './shape.js';
import { withoutSuffix } from './suffix.js';

export type Renames = readonly (readonly [from: string, to: string])[];

/**
 * The params that a child calls by other names than its parent does. In `/a/{id}` and
 * `/a/{parent}/b/{id}`, it is the position that makes the first `id` the same as `parent`.
 */
export function renamesBetween(parent: Address, child: Address): Renames {
  const [from, to] = [outlineOf(parent), outlineOf(child)];
  if (!to.shape.startsWith(from.shape)) return [];
  return from.names
    .map((name, index) => [name, to.names[index] ?? name] as const)
    .filter(([before, after]) => before !== after);
}

/** The shape of a path without its optional parts, and the names that stand in it. */
function outlineOf({ path, required, suffix }: Address): { shape: string; names: string[] } {
  const parts = splitAtQuery(suffix ? withoutSuffix(path.parts) : path.parts)[0].map((part) =>
    typeof part === 'string'
      ? part
      : { ...part, variables: part.variables.filter(({ key }) => required.includes(key)) },
  );
  return {
    shape: trimSlashes(withoutOperators(shapeOf(parts))),
    names: variablesOf(parts).map(({ key }) => key),
  };
}

/** The required params that a child adds to its parent's. */
export function newParams(parent: Address | undefined, child: Address): string[] {
  if (!parent) return child.required;
  const renames = new Map(renamesBetween(parent, child));
  // A child of `/rides?page={page}` does not inherit `page`, unless its own query has it too.
  const isInherited = (name: string) =>
    !parent.requiredInQuery.includes(name) || child.requiredInQuery.includes(name);
  const inherited = parent.required.filter(isInherited).map((name) => renames.get(name) ?? name);
  return child.required.filter((name) => !inherited.includes(name));
}

/** A parent's values under the names that its child uses. */
export function rename(values: Values, renames: Renames): Values {
  const moved = renames.filter(([from]) => ownValue(values, from) !== undefined);
  if (moved.length === 0) return values;
  return Object.fromEntries([
    ...Object.entries(values).filter(([name]) => !moved.some(([from]) => from === name)),
    ...moved.map(([from, to]) => [to, ownValue(values, from)]),
  ]);
}
