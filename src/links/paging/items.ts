import { ProtocolError } from '../../errors.js';
import { showUrl } from '../../http/urls.js';
import { type Operation, successSchemaOf } from '../../model/operation.js';
import { itemSchemaOf, propertiesOf, type Schema, typesOf } from '../../model/schema.js';
import { lazily } from '../../util/functions.js';
import { fieldsOf, isPlainObject, ownValue } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt } from '../../util/text.js';

const usualLists = [
  'results',
  'data',
  'items',
  'value',
  'features',
  'collections',
  'member',
  'hydra:member',
  'entities',
  'records',
  'content',
  'values',
  'hits',
  'result',
];
const neverItems =
  /^(?:_?links|included|errors|warnings|class|actions|sort|facets|schemas|unreachable|@context)$/;
const wrappers = ['_embedded', 'data', 'result', 'response', 'hits', 'd'];

/** A body or its schema, as far as finding the items needs to know it. */
interface Outline<Value> {
  fieldsOf(value: Value): [string, Value][];
  kindOf(value: Value): 'list' | 'scalars' | 'empty' | 'object' | 'other';
}

/**
 * The ways from a page to each list that may be its items. A page is clear if there is exactly one.
 */
function listPaths<Value>(page: Value, outline: Outline<Value>, depth = 0): string[][] {
  if (/list|scalars|empty/.test(outline.kindOf(page))) return [[]];
  const fields = outline.fieldsOf(page).filter(([name]) => !neverItems.test(name));
  const named = (kind: string) =>
    fields.flatMap(([name, value]) => (outline.kindOf(value) === kind ? name : []));
  const [lists, scalars, empties, objects] = [
    named('list'),
    named('scalars'),
    named('empty'),
    named('object'),
  ];
  const within = (name: string | undefined) => {
    const value = depth < 2 ? fields.find(([key]) => key === name)?.[1] : undefined;
    return name && value ? listPaths(value, outline, depth + 1).map((path) => [name, ...path]) : [];
  };
  if (objects.includes('_embedded')) return within('_embedded');

  const usual = usualLists.find((name) => [...lists, ...scalars, ...empties].includes(name));
  // Beside a list of objects, a list of words is about the page.
  const own = usual ? [usual] : [...(lists.length > 0 ? lists : scalars), ...empties];
  if (own.length > 0) return own.map((name) => [name]);
  return within(
    wrappers.find((name) => objects.includes(name)) ??
      (fields.length === 1 ? objects[0] : undefined),
  );
}

const ofData: Outline<unknown> = {
  fieldsOf: (value) => Object.entries(fieldsOf(value)),
  kindOf(value) {
    if (!Array.isArray(value)) return isPlainObject(value) ? 'object' : 'other';
    return value.length === 0 ? 'empty' : typeof value[0] === 'object' ? 'list' : 'scalars';
  },
};

const ofSchema: Outline<Schema> = {
  fieldsOf: (schema) => [...propertiesOf(schema)],
  kindOf(schema) {
    if (!typesOf(schema).includes('array'))
      return propertiesOf(schema).size > 0 ? 'object' : 'other';
    const types = typesOf(itemSchemaOf(schema));
    return types.length > 0 && !types.includes('object') ? 'scalars' : 'list';
  },
};

/** The way to the items of a described page, and their schema, if that is clear. */
export function describedItems(
  page: Schema | undefined,
): { path: string[]; schema: Schema | undefined } | undefined {
  const usual = page ? listPaths(page, ofSchema) : [];
  // With no other list, `actions` or `errors` are what the collection is of.
  const isItems = (schema: Schema) =>
    ofSchema.kindOf(schema) === 'list' && !propertiesOf(itemSchemaOf(schema)).has('href');
  const [path, ...others] =
    usual.length > 0
      ? usual
      : [...propertiesOf(page)].flatMap(([name, schema]) => (isItems(schema) ? [[name]] : []));
  if (!path || others.length > 0) return undefined;
  return {
    path,
    schema: itemSchemaOf(path.reduce((schema, name) => propertiesOf(schema).get(name), page)),
  };
}

function valueAt(body: unknown, path: readonly string[]): unknown {
  return path.reduce((value, name) => ownValue(fieldsOf(value), name), body);
}

/** Finds the items of each page of one collection. */
export function createItemFinder(operation: Operation | undefined) {
  const described = lazily(() => ({ ...describedItems(successSchemaOf(operation)) }));
  let known: string[] | undefined;

  /** Undefined if the page has no list, or several. */
  function find(body: unknown): { path: string[]; items: unknown[] } | undefined {
    const isList = (path: string[] | undefined) => path && Array.isArray(valueAt(body, path));
    if (!isList(known)) {
      const paths = listPaths(body, ofData);
      const path = isList(described().path)
        ? described().path
        : paths.length === 1 && !isEmptyPage(body, paths)
          ? paths[0]
          : undefined;
      if (!path) return isEmptyPage(body, paths) ? { path: [], items: [] } : undefined;
      known = path;
    }
    return known && { path: known, items: valueAt(body, known) as unknown[] };
  }

  /** HAL, Google and others leave an empty list out. */
  function isEmptyPage(body: unknown, paths: string[][]): boolean {
    if (body === undefined) return true;
    const holdsItems = paths.some((path) => /list|empty/.test(ofData.kindOf(valueAt(body, path))));
    if (!isPlainObject(body) || holdsItems) return false;
    return (
      Boolean(known ?? described().path) ||
      (paths.length === 0 && Object.entries(body).every(isAboutPaging))
    );
  }

  return find;
}

function isAboutPaging([key, value]: [string, unknown]): boolean {
  if (Array.isArray(value)) return value.every((link) => 'href' in fieldsOf(link));
  if (value === null) return true;
  return /^(?:_?links|_?meta|kind|etag|@.*|limit|offset|size)$|pag(?:e|in)|total|count|next|cursor/i.test(
    key,
  );
}

export function noItems(url: string, body: unknown): ProtocolError {
  const lists = listPaths(body, ofData).map((path) => path.join('.'));
  const problem =
    lists.length > 1
      ? `has several lists: ${listOf(lists)}`
      : `has no list among its fields [${listOf(Object.keys(fieldsOf(body)))}]`;
  return new ProtocolError(
    `The page at ${showUrl(url)} ${problem}. Say where the items are: .$items({ items: (body) => body.${excerpt(lists[0] ?? '…', 60)} })`,
  );
}
