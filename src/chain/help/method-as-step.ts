import { RouteError } from '../../errors.js';
import { isIdentifier, literalOf } from '../../util/identifiers.js';
import { quote } from '../../util/text.js';
import { urlAt } from '../addresses.js';
import type { Position } from '../position.js';
import { isFunctionProbe, isReserved } from '../reserved.js';
import { labelOf, memberOrSelf, placeForValue } from '../steps/navigate.js';
import { childNamed } from '../steps/resource.js';
import { isFromCompletion } from './node-repl.js';

const adviceKey = Symbol('advice');

/**
 * What the methods of all nodes inherit from. It is asked only for what a function lacks, so a
 * method stays a plain function, and calling one costs nothing more.
 */
const refusingSteps = new Proxy(Object.create(Function.prototype), {
  get(target, key, method) {
    if (typeof key === 'symbol' || key in target) return Reflect.get(target, key, method);
    const advice = method[adviceKey];
    if (!advice || isFunctionProbe(key)) return undefined;
    const error = new RouteError(`${quote(key)} cannot follow here. ${advice()}`);
    if (isFromCompletion(error)) return undefined;
    throw error;
  },
});

/** Makes a step from a node's method, as in `api.kv.put.post()`, an error that shows what to write. */
export function refuseSteps(method: object, position: Position, name: string): object {
  // A function hides the position, and with it the caller's credentials, from inspectors.
  Reflect.set(method, adviceKey, () => methodAdvice(position, name));
  return Object.setPrototypeOf(method, refusingSteps);
}

/** Says that a name is a method, and how to write it as a segment if it can be one. */
export function methodAdvice(position: Position, name: string): string {
  const fact = `.${name} is a method of ${subjectOf(position)}, and is called as .${name}(…).`;
  const step = stepTo(position, name);
  if (!step) return fact;
  return `${fact} For the segment ${quote(name)}, write ${lastWordOf(position)}${step}.`;
}

function subjectOf(position: Position): string {
  const isRoot = position.kind === 'described' && position.resource.templates;
  return isRoot ? 'the application' : labelOf(position);
}

function stepTo(position: Position, name: string): string | undefined {
  const asValue = `(${literalOf(name)})`;
  if (position.kind === 'open') return asValue;
  const { resource } = memberOrSelf(position, childNamed, name);
  if (childNamed(resource, name)) return `.$child${asValue}`;
  return placeForValue(position) || resource.template.data.open_ended ? asValue : undefined;
}

/** The word that led to a node, if it may have been written after a dot. */
function lastWordOf(position: Position): string {
  const word =
    position.kind === 'open'
      ? urlAt(position)?.pathname.split('/').filter(Boolean).at(-1)
      : position.resource.template.rel;
  return word && isIdentifier(word) && !isReserved(word) ? word : 'node';
}
