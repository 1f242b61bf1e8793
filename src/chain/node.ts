import { RouteError } from '../errors.js';
import { call } from '../http/call.js';
import { checkOptions } from '../http/check-options.js';
import { callerOf } from '../http/failure/call-site.js';
import type { RequestOptions } from '../http/options.js';
import { inspectCustom } from '../util/objects.js';
import { quote } from '../util/text.js';
import { asDescribed, pathAt, textAt, uriAt } from './addresses.js';
import { withArguments } from './arguments.js';
import { nodeHelp } from './help/node.js';
import { forNodeRepl, isInNodeRepl } from './help/node-repl.js';
import { verbHelp } from './help/verb.js';
import { givenAfter, positionOfUrl, positionUnder } from './links/given-addresses.js';
import { linkMethods } from './links/methods.js';
import { labelOf, memberOrSelf, take, unknownName, withValue } from './navigate.js';
import type { Described, Position } from './position.js';
import { describedAt } from './position.js';
import { requestAt } from './request.js';
import {
  isFunctionProperty,
  isObjectMethod,
  isProbe,
  verbs,
  type yieldingNames,
} from './reserved.js';
import { childFor, childNamed, rootResource, type Step } from './resource.js';
import { appOptionNames, extendScope, type Scope } from './scope.js';
import type { AppOptions } from './types.js';

const positionKey = Symbol('position');

/** Where a value stands, if it is a node. */
export function positionOfNode(value: unknown): Position | undefined {
  return typeof value === 'function' ? Reflect.get(value, positionKey) : undefined;
}

export function rootNode(scope: Scope): object {
  return createNode(describedAt(scope, rootResource(scope.templates), scope.params));
}

function createNode(position: Position): object {
  // Node's inspector looks past a Proxy at its target, so the target is what describes the node.
  const target: { (): string; [inspectCustom]?: () => string } = () =>
    nodeHelp(asDescribed(position));
  target[inspectCustom] = target;
  const node = new Proxy(target, new NodeHandler(position));
  return isInNodeRepl ? forNodeRepl(node, asDescribed(position)) : node;
}

/** Its fields are private, so that no inspector can find the caller's credentials through them. */
class NodeHandler implements ProxyHandler<object> {
  readonly #position: Position;
  /** Children by template and methods by name, so that `node.get === node.get`. Never by value. */
  #kept: Map<object | string, object> | undefined;

  constructor(position: Position) {
    this.#position = position;
  }

  get(_target: object, key: string | symbol, node: object): unknown {
    const position = this.#position;
    if (typeof key === 'symbol') return key === positionKey ? position : undefined;
    const property = properties.get(key);
    if (property) return property(position);
    const method = methods.get(key);
    if (method) return this.#kept?.get(key) ?? this.#keep(key, method(position, this));

    if (position.kind === 'described') {
      const mixin = position.scope.mixins.size > 0 && mixinWith(position, key);
      if (mixin) return Reflect.get(mixin, key, node);
      const from = memberOrSelf(position, childFor, key);
      const step = childFor(from.resource, key);
      if (step) return this.child(from, step);
    }
    const yielding = key[0] === '$' && yieldingMethods.get(key);
    if (yielding) return this.#kept?.get(key) ?? this.#keep(key, yielding(position, this));
    return memberFor(asDescribed(position), key);
  }

  apply(_target: object, _this: unknown, args: unknown[]): object {
    return createNode(withArguments(asDescribed(this.#position), args));
  }

  set(_target: object, key: string | symbol): never {
    throw new RouteError(
      `Nodes are immutable, so ${quote(String(key))} cannot be set. Use .$with() or mixins.`,
    );
  }

  child(from: Described, step: Step): object {
    const key = step.operation ?? step.template;
    return this.#kept?.get(key) ?? this.#keep(key, createNode(take(from, step)));
  }

  #keep(key: object | string, value: object): object {
    this.#kept ??= new Map();
    this.#kept.set(key, value);
    return value;
  }
}

const properties = new Map<string, (position: Position) => unknown>(
  Object.entries({
    uri: (position) => uriAt(position),
    path: pathAt,
    $template: (position) => asDescribed(position).resource.template,
    $templates: ({ scope }) => scope.templates,
    $params: ({ params }) => Object.freeze({ ...params }),
    // biome-ignore lint/suspicious/noThenProperty: this keeps a node from being taken for a promise
    then: () => undefined,
  }),
);

type Method = (position: Position, handler: NodeHandler) => object;

const verb =
  (method: string): Method =>
  (position) => {
    function send(options?: RequestOptions) {
      const prepared = requestAt(position, method, options);
      const [client, request] = prepared;
      const isAssertion = request.options.expectedStatus !== undefined || client.transport;
      return call(prepared, isAssertion ? callerOf(send) : undefined);
    }
    send[inspectCustom] = () => verbHelp(asDescribed(position), method);
    return send;
  };

const methods = new Map<string, Method>(
  Object.entries<Method>({
    ...Object.fromEntries(verbs.map((name) => [name, verb(name.toUpperCase())])),
    $child: (position, handler) => (name: string) => {
      const from = memberOrSelf(asDescribed(position), childNamed, name);
      const step = childNamed(from.resource, name);
      if (!step) throw unknownName(from, String(name));
      return handler.child(from, step);
    },
    $with: (position) => (options: AppOptions) => {
      checkOptions(options, appOptionNames);
      return createNode(withOptions(position, options));
    },
    $match: (position) => (url: unknown) => {
      const found = url ? positionOfUrl(position, String(url)) : undefined;
      return found && createNode(found);
    },
    $pages: (position) => linkMethods(position, createNode).$pages,
    toString: (position: Position) => () => textAt(position),
    toJSON: (position) => () => textAt(position),
  }),
);

/** A described child with one of these names wins, as OData's `$links` must. */
const yieldingMethods = new Map<string, Method>(
  Object.entries({
    $at: (position) => (path: string) => createNode(positionUnder(position, path)),
    $follow: (position) => linkMethods(position, createNode).$follow,
    $links: (position) => linkMethods(position, createNode).$links,
    $items: (position) => linkMethods(position, createNode).$items,
  } satisfies Record<(typeof yieldingNames)[number], Method>),
);

/** What `node.$with(options)` means. */
function withOptions(position: Position, options: AppOptions): Position {
  const scope = extendScope(position.scope, options);
  const params = { ...position.params, ...options.params };
  const given = givenAfter(position, options);
  if (position.kind === 'open')
    return { ...position, scope, params, given: given ?? position.given };
  const { lastCall } = position;
  const member = lastCall?.member && {
    ...lastCall.member,
    params: { ...lastCall.member.params, ...options.params },
  };
  return { ...position, scope, params, given, lastCall: lastCall && { ...lastCall, member } };
}

function mixinWith({ scope, resource }: Described, key: string): object | undefined {
  return scope.mixins.get(resource.template)?.find((mixin) => Object.hasOwn(mixin, key));
}

/** What `node[key]` means when no child has that name. */
function memberFor(position: Described, key: string): object | undefined {
  // Libraries call `valueOf` and `hasOwnProperty` on anything.
  if (isProbe(key)) return isObjectMethod(key) ? Reflect.get(Object.prototype, key) : undefined;
  if (key === 'undefined' || key === 'null' || key === 'NaN' || /^\[object \w+\]$/.test(key)) {
    throw new RouteError(
      `${labelOf(position)} was indexed with ${key}. Check where the value comes from; ` +
        `if it really is that text, write (${quote(key)}).`,
    );
  }
  const next = withValue(position, key);
  if (next) return createNode(next);
  if (isFunctionProperty(key)) return undefined;
  const { methods } = position.resource.template;
  const allowed = verbs.filter((name) => methods.includes(name.toUpperCase()));
  throw unknownName(position, key, allowed);
}
