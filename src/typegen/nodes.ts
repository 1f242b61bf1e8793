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
import { createSchemaTypes } from './schemas.js';
import { after, namedOnly, operationOf, type State, valueSteps } from './states.js';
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

/**
 * The text of a `.d.ts` that exports `Api`. It names no origin, so it is the same for every server.
 */
export function declareApi(templates: ResourceTemplates): string {
  const nameFor = createTypeNamer(preludeNames);
  const schemas = createSchemaTypes(nameFor);
  const names = new Map<Resource, Map<string, string>>();
  const paramNames = new Map<Resource | Operation, string | undefined>();
  const pending: [State, string][] = [];
  const declarations: string[] = [];

  function wordFor({ resource: { templates, template }, operation }: State): string {
    if (operation?.id) return operation.id;
    return templates ? 'api' : (template.name ?? template.rel ?? template.address.path.pattern);
  }

  /** The type of a node, which is declared in its turn. */
  function typeOf(state: State): string {
    const { resource, missing } = state;
    const known = names.get(resource) ?? new Map<string, string>();
    names.set(resource, known);
    const key = JSON.stringify([missing, state.operation?.id]);
    let name = known.get(key);
    if (!name) {
      name = nameFor(`${wordFor(state)} ${missing.length > 0 ? `needs ${missing[0]}` : 'node'}`);
      known.set(key, name);
      pending.push([state, name]);
    }
    const [step] = valueSteps(state);
    return step ? `${name} & Members<${typeOf(step.state)}>` : name;
  }

  /** The interface of a node's optional params, or undefined if it has none. */
  function paramsOf(state: State): string | undefined {
    const { resource, operation } = state;
    if (paramNames.has(operation ?? resource)) return paramNames.get(operation ?? resource);
    const { template, templates } = resource;
    const below = new Set(
      (templates?.all() ?? withDescendants(template.children)).flatMap(
        ({ optionalParams }) => optionalParams,
      ),
    );
    const inherited =
      below.size > maxInheritedParams
        ? []
        : [...below].filter((name) => !template.params.includes(name));
    const named = template.parameters.filter((parameter) => parameter.in !== 'path');
    // A header is named only where no other param has its name.
    const others = named
      .filter(({ name, in: place }) => place === 'query' || !template.params.includes(name))
      .map(({ name }) => name);
    const all = new Set([
      ...template.optionalParams,
      ...namedOnly(resource),
      ...others,
      ...inherited,
    ]);
    const members = Array.from(all, (name) => {
      const declared = named.filter((parameter) => parameter.name === name);
      const own = declared.filter((parameter) => operation?.parameters?.includes(parameter));
      return paramMember(name, own.length > 0 ? own : declared, schemas);
    });
    const name = members.length > 0 ? nameFor(`${wordFor(state)} params`) : undefined;
    if (name) declarations.push(`export interface ${name} ${block(members)}`);
    paramNames.set(operation ?? resource, name);
    return name;
  }

  function callsOf(state: State): string[] {
    const { resource, missing } = state;
    const members =
      missing.length === 0 && resource.members.length > 0 ? resource.members : [undefined];
    const calls = members.flatMap((member, rank) =>
      valueSteps(state, member).flatMap((step, index, steps) => {
        const params = steps.slice(0, index + 1).map(({ param }) => param);
        const optional = paramsOf(step.state);
        const values = parameterNames(params).map((name) => `${name}: ParamValue`);
        const fields = params.map((name) => `${propertyName(name)}: ParamValue`).join('; ');
        const byPosition = `(${[...values, ...(optional ? [`params?: ${optional}`] : [])].join(', ')})`;
        const shadowed = params.filter((name) =>
          step.state.resource.template.parameters.some(
            (it) => it.in === 'query' && it.name === name,
          ),
        );
        const rest =
          shadowed.length > 0
            ? `Omit<${optional}, ${shadowed.map(literal).join(' | ')}>`
            : optional;
        const byName = `(params: { ${fields} }${optional ? ` & ${rest}` : ''})`;
        const isOwn =
          member &&
          parametersIn(state.operation, 'query').some(({ name }) => params.includes(name));
        const isNameable = new Set(params).size === params.length && !isOwn;
        return [...(isNameable ? [byName] : []), ...(rank === 0 ? [byPosition] : [])].map(
          (call) => `${call}: ${typeOf(step.state)};`,
        );
      }),
    );
    const own = paramsOf(state);
    // The longest comes first, since a record with more fields fits the shorter ones too.
    return [...calls.reverse(), ...(own ? [`(params: ${own}): this;`] : [])];
  }

  function childrenOf(state: State): string[] {
    const { resource } = state;
    const all = new Set(namesAt(resource));
    const properties: string[] = [];
    const overloads: string[] = [];
    for (const name of [...all]) {
      const step = childNamed(resource, name);
      if (!step) continue;
      const type = typeOf(after(state, step));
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

  function verbsOf({ resource, operation: own }: State): string[] {
    const { template, members } = resource;
    return verbs.flatMap((verb) => {
      // Without this, the bracket form would take the verb for a value.
      if (!allows(template, verb.toUpperCase()))
        return members.length > 0 ? `readonly ${verb}: never;` : [];
      const isVerbs = ({ method }: Operation) => method === verb.toUpperCase();
      return verbSignature(
        verb,
        own && isVerbs(own) ? own : template.operations.find(isVerbs),
        schemas,
      );
    });
  }

  function supertypesOf(state: State): string {
    const { resource } = state;
    const overruled = yieldingNames.filter((name) => childNamed(resource, name));
    if (overruled.length > 0)
      return `NodeBase, Omit<NodeLinks, ${overruled.map(literal).join(' | ')}>`;
    const types = collectionTypes(operationOf(state, 'GET'), schemas);
    return types ? `Described<${types.join(', ')}>` : 'NodeBase, NodeLinks';
  }

  const root = rootResource(templates);
  const api = typeOf({ resource: root, missing: [] });
  // The list grows as it is read.
  for (const [state, name] of pending) {
    const isComplete = state.missing.length === 0;
    const [path] = splitAtQuery(state.resource.template.address.path.parts);
    const members = [
      ...callsOf(state),
      ...childrenOf(state),
      ...(isComplete ? verbsOf(state) : []),
      ...(isComplete && !childNamed(state.resource, '$items')
        ? itemsSignatures(operationOf(state, 'GET'), operationOf(state, 'POST'), schemas)
        : []),
    ];
    const heading = `export interface ${name} extends ${isComplete ? supertypesOf(state) : 'Incomplete'}`;
    declarations.push(`${docComment([path.map(formatPart).join('')])}${heading} ${block(members)}`);
  }
  return `${[prelude, `export type Api = ${api};`, ...declarations, ...schemas.declarations()].join('\n\n')}\n`;
}
