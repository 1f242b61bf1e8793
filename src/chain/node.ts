import { RouteError } from '../errors.js';
import { call } from '../http/call.js';
import { callerOf } from '../http/failure/call-site.js';
import type { RequestOptions } from '../http/options.js';
import { isSafe } from '../http/trust.js';
import { checkOptions } from '../options/check.js';
import { attempt } from '../util/functions.js';
import { inspectCustom } from '../util/objects.js';
import { quote } from '../util/text.js';
import { asDescribed, pathAt, textAt, uriAt } from './addresses.js';
import { linkMethods } from './follow/methods.js';
import { methodAdvice, refuseSteps } from './help/method-as-step.js';
import { nodeHelp } from './help/node.js';
import { forNodeRepl, isInNodeRepl } from './help/node-repl.js';
import { verbHelp } from './help/verb.js';
import type { Described, Position } from './position.js';
import { describedAt } from './position.js';
import { requestAt } from './request/prepare.js';
import {
  isFunctionProperty,
  isObjectMethod,
  isProbe,
  verbs,
  type yieldingNames,
} from './reserved.js';
import { extendScope, type Scope } from './scope.js';
import { withArguments } from './steps/arguments.js';
import { givenAfter, positionOfUrl, positionUnder } from './steps/given-addresses.js';
import { memberOrSelf, take, unknownName } from './steps/navigate.js';
import { childFor, childNamed, rootResource, type Step } from './steps/resource.js';
import { openedAt, withOpenWord, withQuery } from './steps/without-template.js';
import { withWord } from './steps/word-as-value.js';
import type { AppOptions } from './types.js';

const positionKey = Symbol('position');

/** Where a value stands, if it is a node. */
export function positionOfNode(value: unknown): Position | undefined {
  return typeof value === 'function' ? Reflect.get(value, positionKey) : undefined;
}

export function rootNode(scope: Scope): object {
  return createNode(
    describedAt(scope, rootResource(scope.client.description.templates), scope.params),
  );
}

export function createNode(position: Position): object {
  // Node's inspector looks past a Proxy at its target, so the target is what describes the node.
  const target: { (): string; [inspectCustom]?: () => string } = () => nodeHelp(position);
  target[inspectCustom] = target;
  const node = new Proxy(target, new NodeHandler(position));
  return isInNodeRepl ? forNodeRepl(node, position) : node;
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
    if (method) return this.#kept?.get(key) ?? this.#keepMethod(key, method);

    if (position.kind === 'described') {
      const mixin = position.scope.mixins.size > 0 && mixinWith(position, key);
      if (mixin) return Reflect.get(mixin, key, node);
      const from = memberOrSelf(position, childFor, key);
      const step = childFor(from.resource, key);
      if (step) return this.child(from, step);
    }
    const yielding = key[0] === '$' && yieldingMethods.get(key);
    if (yielding) return this.#kept?.get(key) ?? this.#keepMethod(key, yielding);
    return memberFor(position, key);
  }

  apply(_target: object, _this: unknown, args: unknown[]): object {
    return createNode(withArguments(this.#position, args));
  }

  set(_target: object, key: string | symbol): never {
    throw new RouteError(
      `Nodes are immutable, so ${quote(String(key))} cannot be set. Use .$with() or mixins.`,
    );
  }

  child(from: Described, step: Step): object {
    const key = step.operation ?? step.suffixed ?? step.template;
    return this.#kept?.get(key) ?? this.#keep(key, createNode(take(from, step)));
  }

  #keepMethod(name: string, method: Method): object {
    return this.#keep(name, refuseSteps(method(this.#position, this), this.#position, name));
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
    $templates: ({ scope }) => scope.client.description.templates,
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
      // In `api.kv.put('key')`, the caller may have taken `put` for a segment.
      if (typeof options === 'string' || typeof options === 'number') {
        const bodyHint = isSafe(method) ? '' : ' A body goes in { json } or { body }.';
        throw new RouteError(
          `The options must be a plain object.${bodyHint} ${methodAdvice(position, method.toLowerCase())}`,
        );
      }
      const prepared = requestAt(position, method, options);
      const [client, request] = prepared;
      const isAssertion =
        request.options.expectedStatus !== undefined || client.settings.hasFullErrors;
      return call(prepared, isAssertion ? callerOf(send) : undefined);
    }
    send[inspectCustom] = () => verbHelp(position, method);
    return send;
  };

const methods = new Map<string, Method>(
  Object.entries<Method>({
    ...Object.fromEntries(verbs.map((name) => [name, verb(name.toUpperCase())])),
    $child: (position, handler) => (name: string) => {
      if (position.kind === 'open') return createNode(withOpenWord(position, name));
      const from = memberOrSelf(position, childNamed, name);
      const step = childNamed(from.resource, name);
      if (step) return handler.child(from, step);
      const open = openedAt(position);
      if (open) return createNode(withOpenWord(open, name));
      throw unknownName(position, String(name));
    },
    $with: (position) => (options: AppOptions) => {
      checkOptions(options, 'app');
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
    $related: (position) => linkMethods(position, createNode).$related,
    $actions: (position) => linkMethods(position, createNode).$actions,
    $act: (position) => linkMethods(position, createNode).$act,
  } satisfies Record<(typeof yieldingNames)[number], Method>),
);

/** What `node.$with(options)` means. */
function withOptions(position: Position, options: AppOptions): Position {
  const scope = extendScope(position.scope, options);
  const params = { ...position.params, ...options.params };
  const given = givenAfter(position, options);
  if (position.kind === 'open') {
    const open = { ...position, scope, params, given: given ?? position.given };
    // In a described app, `params` fills templates. It must not become the query of `$at()`.
    const hasTemplates = [...scope.client.description.templates].length > 0;
    return options.params && !hasTemplates ? withQuery(open, options.params) : open;
  }
  const lastCall = position.latest.call;
  const member = lastCall?.member && {
    ...lastCall.member,
    params: { ...lastCall.member.params, ...options.params },
  };
  return {
    ...position,
    scope,
    params,
    latest: { given, call: lastCall && { ...lastCall, member } },
  };
}

function mixinWith({ scope, resource }: Described, key: string): object | undefined {
  const mixins = [resource.template, resource.gap].flatMap(
    (own) => (own && scope.mixins.get(own)) ?? [],
  );
  return mixins.find((mixin) => Object.hasOwn(mixin, key));
}

/** What `node[key]` means when no child has that name. */
function memberFor(position: Position, key: string): object | undefined {
  // Libraries call `valueOf` and `hasOwnProperty` on anything.
  if (isProbe(key)) return isObjectMethod(key) ? Reflect.get(Object.prototype, key) : undefined;
  const next = isFunctionProperty(key)
    ? attempt(() => withWord(position, key))
    : withWord(position, key);
  return next && createNode(next);
}
