import { detailsOf, type Resource, type Step } from '../chain/steps/resource.js';
import { type Operation, type Parameter, parametersIn } from '../model/operation.js';
import { typesOf } from '../model/schema.js';

/**
 * What the compiler must know of a node: its template, and which required params it still lacks.
 */
export interface State {
  resource: Resource;
  missing: readonly string[];
  /** Set for a node reached by operation id, as `app.listPets`, if it needs a type of its own. */
  operation?: Operation | undefined;
}

/** A value given to a node: the param that takes it, and the node that results. */
export interface ValueStep {
  param: string;
  state: State;
}

const maxValuesInCall = 8;

/** The state that a step to a child or a member leads to. */
export function after({ missing }: State, step: Step): State {
  const { resource, renames, added } = detailsOf(step);
  const renamed = new Map(renames);
  const lacking = [...missing.map((name) => renamed.get(name) ?? name), ...added];
  const byName = namedOnly(resource);
  return {
    resource,
    missing: step.template.params.filter(
      (name) => lacking.includes(name) && !byName.includes(name),
    ),
    operation:
      step.operation && isTypedApart(step.operation, resource) ? step.operation : undefined,
  };
}

/**
 * The required params that a node does not wait for: a suffix such as `.{format}`, and a query
 * param of a node with a member, where `users('dojo')` must mean the member.
 */
export function namedOnly({ template, members, suffix }: Resource): string[] {
  return [
    ...(members.length > 0 ? template.address.requiredInQuery : []),
    ...(suffix ? [suffix] : []),
  ];
}

/**
 * Whether an operation needs a node type of its own, as when its `id` is a number and that of
 * another on the path is a string. The rest share one, which keeps a large API quick to check.
 */
function isTypedApart(operation: Operation, { template, members }: Resource): boolean {
  const others = template.operations.filter((other) => other !== operation);
  const typeOf = ({ schema }: Parameter) => typesOf(schema).join();
  const isTypedOtherwise = (own: Parameter) =>
    others.some((other) =>
      parametersIn(other, own.in).some((it) => it.name === own.name && typeOf(it) !== typeOf(own)),
    );
  const namesMember = ({ name }: Parameter) =>
    members.some((step) => detailsOf(step).added.includes(name));
  return (
    others.some(({ method }) => method === operation.method) ||
    parametersIn(operation, 'query').some((own) => namesMember(own) || isTypedOtherwise(own))
  );
}

/**
 * Where each value of a call such as `repos('o', 'r')` goes: to the next missing param, or to a
 * member when none is missing.
 */
export function valueSteps(start: State, member = start.resource.members[0]): ValueStep[] {
  const steps: ValueStep[] = [];
  let state = start;
  let nextMember = member;
  while (steps.length < maxValuesInCall) {
    const { resource, missing, operation } =
      state.missing.length === 0 && nextMember ? after(state, nextMember) : state;
    const [param, ...rest] = missing;
    if (param === undefined) break;
    state = { resource, missing: rest, operation };
    steps.push({ param, state });
    nextMember = resource.members[0];
  }
  // One more value fills a suffix: `issues(7, 'json')` is /issues/7.json.
  const last = steps.at(-1)?.state;
  const suffix = last?.missing.length === 0 && last.resource.suffix;
  return suffix ? [...steps, { param: suffix, state: last }] : steps;
}

/** A node's operation with a method: the one whose id led to it, or else its path's first. */
export function operationOf({ resource, operation }: State, method: string): Operation | undefined {
  return [operation, ...resource.template.operations].find((it) => it?.method === method);
}
