import { detailsOf, type Resource, type Step } from '../chain/resource.js';

/** What the compiler must know of a node: its template, and which required params it still lacks. */
export interface State {
  resource: Resource;
  missing: readonly string[];
}

/** A value given to a node: the param that takes it, and the node that results. */
interface ValueStep {
  param: string;
  state: State;
}

const maxValuesInCall = 8;

export function after({ missing }: State, step: Step): State {
  const { resource, renames, added } = detailsOf(step);
  const renamed = new Map(renames);
  const lacking = [...missing.map((name) => renamed.get(name) ?? name), ...added];
  return { resource, missing: step.template.params.filter((name) => lacking.includes(name)) };
}

/** What each further value of one call leads to, as `withValue` has it at run time. */
export function valueSteps(start: State, member = start.resource.members[0]): ValueStep[] {
  const steps: ValueStep[] = [];
  for (
    let state = start, next = member;
    steps.length < maxValuesInCall;
    next = state.resource.members[0]
  ) {
    const { resource, missing } = state.missing.length === 0 && next ? after(state, next) : state;
    const [param, ...rest] = missing;
    if (param === undefined) break;
    state = { resource, missing: rest };
    steps.push({ param, state });
  }
  return steps;
}
