import { isIdentifier } from '../../util/identifiers.js';
import { isReserved } from '../reserved.js';

export function literalOf(name: string): string {
  return `'${name.replace(/['\\]/g, '\\$&')}'`;
}

/** How to write the step to a child. */
export function accessorOf(name: string): string {
  if (isReserved(name)) return `.$child(${literalOf(name)})`;
  return isIdentifier(name) ? `.${name}` : `[${literalOf(name)}]`;
}
