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
  const own = nameOfReference($ref);
  const tagsFor = (isIt: (target: string) => boolean) =>
    Object.entries(fieldsOf(mapping)).flatMap(([tag, target]) => (isIt(String(target)) ? tag : []));
  const exact = tagsFor((target) => target === $ref || target === own);
  // A description that was split into files may spell one schema in several ways.
  const mapped = exact.length > 0 ? exact : tagsFor((target) => nameOfReference(target) === own);
  const property = propertiesOf({ value: alternative, resolve }).get(name);
  const tags = mapped.length > 0 ? mapped : [own];
  // A tag that the alternative's own enum forbids is dropped, or no value could be of that
  // alternative.
  const allowed = valuesOf(property)?.map(String) ?? tags;
  const isText = typesOf(property).every((type) => type === 'string' || type === 'null');
  const fitting = isText ? tags.filter((tag) => allowed.includes(tag)) : [];
  return fitting.length > 0 ? { name, tags: fitting } : undefined;
}
