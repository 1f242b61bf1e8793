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
  // `./Cat.yaml` and `Cat.yaml` are one file.
  const isSameTarget = (target: unknown) =>
    target === $ref ||
    (/[./]/.test(String(target)) &&
      resolve(String(target))?.value === (resolve($ref)?.value ?? null));
  const mapped = Object.entries(fieldsOf(mapping)).flatMap(([tag, target]) =>
    target === own || isSameTarget(target) ? tag : [],
  );
  const property = propertiesOf({ value: alternative, resolve }).get(name);
  const tags = mapped.length > 0 ? mapped : [own];
  // Where the alternative disagrees, narrowing would leave nothing of it.
  const allowed = valuesOf(property)?.map(String) ?? tags;
  const isText = typesOf(property).every((type) => type === 'string' || type === 'null');
  const fitting = isText ? tags.filter((tag) => allowed.includes(tag)) : [];
  return fitting.length > 0 ? { name, tags: fitting } : undefined;
}
