import { parseTemplate } from '../../template/parse.js';
import { partialPattern } from '../../template/partial.js';
import { splitAtQuery } from '../../template/sections.js';
import { formatPart, variablesOf } from '../../template/syntax.js';
import type { Values } from '../../template/values.js';
import { encodeRfcName } from '../../util/encoding.js';
import { compact, ownValue } from '../../util/objects.js';
import type { ResourceTemplateData } from '../data.js';
import type { TemplateView } from '../template-view.js';
import { prepareValues } from './address.js';
import { appendPath } from './base.js';
import type { Address } from './compile.js';
import { rename, renamesBetween } from './params.js';

/** The start of the draft's `{-prefix|.|format}`, which is `{.format}` in RFC 6570. */
const draftPrefix = /\{-prefix\|([./])\|/g;
/** The start of the draft's `?{-join|&|a,b}` or `{-opt|?|a,b}{-join|&|a,b}`, which are `{?a,b}`. */
const draftQuery = /(?:\?|\{-opt\|\?\|[^}]*\})\{-join\|&\|/;
/** A `{?a}` or `{&a}` at the end, which can take more variables. */
const lastQueryExpression = /\{[?&][^}]*\}$/;

/** The options of `templateFor`. */
export interface LinkTemplateOptions {
  /** Query variables to add to those that the template has. */
  query?: readonly string[] | undefined;
  /** Makes the result absolute. */
  base?: string | URL | undefined;
}

/**
 * The data of a template and its descendants, with params filled in. Those named in `positional`
 * keep their place in the path, whatever a descendant calls them.
 */
export function partialData(
  template: TemplateView,
  params: Values,
  positional: readonly string[],
): ResourceTemplateData {
  const { address, data } = template;
  const fill = (pattern: string | undefined) => pattern && fillPattern(address, pattern, params);
  const isOpen = (name: string) => ownValue(params, name) === undefined;

  return compact({
    ...data,
    path_template: fill(data.path_template),
    uri_template: fill(data.uri_template),
    params: template.params.filter(isOpen),
    optional_params: template.optionalParams.filter(isOpen),
    param_styles: Object.fromEntries(
      Object.entries(data.param_styles ?? {}).filter(([name]) => isOpen(name)),
    ),
    operations: template.operations.map((operation) => ({
      ...operation,
      parameters: operation.parameters?.filter(
        ({ name }) => isOpen(name) || !template.optionalParams.includes(name),
      ),
    })),
    resource_templates: template.children.map((child) => {
      const renames = new Map(
        renamesBetween(address, child.address).filter(([from]) => positional.includes(from)),
      );
      const renamed = positional.map((name) => renames.get(name) ?? name);
      return partialData(child, rename(params, [...renames]), renamed);
    }),
  });
}

/** One of an address's patterns, with the given params filled in. */
export function fillPattern(address: Address, pattern: string, params: Values): string {
  return partialPattern(parseTemplate(pattern, 'draft'), prepareValues(address, params));
}

/** A partly filled pattern for a hypermedia link, in RFC 6570 wherever that can express it. */
export function linkTemplate(
  address: Address,
  params: Values,
  options: LinkTemplateOptions,
): string {
  const known = new Set(variablesOf(address.path.parts).map(({ key }) => key));
  const added = (options.query ?? []).filter((name) => !known.has(name)).map(encodeRfcName);
  const pattern = addQueryVariables(modernize(address.path.pattern), added);
  const filled = fillPattern(address, pattern, params);
  return options.base === undefined ? filled : appendPath(String(options.base), filled);
}

/** Hypermedia clients know RFC 6570 alone. */
function modernize(pattern: string): string {
  return pattern.replace(draftPrefix, '{$1').replace(draftQuery, '{?');
}

/** Adds variables, already spelled for a template, to the query of a pattern. */
export function addQueryVariables(pattern: string, variables: readonly string[]): string {
  if (variables.length === 0) return pattern;
  const list = variables.join(',');
  if (!/[?&#]/.test(pattern)) return pattern + extendQuery('', list);
  const [path, rest] = splitAtQuery(parseTemplate(pattern, 'draft').parts);
  const tail = rest.map(formatPart).join('');
  const fragmentStart = tail.search(/\{?#|$/);
  const query = extendQuery(tail.slice(0, fragmentStart), list);
  return path.map(formatPart).join('') + query + tail.slice(fragmentStart);
}

function extendQuery(query: string, list: string): string {
  if (query === '') return `{?${list}}`;
  if (lastQueryExpression.test(query)) return `${query.slice(0, -1)},${list}}`;
  return `${query}{&${list}}`;
}
