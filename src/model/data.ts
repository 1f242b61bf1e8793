import { compact } from '../util/objects.js';
import type { ParamStyle } from './address/styles.js';
import type { Operation } from './operation.js';

/** A resource template as JSON and YAML carry it. Empty fields are left out. */
export interface ResourceTemplateData {
  name?: string;
  rel?: string;
  path_template?: string;
  uri_template?: string;
  params?: string[];
  optional_params?: string[];
  /** The HTTP methods. None means that any may be tried. */
  options?: string[];
  /** Further names, such as OpenAPI's operation ids. */
  aliases?: string[];
  /** Marks a gap in the paths: it leads to resources, but is not one. */
  pass_through?: boolean;
  /** Marks a resource of which only the address is known, so that any step below it may be taken. */
  open_ended?: boolean;
  /** How query parameters are written, where the template cannot say. */
  param_styles?: Record<string, ParamStyle>;
  /** On the first template: the application's base, if that template is served from another. */
  api_base?: string;
  /** The base of each method that is served from another than `uri_template`'s. */
  method_bases?: Record<string, string>;
  /** @internal What each method adds to a request. */
  operations?: Operation[];
  resource_templates?: ResourceTemplateData[];
}

export type Names = Pick<ResourceTemplateData, 'name' | 'aliases'>;

/**
 * A template whose children and operations may be made on demand, since a script uses few of a
 * large API's.
 */
export interface LazyData extends Omit<ResourceTemplateData, 'resource_templates' | 'operations'> {
  /** In place of `name` and `aliases`, where working those out is costly. */
  names?: () => Names;
  operations?: Operation[] | (() => Operation[]);
  resource_templates?: readonly LazyData[] | (() => readonly LazyData[]);
}

export function childrenOf(children: LazyData['resource_templates']): readonly LazyData[] {
  return typeof children === 'function' ? children() : (children ?? []);
}

export function operationsOf(operations: LazyData['operations']): Operation[] {
  return typeof operations === 'function' ? operations() : (operations ?? []);
}

/** Changes every template of a tree, children first. Those that give undefined are removed. */
export function mapTree(
  tree: readonly LazyData[],
  change: (data: ResourceTemplateData) => ResourceTemplateData | undefined,
): ResourceTemplateData[] {
  return tree.flatMap(({ names, ...data }) => {
    const changed = change({
      ...names?.(),
      ...data,
      operations: operationsOf(data.operations),
      resource_templates: mapTree(childrenOf(data.resource_templates), change),
    });
    return changed ? [compact(changed)] : [];
  });
}
