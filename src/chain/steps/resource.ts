import { appendPath, pathPatternOf } from '../../model/address/base.js';
import { newParams, type Renames, renamesBetween } from '../../model/address/params.js';
import { isFormatName } from '../../model/address/suffix.js';
import type { Operation } from '../../model/operation.js';
import { ResourceTemplate } from '../../model/resource-template.js';
import { paramsOf, type ResourceTemplates } from '../../model/resource-templates.js';
import { compact } from '../../util/objects.js';

/** A template as navigation sees it: where one can go from there, and with which params. */
export class Resource {
  readonly #stepsOf: () => Step[];
  #onward: Onward | undefined;
  /** The children and names by their camelCase spellings. */
  camelCased?: Map<string, string>;
  /** The params of this template and of all that it leads to. */
  reachableParams?: Set<string>;

  constructor(
    readonly template: ResourceTemplate,
    stepsOf: () => Step[],
    /** Set on the root alone, from where every name can be reached. */
    readonly templates: ResourceTemplates | undefined,
    /** The `format` of `/issues.{format}`, if the step that led here left it out. */
    readonly suffix?: string | undefined,
    /** The gap `/issues` beside it, whose children are this resource's too. */
    readonly gap?: ResourceTemplate | undefined,
  ) {
    this.#stepsOf = stepsOf;
  }

  /** The children by rel. Like the members, they are built only when a step is taken. */
  get children(): Map<string, Step> {
    this.#onward ??= sortSteps(this.#stepsOf(), this.templates);
    return this.#onward.children;
  }

  /** The children that a value leads to. A value without a name takes the first. */
  get members(): Step[] {
    this.#onward ??= sortSteps(this.#stepsOf(), this.templates);
    return this.#onward.members;
  }
}

interface Onward {
  children: Map<string, Step>;
  members: Step[];
}

/** A step from one template to another. Its details are worked out when it is first taken. */
export interface Step {
  from: ResourceTemplate | undefined;
  template: ResourceTemplate;
  /** Set if the step is an operation id. */
  operation?: Operation | undefined;
  /** Set if the step leaves out the template's suffix: `issues` for `/issues.{format}`. */
  suffixed?: Pick<Resource, 'gap'>;
  details?: { resource: Resource; renames: Renames; added: string[] };
}

const resources = new WeakMap<ResourceTemplate | ResourceTemplates, Resource>();

export function resourceOf(template: ResourceTemplate): Resource {
  const resource =
    resources.get(template) ?? new Resource(template, () => stepsFrom(template), undefined);
  resources.set(template, resource);
  return resource;
}

export function rootResource(templates: ResourceTemplates): Resource {
  const resource = resources.get(templates) ?? createRoot(templates);
  resources.set(templates, resource);
  return resource;
}

export function detailsOf(step: Step): NonNullable<Step['details']> {
  if (step.details) return step.details;
  const { from, template, suffixed } = step;
  const suffix = suffixed && template.address.suffix;
  const below = () => stepsFrom(template, suffixed?.gap);
  step.details = {
    resource: suffixed
      ? new Resource(template, below, undefined, suffix, suffixed.gap)
      : resourceOf(template),
    renames: from ? renamesBetween(from.address, template.address) : [],
    added: newParams(from?.address, template.address).filter((name) => name !== suffix),
  };
  return step.details;
}

/** What the children of a member call the params that it adds. */
export function otherNamesOf(member: Step): Renames {
  const { resource, added } = detailsOf(member);
  return [...resource.children.values(), ...resource.members]
    .flatMap((step) => detailsOf(step).renames)
    .filter(([own]) => added.includes(own));
}

function stepsFrom(from: ResourceTemplate, parent = from): Step[] {
  return parent.children.map((template) => ({ from, template }));
}

/** `/`, with nothing after it but what is optional, as in `/{.format}`. */
const rootPath = /^\/?(?:\{[.?/][^}]*\})*$/;

function createRoot(templates: ResourceTemplates): Resource {
  const top = [...templates];
  const { base } = templates;
  const root =
    top.find(
      (template) => template.params.length === 0 && rootPath.test(pathPatternOf(template.data)),
    ) ??
    new ResourceTemplate(
      compact({ path_template: '/', uri_template: base && appendPath(base, '/') }),
    );
  const steps = top.map((template) => ({ from: undefined, template }));
  return new Resource(root, () => [...steps, ...stepsFrom(root)], templates);
}

/** Whether a value takes this step, and not a word. */
function leadsToMember({ from, template }: Step): boolean {
  if (template.rel || template.params.length === 0) return false;
  if (from) return newParams(from.address, template.address).length > 0;
  // A top-level template often has no rel. It is a member only if it begins with a variable, as
  // `/{owner}` does.
  const pattern = pathPatternOf(template.data);
  return pattern.startsWith('/{') || pattern.startsWith('{/');
}

function sortSteps(steps: Step[], templates: ResourceTemplates | undefined): Onward {
  const children = new Map<string, Step>();
  const members: Step[] = [];
  for (const step of steps) {
    const isMember = leadsToMember(step);
    const key = isMember ? undefined : (step.template.rel ?? step.template.name);
    if (isMember) members.push(step);
    else if (key && !children.has(key)) children.set(key, step);
  }
  const mixed = steps.filter((step) => step.template.rel?.includes('{'));
  for (const step of mixed) addSuffixed({ children, members }, step, templates);
  return {
    children,
    members: members.length === 0 && mixed.length === 1 ? mixed : members,
  };
}

/**
 * Whether a step begins with a word that its params do not stand for. The `version` of `v{version}`
 * says which resource is meant. The `format` of `current.{format}` does not, and nor does a query
 * param, or one that the resource takes itself.
 */
export function addsWord(from: Resource, step: Step): boolean {
  const { rel } = step.template;
  if (!rel || rel.startsWith('{')) return false;
  const { address } = step.template;
  const isEnding = (name: string) => name === address.suffix || isFormatName(name);
  const isQuery = (name: string) => address.requiredInQuery.includes(name);
  return detailsOf(step).added.every(
    (name) => isEnding(name) || isQuery(name) || takesParam(from.template, name),
  );
}

/** `issues.{format}` or `{id}.{format}`. The group is the word, if there is one. */
const relWithSuffix = /^(?:([^{]+)|\{[^}]+\})\.\{[^}]+\}$/;

/** Lets the word `issues` lead to `/issues.{format}`, and a value to `/issues/{id}.{format}`. */
function addSuffixed(
  { children, members }: Onward,
  step: Step,
  templates?: ResourceTemplates,
): void {
  const { rel = '', data } = step.template;
  const [match, word] = relWithSuffix.exec(rel) ?? [];
  if (!match || data.pass_through || !step.template.address.suffix) return;
  const rival = word
    ? (children.get(word)?.template ?? templates?.byName(word))
    : members[0]?.template;
  const isGap = rival?.data.pass_through && rival.parent === step.template.parent;
  if (rival && !isGap && rival !== step.template) return;
  const suffixed = { ...step, suffixed: { gap: isGap ? rival : undefined } };
  if (word) children.set(word, suffixed);
  else members[0] = suffixed;
}

/** The child with exactly this name. From the root, any template with that name will do. */
export function childNamed({ children, templates }: Resource, name: string): Step | undefined {
  const child = children.get(name);
  const template = child ? undefined : templates?.byName(name);
  if (!template) return child;
  const operation = template.operations.find(({ id }) => id === name);
  return { from: undefined, template: collectionOrSelf(template), operation };
}

/** In a name map, an entry that ends in a variable lends its name to its unnamed collection. */
export function collectionOrSelf(template: ResourceTemplate): ResourceTemplate {
  const { parent, rel } = template;
  if (!parent || rel) return template;
  const isUnnamedResource = !parent.name && !parent.data.pass_through;
  return isUnnamedResource && pathPatternOf(parent.data).endsWith('/') ? parent : template;
}

/** Like {@link childNamed}, but `toggleVisibility` also finds `toggle_visibility`. */
export function childFor(resource: Resource, key: string): Step | undefined {
  const exact = childNamed(resource, key);
  if (exact || !/[A-Z]/.test(key)) return exact;
  resource.camelCased ??= new Map(
    namesAt(resource)
      .reverse()
      .map((name) => [camelCase(name), name]),
  );
  const name = resource.camelCased.get(key);
  return name === undefined ? undefined : childNamed(resource, name);
}

const separatorAndLetter = /(?<=[^_-])[_-]([a-z\d])/g;

export function camelCase(name: string): string {
  return name.replace(separatorAndLetter, (_, letter: string) => letter.toUpperCase());
}

/** Every name that leads on from a resource, its children first. */
export function namesAt({ children, templates }: Resource): string[] {
  return [...new Set([...children.keys(), ...(templates?.names.keys() ?? [])])];
}

export function templatesBelow({ template, gap }: Resource): readonly ResourceTemplate[] {
  return (gap ?? template).children;
}

export function reachableParams(resource: Resource): Set<string> {
  resource.reachableParams ??= paramsOf(
    resource.templates ?? [resource.template, ...templatesBelow(resource)],
  );
  return resource.reachableParams;
}

/** Whether a param has a place in a template's address. */
export function takesParam({ params, optionalParams }: ResourceTemplate, name: string): boolean {
  return params.includes(name) || optionalParams.includes(name);
}

/** Like {@link takesParam}, but also for header and cookie params, which are in no address. */
export function hasPlaceFor(template: ResourceTemplate, name: string): boolean {
  if (takesParam(template, name)) return true;
  return template.parameters.some((it) => it.name === name && it.in !== 'path');
}
