import { RouteError } from '../../errors.js';
import { expandTemplate } from '../../template/expand.js';
import type { Template } from '../../template/syntax.js';
import { Expanded, problemOf, type Values } from '../../template/values.js';
import { encodeReserved, hasLoneSurrogate } from '../../util/encoding.js';
import { ownValue } from '../../util/objects.js';
import { excerpt, quote } from '../../util/text.js';
import { appendPath, withoutOrigin } from './base.js';
import type { Address } from './compile.js';
import { pathValue, wouldMisdirect } from './path-values.js';
import { addPairs, encodePairs, type SearchParams } from './query.js';
import { queryPairs, styledPathValue } from './styles.js';
import { isFormatName, withoutSuffix } from './suffix.js';

/** The options of `uriFor` and `pathFor`. */
export interface UriOptions {
  /** Replaces the described base. The path is appended to it, so a prefix is kept. */
  base?: string | URL | undefined;
  /** Adds to the template's query. */
  searchParams?: SearchParams | undefined;
  /** The text after `#`. */
  fragment?: string | undefined;
}

export function uriOf(address: Address, params: Values, options?: UriOptions): string {
  const base = options?.base;
  if (base !== undefined) {
    return decorate(appendPath(String(base), expand(address, address.path, params)), options);
  }
  if (address.uri) return decorate(expand(address, address.uri, params), options);
  const example = quote(appendPath('http://localhost:3000', address.prefix));
  throw new RouteError(
    `The description gives no origin for ${address.label()}. ` +
      `Set the option base, as in { base: ${example} }, or ask for the path.`,
  );
}

export function pathOf(address: Address, params: Values, options?: UriOptions): string {
  if (options?.base !== undefined) return withoutOrigin(uriOf(address, params, options));
  return decorate(expand(address, address.path, params) || '/', options);
}

function expand(address: Address, template: Template, params: Values): string {
  const missing = address.required.filter(
    (name) => ownValue(params, name) == null && !isFormatSuffix(address, name),
  );
  if (missing.length > 0) throw missingParams(address, missing);
  const lacksSuffix = address.suffix !== undefined && ownValue(params, address.suffix) == null;
  const written = lacksSuffix ? { ...template, parts: withoutSuffix(template.parts) } : template;
  const uri = expandTemplate(written, prepareValues(address, params));
  // The draft's `?{-join|&|a,b}` writes its mark even with nothing after it.
  const hasDanglingMark = typeof template.parts.at(-1) === 'object' && /[?&]$/.test(uri);
  return hasDanglingMark ? uri.slice(0, -1) : uri;
}

/** The `format` of `/issues.{format}` may be left out, although it is described as required. */
function isFormatSuffix({ suffix }: Address, name: string): boolean {
  return name === suffix && isFormatName(name);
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

function missingParams({ label }: Address, missing: string[]): RouteError {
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
    if (!variable) return;
    const [, style] = address.pathStyles.find(([key]) => key === name) ?? [];
    const styled = style && value != null ? styledPathValue(style, value) : value;
    pathValue(variable, styled, required);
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
  // The param that is being prepared, for the error to name.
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
