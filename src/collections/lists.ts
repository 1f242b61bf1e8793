import type { Content } from '../model/operation.js';
import { type Operation, successesOf, successSchemaOf } from '../model/operation.js';
import { itemSchemaOf, propertiesOf, type Schema, typesOf } from '../model/schema.js';
import { isConcreteType, isStreamType } from '../util/media-types.js';
import { fieldsOf, isPlainObject } from '../util/objects.js';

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
  'entry',
  'entries',
];
const neverItems =
  /^(?:_?links?|included|errors|warnings|class|actions|sort|facets|schemas|unreachable|@context)$/i;
const wrappers = ['data', 'result', 'results', 'response', 'hits', 'd'];

/** A body or its schema, as far as finding the items needs to know it. */
interface Outline<Value> {
  fieldsOf(value: Value): [string, Value][];
  kindOf(value: Value): 'list' | 'scalars' | 'empty' | 'object' | 'other';
}

/**
 * The ways from a page to each list that may be its items. A page is clear if there is exactly one.
 */
export function listPaths<Value>(page: Value, outline: Outline<Value>, depth = 0): string[][] {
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
    const value = depth < 3 ? fields.find(([key]) => key === name)?.[1] : undefined;
    return name && value ? listPaths(value, outline, depth + 1).map((path) => [name, ...path]) : [];
  };
  const usual = usualLists.find((name) => [...lists, ...scalars, ...empties].includes(name));
  // Beside a list with a usual name, `_embedded` holds what its items refer to.
  const embedded =
    objects.includes('_embedded') && !(usual && lists.includes(usual))
      ? within('_embedded').filter(({ length }) => length === 2)
      : [];
  if (embedded.length > 0) return embedded;
  // Beside a list of objects, a list of words is about the page.
  const own = usual ? [usual] : [...(lists.length > 0 ? lists : scalars), ...empties];
  if (own.length > 0) return own.map((name) => [name]);

  // HAL and Hydra may have one object in the place of a list of one.
  const [only, ...others] = outline.fieldsOf(
    fields.find(([name]) => name === '_embedded')?.[1] ?? page,
  );
  if (objects.includes('_embedded'))
    return only && others.length === 0 ? [['_embedded', only[0]]] : [];
  const member = objects.find(
    (name) =>
      /^(?:hydra:)?member$/.test(name) &&
      outline.fieldsOf(page).some(([key]) => key.startsWith('@') || key.startsWith('hydra:')),
  );
  if (member) return [[member]];

  const wrapper =
    wrappers.map((name) => objects.find((own) => own.toLowerCase() === name)).find(Boolean) ??
    (fields.length === 1 ? objects[0] : undefined);
  if (wrapper) return within(wrapper);
  // Any other object's list counts only if it has a usual name, as in `{ message, playlists: { items } }`,
  // or paging is mentioned beside it. Otherwise one resource would pass for a list of its author's tags.
  const mentionsPaging = (value: Value | undefined) =>
    value !== undefined &&
    outline.fieldsOf(value).some(([name]) => /^(?:next|total|pagin|cursor)/i.test(name));
  return objects.flatMap((name) =>
    within(name).filter(
      (path) =>
        usualLists.includes(path.at(-1) ?? '') ||
        mentionsPaging(page) ||
        mentionsPaging(new Map(fields).get(name)),
    ),
  );
}

export const ofData: Outline<unknown> = {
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

/** The stream that an operation answers with, unless it offers its items as JSON too. */
export function describedStreamOf(operation: Operation | undefined): Content | undefined {
  const type = operation?.responseTypes?.find((name) => isStreamType(name) && isConcreteType(name));
  if (!type || describedItems(successSchemaOf(operation))?.path.length === 0) return undefined;
  const contents = successesOf(operation?.documentation?.().responses).flatMap(
    ({ content }) => content,
  );
  return contents.find((content) => content.type === type) ?? { type, schema: undefined };
}
