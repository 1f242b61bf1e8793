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
import { isBlank } from '../values.js';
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

/** The names of the objects in a body that hold params. */
const holderName = /pag(?:e|in)|^(?:options|query|variables|params|parameters|request|range)$/i;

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
    const isHolder = outer.length < 2 && holderName.test(name);
    const inner = isHolder ? bodyParams(own.value, own.schema, path) : [];
    return inner.length > 0 ? inner : own;
  });
}

/** What the params of the first request say about the collection. */
export function startOf(params: readonly Param[]): Start {
  const numberOf = (meaning: Meaning) => numberIn(params, meaning)?.value;
  const hasCursor = params.some(
    (param) => !isBlank(param.value) && means(param, 'cursorParam', 'afterParam', 'beforeParam'),
  );
  const hasPosition = (numberOf('page') ?? 0) > 1 || (numberOf('offset') ?? 0) > 0;
  return { size: numberOf('size'), isMidway: hasPosition || hasCursor };
}

const timeWord = /\b(?:date|time|timestamp|timezone|utc|epoch|seconds)\b/i;
const pagingWord = /\b(?:pag(?:e|in)|cursor|id\b|skip)/i;
const isoDate = /^\d{4}-\d\d-\d\d/;

/** `after` and `start` may as well be filters by time. */
export function isTime({ words, schema, value, description = '' }: Param): boolean {
  if (/date|time/.test(formatsOf(schema).join()) || isoDate.test(String(value))) return true;
  return !words.includes('id') && timeWord.test(description) && !pagingWord.test(description);
}
