import { withoutPairs } from '../http/urls.js';
import type { SearchParams } from '../model/address/query.js';
import { addPairs, encodePairs, isKeyOf } from '../model/address/query.js';
import { formContentOf, jsonContentOf, type Operation, parametersIn } from '../model/operation.js';
import { propertiesOf, type Schema, typesOf } from '../model/schema.js';
import { fieldsOf, isPlainObject, kindOf } from '../util/objects.js';
import type { PageRequest, Param } from './types.js';
import { wordsOf } from './vocabulary.js';

/**
 * The params that count: those that the operation declares, and those that the caller sent. Those of
 * the body come first. `defaults` is the app's default query.
 */
export function paramsOf(
  request: PageRequest,
  operation: Operation | undefined,
  defaults: readonly string[],
): Param[] {
  const query = new URLSearchParams([request.url.search.slice(1), ...defaults].join('&'));
  const inQuery = (name: string, schema?: Schema, description?: string): Param => ({
    in: 'query',
    name,
    path: [name],
    words: wordsOf(name),
    value: query.get(name) ?? undefined,
    schema,
    description,
  });
  const declared = parametersIn(operation, 'query')
    // Where a param has been replaced, the new one goes first.
    .toSorted((a, b) => Number(a.deprecated ?? 0) - Number(b.deprecated ?? 0))
    .flatMap(({ name, style, schema, description }) =>
      style === 'deepObject' && !typesOf(schema).includes('integer')
        ? Array.from(propertiesOf(schema), ([key, part]) => inQuery(`${name}[${key}]`, part))
        : inQuery(name, schema, description),
    );
  const undeclared = [...new Set(query.keys())].filter(
    (name) => !declared.some((param) => param.name === name),
  );
  const headers = parametersIn(operation, 'header').map(
    ({ name, schema }): Param => ({
      in: 'header',
      name,
      path: [name],
      words: wordsOf(name.replace(/^x-(?:ms|amz)-/i, '')),
      value: undefined,
      schema,
    }),
  );
  const content = request.method === 'GET' ? [] : operation?.documentation?.().body?.content;
  const schema = (request.form ? formContentOf(content) : jsonContentOf(content))?.schema;
  const body = Array.isArray(request.json)
    ? []
    : bodyParams(request.json ?? fieldsOfForm(request.form), schema, []);
  return [...body, ...declared, ...undeclared.map((name) => inQuery(name)), ...headers];
}

function fieldsOfForm(form: object | undefined): Record<string, unknown> {
  return /^(?:FormData|URLSearchParams|Map)$/.test(kindOf(form))
    ? Object.fromEntries(form as Map<string, unknown>)
    : fieldsOf(form);
}

/** The fields of a body, and those of an object in it such as `pagination`. A filter's are data. */
function bodyParams(value: unknown, schema: Schema | undefined, outer: string[]): Param[] {
  const [given, declared] = [fieldsOf(value), propertiesOf(schema)];
  return [...new Set([...Object.keys(given), ...declared.keys()])].flatMap((name) => {
    const path = [...outer, name];
    const own = {
      in: 'body',
      name,
      path,
      words: wordsOf(name),
      value: given[name] ?? undefined,
      schema: declared.get(name),
    } as const;
    const isHolder =
      outer.length < 2 &&
      /pag(?:e|in)|^(?:options|query|variables|params|parameters|request|range)$/i.test(name);
    const inner = isHolder ? bodyParams(own.value, own.schema, path) : [];
    return inner.length > 0 ? inner : own;
  });
}

/** A request like this one, with a param set to a value. */
export function withParam(
  { method, url, json, form, headers }: PageRequest,
  param: Pick<Param, 'in' | 'name' | 'path'>,
  value: unknown,
): PageRequest {
  const request = { method, url, json, form, headers };
  if (param.in === 'header')
    return { ...request, headers: { ...headers, [param.name]: String(value) } };
  if (param.in === 'query')
    return { ...request, url: withQuery(url, { [param.name]: String(value) }) };
  return form
    ? { ...request, form: withField(fieldsOfForm(form), param.path, value) }
    : { ...request, json: withField(json, param.path, value) };
}

function withField(
  object: unknown,
  [key = '', ...rest]: readonly string[],
  value: unknown,
): object {
  const fields = fieldsOf(object);
  return { ...fields, [key]: rest.length > 0 ? withField(fields[key], rest, value) : value };
}

/** A URL with params laid over its query. */
export function withQuery(url: URL, params: Exclude<SearchParams, string>): URL {
  const names = isPlainObject(params)
    ? Object.keys(params)
    : [...(params as URLSearchParams).keys()];
  const rest = withoutPairs(url.href, (key) => isKeyOf(names, key));
  return new URL(addPairs(rest, encodePairs(params)));
}
