import { RouteError } from '../../errors.js';
import { expandTemplate } from '../../template/expand.js';
import { parseTemplate } from '../../template/parse.js';
import { originOf, splitAtQuery } from '../../template/sections.js';
import { formatPart, impliesOptional, type Template, variablesOf } from '../../template/syntax.js';
import { Expanded, problemOf, type Values } from '../../template/values.js';
import { encodeName, encodeReserved, hasLoneSurrogate } from '../../util/encoding.js';
import { ownValue } from '../../util/objects.js';
import { excerpt, quote } from '../../util/text.js';
import type { ResourceTemplateData } from '../data.js';
import type { Parameter } from '../operation.js';
import { appendPath, pathPatternOf, withoutOrigin } from './base.js';
import { type PathVariable, pathValue, pathVariablesOf, wouldMisdirect } from './path-values.js';
import { addPairs, encodePairs, type SearchParams } from './query.js';
import type { Style } from './styles.js';
import { changesPathValue, queryPairs, styledPathValue } from './styles.js';

/** The options of `uriFor` and `pathFor`. */
export interface UriOptions {
  /** Replaces the described base. The path is appended to it, so a prefix is kept. */
  base?: string | URL | undefined;
  /** Adds to the template's query. */
  searchParams?: SearchParams | undefined;
  /** The text after `#`. */
  fragment?: string | undefined;
}

/** A resource template's patterns, parsed, and what its values must satisfy. */
export interface Address {
  /** A function, since a template's name may be costly to work out. */
  label(): string;
  /** Undefined if the description gives no origin. */
  uri: Template | undefined;
  path: Template;
  required: string[];
  pathVariables: PathVariable[];
  /** The required params that stand in the query, as in `/rides?page={page}`. */
  requiredInQuery: string[];
  pathStyles: [name: string, style: Style][];
  queryStyles: [name: string, style: Style][];
}

/** Of several parameters with one name and place, the first gives the style. */
export function compileAddress(
  data: ResourceTemplateData,
  parameters: readonly Parameter[],
): Address {
  const { uri_template = '', params = [], optional_params = [], param_styles = {} } = data;
  const path = parseTemplate(pathPatternOf(data), 'draft');
  const isAbsolute = originOf(uri_template) !== undefined || uri_template.startsWith('{+');
  const uri = isAbsolute ? parseTemplate(uri_template, 'draft') : undefined;
  const inPath = new Map(
    [...pathVariablesOf(path), ...(uri ? pathVariablesOf(uri) : [])].map((variable) => [
      variable.key,
      variable,
    ]),
  );
  const inQuery = new Set(variablesOf(splitAtQuery(path.parts)[1]).map(({ key }) => key));
  const optional = new Set(optional_params);

  const styles = new Map<string, Style>(
    Object.entries(param_styles).map(([key, style]) => [key, { style }]),
  );
  for (const parameter of parameters.toReversed()) {
    const applies = inPath.has(parameter.name)
      ? parameter.in === 'path'
      : parameter.in === 'query' && optional.has(parameter.name);
    if (applies) styles.set(parameter.name, parameter);
  }
  return {
    label: () => labelOf(data.name, path),
    uri,
    path,
    required: [...params],
    requiredInQuery: params.filter((key) => inQuery.has(key) && !inPath.has(key)),
    pathVariables: [...inPath.values()],
    pathStyles: [...styles].filter(([key, style]) => !optional.has(key) && changesPathValue(style)),
    queryStyles: [...styles].filter(([key]) => optional.has(key) && !inPath.has(key)),
  };
}

/** The data with `{+name}` for each path param that keeps its slashes. The same if none is new. */
export function withSlashesKept(
  data: ResourceTemplateData,
  parameters: readonly Parameter[],
): ResourceTemplateData {
  let kept = data;
  for (const { name, in: place, allowReserved } of parameters) {
    if (place !== 'path' || !allowReserved) continue;
    const variable = encodeName(name);
    if (!pathPatternOf(kept).includes(`{${variable}}`)) continue;
    kept = { ...kept };
    for (const field of ['path_template', 'uri_template'] as const) {
      const pattern = kept[field];
      if (pattern) kept[field] = pattern.replaceAll(`{${variable}}`, `{+${variable}}`);
    }
  }
  return kept;
}

/** How a message names a template: `user (/users/{id})`, without the optional parts. */
function labelOf(name: string | undefined, path: Template): string {
  const essential = excerpt(essentialPathOf(path));
  return name ? `${excerpt(name)} (${essential})` : essential;
}

/** A path without its query and its optional parts. */
export function essentialPathOf({ parts }: Template): string {
  const essential = splitAtQuery(parts)[0].filter(
    (part) => typeof part === 'string' || !impliesOptional(part),
  );
  return essential.map(formatPart).join('');
}

export function uriOf(address: Address, params: Values, options?: UriOptions): string {
  const base = options?.base;
  if (base !== undefined) {
    return decorate(appendPath(String(base), expand(address, address.path, params)), options);
  }
  if (address.uri) return decorate(expand(address, address.uri, params), options);
  throw new RouteError(
    `The description gives no origin for ${address.label()}. ` +
      "Set the option base, as in { base: 'http://localhost:3000' }, or ask for the path.",
  );
}

export function pathOf(address: Address, params: Values, options?: UriOptions): string {
  if (options?.base !== undefined) return withoutOrigin(uriOf(address, params, options));
  return decorate(expand(address, address.path, params) || '/', options);
}

function expand(address: Address, template: Template, params: Values): string {
  for (const name of address.required) {
    if (ownValue(params, name) == null) throw missingParams(address, params);
  }
  const uri = expandTemplate(template, prepareValues(address, params));
  // The draft's `?{-join|&|a,b}` writes its mark even with nothing after it.
  return typeof template.parts.at(-1) === 'object' && /[?&]$/.test(uri) ? uri.slice(0, -1) : uri;
}

function decorate(uri: string, options: UriOptions | undefined): string {
  const { searchParams, fragment } = options ?? {};
  const whole = searchParams == null ? uri : addPairs(uri, encodePairs(searchParams));
  if (fragment === undefined) return whole;
  if (typeof fragment !== 'string' || hasLoneSurrogate(fragment)) {
    throw new RouteError('fragment must be text that UTF-8 can encode');
  }
  return `${whole.replace(/#.*/s, '')}#${encodeReserved(fragment).replaceAll('#', '%23')}`;
}

function missingParams({ label, required }: Address, params: Values): RouteError {
  const missing = required.filter((name) => ownValue(params, name) == null);
  const example = missing.map((name) => `${excerpt(name)}: …`).join(', ');
  return new RouteError(
    `${label()} is missing the required ${missing.length > 1 ? 'params' : 'param'} ` +
      `${missing.map(quote).join(', ')}. Pass { ${example} }.`,
  );
}

/** Checks one value as soon as it is given, so that the error points at the line that gave it. */
export function checkParam(address: Address, name: string, value: unknown): void {
  const required = address.required.includes(name);
  try {
    const variable = address.pathVariables.find(({ key }) => key === name);
    if (required && value == null) throw wouldMisdirect(`is ${value}`);
    const style = address.pathStyles.find((entry) => entry[0] === name)?.[1];
    if (variable)
      pathValue(variable, style && value != null ? styledPathValue(style, value) : value, required);
  } catch (error) {
    throw badParam(address, name, error);
  }
}

export function badParam({ label }: Address, name: string, error: unknown): RouteError {
  return new RouteError(`The param ${quote(name)} of ${label()} ${problemOf(error)}.`);
}

/** Checks the values that go into the path, and reshapes those that a template would mangle. */
export function prepareValues(address: Address, params: Values): Values {
  let values = params;
  let name = '';
  try {
    for (const [key, style] of address.pathStyles) {
      name = key;
      const value = ownValue(params, name);
      if (value != null) values = { ...values, [name]: styledPathValue(style, value) };
    }
    for (const variable of address.pathVariables) {
      name = variable.key;
      const value = ownValue(values, name);
      if (value === undefined) continue;
      const safe = pathValue(variable, value, address.required.includes(name));
      if (safe !== value) values = { ...values, [name]: safe };
    }
    for (const [key, style] of address.queryStyles) {
      name = key;
      const value = ownValue(params, name);
      if (value == null) continue;
      const pairs = queryPairs(name, style, value);
      values = { ...values, [name]: pairs.length > 0 ? new Expanded(pairs.join('&')) : null };
    }
  } catch (error) {
    throw badParam(address, name, error);
  }
  return values;
}
