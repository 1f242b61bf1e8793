import { accessTo, literalOf } from '../../util/identifiers.js';
import { isReserved } from '../reserved.js';

/** How to write the step to a child. */
export function accessorOf(name: string): string {
  if (isReserved(name)) return `.$child(${literalOf(name)})`;
  return accessTo(name);
}
