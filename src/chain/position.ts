import type { Operation } from '../model/operation.js';
import type { Values } from '../template/values.js';
import type { Scope } from './scope.js';
import type { Resource } from './steps/resource.js';

/** Where a node stands. */
export type Position = Described | Open;

interface Inherited {
  scope: Scope;
  params: Values;
  /** Why the path may not be the one that was meant. It can be read, but a write is refused. */
  doubt?: string | undefined;
}

/** A node that is a template and its params. Its own fields go on down the chain. */
export interface Described extends Inherited {
  kind: 'described';
  resource: Resource;
  /** Query params that have the name of a path param, as in `/keys/{key}?key=`. */
  shadowed: Values | undefined;
  /** The params that calls have named, and that a request from here must not drop. */
  named: readonly string[];
  arrival: Arrival;
  latest: Latest;
}

/** How the resource was reached. This holds until the next step to another resource. */
export interface Arrival {
  /** The operation that the node stands for, if it was reached by an operation id. */
  operation?: Operation | undefined;
  /** Query pairs of a matched URL that its template has no place for. */
  extra?: readonly string[] | undefined;
}

/** What the last thing written has left. This holds until the next step, value or param. */
export interface Latest {
  /** The address as a link or a match gave it, which is sent as it is. */
  given?: GivenAddress | undefined;
  /** Set if the last thing written was a call, as in `bikes({ id })`. */
  call?: LastCall | undefined;
}

/** What a call left undecided. */
export interface LastCall {
  /**
   * Where its params would have led if they were not the node's own. `bikes({ id, colour })` is a
   * query, but its `.delete()` and its children still mean `/bikes/{id}`.
   */
  member?: Pick<Described, 'resource' | 'params' | 'named'> | undefined;
  /** If its params led to a member, those of them that only a path beside that member takes. */
  besideMember?: readonly string[] | undefined;
}

/** A node that is an address, of which nothing more is known. */
export interface Open extends Inherited {
  kind: 'open';
  given: GivenAddress;
}

export interface GivenAddress {
  url: string;
  /** Set for a link or a match, which gets none of an operation's constants added. */
  isExact?: boolean | undefined;
  /** The media type that a link names, and the methods that it allows. */
  type?: string | undefined;
  methods?: readonly string[] | undefined;
  /** The media type that an action takes. */
  requestType?: string | undefined;
  /** Set for a link that has a query. A step would send its signature with another path. */
  mayBeSigned?: boolean | undefined;
}

/** The position of a template that was not reached by steps: the root, or a match. */
export function describedAt(scope: Scope, resource: Resource, params: Values): Described {
  return {
    kind: 'described',
    scope,
    resource,
    params,
    shadowed: undefined,
    named: [],
    arrival: {},
    latest: {},
  };
}

/** The address of a node, if it was given whole and is not made from a template. */
export function givenAt(position: Position): GivenAddress | undefined {
  return position.kind === 'open' ? position.given : position.latest.given;
}

/** The same node, at exactly this address. */
export function withGiven(position: Described, given: GivenAddress | undefined): Described {
  return { ...position, latest: { ...position.latest, given } };
}

/** The same node, noting that it was called, and what the call left undecided. */
export function afterCall(position: Described, undecided: LastCall = {}): Described {
  const call = { ...position.latest.call, ...undecided };
  return { ...position, latest: { ...position.latest, call } };
}
