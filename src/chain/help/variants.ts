import {
  allOfPartsOf,
  nameOfReference,
  propertiesOf,
  reachable,
  type Schema,
  targetOf,
  typesOf,
  valuesOf,
} from '../../model/schema.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../../util/objects.js';

/** One of the alternatives of a `oneOf`, an `anyOf` or a discriminator. */
export interface Alternative {
  schema: Schema;
  /** The discriminator's field, and the values of it that choose this alternative. */
  tag: { field: string; values: string[] } | undefined;
}

/** One shape that a value may have: a schema in which every choice has been made. */
export interface Variant extends Schema {
  /** Such as `Card`, from a `$ref` or a title. */
  name: string | undefined;
}

type Part = Schema & { value: Fields };

/** A variant in the making. */
interface Draft {
  name: string | undefined;
  /** All that the value must fit, the most specific first. */
  parts: Part[];
  /** The choices that are still to be made. */
  open: Alternative[][];
}

/** Choices side by side multiply. Beyond this many variants, the remaining ones are left out. */
const maxVariants = 500;

/** The shapes that a value may have. A schema without alternatives has one. */
export function variantsOf(schema: Schema | undefined): Variant[] {
  if (!schema) return [];
  const variants: Variant[] = [];
  const drafts = [choose({ name: undefined, parts: [], open: [] }, { schema, tag: undefined })];
  for (let draft = drafts.shift(); draft; draft = drafts.shift()) {
    const [choice, ...open] = draft.open;
    const rest = { ...draft, open };
    if (choice && variants.length + drafts.length < maxVariants)
      drafts.unshift(...choice.map((alternative) => choose(rest, alternative)));
    else variants.push({ ...allOf(draft.parts.map(ownKeywordsOf)), name: draft.name });
  }
  return variants;
}

function choose(draft: Draft, { schema, tag }: Alternative): Draft {
  // A part that is there already brings no choice again, which ends a cycle.
  const isNew = ({ value }: Part) => !draft.parts.some((part) => part.value === value);
  const added = reachable(schema, allOfPartsOf).filter(isNew);
  const tagged = tag && { ...schema, value: { properties: { [tag.field]: { enum: tag.values } } } };
  return {
    name: nameOf(schema) ?? draft.name,
    parts: [...(tagged ? [tagged] : []), ...added, ...draft.parts],
    open: [...choicesIn(added), ...draft.open],
  };
}

/** The name of what a schema refers to, or else its title. */
export function nameOf({ value }: Schema): string | undefined {
  const { $ref, title } = fieldsOf(value);
  return nameOfReference(scalarOf($ref)) || scalarOf(title) || undefined;
}

/** The choices that the parts of one schema leave open, each as its alternatives. */
export function choicesIn(parts: Part[]): Alternative[][] {
  // Cat may be `allOf` Pet, where Pet is Cat or Dog. For a Cat, that choice has been made.
  const isHeir = (parent: Part, { schema }: Alternative) =>
    parts.some((part) => part !== parent && part.value === targetOf(schema)?.value);
  return parts.flatMap((part) =>
    choicesOf(part).filter(
      (choice) => choice.length > 0 && !choice.some((own) => isHeir(part, own)),
    ),
  );
}

function choicesOf(part: Part): Alternative[][] {
  const { oneOf, anyOf, discriminator } = part.value;
  const references = new Set(mappingOf(discriminator).map(([, reference]) => reference));
  // Without a list, a discriminator's mapping names the schemas that inherit from this one.
  const lists = oneOf || anyOf ? [oneOf, anyOf] : [Array.from(references, ($ref) => ({ $ref }))];
  return lists.map((list) =>
    itemsOf(list).map((value) => {
      const schema = { value, resolve: part.resolve };
      return { schema, tag: tagOf(schema, discriminator) };
    }),
  );
}

const pathOrFile = /[/#]|\.(?:ya?ml|json)$/;

/** Each value of a discriminator with its `$ref`, for which a mapping may give a schema's name. */
function mappingOf(discriminator: unknown): [value: string, reference: string][] {
  return Object.entries(fieldsOf(fieldsOf(discriminator).mapping)).map(([value, target]) => {
    const text = scalarOf(target);
    const isName = !pathOrFile.test(text);
    return [value, isName ? `#/components/schemas/${text}` : text];
  });
}

function tagOf(alternative: Schema, discriminator: unknown): Alternative['tag'] {
  const field = scalarOf(fieldsOf(discriminator).propertyName);
  const target = field && targetOf(alternative);
  // GitHub has a list among the alternatives of a discriminator, though a list has no fields.
  if (!target || typesOf(target).includes('array')) return undefined;
  const mapped = mappingOf(discriminator).flatMap(([value, reference]) =>
    alternative.resolve(reference)?.value === target.value ? value : [],
  );
  if (mapped.length > 0) return { field, values: mapped };
  // The value is then the schema's name, unless the schema lists other values for the field.
  const name = nameOf(alternative) ?? '';
  const listed = valuesOf(propertiesOf(alternative).get(field));
  return !listed || listed.includes(name) ? { field, values: [name] } : undefined;
}

/** A part without the keywords that led to other parts. */
function ownKeywordsOf({ value, resolve }: Part): Schema {
  const { $ref, allOf, oneOf, anyOf, discriminator, ...own } = value;
  return { value: own, resolve };
}

/** One schema that is all of these. Each may be of another file, so it is reached by a `$ref`. */
function allOf(schemas: Schema[]): Schema {
  return {
    value: { allOf: schemas.map((_, index) => ({ $ref: String(index) })) },
    resolve: (index) => schemas[Number(index)],
  };
}

/** The fields of a variant. Where several of its parts describe one, it is all of those. */
export function fieldsOfVariant(variant: Schema): Map<string, Schema> {
  const described = new Map<string, Schema[]>();
  for (const { value, resolve } of reachable(variant, allOfPartsOf)) {
    for (const [name, field] of Object.entries(fieldsOf(value.properties)))
      described.set(name, [...(described.get(name) ?? []), { value: field, resolve }]);
  }
  return new Map(
    Array.from(described, ([name, all]) => [name, (all.length === 1 && all[0]) || allOf(all)]),
  );
}

/** The schema of a variant's items or of its fields without a fixed name, if it has one. */
export function innerSchemaOf(
  variant: Schema,
  keyword: 'items' | 'additionalProperties',
): Schema | undefined {
  const holder = reachable(variant, allOfPartsOf).find(({ value }) =>
    isPlainObject(value[keyword]),
  );
  return holder && { value: holder.value[keyword], resolve: holder.resolve };
}

/** A list may be a list of itself. */
const maxListDepth = 3;

/** The variants of a value, in which a list stands for its items. */
export function variantsOrItemsOf(schema: Schema | undefined, depth = 0): Variant[] {
  return variantsOf(schema).flatMap((variant) => {
    const item = depth < maxListDepth && innerSchemaOf(variant, 'items');
    return item ? variantsOrItemsOf(item, depth + 1) : variant;
  });
}
