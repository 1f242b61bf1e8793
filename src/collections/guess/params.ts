import { isSecretName } from '../../http/urls.js';
import {
  formContentOf,
  jsonContentOf,
  type Operation,
  parametersIn,
} from '../../model/operation.js';
import { formatsOf, propertiesOf, type Schema, typesOf } from '../../model/schema.js';
import { fieldsOf } from '../../util/objects.js';
import type { PageRequest, Start } from '../page.js';
import type { Place } from '../plan.js';
import { fieldsOfForm } from '../run/requests.js';
import { isBlank, isWhole, keysOf, valueAt } from '../values.js';
import { type Meaning, means, type Named, numberIn, wordsOf } from './vocabulary.js';

/** A place in a request for a value: one that the operation declares, or that the caller sent. */
export interface Param extends Place, Named {
  schema?: Schema | undefined;
  description?: string | undefined;
}

/**
 * The params that count: those that the operation declares, and those that the caller sent. Those of
 * the body come first. `defaults` is the app's default query.
 */
export function paramsOf(
  request: PageRequest,
  operation: Operation | undefined,
  defaults: readonly string[],
): Param[] {
  const query = new URLSearchParams([request.url.search, ...defaults].join('&'));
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

/** The names of the objects in a body that hold params. */
const holderName = /pag(?:e|in)|^(?:options|query|variables|params|parameters|request|range)$/i;

function isGraphQlSize([holder, name]: readonly string[]): boolean {
  return holder === 'variables' && (name === 'first' || name === 'last');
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
      words: isGraphQlSize(path) ? ['limit'] : wordsOf(name),
      value: given[name] ?? undefined,
      schema: declared.get(name),
    } as const;
    const isHolder = outer.length < 2 && holderName.test(name);
    const inner = isHolder ? bodyParams(own.value, own.schema, path) : [];
    return inner.length > 0 ? inner : own;
  });
}

/** The param that the option `paging` names. */
export function statedParam(name: string, request: PageRequest, params: readonly Param[]): Param {
  const isNamed = (param: Param) => param.name.toLowerCase() === name.toLowerCase();
  const outsideBody =
    params.find((param) => param.in === 'query' && param.name === name) ??
    params.find((param) => param.in === 'header' && isNamed(param));
  if (outsideBody) return outsideBody;
  if (request.method === 'GET' || Array.isArray(request.json)) return queryParam(name);

  const body = request.json ?? fieldsOfForm(request.form);
  const path = keysOf(name, body);
  const own = path.at(-1) ?? name;
  return {
    in: 'body',
    name: own,
    path,
    words: wordsOf(own),
    value: valueAt(body, path) ?? undefined,
  };
}

/** A param that is not declared and was not sent. */
export function queryParam(name: string): Param {
  return { in: 'query', name, path: [name], words: wordsOf(name), value: undefined };
}

/** What the params of the first request say about the collection. */
export function startOf(params: readonly Param[], statedCursor: Param | undefined): Start {
  const numberOf = (meaning: Meaning) => numberIn(params, meaning)?.value;
  const isCursor = (param: Param) =>
    param === statedCursor || means(param, 'cursorParam', 'afterParam', 'beforeParam');
  const hasCursor = params.some((param) => !isBlank(param.value) && isCursor(param));
  const hasPosition = (numberOf('page') ?? 0) > 1 || (numberOf('offset') ?? 0) > 0;
  const size = numberIn(params, 'size');
  return {
    size: size?.value,
    sureSize: size && sureSizeOf(size),
    isFiltered: params.some(mayFilter),
    isMidway: hasPosition || hasCursor,
  };
}

/** A server may cap a page without a word, but not below its described maximum or default. */
function sureSizeOf({ value, schema }: Param & { value: number }): number | undefined {
  const { maximum, default: usual } = fieldsOf(schema?.value);
  const honoured = maximum ?? usual;
  return isWhole(honoured) ? Math.min(value, Number(honoured)) : undefined;
}

const presentationName = /sort|order|fields|include|expand|format/i;

function mayFilter(param: Param): boolean {
  if (param.value === undefined || means(param, 'size', 'offset', 'page')) return false;
  return !presentationName.test(param.name) && !isSecretName(param.name);
}

/** GraphQL calls the size of a page `first`, or `last` from the other end. */
export function isSizeByGraphQl({ words, value }: Param): boolean {
  return words.join() === 'first' || (words.join() === 'last' && isWhole(value));
}

const timeWord = /\b(?:date|time|timestamp|timezone|utc|epoch|seconds)\b/i;
const pagingWord = /\b(?:pag(?:e|in)|cursor|id\b|skip)/i;
const isoDate = /^\d{4}-\d\d-\d\d/;

/** `after` and `start` may as well be filters by time. */
export function isTime({ words, schema, value, description = '' }: Param): boolean {
  if (/date|time/.test(formatsOf(schema).join()) || isoDate.test(String(value))) return true;
  return !words.includes('id') && timeWord.test(description) && !pagingWord.test(description);
}
