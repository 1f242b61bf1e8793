import { parseTemplate } from '../../template/parse.js';
import { originOf, splitAtQuery } from '../../template/sections.js';
import { formatPart, impliesOptional, type Template, variablesOf } from '../../template/syntax.js';
import { encodeName } from '../../util/encoding.js';
import { excerpt } from '../../util/text.js';
import type { ResourceTemplateData } from '../data.js';
import type { Parameter } from '../operation.js';
import { baseOf, pathPatternOf } from './base.js';
import { type PathVariable, pathVariablesOf } from './path-values.js';
import { changesPathValue, type Style } from './styles.js';
import { suffixOf } from './suffix.js';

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
  /** The variable that ends the path after a dot, as in `/issues.{format}`. */
  suffix: string | undefined;
  /** The path of a base that has no origin, such as `/api/v1`. */
  prefix: string;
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
  const variables = [...pathVariablesOf(path), ...(uri ? pathVariablesOf(uri) : [])];
  const inPath = new Map(variables.map((variable) => [variable.key, variable]));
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
    suffix: suffixOf(path.parts),
    prefix: isAbsolute ? '' : (baseOf(uri_template, data.path_template) ?? ''),
    pathVariables: [...inPath.values()],
    pathStyles: [...styles].filter(([key, style]) => !optional.has(key) && changesPathValue(style)),
    queryStyles: [...styles].filter(([key]) => optional.has(key) && !inPath.has(key)),
  };
}

/**
 * The data with `{+name}` in place of `{name}`, for each path param that keeps its slashes. If that
 * changes nothing, the very same object is returned.
 */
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
