import {
  allOfPartsOf,
  formatsOf,
  itemSchemaOf,
  propertiesOf,
  reachable,
  reaches,
  type Schema,
  typesOf,
  valuesOf,
} from '../../model/schema.js';
import { clip, plainText } from '../../util/layout.js';
import { fieldsOf, itemsOf, scalarOf } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import { literalOf } from '../notation.js';

/** A body as lines such as `title: string`, the required fields first. */
export function outlineOf(schema: Schema | undefined): string[] {
  const fields = fieldsToSend(schema);
  if (fields.length === 0) return schema ? [typeText(schema)] : [];
  return fields.map(({ name, schema: field, isRequired }) => {
    const { description } = fieldsOf(
      reachable(field, () => []).find(({ value }) => value.description)?.value,
    );
    const comment = plainText(scalarOf(description));
    return `${printable(name)}${isRequired ? '' : '?'}: ${clip(typeText(field), 48)}${comment && `  // ${comment}`}`;
  });
}

/** The properties that a request may have, the required ones first. */
export function fieldsToSend(
  schema: Schema | undefined,
): { name: string; schema: Schema; isRequired: boolean }[] {
  const required = reachable(schema, allOfPartsOf).flatMap(({ value }) => itemsOf(value.required));
  return [...propertiesOf(schema)]
    .filter(([, field]) => !reaches(field, allOfPartsOf, ({ readOnly }) => readOnly === true))
    .map(([name, field]) => ({ name, schema: field, isRequired: required.includes(name) }))
    .sort((a, b) => Number(b.isRequired) - Number(a.isRequired));
}

const maxDepth = 2;

/**
 * A schema's type in a few words. An object shows only the names of its fields, so a cycle ends
 * there.
 */
export function typeText(schema: Schema | undefined, depth = 0): string {
  const values = valuesOf(schema);
  if (values)
    return printable(
      values
        .slice(0, 12)
        .map((value) => (typeof value === 'string' ? literalOf(value) : JSON.stringify(value)))
        .join(' | '),
    );
  const fields = [...propertiesOf(schema).keys()];
  const types = new Set([
    ...typesOf(schema).map(scalarOf),
    ...(fields.length > 0 ? ['object'] : []),
  ]);
  const texts = Array.from(types, (type) => {
    if (type === 'object' && fields.length > 0)
      return `{ ${fields.slice(0, 8).join(', ')}${fields.length > 8 ? ', …' : ''} }`;
    if (type === 'file' || (type === 'string' && formatsOf(schema).includes('binary')))
      return 'Blob';
    if (type !== 'array' || depth === maxDepth) return type;
    const item = typeText(itemSchemaOf(schema), depth + 1);
    return item.includes(' | ') ? `(${item})[]` : `${item}[]`;
  });
  return printable(texts.join(' | ')) || 'any';
}
