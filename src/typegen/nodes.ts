import { allows } from '../chain/allowed-methods.js';
import { isReserved, verbs, yieldingNames } from '../chain/reserved.js';
import { camelCase, childNamed, namesAt, type Resource, rootResource } from '../chain/resource.js';
import { type Operation, parametersIn } from '../model/operation.js';
import { type ResourceTemplates, withDescendants } from '../model/resource-templates.js';
import { splitAtQuery } from '../template/sections.js';
import { formatPart } from '../template/syntax.js';
import { collectionTypes, itemsSignatures } from './collections.js';
import { paramMember, verbSignature } from './operations.js';
import { prelude, preludeNames } from './prelude.js';
import { createSchemaTypes, type SchemaTypes } from './schemas.js';
import { after, namedOnly, operationOf, type State, type ValueStep, valueSteps } from './states.js';
import {
  block,
  createTypeNamer,
  docComment,
  literal,
  parameterNames,
  propertyName,
} from './syntax.js';

// Params are inherited, so a node takes those of its descendants too, unless they are too many.
const maxInheritedParams = 32;

/** The file that is being written. */
interface Output {
  nameFor: (text: string) => string;
  schemas: SchemaTypes;
  names: Map<Resource, Map<string, string>>;
  paramNames: Map<Resource | Operation, string | undefined>;
  /** The nodes that have been given a name, each of which needs an interface. */
  pending: [State, string][];
  declarations: string[];
}

/**
 * The text of a `.d.ts` that exports `Api`. It names no origin, so it is the same for every server.
 */
export function declareApi(templates: ResourceTemplates): string {
  const nameFor = createTypeNamer(preludeNames);
  const file: Output = {
    nameFor,
    schemas: createSchemaTypes(nameFor),
    names: new Map(),
    paramNames: new Map(),
    pending: [],
    declarations: [],
  };
  const api = typeOf({ resource: rootResource(templates), missing: [] }, file);
  // The list grows as it is read.
  for (const [state, name] of file.pending) declareNode(state, name, file);
  return `${[prelude, `export type Api = ${api};`, ...file.declarations, ...file.schemas.declarations()].join('\n\n')}\n`;
}

function declareNode(state: State, name: string, file: Output): void {
  const isComplete = state.missing.length === 0;
  const [path] = splitAtQuery(state.resource.template.address.path.parts);
  const members = [
    ...callsOf(state, file),
    ...childrenOf(state, file),
    ...(isComplete ? verbsOf(state, file) : []),
    ...(isComplete && !childNamed(state.resource, '$items')
      ? itemsSignatures(operationOf(state, 'GET'), operationOf(state, 'POST'), file.schemas)
      : []),
  ];
  const heading = `export interface ${name} extends ${isComplete ? supertypesOf(state, file) : 'Incomplete'}`;
  file.declarations.push(
    `${docComment([path.map(formatPart).join('')])}${heading} ${block(members)}`,
  );
}

function wordFor({ resource: { templates, template }, operation }: State): string {
  if (operation?.id) return operation.id;
  return templates ? 'api' : (template.name ?? template.rel ?? template.address.path.pattern);
}

/** The type of a node, which is declared in its turn. */
function typeOf(state: State, file: Output): string {
  const { resource, missing } = state;
  const known = file.names.get(resource) ?? new Map<string, string>();
  file.names.set(resource, known);
  const key = JSON.stringify([missing, state.operation?.id]);
  let name = known.get(key);
  if (!name) {
    name = file.nameFor(`${wordFor(state)} ${missing.length > 0 ? `needs ${missing[0]}` : 'node'}`);
    known.set(key, name);
    file.pending.push([state, name]);
  }
  const [step] = valueSteps(state);
  return step ? `${name} & Members<${typeOf(step.state, file)}>` : name;
}

/** The interface of a node's optional params, or undefined if it has none. */
function paramsOf(state: State, file: Output): string | undefined {
  const { resource, operation } = state;
  if (file.paramNames.has(operation ?? resource)) return file.paramNames.get(operation ?? resource);
  const named = resource.template.parameters.filter((parameter) => parameter.in !== 'path');
  const members = optionalNames(resource).map((name) => {
    const declared = named.filter((parameter) => parameter.name === name);
    const own = declared.filter((parameter) => operation?.parameters?.includes(parameter));
    return paramMember(name, own.length > 0 ? own : declared, file.schemas);
  });
  const name = members.length > 0 ? file.nameFor(`${wordFor(state)} params`) : undefined;
  if (name) file.declarations.push(`export interface ${name} ${block(members)}`);
  file.paramNames.set(operation ?? resource, name);
  return name;
}

function optionalNames(resource: Resource): string[] {
  const { template, templates } = resource;
  const isFree = (name: string) => !template.params.includes(name);
  const below = new Set(
    (templates?.all() ?? withDescendants(template.children)).flatMap(
      ({ optionalParams }) => optionalParams,
    ),
  );
  const inherited = below.size > maxInheritedParams ? [] : [...below].filter(isFree);
  // A header is named only where no other param has its name.
  const others = template.parameters
    .filter(({ name, in: place }) => place === 'query' || (place !== 'path' && isFree(name)))
    .map(({ name }) => name);
  return [
    ...new Set([...template.optionalParams, ...namedOnly(resource), ...others, ...inherited]),
  ];
}

function callsOf(state: State, file: Output): string[] {
  const { resource, missing } = state;
  const members =
    missing.length === 0 && resource.members.length > 0 ? resource.members : [undefined];
  const calls = members.flatMap((member, rank) =>
    valueSteps(state, member).flatMap((step, index, steps) => {
      const params = steps.slice(0, index + 1).map(({ param }) => param);
      const optional = paramsOf(step.state, file);
      const isOwn =
        member && parametersIn(state.operation, 'query').some(({ name }) => params.includes(name));
      const isNameable = new Set(params).size === params.length && !isOwn;
      return [
        ...(isNameable ? [`params: ${byName(params, optional, step)}`] : []),
        ...(rank === 0 ? [byPosition(params, optional)] : []),
      ].map((list) => `(${list}): ${typeOf(step.state, file)};`);
    }),
  );
  const own = paramsOf(state, file);
  // The longest comes first, since a record with more fields fits the shorter ones too.
  return [...calls.reverse(), ...(own ? [`(params: ${own}): this;`] : [])];
}

/** The parameters of a call such as `users('dojo', { page: 2 })`. */
function byPosition(params: string[], optional: string | undefined): string {
  const values = parameterNames(params).map((name) => `${name}: ParamValue`);
  return [...values, ...(optional ? [`params?: ${optional}`] : [])].join(', ');
}

/** The argument of a call such as `users({ user_id: 'dojo', page: 2 })`. */
function byName(params: string[], optional: string | undefined, { state }: ValueStep): string {
  const fields = `{ ${params.map((name) => `${propertyName(name)}: ParamValue`).join('; ')} }`;
  if (!optional) return fields;
  const shadowed = params.filter((name) =>
    state.resource.template.parameters.some((it) => it.in === 'query' && it.name === name),
  );
  return `${fields} & ${shadowed.length > 0 ? `Omit<${optional}, ${shadowed.map(literal).join(' | ')}>` : optional}`;
}

function childrenOf(state: State, file: Output): string[] {
  const { resource } = state;
  const all = new Set(namesAt(resource));
  const properties: string[] = [];
  const overloads: string[] = [];
  for (const name of [...all]) {
    const step = childNamed(resource, name);
    if (!step) continue;
    const type = typeOf(after(state, step), file);
    const camelCased = camelCase(name);
    const isAlias =
      /[A-Z]/.test(camelCased) && propertyName(camelCased) === camelCased && !all.has(camelCased);
    if (isAlias) all.add(camelCased);
    for (const spelling of isAlias ? [name, camelCased] : [name]) {
      if (!isReserved(spelling)) properties.push(`readonly ${propertyName(spelling)}: ${type};`);
    }
    if (resource.children.has(name) || isReserved(name))
      overloads.push(`$child(name: ${literal(name)}): ${type};`);
  }
  const ofRoot = [
    '$child<Name extends keyof this>(name: Name): this[Name];',
    'readonly $templates: ResourceTemplates;',
  ];
  return [...properties, ...overloads, ...(resource.templates ? ofRoot : [])];
}

function verbsOf({ resource, operation: own }: State, file: Output): string[] {
  const { template, members } = resource;
  return verbs.flatMap((verb) => {
    // Without this, the bracket form would take the verb for a value.
    if (!allows(template, verb.toUpperCase()))
      return members.length > 0 ? `readonly ${verb}: never;` : [];
    const isVerbs = ({ method }: Operation) => method === verb.toUpperCase();
    return verbSignature(
      verb,
      own && isVerbs(own) ? own : template.operations.find(isVerbs),
      file.schemas,
    );
  });
}

function supertypesOf(state: State, file: Output): string {
  const { resource } = state;
  const overruled = yieldingNames.filter((name) => childNamed(resource, name));
  if (overruled.length > 0)
    return `NodeBase, Omit<NodeLinks, ${overruled.map(literal).join(' | ')}>`;
  const types = collectionTypes(operationOf(state, 'GET'), file.schemas);
  return types ? `Described<${types.join(', ')}>` : 'NodeBase, NodeLinks';
}
