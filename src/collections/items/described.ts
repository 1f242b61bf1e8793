import {
  type Content,
  type Operation,
  successesOf,
  successSchemaOf,
} from '../../model/operation.js';
import { itemSchemaOf, propertiesOf, type Schema, typesOf } from '../../model/schema.js';
import { isConcreteType, isStreamType } from '../../util/media-types.js';
import { listPaths, type Outline } from './lists.js';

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
