import type { Paging, PagingOptions } from '../collections/options.js';
import type { ResponsePromise } from '../http/call.js';
import type { ClientOptions, RequestDefaults, RequestOptions } from '../http/options.js';
import type { Action } from '../links/actions.js';
import type { Link } from '../links/header.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import type { ResourceTemplates } from '../model/resource-templates.js';
import type { Scalar, Values } from '../template/values.js';

/** The options of `createApp` and `$with`. */
export interface AppOptions extends ClientOptions {
  /** Named params for every node, such as `{ format: 'json' }`. */
  params?: Values | undefined;
  /** `false` allows methods that the description does not list. */
  strict?: boolean | undefined;
  /** How to get from page to page, for an API that pages all its lists alike. */
  paging?: Paging | undefined;
  /** Methods to add to the nodes of named templates. In them, `this` is the node. */
  mixins?: Readonly<Record<string, object & ThisType<ResourceNode>>> | undefined;
}

/** A value for a required param. */
export type ParamValue = Scalar | readonly Scalar[];

/** The items or the pages of a collection. Each is fetched only when it is needed. */
export interface Items<Item> extends AsyncGenerator<Item, void, undefined> {
  /** All that are left, as a list. */
  toArray(): Promise<Item[]>;
  /** At most this many. */
  take(limit: number): Items<Item>;
}

/** What every node has, whatever its resource. Generated types build on it. */
export interface NodeBase {
  /** The whole address. Throws a `RouteError` while a required param is missing. */
  readonly uri: string;
  /** The address relative to the base. */
  readonly path: string;
  /** The template of this node's resource. */
  readonly $template: ResourceTemplate;
  /** The params collected so far. */
  readonly $params: Readonly<Record<string, unknown>>;
  /**
   * The same node with further options. Cookies are shared unless `cookies: true` is among them.
   */
  $with(options: AppOptions): this;
  /** The node for a URL, such as a Location header, or undefined if no template fits it. */
  $match<Node = ResourceNode>(url: string | URL | null | undefined): Node | undefined;
  /** The response of each page of this collection. The next is asked for only when it is needed. */
  $pages(
    options?: RequestDefaults & Omit<PagingOptions, 'items' | 'stream'>,
  ): AsyncGenerator<Response, void, undefined>;
  /** The URI, or the template while params are missing. */
  toString(): string;
  /** The same as `toString()`. */
  toJSON(): string;
}

/** The options of `$follow`. Those of a request apply to the GET for the links. */
export interface FollowOptions extends RequestDefaults {
  /** An item or a Response to take the link from, in place of a GET of this node. */
  from?: object | undefined;
  /** The values for a templated link. */
  params?: Values | undefined;
}

/**
 * How a node reads links and collections. These are not in `NodeBase`, since generated types may
 * have a child with one of their names.
 */
// biome-ignore lint/suspicious/noExplicitAny: a callback should not need a cast to read a page
export interface NodeLinks<Body = any, Item = unknown> {
  /**
   * The node that a link in the header or the body leads to. `'location'` is the Location header.
   * The target is not fetched.
   */
  $follow(link: string | Link, options?: FollowOptions): FollowedNode;
  /** The links in the header and the body of this resource, or of `from`. */
  $links(options?: Omit<FollowOptions, 'params'>): Promise<Link[]>;
  /** Every item of the list at a path, or every value of a stream. They are not the described items. */
  $items<Own = unknown>(
    options: RequestDefaults & PagingOptions<Body, Own> & ({ items: string } | { stream: true }),
  ): Items<Own>;
  /** Every item of every page, or of a stream. A page is asked for only when it is needed. */
  $items<Own = Item>(options?: RequestDefaults & PagingOptions<Body, Own>): Items<Own>;
  /**
   * The node at a path under this one, described or not. Each segment is encoded as a value is, and
   * `?name=value` is the query.
   */
  $at<Node = ResourceNode>(path: string): Node;
}

/** The options of `$related`. */
export interface RelatedOptions extends FollowOptions {
  /** How to get from page to page, if the rel is a collection's members. */
  paging?: Paging | undefined;
}

/** The options of `$act`. Those of a verb apply to the action's own request. */
export interface ActOptions extends RequestDefaults, Pick<RequestOptions, 'ifMatch'> {
  /** An item or a Response that offers the action, in place of a GET of this node. */
  from?: object | undefined;
  /** Which action is meant, if several have the name. */
  method?: string | undefined;
  /** `false` sends values that the action's fields do not allow. */
  strict?: boolean | undefined;
}

/**
 * How a node uses what a response embeds and offers. These are not in `NodeLinks`, since generated
 * types that were written before them may have a child with one of their names.
 */
export interface NodeHypermedia {
  /**
   * The resource of each link with a rel: the response's own copy if it has one, and otherwise fetched.
   * If the rel is a collection's members, it goes through all the pages.
   */
  $related<Item = unknown>(rel: string, options?: RelatedOptions): Items<Item>;
  /** The actions that this resource offers, or that `from` does. */
  $actions(options?: Omit<FollowOptions, 'params'>): Promise<Action[]>;
  /** Sends an action, with its preset values and yours. It gives a response, as a verb does. */
  $act(action: string | Action, values?: object | string, options?: ActOptions): ResponsePromise;
}

type Verb = 'get' | 'head' | 'post' | 'put' | 'patch' | 'delete' | 'options';

/** The promise of a node, from which hops and requests go on without an `await` of their own. */
type FollowedNode = Promise<ResourceNode> &
  Pick<Untyped, Verb | '$follow' | '$links' | '$items' | '$pages' | keyof NodeHypermedia>;

interface Untyped extends NodeBase, NodeLinks, NodeHypermedia {
  /** Fills the missing required params, and then steps to a member for each further value. */
  (value: ParamValue, ...values: ParamValue[]): ResourceNode;
  /** Sets params by name, after any values. `users({ id: 1 })` is the same as `users(1)`. */
  (...args: [...values: ParamValue[], params: Values]): ResourceNode;
  /** The response of each page of this collection. The next is asked for only when it is needed. */
  $pages(options?: RequestDefaults & Omit<PagingOptions, 'items' | 'stream'>): Items<Response>;
  /** The child with exactly this name, reserved or not. */
  $child(name: string): ResourceNode;
  /** Sends a GET. */
  get(options?: RequestDefaults): ResponsePromise;
  /** Sends a HEAD. */
  head(options?: RequestDefaults): ResponsePromise;
  /** Sends a POST. */
  post(options?: RequestOptions): ResponsePromise;
  /** Sends a PUT. */
  put(options?: RequestOptions): ResponsePromise;
  /** Sends a PATCH. */
  patch(options?: RequestOptions): ResponsePromise;
  /** Sends a DELETE. */
  delete(options?: RequestOptions): ResponsePromise;
  /** Sends an OPTIONS. */
  options(options?: RequestOptions): ResponsePromise;
  // A node is callable, so these would otherwise get the types that they have on a function.
  readonly name: ResourceNode;
  readonly length: ResourceNode;
  readonly call: ResourceNode;
  readonly apply: ResourceNode;
  readonly bind: ResourceNode;
  readonly caller: ResourceNode;
  readonly arguments: ResourceNode;
}

/** A resource of an application without generated types. Any other property leads further on. */
export type ResourceNode = Untyped & { readonly [nameOrValue: string]: ResourceNode };

/** The root node of an application without generated types. */
export type App = ResourceNode & {
  /** The whole description. */
  readonly $templates: ResourceTemplates;
};
