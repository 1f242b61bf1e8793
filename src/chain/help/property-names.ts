import { isIdentifier } from '../../util/identifiers.js';
import { allows } from '../request/allowed-methods.js';
import { isReserved, isVerb, reservedNames, yieldingNames } from '../reserved.js';
import { camelCase, type Resource } from '../steps/resource.js';

/**
 * What can follow a dot: those of the names that can be spelled so, the allowed verbs and the other
 * members.
 */
export function propertyNamesAt({ template }: Resource, names: readonly string[]): string[] {
  const isOffered = (name: string) =>
    isVerb(name)
      ? allows(template, name.toUpperCase())
      : !['then', 'toString', 'toJSON'].includes(name);
  const spelled = names.map((name) => (isIdentifier(name) ? name : camelCase(name)));
  return [
    ...spelled.filter((name) => isIdentifier(name) && !isReserved(name)),
    ...reservedNames.filter(isOffered),
    ...yieldingNames,
  ];
}
