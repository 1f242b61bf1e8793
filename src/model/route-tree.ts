import { DescriptionError, messageOf } from '../errors.js';
import { encodeName } from '../template/encoding.js';
import { appendPath } from './base.js';
import { compact, type ParamStyle, type ResourceTemplateData } from './data.js';
import { checkCount, checkDepth, checkSize } from './limits.js';
import { createNamer, nameFromPath } from './names.js';
import { addQueryVariables } from './partial.js';
import { parseRoutePath, type RoutePath, type Step } from './route-path.js';

/** One line of a route list, such as an OpenAPI operation or an entry in a router's table. */
export interface Route {
  /** A URI template relative to the base. */
  path: string;
  /** None means any. */
  methods: readonly string[];
  base?: string | undefined;
  name?: string | undefined;
  alias?: string | undefined;
  query?: readonly QueryParam[];
  /** Path variables that are required although their operator implies otherwise. */
  required?: readonly string[];
  /** Never merges with a route whose pattern differs in any way. */
  distinct?: boolean;
}

export interface QueryParam {
  name: string;
  explode: boolean;
  style?: ParamStyle | undefined;
}

interface Branch {
  steps: Step[];
  rel: string | undefined;
  base: string | undefined;
  children: Map<string, Branch>;
  /** The routes that end here, and the fullest of their paths. A gap has neither. */
  routes: Route[];
  path?: RoutePath;
  name?: string;
}

/** Arranges a list of routes as a tree, by path. */
export function buildTree(routes: Iterable<Route>): ResourceTemplateData[] {
  const top = new Map<string, Branch>();
  const branches: Branch[] = [];
  let size = 0;

  function branchAt(
    siblings: Map<string, Branch>,
    key: string,
    start: () => Pick<Branch, 'steps' | 'rel' | 'base'>,
  ): Branch {
    const known = siblings.get(key);
    if (known) return known;
    const branch: Branch = { ...start(), children: new Map(), routes: [] };
    siblings.set(key, branch);
    checkCount(branches.push(branch));
    // A long base or prefix is repeated in every template under it.
    size += branch.steps.reduce(
      (sum, { pattern }) => sum + pattern.length,
      branch.base?.length ?? 0,
    );
    return branch;
  }

  function add(route: Route, path: RoutePath): void {
    const { base } = route;
    const { steps } = path;
    checkDepth(steps.length, route.path);
    let siblings = top;
    let branch: Branch | undefined;
    for (const [index, { key, text, isMember }] of steps.entries()) {
      siblings = branch?.children ?? top;
      branch = branchAt(siblings, key, () => ({
        steps: steps.slice(0, index + 1),
        rel: isMember ? undefined : text,
        base,
      }));
    }
    branch ??= branchAt(top, '', () => ({ steps, rel: undefined, base }));

    if (branch.path?.hasTrailingSlash === false && path.hasTrailingSlash) {
      siblings = branch.children;
      branch = branchAt(siblings, '/', () => ({ steps, rel: '/', base }));
    }
    if (
      branch.path &&
      identityOf(branch.routes[0] ?? route, branch.path) !== identityOf(route, path)
    ) {
      const rel = (steps.at(-1)?.text ?? '') + path.fixedQuery;
      branch = branchAt(siblings, `?${identityOf(route, path)}`, () => ({ steps, rel, base }));
    }
    if (!branch.path) branch.base = base;
    if (path.optionalParams.length > (branch.path?.optionalParams.length ?? -1)) branch.path = path;
    branch.routes.push(route);
    size += (route.query ?? []).reduce((sum, { name }) => sum + name.length + 1, 0);
    checkSize(size, undefined, 'with its routes written out');
  }

  const parsed = Array.from(routes, (route) => [route, parse(route)] as const);
  // `/notes` keeps the name `notes` whether it is listed before `/notes/` or after.
  const unslashed = new Set(parsed.map(([, { shape }]) => `${shape}/`));
  const yields = ([, { shape }]: (typeof parsed)[number]) => unslashed.has(shape);
  for (const entry of parsed) if (!yields(entry)) add(...entry);
  for (const entry of parsed) if (yields(entry)) add(...entry);

  assignNames(branches);
  return Array.from(top.values(), toData);
}

function parse({ path, required, distinct }: Route): RoutePath {
  try {
    return parseRoutePath(distinct ? path : numberRepeats(path), required);
  } catch (cause) {
    throw new DescriptionError(`A route is broken. ${messageOf(cause)}`, { cause });
  }
}

/** Nested routers may each have an `id`, and those are two values. */
function numberRepeats(path: string): string {
  const claim = createNamer();
  return path.replace(/(?<=\{\+?)\w+(?=\})/g, (name) => claim(name));
}

/** Routes with the same identity are one resource. */
function identityOf({ distinct, base }: Route, { shape, pattern }: RoutePath): string {
  return distinct ? `${base}${pattern}` : shape;
}

/** The source's names come first, and gaps last. Ties go by path, so the list's order is no matter. */
function assignNames(branches: Branch[]): void {
  const claim = createNamer();
  const requests = branches.map((branch) => {
    const given = branch.routes.find(({ name }) => name)?.name;
    return {
      branch,
      wanted: given ?? nameFromPath(branch.steps),
      priority: (given ? 0 : branch.path ? 100 : 200) + branch.steps.length,
      shape: branch.path?.shape ?? branch.steps.map(({ key }) => key).join('/'),
    };
  });
  requests.sort(
    (a, b) => a.priority - b.priority || Number(a.shape > b.shape) - Number(a.shape < b.shape),
  );
  for (const { branch, wanted } of requests) branch.name = claim(wanted);
}

function toData({
  name,
  rel,
  base,
  steps,
  routes,
  children,
  ...branch
}: Branch): ResourceTemplateData {
  const path =
    branch.path ??
    parseRoutePath(
      steps.map(({ pattern }) => pattern).join(''),
      steps.flatMap(({ params }) => params),
    );
  const taken = new Set([...path.params, ...path.optionalParams]);
  const query = routes
    .flatMap((route) => route.query ?? [])
    .filter((param) => !taken.has(param.name) && taken.add(param.name));
  const pattern = addQueryVariables(
    path.pattern,
    query.map((param) => encodeName(param.name) + (param.explode ? '*' : '')),
  );
  const takesAnyMethod = routes.some(({ methods }) => methods.length === 0);
  const names = routes.flatMap((route) => [route.name ?? [], route.alias ?? []].flat());

  return compact({
    name,
    rel,
    path_template: pattern,
    uri_template: base && appendPath(base, pattern),
    params: path.params,
    optional_params: [...path.optionalParams, ...query.map((param) => param.name)],
    options: takesAnyMethod ? [] : [...new Set(routes.flatMap(({ methods }) => methods))],
    aliases: [...new Set(names)].filter((alias) => alias !== name),
    pass_through: routes.length === 0,
    param_styles: Object.fromEntries(
      query.flatMap((param) => (param.style ? [[param.name, param.style]] : [])),
    ),
    method_bases: Object.fromEntries(
      routes.flatMap(({ base: own, methods }) =>
        own && own !== base ? methods.map((method) => [method, own]) : [],
      ),
    ),
    resource_templates: Array.from(children.values(), toData),
  });
}
