import { appendPath, pathPatternOf } from '../model/address/base.js';
import { newParams, type Renames, renamesBetween } from '../model/address/params.js';
import { compact } from '../model/data.js';
import { ResourceTemplate } from '../model/resource-template.js';
import { paramsOf, type ResourceTemplates } from '../model/resource-templates.js';

/** A template as navigation sees it: where one can go from there, and with which params. */
export interface Junction {
  template: ResourceTemplate;
  /** Set on the root alone, from where every name can be reached. */
  templates: ResourceTemplates | undefined;
  /** The children by rel. */
  children: Map<string, Way>;
  /** The children that a value leads to. A value without a name takes the first. */
  members: Way[];
  /** The children and names by their camelCase spellings. */
  camelCased?: Map<string, string>;
  /** The params of this template and of all that it leads to. */
  reachableParams?: Set<string>;
}

/** A step from one template to another. Its details are worked out when it is first taken. */
export interface Way {
  from: ResourceTemplate | undefined;
  template: ResourceTemplate;
  details?: { junction: Junction; renames: Renames; added: string[] };
}

const junctions = new WeakMap<ResourceTemplate | ResourceTemplates, Junction>();

export function junctionOf(template: ResourceTemplate): Junction {
  const junction =
    junctions.get(template) ?? createJunction(template, waysFrom(template), undefined);
  junctions.set(template, junction);
  return junction;
}

export function rootJunction(templates: ResourceTemplates): Junction {
  const junction = junctions.get(templates) ?? createRoot(templates);
  junctions.set(templates, junction);
  return junction;
}

export function detailsOf(way: Way): NonNullable<Way['details']> {
  const { from, template } = way;
  way.details ??= {
    junction: junctionOf(template),
    renames: from ? renamesBetween(from.address, template.address) : [],
    added: newParams(from?.address, template.address),
  };
  return way.details;
}

/** What the children of a member call the params that it adds. */
export function otherNamesOf(member: Way): Renames {
  const { junction, added } = detailsOf(member);
  return [...junction.children.values(), ...junction.members]
    .flatMap((way) => detailsOf(way).renames)
    .filter(([own]) => added.includes(own));
}

function waysFrom(from: ResourceTemplate): Way[] {
  return from.children.map((template) => ({ from, template }));
}

function createRoot(templates: ResourceTemplates): Junction {
  const top = [...templates];
  const { base } = templates;
  const root =
    top.find(
      (template) =>
        template.params.length === 0 &&
        /^\/?(?:\{[.?/][^}]*\})*$/.test(pathPatternOf(template.data)),
    ) ??
    new ResourceTemplate(
      compact({ path_template: '/', uri_template: base && appendPath(base, '/') }),
    );
  const ways = top.map((template) => ({ from: undefined, template }));
  return createJunction(root, [...ways, ...waysFrom(root)], templates);
}

function createJunction(
  template: ResourceTemplate,
  ways: Way[],
  templates: ResourceTemplates | undefined,
): Junction {
  const children = new Map<string, Way>();
  const members: Way[] = [];
  for (const way of ways) {
    const { rel, name, params } = way.template;
    // At the top level a missing rel is usual, so there only a leading variable makes a member.
    const isMember =
      !rel &&
      params.length > 0 &&
      (way.from
        ? newParams(way.from.address, way.template.address).length > 0
        : /^(?:\/\{|\{\/)/.test(pathPatternOf(way.template.data)));
    const key = rel ?? name;
    if (isMember) members.push(way);
    else if (key && !children.has(key)) children.set(key, way);
  }
  const mixed = ways.filter((way) => way.template.rel?.includes('{'));
  return {
    template,
    templates,
    children,
    members: members.length === 0 && mixed.length === 1 ? mixed : members,
  };
}

/** The child with exactly this name. From the root, any template with that name will do. */
export function childNamed({ children, templates }: Junction, name: string): Way | undefined {
  const child = children.get(name);
  const template = child ? undefined : templates?.byName(name);
  return template ? { from: undefined, template: entranceOf(template) } : child;
}

/** In a name map, an entry that ends in a variable lends its name to its unnamed collection. */
export function entranceOf(template: ResourceTemplate): ResourceTemplate {
  const { parent, rel } = template;
  const isShared =
    parent &&
    !rel &&
    !parent.name &&
    !parent.data.pass_through &&
    pathPatternOf(parent.data).endsWith('/');
  return isShared ? parent : template;
}

/** Like {@link childNamed}, but `toggleVisibility` also finds `toggle_visibility`. */
export function childFor(junction: Junction, key: string): Way | undefined {
  const exact = childNamed(junction, key);
  if (exact || !/[A-Z]/.test(key)) return exact;
  junction.camelCased ??= new Map(
    namesAt(junction)
      .reverse()
      .map((name) => [camelCase(name), name]),
  );
  const name = junction.camelCased.get(key);
  return name === undefined ? undefined : childNamed(junction, name);
}

export function camelCase(name: string): string {
  return name.replace(/(?<=[^_-])[_-]([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
}

/** Every name that leads on from a junction, its children first. */
export function namesAt({ children, templates }: Junction): string[] {
  return [...new Set([...children.keys(), ...(templates?.names.keys() ?? [])])];
}

export function reachableParams(junction: Junction): Set<string> {
  junction.reachableParams ??= paramsOf(junction.templates ?? [junction.template]);
  return junction.reachableParams;
}
