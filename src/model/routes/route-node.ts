import { parseTemplate } from '../../template/parse.js';
import { variablesOf } from '../../template/syntax.js';
import { encodeName } from '../../util/encoding.js';
import { compact } from '../../util/objects.js';
import { appendPath } from '../address/base.js';
import { addQueryVariables } from '../address/partial.js';
import type { LazyData, Names } from '../data.js';
import type { Operation, Parameter } from '../operation.js';
import { parseRoutePath, type RoutePath, type Segment } from './path.js';
import type { Route, RouteGroup } from './route.js';

/** A path on its way down the tree. A plain one is parsed only when it reaches its place. */
export interface PendingPath {
  group: RouteGroup;
  parsed: RoutePath | undefined;
}

/** What routes stand under: a node, or the top of the tree. */
export interface Parent {
  /** The paths that go on below it, until its children are made. */
  pending: PendingPath[];
  /** Every child, in the order of the list. */
  children: RouteNode[] | undefined;
}

/** A place in the tree of a route list, which becomes one template. */
export interface RouteNode extends Parent {
  segments: Segment[];
  rel: string | undefined;
  base: string | undefined;
  /** The routes that end here, and the fullest of their paths. A gap has neither. */
  routes: Route[];
  path: RoutePath | undefined;
  name: string | undefined;
  queryLength: number;
}

/** A node's own template, without its names and its children. */
export function toData(node: RouteNode): LazyData {
  const { rel, base, segments, routes } = node;
  const path = node.path ?? {
    pattern: segments.map(({ pattern }) => pattern).join(''),
    params: segments.flatMap(({ params }) => params),
    optionalParams: segments.flatMap(({ optionalParams }) => optionalParams),
  };
  // A plain operation goes before those that share its path and method.
  const ordered = [
    ...routes.filter(({ isVariant }) => !isVariant),
    ...routes.filter(({ isVariant }) => isVariant),
  ];
  const query = queryParamsOf(ordered, [...path.params, ...path.optionalParams]);
  const pattern = addQueryVariables(
    path.pattern,
    query.map((param) => encodeName(param.name) + (param.explode ? '*' : '')),
  );
  const takesAnyMethod = routes.some(({ methods }) => methods.length === 0);

  const data = compact({
    rel,
    path_template: pattern,
    uri_template: base && appendPath(base, pattern),
    params: [...new Set([...path.params, ...variablesIn(base)])],
    optional_params: [...path.optionalParams, ...query.map((param) => param.name)],
    options: takesAnyMethod ? [] : [...new Set(routes.flatMap(({ methods }) => methods))],
    pass_through: routes.length === 0,
    param_styles: Object.fromEntries(
      query.flatMap((param) => (param.style ? [[param.name, param.style]] : [])),
    ),
    method_bases: methodBasesOf(node),
  });
  const operations = () => ordered.flatMap((route) => operationsAt(route, path));
  return { ...data, operations };
}

/** The first query param of each name, except for the names that the path has already. */
function queryParamsOf(routes: Route[], namesInPath: string[]): Parameter[] {
  const taken = new Set(namesInPath);
  const params: Parameter[] = [];
  for (const param of routes.flatMap((route) => route.query?.() ?? [])) {
    if (!taken.has(param.name)) params.push(param);
    taken.add(param.name);
  }
  return params;
}

/** The base of each method that is not served from the node's own. */
function methodBasesOf(node: RouteNode): Record<string, string> {
  const entries = node.routes.flatMap(({ base, methods }) =>
    base && base !== node.base ? methods.map((method) => [method, base]) : [],
  );
  return Object.fromEntries(entries);
}

function variablesIn(base: string | undefined): string[] {
  return base?.includes('{')
    ? variablesOf(parseTemplate(base, 'draft').parts).map(({ key }) => key)
    : [];
}

/** A route's operations, with their path params under the names that the template uses. */
function operationsAt(
  route: Route,
  { pattern, params }: Pick<RoutePath, 'pattern' | 'params'>,
): Operation[] {
  const operations = route.operations?.() ?? [];
  if (route.path === pattern || operations.length === 0) return operations;
  const own = parseRoutePath(route.path, route.required).params;
  const rename = (parameter: Parameter) =>
    parameter.in === 'path'
      ? { ...parameter, name: params[own.indexOf(parameter.name)] ?? parameter.name }
      : parameter;
  return operations.map((operation) => ({
    ...operation,
    parameters: operation.parameters?.map(rename),
  }));
}

export function namesOf({ name, routes }: RouteNode): Names {
  const given = routes.flatMap((route) => [route.name, route.alias]).filter((own) => own != null);
  return compact({ name, aliases: [...new Set(given)].filter((alias) => alias !== name) });
}
