import { detailsOf, type Junction, type Way } from '../chain/junction.js';

/** What the compiler must know of a node: its template, and which required params it still lacks. */
export interface State {
  junction: Junction;
  missing: readonly string[];
}

/** A value given to a node: the param that takes it, and the node that results. */
interface ValueStep {
  param: string;
  state: State;
}

const maxValuesInCall = 8;

export function after({ missing }: State, way: Way): State {
  const { junction, renames, added } = detailsOf(way);
  const renamed = new Map(renames);
  const lacking = [...missing.map((name) => renamed.get(name) ?? name), ...added];
  return { junction, missing: way.template.params.filter((name) => lacking.includes(name)) };
}

/** What each further value of one call leads to, as `withValue` has it at run time. */
export function valueSteps(start: State, member = start.junction.members[0]): ValueStep[] {
  const steps: ValueStep[] = [];
  for (
    let state = start, way = member;
    steps.length < maxValuesInCall;
    way = state.junction.members[0]
  ) {
    const { junction, missing } = state.missing.length === 0 && way ? after(state, way) : state;
    const [param, ...rest] = missing;
    if (param === undefined) break;
    state = { junction, missing: rest };
    steps.push({ param, state });
  }
  return steps;
}
