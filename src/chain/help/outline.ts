import {
  allOfPartsOf,
  formatsOf,
  reachable,
  reaches,
  type Schema,
  typesOf,
  valuesOf,
} from '../../model/schema.js';
import { attempt } from '../../util/functions.js';
import { literalOf } from '../../util/identifiers.js';
import { plainText, widthOf } from '../../util/layout.js';
import { itemsOf, scalarOf } from '../../util/objects.js';
import { printable } from '../../util/text.js';
import { rowWidth } from './rows.js';
import {
  fieldsOfVariant,
  innerSchemaOf,
  type Variant,
  variantsOf,
  variantsOrItemsOf,
} from './variants.js';

/**
 * A body as lines such as `title: string`, the required fields first. If the body has alternatives,
 * each has a line for what it does not share with the others.
 */
export function outlineOf(schema: Schema | undefined): string[] {
  const variants = variantsOf(schema).map((variant) => ({
    variant,
    fields: fieldsToSend(variant),
  }));
  const [first] = variants;
  if (!first || variants.every(({ fields }) => fields.length === 0))
    return schema ? [typeText(schema)] : [];

  const isShared = (field: FieldToSend) =>
    variants.every(({ fields }) => fields.some((other) => isSameField(field, other)));
  const shared = first.fields.filter(isShared);
  const alternatives = variants.map(({ variant, fields }) => {
    if (fields.length === 0) return typeText(variant);
    const own = fields.filter((field) => !isShared(field));
    const names = own.map(({ name, schema: field, isRequired }) =>
      withOnlyValue(isRequired ? name : `${name}?`, field),
    );
    return printable(`${variant.name ?? ''} ${braced(names, maxFields)}`.trim());
  });
  const distinct = [...new Set(alternatives)];
  return [
    ...shared.filter(({ isRequired }) => isRequired).map(fieldLine),
    ...(distinct.length > 1 ? distinct : []).map(
      (text, index) => `${index === 0 ? 'either' : 'or'} ${text}`,
    ),
    ...shared.filter(({ isRequired }) => !isRequired).map(fieldLine),
  ];
}

function isSameField(one: FieldToSend, other: FieldToSend): boolean {
  if (one.name !== other.name || one.isRequired !== other.isRequired) return false;
  return one.schema.value === other.schema.value || typeText(one.schema) === typeText(other.schema);
}

function fieldLine({ name, schema, isRequired }: FieldToSend): string {
  const label = `${printable(name)}${isRequired ? '' : '?'}: `;
  const comment = plainText(scalarOf(keywordOf(schema, 'description')));
  return `${label}${typeText(schema, rowWidth() - label.length)}${comment && `  // ${comment}`}`;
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

interface FieldToSend {
  name: string;
  schema: Schema;
  isRequired: boolean;
}

/** The fields that a request may have in one variant of a body, the required ones first. */
export function fieldsToSend(variant: Schema): FieldToSend[] {
  const required = requiredNamesOf(variant);
  return [...fieldsOfVariant(variant)]
    .filter(([, field]) => !reaches(field, allOfPartsOf, ({ readOnly }) => readOnly === true))
    .map(([name, field]) => ({ name, schema: field, isRequired: required.includes(name) }))
    .sort((a, b) => Number(b.isRequired) - Number(a.isRequired));
}

export function requiredNamesOf(schema: Schema): unknown[] {
  return reachable(schema, allOfPartsOf).flatMap(({ value }) => itemsOf(value.required));
}

const maxDepth = 2;
const maxFields = 30;
const maxValues = 50;

/**
 * A schema's type in a few words. An object shows only the names of its fields, so a cycle ends
 * there. Alternatives show fewer of their fields if that lets all of them fit the `width`.
 */
export function typeText(schema: Schema | undefined, width = rowWidth()): string {
  const objects = variantsOrItemsOf(schema).filter(hasFields);
  const isChoice = objects.length > 1;

  function textsOf(own: Schema | undefined, fieldCount: number, depth: number): string[] {
    const texts = variantsOf(own).flatMap((variant) => {
      const values = valuesOf(variant);
      if (values) return cutList(values.map(valueText), maxValues);
      const types = new Set(typesOf(variant).map(scalarOf));
      if (hasFields(variant)) types.add('object');
      return Array.from(types, (type) => {
        if (type === 'object' && hasFields(variant))
          return objectText(variant, fieldCount, isChoice);
        if (type === 'array' && depth < maxDepth)
          return listText(textsOf(innerSchemaOf(variant, 'items'), fieldCount, depth + 1));
        return isFile(type, variant) ? 'Blob' : type;
      });
    });
    return texts.length > 0 ? [...new Set(texts)] : ['any'];
  }

  const textWith = (fieldCount: number) => printable(textsOf(schema, fieldCount, 0).join(' | '));
  if (!isChoice) return textWith(maxFields);
  for (const fieldCount of [maxFields, 4, 3, 2, 1]) {
    const text = textWith(fieldCount);
    if (widthOf(text) <= width) return text;
  }
  // Without names, only their fields can tell them apart.
  return textWith(objects.every(({ name }) => name) ? 0 : 2);
}

export function hasFields(variant: Schema): boolean {
  return fieldsOfVariant(variant).size > 0;
}

/** `{ id, tags[] }`. One of several alternatives has its name, and the values that tell it apart. */
function objectText(variant: Variant, fieldCount: number, isAlternative: boolean): string {
  const fields = Array.from(fieldsOfVariant(variant), ([name, field]) => {
    if (typesOf(field).includes('array')) return `${name}[]`;
    return isAlternative ? withOnlyValue(name, field) : name;
  });
  if (!isAlternative || !variant.name) return braced(fields, fieldCount);
  return fieldCount === 0 ? variant.name : `${variant.name} ${braced(fields, fieldCount)}`;
}

function listText(items: string[]): string {
  const text = items.join(' | ');
  if (items.length > 1) return `list of (${text})`;
  // A `[]` at the end of a long text would be the first thing to be cut off.
  return /^\w+$/.test(text) ? `${text}[]` : `list of ${text}`;
}

function isFile(type: string, schema: Schema): boolean {
  return type === 'file' || (type === 'string' && formatsOf(schema).includes('binary'));
}

/** `type: 'card'` for a field that can have only that value, and else the label alone. */
function withOnlyValue(label: string, field: Schema): string {
  const values = valuesOf(field);
  return values?.length === 1 ? `${label}: ${valueText(values[0])}` : label;
}

function braced(fields: string[], max: number): string {
  return fields.length > 0 ? `{ ${cutList(fields, max).join(', ')} }` : '{}';
}

function cutList(texts: string[], max: number): string[] {
  return texts.length > max ? [...texts.slice(0, max), '…'] : texts;
}
