/** The ways to write a query parameter that a URI template cannot express. */
export const paramStyles = [
  'spaceDelimited',
  'pipeDelimited',
  'tabDelimited',
  'deepObject',
  'json',
] as const;

export type ParamStyle = (typeof paramStyles)[number];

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
  /** How query parameters are written, where the template cannot say. */
  param_styles?: Record<string, ParamStyle>;
  /** The base of each method that is served from another than `uri_template`'s. */
  method_bases?: Record<string, string>;
  resource_templates?: ResourceTemplateData[];
}

/** Template data with every field allowed to be empty or undefined. */
export type LooseData = {
  [Key in keyof ResourceTemplateData]?: ResourceTemplateData[Key] | undefined;
};

/** A template whose children may be made on demand, since a script uses few of a large API's. */
export interface LazyData extends Omit<ResourceTemplateData, 'resource_templates'> {
  resource_templates?: readonly LazyData[] | (() => readonly LazyData[]);
}

export function childrenOf(children: LazyData['resource_templates']): readonly LazyData[] {
  return typeof children === 'function' ? children() : (children ?? []);
}

/** Leaves out the empty fields. */
export function compact(data: LooseData): ResourceTemplateData {
  const filled: Record<string, unknown> = {};
  for (const key in data) {
    const value = data[key as keyof LooseData];
    if (typeof value === 'object' ? Object.keys(value).length > 0 : value) filled[key] = value;
  }
  return filled;
}

/** Changes every template of a tree, children first. Those that give undefined are removed. */
export function mapTree(
  tree: readonly LazyData[],
  change: (data: ResourceTemplateData) => LooseData | undefined,
): ResourceTemplateData[] {
  return tree.flatMap((data) => {
    const changed = change({
      ...data,
      resource_templates: mapTree(childrenOf(data.resource_templates), change),
    });
    return changed ? [compact(changed)] : [];
  });
}
