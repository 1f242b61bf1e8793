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
import { attempt } from '../../util/functions.js';
import { literalOf } from '../../util/identifiers.js';
import { plainText } from '../../util/layout.js';
import { itemsOf, scalarOf } from '../../util/objects.js';
import { printable } from '../../util/text.js';

/** A body as lines such as `title: string`, the required fields first. */
export function outlineOf(schema: Schema | undefined): string[] {
  const fields = fieldsToSend(schema);
  if (fields.length === 0) return schema ? [typeText(schema)] : [];
  return fields.map(({ name, schema: field, isRequired }) => {
    const comment = plainText(scalarOf(keywordOf(field, 'description')));
    return `${printable(name)}${isRequired ? '' : '?'}: ${typeText(field)}${comment && `  // ${comment}`}`;
  });
}

/** A keyword of a schema, or of one that it is all of. */
export function keywordOf(schema: Schema | undefined, keyword: string): unknown {
  return reachable(schema, allOfPartsOf).find(({ value }) => keyword in value)?.value[keyword];
}

export function valueText(value: unknown): string {
  return printable(
    typeof value === 'string' ? literalOf(value) : String(attempt(() => JSON.stringify(value))),
  );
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
    return [...values.slice(0, 50).map(valueText), ...(values.length > 50 ? ['…'] : [])].join(
      ' | ',
    );
  const fields = Array.from(propertiesOf(schema), ([name, field]) =>
    typesOf(field).includes('array') ? `${name}[]` : name,
  );
  const types = new Set([
    ...typesOf(schema).map(scalarOf),
    ...(fields.length > 0 ? ['object'] : []),
  ]);
  const texts = Array.from(types, (type) => {
    if (type === 'object' && fields.length > 0)
      return `{ ${fields.slice(0, 30).join(', ')}${fields.length > 30 ? ', …' : ''} }`;
    if (type === 'file' || (type === 'string' && formatsOf(schema).includes('binary')))
      return 'Blob';
    if (type !== 'array' || depth === maxDepth) return type;
    const item = typeText(itemSchemaOf(schema), depth + 1);
    // A `[]` at the end of a long text would be the first thing to be cut off.
    return /^\w+$/.test(item) ? `${item}[]` : `list of ${item}`;
  });
  return printable(texts.join(' | ')) || 'any';
}
