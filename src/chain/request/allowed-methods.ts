import { RouteError } from '../../errors.js';
import type { ResourceTemplate } from '../../model/resource-template.js';
import { literalOf } from '../../util/identifiers.js';
import { listOf } from '../../util/suggest.js';
import { accessorOf } from '../help/notation.js';
import type { Described } from '../position.js';
import { labelOf } from '../steps/navigate.js';

/** HEAD goes with GET, and OPTIONS always goes. */
export function allows({ methods, data }: ResourceTemplate, method: string): boolean {
  if (data.pass_through) return false;
  if (methods.length === 0 || method === 'OPTIONS' || methods.includes(method)) return true;
  return method === 'HEAD' && methods.includes('GET');
}

export function notAllowed(position: Described, method: string): RouteError {
  const { template, children, members } = position.resource;
  const onward = [...children.keys(), ...(members.length > 0 ? ['a value'] : [])];
  const problem = template.data.pass_through
    ? `is not a resource, and only leads to others. Go on with: ${listOf(onward)}.`
    : `does not allow ${method}, only ${listOf(template.methods)}.`;
  const advice = wayRound(position, method) ?? 'To send it anyway, use .$with({ strict: false }).';
  return new RouteError(`${labelOf(position)} ${problem} ${advice}`);
}

/** The `$child` that the caller may have meant, since no plain step reaches it. */
function wayRound(
  { resource: { template, children }, scope }: Described,
  method: string,
): string | undefined {
  const verb = method.toLowerCase();
  const child = children.get(verb)?.template;
  if (child) {
    const own = child.methods[0]?.toLowerCase() ?? verb;
    return `For ${child.address.label()}, write ${accessorOf(verb)}.${allows(child, method) ? verb : own}().`;
  }
  // `m(sid)` leads to `/m/{Sid}`, so someone who meant `/m/{Sid}.json` is shown the way there.
  const siblings = template.rel
    ? []
    : (template.parent?.children ?? [...scope.client.description.templates]);
  const mixed = siblings.filter((other) => other.rel?.includes('{') && allows(other, method));
  const calls = mixed.map(({ rel = '' }) => `.$child(${literalOf(rel)})(…).${verb}()`);
  return calls.length > 0
    ? `In place of the last value, write ${calls.slice(0, 5).join(' or ')}.`
    : undefined;
}
