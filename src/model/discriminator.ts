import { type Fields, fieldsOf } from '../util/objects.js';
import { nameOfReference, propertiesOf, type Schema, typesOf, valuesOf } from './schema.js';

/** What a `discriminator` says of one alternative: the values that its property has there. */
export function tagOf(
  { discriminator }: Fields,
  alternative: unknown,
  resolve: Schema['resolve'],
): { name: string; tags: string[] } | undefined {
  const { propertyName: name, mapping } = fieldsOf(discriminator);
  const { $ref } = fieldsOf(alternative);
  if (typeof name !== 'string' || typeof $ref !== 'string') return undefined;
  const tags = tagsFor($ref, fieldsOf(mapping));
  const property = propertiesOf({ value: alternative, resolve }).get(name);
  const isText = typesOf(property).every((type) => type === 'string' || type === 'null');
  if (!isText) return undefined;
  // If the mapping says `cat` and the alternative's own enum has only `Cat`, no value could satisfy
  // both. Such a tag is dropped.
  const allowed = valuesOf(property)?.map(String) ?? tags;
  const fitting = tags.filter((tag) => allowed.includes(tag));
  return fitting.length > 0 ? { name, tags: fitting } : undefined;
}

/** The tags that a mapping gives to a schema, or else the schema's name. */
function tagsFor(reference: string, mapping: Fields): string[] {
  const schemaName = nameOfReference(reference);
  const tagsWhere = (fits: (target: string) => boolean) =>
    Object.keys(mapping).filter((tag) => fits(String(mapping[tag])));

  const exact = tagsWhere((target) => target === reference || target === schemaName);
  if (exact.length > 0) return exact;
  // A description that was split into files may spell one schema in several ways.
  const byName = tagsWhere((target) => nameOfReference(target) === schemaName);
  return byName.length > 0 ? byName : [schemaName];
}
