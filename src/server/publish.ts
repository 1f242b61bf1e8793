import { pathPatternOf, rebase } from '../model/base.js';
import { compact, mapTree, type ResourceTemplateData } from '../model/data.js';
import { createNamer } from '../model/namer.js';
import type { ResourceTemplate } from '../model/resource-template.js';
import { ResourceTemplates } from '../model/resource-templates.js';
import { outlineOf, type Settings } from './settings.js';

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
  const named = rename(described.toJSON(), names);
  const everything = new ResourceTemplates(base === undefined ? named : rebase(named, base));
  const sources: (ResourceTemplate | undefined)[] = [];

  function select(template: ResourceTemplate): ResourceTemplateData[] {
    // A gap is no route, so the filter is not asked about it.
    const isKept = !template.data.pass_through && (!filter || Boolean(filter(template)));
    const count = sources.push(isKept ? template : undefined);
    const resource_templates = template.children.flatMap(select);
    if (isKept) return [{ ...template.data, resource_templates }];
    if (resource_templates.length === 0) {
      sources.length = count - 1;
      return [];
    }
    return [
      { ...(template.data.pass_through ? template.data : asGap(template)), resource_templates },
    ];
  }

  const templates = new ResourceTemplates([...everything].flatMap(select));
  const pairs = templates.all().flatMap((template, index) => {
    const source = sources[index];
    return source ? [[source, template] as const] : [];
  });
  return { templates, everything, visible: new Map(pairs) };
}

/** What remains of a filtered route that others lie under: the way to them, and no more. */
function asGap({ rel, name, parent, params, data }: ResourceTemplate): ResourceTemplateData {
  const bare = (pattern: string | undefined) => pattern?.replace(/\{[?&].*|\?.*/, '');
  return compact({
    rel: rel ?? (parent || params.length > 0 ? undefined : name),
    path_template: bare(data.path_template),
    uri_template: bare(data.uri_template),
    params: [...params],
    pass_through: true,
  });
}

function rename(tree: ResourceTemplateData[], names: Settings['names']): ResourceTemplateData[] {
  if (names.size === 0) return tree;
  const claim = createNamer();
  const given = new Map(Array.from(names, ([outline, { name }]) => [outline, claim(name)]));
  return mapTree(tree, (template) => {
    const outline = outlineOf(pathPatternOf(template));
    const name = given.get(outline) ?? (template.name && claim(template.name));
    given.delete(outline);
    return { ...template, name };
  });
}
