import { RouteError } from '../errors.js';
import type { Values } from '../template/values.js';
import { inspectCustom } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote, trimSlashes } from '../util/text.js';
import type { UriOptions } from './address/address.js';
import { baseOf, withoutOrigin } from './address/base.js';
import { type LinkTemplateOptions, linkTemplate, partialData } from './address/partial.js';
import type { LazyData, ResourceTemplateData } from './data.js';
import { createUrlMatcher, type Match } from './match.js';
import { ResourceTemplate } from './resource-template.js';
import { formatTable } from './table.js';

/** The description of an application: a tree of resource templates. Iterates over the top level. */
export class ResourceTemplates implements Iterable<ResourceTemplate> {
  readonly #top: readonly ResourceTemplate[];
  #names: Map<string, ResourceTemplate> | undefined;
  #matcher: ReturnType<typeof createUrlMatcher> | undefined;

  /** @internal */
  constructor(data: readonly LazyData[]) {
    this.#top = data.map((template) => new ResourceTemplate(template));
  }

  [Symbol.iterator](): IterableIterator<ResourceTemplate> {
    return this.#top.values();
  }

  /** Every template, each before its children. */
  all(): ResourceTemplate[] {
    return withDescendants(this.#top);
  }

  /** The template with this name, or with this OpenAPI operation id. */
  byName(name: string): ResourceTemplate | undefined {
    return this.names.get(name);
  }

  /** The most literal template that fits a URL or a path, with the values that it holds. */
  match(url: string | URL): Match | undefined {
    const match = this.matcher.match(String(url));
    return match && { template: match.template, params: match.params };
  }

  /** The URI of a named template. Params that it does not name are ignored. */
  uriFor(name: string, params?: Values, options?: UriOptions): string {
    return this.named(name).uriFor(params, options);
  }

  /** Like {@link uriFor}, without the origin. */
  pathFor(name: string, params?: Values, options?: UriOptions): string {
    return this.named(name).pathFor(params, options);
  }

  /**
   * The path template of a named template, partly filled, as a HAL `_links` entry needs it.
   *
   * @example
   * templates.templateFor('comments', { slug: 'x', page: 1 }, { query: ['page', 'size'] });
   * // '/posts/x/comments?page=1{&size}'
   */
  templateFor(name: string, params: Values = {}, options: LinkTemplateOptions = {}): string {
    return linkTemplate(this.named(name).address, params, options);
  }

  /** A copy with the given params filled in wherever they are named. */
  partialExpand(params: Values): ResourceTemplates {
    return new ResourceTemplates(this.#top.map((template) => partialData(template, params, [])));
  }

  /** The description as plain data, which `readDescription` reads back. */
  toJSON(): ResourceTemplateData[] {
    return this.#top.map((template) => template.toJSON());
  }

  /** The description as a text table. */
  toString(): string {
    return formatTable(this.#top);
  }

  /** @internal */
  [inspectCustom](): string {
    return this.toString().trimEnd();
  }

  /** @internal Names win over aliases, and the first of two equal names wins. */
  get names(): ReadonlyMap<string, ResourceTemplate> {
    if (this.#names) return this.#names;
    const names = new Map<string, ResourceTemplate>();
    const all = this.all();
    for (const template of all) {
      if (template.name && !names.has(template.name)) names.set(template.name, template);
    }
    for (const template of all) {
      for (const alias of template.data.aliases ?? [])
        if (!names.has(alias)) names.set(alias, template);
    }
    this.#names = names;
    return names;
  }

  /** @internal Like `byName`, but an unknown name is an error. */
  named(name: string): ResourceTemplate {
    const template = this.names.get(name);
    if (template) return template;
    const hint = suggest(String(name), [...this.names.keys()], 'Names');
    throw new RouteError(`No template is named ${quote(String(name))}.${hint}`);
  }

  /** @internal The described base: as stated, or as the first whole address has it. */
  get base(): string | undefined {
    const stated = this.#top[0]?.data.api_base;
    if (stated) return trimSlashes(stated) || undefined;
    const first = this.#top.find(({ uriTemplate }) => uriTemplate);
    return first?.uriTemplate && baseOf(first.uriTemplate, first.pathTemplate);
  }

  /** @internal The path of the described base, such as `/api/v1`. Empty if it has none. */
  get prefix(): string {
    return trimSlashes(withoutOrigin(this.base ?? ''));
  }

  /** @internal */
  get matcher(): ReturnType<typeof createUrlMatcher> {
    this.#matcher ??= createUrlMatcher(this.all(), this.base);
    return this.#matcher;
  }
}

export function withDescendants(
  templates: readonly ResourceTemplate[],
  all: ResourceTemplate[] = [],
): ResourceTemplate[] {
  for (const template of templates) {
    all.push(template);
    withDescendants(template.children, all);
  }
  return all;
}

/** Every param that these templates or their descendants take. */
export function paramsOf(templates: Iterable<ResourceTemplate>): Set<string> {
  return new Set(
    withDescendants([...templates]).flatMap((template) => [
      ...template.params,
      ...template.optionalParams,
    ]),
  );
}
