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

/** Leaves out the empty fields. */
export function compact(data: LooseData): ResourceTemplateData {
  const isFilled = (value: unknown) =>
    typeof value === 'object' && value !== null ? Object.keys(value).length > 0 : Boolean(value);
  return Object.fromEntries(Object.entries(data).filter(([, value]) => isFilled(value)));
}

/** Changes every template of a tree, children first. Those that give undefined are removed. */
export function mapTree(
  tree: readonly ResourceTemplateData[],
  change: (data: ResourceTemplateData) => LooseData | undefined,
): ResourceTemplateData[] {
  return tree.flatMap((data) => {
    const changed = change({
      ...data,
      resource_templates: mapTree(data.resource_templates ?? [], change),
    });
    return changed ? [compact(changed)] : [];
  });
}
