import { allows } from '../chain/request/allowed-methods.js';
import { isReserved, verbs, yieldingNames } from '../chain/reserved.js';
import {
  addsWord,
  camelCase,
  childNamed,
  namesAt,
  type Resource,
  rootResource,
  type Step,
} from '../chain/steps/resource.js';
import { type Operation, parametersIn } from '../model/operation.js';
import { type ResourceTemplates, withDescendants } from '../model/resource-templates.js';
import { splitAtQuery } from '../template/sections.js';
import { formatPart } from '../template/syntax.js';
import { collectionTypes, itemsSignatures } from './collections.js';
import { declareVerb, paramMember } from './operations.js';
import { prelude, preludeNames } from './prelude.js';
import { createSchemaTypes, type SchemaTypes } from './schemas.js';
import { after, namedOnly, operationOf, type State, type ValueStep, valueSteps } from './states.js';
import {
  block,
  createTypeNamer,
  docComment,
  literal,
  literalUnion,
  parameterNames,
  propertyName,
} from './syntax.js';

// `users({ page: 2 })('dojo').articles` passes a param early, so a node takes its descendants'
// params. Above this many it takes none, or the root of a large API would accept almost any word.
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
  // Declaring a node adds its children to `pending`, so this loop reaches every node.
  for (const [state, name] of file.pending) declareNode(state, name, file);
  const parts = [
    prelude,
    `export type Api = ${api};`,
    ...file.declarations,
    ...file.schemas.declarations(),
  ];
  return `${parts.join('\n\n')}\n`;
}

function declareNode(state: State, name: string, file: Output): void {
  const isComplete = state.missing.length === 0;
  const [path] = splitAtQuery(state.resource.template.address.path.parts);
  const calls = callsOf(state, file);
  const members = [...calls.map(({ signature }) => signature), ...childrenOf(state, file)];
  if (isComplete) members.push(...verbsOf(state, name, file), ...itemsOverloadsOf(state, file));
  const supertypes = isComplete
    ? supertypesOf(state, file)
    : `Incomplete<${literalUnion(state.missing)}>`;
  const comment = docComment([path.map(formatPart).join('')]);
  file.declarations.push(
    ...wrongParamOverloads(name, calls),
    `${comment}export interface ${name} extends ${supertypes} ${block(members)}`,
  );
}

function wordFor({ resource: { templates, template }, operation }: State): string {
  if (operation?.id) return operation.id;
  return templates ? 'api' : (template.name ?? template.rel ?? template.address.path.pattern);
}

/** The name of a node's type. The first use of a name queues its declaration. */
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
  const owner = operation ?? resource;
  if (file.paramNames.has(owner)) return file.paramNames.get(owner);
  const named = resource.template.parameters.filter((parameter) => parameter.in !== 'path');
  const members = optionalNames(resource).map((name) => {
    const declared = named.filter((parameter) => parameter.name === name);
    const own = declared.filter((parameter) => operation?.parameters?.includes(parameter));
    return paramMember(name, own.length > 0 ? own : declared, file.schemas);
  });
  const name = members.length > 0 ? file.nameFor(`${wordFor(state)} params`) : undefined;
  if (name) file.declarations.push(`export interface ${name} ${block(members)}`);
  file.paramNames.set(owner, name);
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
  // A header `id` beside a path param `id` is left out, since `{ id }` sets the path param.
  const others = template.parameters
    .filter(({ name, in: place }) => place === 'query' || (place !== 'path' && isFree(name)))
    .map(({ name }) => name);
  return [
    ...new Set([...template.optionalParams, ...namedOnly(resource), ...others, ...inherited]),
  ];
}

/** A way to call a node. */
interface Call {
  signature: string;
  /** Whether it can take exactly one argument. */
  isUnary: boolean;
  /** The type of that argument, if it is params by name. */
  record?: string;
}

function callsOf(state: State, file: Output): Call[] {
  const { resource, missing } = state;
  const members =
    missing.length === 0 && resource.members.length > 0 ? resource.members : [undefined];
  // A value by position goes to the first member, so the others can be reached only by name.
  const calls = members.flatMap((member, index) =>
    callsWithValues(state, member, index === 0, file),
  );
  const own = paramsOf(state, file);
  // The longest comes first, or `{ owner, repo }` would take the overload for `{ owner }`.
  return [
    ...calls.reverse(),
    ...(own ? [{ signature: `(params: ${own}): this;`, isUnary: true, record: own }] : []),
  ];
}

/** The calls that give one value, two values and so on, as `repos('o')` and `repos('o', 'r')` do. */
function callsWithValues(
  state: State,
  member: Step | undefined,
  allowsPosition: boolean,
  file: Output,
): Call[] {
  const calls: Call[] = [];
  const params: string[] = [];
  const allowsNames = !member || !addsWord(state.resource, member);
  for (const step of valueSteps(state, member)) {
    params.push(step.param);
    const optional = paramsOf(step.state, file);
    const signatureWith = (list: string) => `(${list}): ${typeOf(step.state, file)};`;
    // If the operation has a query param `id`, `{ id }` sets that and does not step to a member.
    const setsQuery =
      member && parametersIn(state.operation, 'query').some(({ name }) => params.includes(name));
    const hasDistinctNames = new Set(params).size === params.length;
    if (allowsNames && hasDistinctNames && !setsQuery) {
      const record = byName(params, optional, step);
      calls.push({ signature: signatureWith(`params: ${record}`), isUnary: true, record });
    }
    if (allowsPosition)
      calls.push({
        signature: signatureWith(byPosition(params, optional)),
        isUnary: params.length === 1,
      });
  }
  return calls;
}

/**
 * Overloads that accept nothing but know every param, so that `users({ pgae: 1 })` gets one "Did you
 * mean". The compiler reports the overload that it tries last, and it tries an interface's first
 * declaration last. TypeScript 5 lists every overload unless there are at least four.
 */
function wrongParamOverloads(name: string, calls: Call[]): string[] {
  const count = calls.filter(({ isUnary }) => isUnary).length;
  const records = calls.flatMap(({ record }) => record ?? []);
  if (count < 2 || records.length === 0) return [];
  // The results differ, since two identical overloads would count as one.
  const results = count === 2 ? ['unknown', 'never'] : ['never'];
  const overloads = results.map((result) => `(params: ${name}_params): ${result};`);
  return [
    `type ${name}_params = $Refused & ${records.join(' & ')};\nexport interface ${name} ${block(overloads)}`,
  ];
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
  if (shadowed.length === 0) return `${fields} & ${optional}`;
  return `${fields} & Omit<${optional}, ${literalUnion(shadowed)}>`;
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
    const spellings = [name];
    const alias = aliasOf(name);
    if (alias && !all.has(alias)) {
      all.add(alias);
      spellings.push(alias);
    }
    for (const spelling of spellings.filter((it) => !isReserved(it)))
      properties.push(`readonly ${propertyName(spelling)}: ${type};`);
    if (resource.children.has(name) || isReserved(name))
      overloads.push(`$child(name: ${literal(name)}): ${type};`);
  }
  const ofRoot = [
    '$child<Name extends keyof this>(name: Name): this[Name];',
    'readonly $templates: ResourceTemplates;',
  ];
  return [...properties, ...overloads, ...(resource.templates ? ofRoot : [])];
}

/** `pullRequests` for `pull-requests`. Undefined if it is one word, or could not follow a dot. */
function aliasOf(name: string): string | undefined {
  const alias = camelCase(name);
  return /[A-Z]/.test(alias) && propertyName(alias) === alias ? alias : undefined;
}

function verbsOf(state: State, name: string, file: Output): string[] {
  const { template, members } = state.resource;
  const allowed = verbs.filter((verb) => allows(template, verb.toUpperCase()));
  const refusal = allowed.length > 0 ? `$AllowsOnly<${literalUnion(allowed)}>` : '$AllowsNoVerb';
  return verbs.flatMap((verb) => {
    // Beside a member, `users.delete` would otherwise be typed as the user named 'delete'.
    if (!allowed.includes(verb)) return members.length > 0 ? `readonly ${verb}: ${refusal};` : [];
    const operation = operationOf(state, verb.toUpperCase());
    const { signature, declarations } = declareVerb(name, verb, operation, file.schemas);
    file.declarations.push(declarations.join('\n'));
    return signature;
  });
}

function itemsOverloadsOf(state: State, file: Output): string[] {
  // A described child of that name takes the method's place.
  if (childNamed(state.resource, '$items')) return [];
  return itemsSignatures(operationOf(state, 'GET'), operationOf(state, 'POST'), file.schemas);
}

function supertypesOf(state: State, file: Output): string {
  const { resource } = state;
  const overruled = yieldingNames.filter((name) => childNamed(resource, name));
  if (overruled.length > 0)
    return `NodeBase, Omit<NodeLinks & $NodeHypermedia, ${literalUnion(overruled)}>`;
  const types = collectionTypes(operationOf(state, 'GET'), file.schemas);
  return types ? `Described<${types.join(', ')}>` : 'NodeBase, NodeLinks, $NodeHypermedia';
}
