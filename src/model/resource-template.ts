import type { Values } from '../template/values.js';
import { lazily } from '../util/functions.js';
import { compact } from '../util/objects.js';
import { pathOf, type UriOptions, uriOf } from './address/address.js';
import { type Address, compileAddress, withSlashesKept } from './address/compile.js';
import { partialData } from './address/partial.js';
import { childrenOf, type LazyData, operationsOf, type ResourceTemplateData } from './data.js';
import { type Operation, type Parameter, toSaved } from './operation.js';
import { formatTable } from './table.js';

/** One kind of resource: its address as a template, its methods, and the resources under it. */
export class ResourceTemplate {
  /** The name by which the whole application knows it. */
  declare readonly name: string | undefined;
  /** Its relation to its parent. A child without one is a member, identified by its new params. */
  readonly rel: string | undefined;
  /** The address relative to the application's base. */
  readonly pathTemplate: string | undefined;
  /** The whole address. */
  readonly uriTemplate: string | undefined;
  /** The required params. */
  readonly params: readonly string[];
  /** The params that may be left out. */
  readonly optionalParams: readonly string[];
  /** The HTTP methods, in upper case. None means that the description does not say. */
  readonly methods: readonly string[];
  readonly #parent: ResourceTemplate | undefined;
  readonly #data: ResourceTemplateData;
  readonly #childData: LazyData['resource_templates'];
  #children: readonly ResourceTemplate[] | undefined;
  readonly #operationData: LazyData['operations'];
  #operations: readonly Operation[] | undefined;
  #parameters: readonly Parameter[] | undefined;
  #address: Address | undefined;
  #addresses: WeakMap<Operation, Address> | undefined;

  /** @internal The data must have been checked by a reader. */
  constructor(
    { resource_templates, operations, names, ...data }: LazyData,
    parent?: ResourceTemplate,
  ) {
    this.#data = names ? withLazyNames(data, names) : data;
    this.#childData = resource_templates;
    this.#operationData = operations;
    this.#parent = parent;
    if (names) {
      Object.defineProperty(this, 'name', { enumerable: true, get: () => this.#data.name });
    } else {
      this.name = data.name;
    }
    this.rel = data.rel;
    this.pathTemplate = data.path_template;
    this.uriTemplate = data.uri_template;
    this.params = Object.freeze(data.params ?? []);
    this.optionalParams = Object.freeze(data.optional_params ?? []);
    this.methods = Object.freeze(data.options ?? []);
    Object.freeze(this);
  }

  /** The template that this one is a child of. */
  get parent(): ResourceTemplate | undefined {
    return this.#parent;
  }

  /** The templates directly under this one. */
  get children(): readonly ResourceTemplate[] {
    this.#children ??= Object.freeze(
      childrenOf(this.#childData).map((child) => new ResourceTemplate(child, this)),
    );
    return this.#children;
  }

  /** @internal Its own fields as they are saved, without the children and the operations. */
  get data(): Readonly<ResourceTemplateData> {
    return this.#data;
  }

  /** @internal Compiled on first use, since most templates of a large description never are. */
  get address(): Address {
    this.#address ??= compileAddress(this.#data, this.parameters);
    return this.#address;
  }

  /** @internal At least one for each method. An undescribed one holds only its `method`. */
  get operations(): readonly Operation[] {
    if (this.#operations) return this.#operations;
    const described = operationsOf(this.#operationData);
    const others = this.methods.filter((name) => !described.some(({ method }) => method === name));
    this.#operations = [...described, ...others.map((method) => ({ method }))];
    return this.#operations;
  }

  /** @internal The parameters of all its operations. */
  get parameters(): readonly Parameter[] {
    this.#parameters ??= this.operations.flatMap(({ parameters = [] }) => parameters);
    return this.#parameters;
  }

  /** @internal The address as one operation writes it, since each may have its own styles. */
  addressFor(operation: Operation | undefined): Address {
    if (!operation?.parameters) return this.address;
    const data = withSlashesKept(this.#data, operation.parameters);
    if (data === this.#data && operation === this.operations[0]) return this.address;
    this.#addresses ??= new WeakMap();
    const address =
      this.#addresses.get(operation) ??
      compileAddress(data, [...operation.parameters, ...this.parameters]);
    this.#addresses.set(operation, address);
    return address;
  }

  /**
   * The URI for the params. Those that the template does not name are ignored.
   * @throws RouteError if a required param is missing, or a path value is empty, `.` or `..`.
   */
  uriFor(params: Values = {}, options?: UriOptions): string {
    return uriOf(this.address, params, options);
  }

  /** Like {@link uriFor}, without the origin. */
  pathFor(params: Values = {}, options?: UriOptions): string {
    return pathOf(this.address, params, options);
  }

  /** A copy with the given params filled in, here and in every descendant. */
  partialExpand(params: Values): ResourceTemplate {
    return new ResourceTemplate(partialData(this, params, this.params), this.#parent);
  }

  /** The template and its descendants as plain data, which `readDescription` reads back. */
  toJSON(): ResourceTemplateData {
    const { name, rel, path_template, uri_template, params, optional_params, options, ...others } =
      structuredClone({ ...this.#data });
    // These fields are named so that they are always saved in this order.
    return compact({
      name,
      rel,
      path_template,
      uri_template,
      params,
      optional_params,
      options,
      ...others,
      operations: this.operations.map(toSaved).filter(hasMoreThanMethod),
      resource_templates: this.children.map((child) => child.toJSON()),
    });
  }

  /** The template and its descendants as a text table. */
  toString(): string {
    return formatTable([this]);
  }
}

function hasMoreThanMethod(operation: Operation): boolean {
  return Object.keys(operation).length > 1;
}

/** A name depends on every path of a description, so it is worked out only if it is read. */
function withLazyNames(
  data: ResourceTemplateData,
  names: NonNullable<LazyData['names']>,
): ResourceTemplateData {
  const found = lazily(names);
  return Object.defineProperties(data, {
    name: { enumerable: true, get: () => found().name },
    aliases: { enumerable: true, get: () => found().aliases },
  });
}
