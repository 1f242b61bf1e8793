import { inspectCustom } from '../../util/objects.js';
import { asDescribed } from '../addresses.js';
import type { Position } from '../position.js';
import { nodeHelp } from './node.js';
import { propertyNamesAt } from './property-names.js';

export const isInNodeRepl = Reflect.get(globalThis, 'module')?.id === '<repl>';

/** Node 24 reads the half-typed name on Tab, and an error there would end the REPL. */
export function isFromCompletion(error: unknown): boolean {
  return String(Object(error).stack).includes('node:internal/repl/completion');
}

/**
 * Node's own REPL prints a Proxy as its parts, and completes it as a function. So there a node is a
 * plain function that inherits from one. That is slower to make, which nobody notices at a prompt.
 */
export function forNodeRepl(node: object, position: Position): object {
  const plain = (...args: unknown[]) => Reflect.apply(node as () => unknown, undefined, args);
  for (const key of ['name', 'length']) Reflect.deleteProperty(plain, key);
  const prototype = new Proxy(Object.create(null), {
    get(_, key, receiver) {
      try {
        return key === inspectCustom ? () => nodeHelp(position) : Reflect.get(node, key, receiver);
      } catch (error) {
        if (isFromCompletion(error)) return undefined;
        throw error;
      }
    },
    set: (_, key, value) => Reflect.set(node, key, value),
    ownKeys() {
      const { resource } = asDescribed(position);
      return [...new Set(propertyNamesAt(resource, [...resource.children.keys()]))];
    },
    getOwnPropertyDescriptor: () => ({ configurable: true, enumerable: true }),
  });
  return Object.setPrototypeOf(plain, prototype);
}
