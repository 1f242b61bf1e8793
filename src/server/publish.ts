import { pathPatternOf, rebase } from '../model/address/base.js';
import { mapTree, type ResourceTemplateData } from '../model/data.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { ResourceTemplates } from '../model/resource-templates.js';
import { createNamer } from '../util/namer.js';
import { compact } from '../util/objects.js';
import { type Settings, shapeOfPattern } from './settings.js';

interface Published {
  /** What clients may see. */
  templates: ResourceTemplates;
  /** Everything, so that a filtered route's URL is not taken for another route's. */
  everything: ResourceTemplates;
  /** The visible template for each of `everything` that has one. */
  visible: Map<ResourceTemplate, ResourceTemplate>;
}

/** Applies the options `names`, `base` and `filter` to a description. */
export function publish(
  described: ResourceTemplates,
  { names, base, filter }: Settings,
): Published {
  const named = applyNames(described.toJSON(), names);
  const tree = filter
    ? mapTree(named, (template) => ({ ...template, path_template: pathPatternOf(template) }))
    : named;
  const everything = new ResourceTemplates(base === undefined ? tree : rebase(tree, base));

  // A gap (`pass_through`) is a path that only leads to routes, so the filter is not asked about it.
  const allRoutes = everything.all().filter(({ data }) => !data.pass_through);
  const kept = new Set(allRoutes.filter((template) => !filter || filter(template as Filtered)));
  const isNeeded = (template: ResourceTemplate): boolean =>
    kept.has(template) || template.children.some(isNeeded);
  const select = (template: ResourceTemplate): ResourceTemplateData => ({
    ...(kept.has(template) || template.data.pass_through
      ? { ...template.data, operations: [...template.operations] }
      : asGap(template)),
    resource_templates: template.children.filter(isNeeded).map(select),
  });

  const templates = new ResourceTemplates([...everything].filter(isNeeded).map(select));
  // The filter has turned every other route into a gap, so the two lists pair up by position.
  const routes = templates.all().filter(({ data }) => !data.pass_through);
  const visible = new Map(
    [...kept].map((template, index) => [template, routes[index] as ResourceTemplate]),
  );
  return { templates, everything, visible };
}

type Filtered = Parameters<NonNullable<Settings['filter']>>[0];

/** What remains of a filtered route that others lie under: the way to them, and no more. */
function asGap({ rel, name, parent, params, data }: ResourceTemplate): ResourceTemplateData {
  const withoutQuery = (pattern: string | undefined) => pattern?.replace(/\{[?&].*|\?.*/, '');
  return compact({
    rel: rel ?? (parent || params.length > 0 ? undefined : name),
    path_template: withoutQuery(data.path_template),
    uri_template: withoutQuery(data.uri_template),
    params: [...params],
    pass_through: true,
  });
}

function applyNames(
  tree: ResourceTemplateData[],
  names: Settings['names'],
): ResourceTemplateData[] {
  if (names.size === 0) return tree;
  const claim = createNamer();
  const given = new Map(Array.from(names, ([shape, { name }]) => [shape, claim(name)]));
  return mapTree(tree, (template) => {
    const shape = shapeOfPattern(pathPatternOf(template));
    const name = given.get(shape) ?? (template.name && claim(template.name));
    given.delete(shape);
    return { ...template, name };
  });
}
