import { describedItems, describedStreamOf } from '../collections/items/described.js';
import { type Operation, successSchemaOf } from '../model/operation.js';
import type { Schema } from '../model/schema.js';
import { essenceOf, eventStreamType } from '../util/media-types.js';
import { bodyTypes } from './operations.js';
import type { SchemaTypes } from './schemas.js';

/** The types of an operation's page and of its items. Undefined if it describes neither. */
export function collectionTypes(
  operation: Operation | undefined,
  schemas: SchemaTypes,
): [page: string, item: string] | undefined {
  const typeOf = (schema: Schema | undefined) =>
    schema ? schemas.typeOf(schema, 'response').text : 'unknown';
  const [page, stream] = [successSchemaOf(operation), describedStreamOf(operation)];
  if (!stream) return page && [typeOf(page), typeOf(describedItems(page)?.schema)];
  // OpenAPI before 3.2 has no `itemSchema`, so there a stream is described as an array.
  const item = typeOf(stream.itemSchema ?? describedItems(stream.schema)?.schema);
  if (essenceOf(stream.type) !== eventStreamType) return [typeOf(page), item];
  // `schema` often describes the JSON in an event's `data`. That is not parsed, so it is ignored.
  return [
    typeOf(page),
    stream.itemSchema ? `Omit<$ServerEvent, keyof (${item})> & (${item})` : '$ServerEvent',
  ];
}

/** Overloads of `$items` for a node whose POST gives a list or a stream, as a search does. */
export function itemsSignatures(
  get: Operation | undefined,
  post: Operation | undefined,
  schemas: SchemaTypes,
): string[] {
  if (!post || !(describedStreamOf(post) ?? describedItems(successSchemaOf(post)))) return [];
  const { json, form } = bodyTypes(post, post.documentation?.().body?.content, schemas);
  const signature = (operation: Operation | undefined, mark: string, options: string) => {
    const [page, item] = collectionTypes(operation, schemas) ?? ['any', 'unknown'];
    return `$items<$Own = ${item}>(options${mark}: Omit<$Paging<${page}, $Own>, 'json' | 'form'> & (${options})): $Items<$Own>;`;
  };
  return [
    '$items<$Own = unknown>(options: $Paging<any, $Own> & ({ items: string } | { stream: true })): $Items<$Own>;',
    signature(
      post,
      '',
      `{ json: ${json} } | { form: ${form} } | { method: 'POST' | 'post'; json?: ${json} }`,
    ),
    signature(get, '?', '{ json?: never }'),
  ];
}
