import { DescriptionError } from '../errors.js';
import { tagOf } from '../model/discriminator.js';
import { componentsOf, propertiesOf, reaches, type Schema, targetOf } from '../model/schema.js';
import { type Fields, fieldsOf, isPlainObject, itemsOf, scalarOf } from '../util/objects.js';
import { quote } from '../util/text.js';

// Swagger 2.0 and OpenAPI 3.0 each have a dialect of JSON Schema. This writes any of them as
// 2020-12.

const plainKeywords = [
  ...['const', 'enum', 'multipleOf', 'minimum', 'maximum', 'minLength', 'maxLength', 'pattern'],
  ...[
    'minItems',
    'maxItems',
    'uniqueItems',
    'minContains',
    'maxContains',
    'minProperties',
    'maxProperties',
    'dependentRequired',
  ],
];
const singleKeywords = [
  'items',
  'contains',
  'additionalProperties',
  'propertyNames',
  'unevaluatedItems',
  'unevaluatedProperties',
  'not',
  'if',
  'then',
  'else',
];
const jsonTypes = ['null', 'boolean', 'object', 'array', 'number', 'integer', 'string'];

/** The schema of a response, with all that it refers to under `$defs`. */
export function toJsonSchema(root: Schema): Fields {
  const ids = new Map<unknown, string>();
  const pending: Schema[] = [];

  function referTo(schema: Schema): Fields {
    if (!ids.has(schema.value)) ids.set(schema.value, `s${pending.push(schema) - 1}`);
    return { $ref: `#/$defs/${ids.get(schema.value)}` };
  }

  /** `within` has the schemas that are already being applied to the same value. */
  function convert(schema: Schema, within: readonly unknown[]): unknown {
    const { value, resolve } = schema;
    if (!isPlainObject(value)) return value !== false;
    if (within.includes(value)) return true;
    const here = (part: unknown) => convert({ value: part, resolve }, [...within, value]);
    const below = (part: unknown) =>
      isPlainObject(part) ? referTo({ value: part, resolve }) : part !== false;
    const belowEach = (parts: unknown) =>
      Object.fromEntries(
        Object.entries(fieldsOf(parts)).map(([name, part]) => [name, below(part)]),
      );

    const converted: Fields = {
      ...ownKeywords(schema),
      properties: belowEach(value.properties),
      patternProperties: belowEach(value.patternProperties),
    };
    for (const keyword of singleKeywords)
      if (keyword in value && !Array.isArray(value[keyword]))
        converted[keyword] = below(value[keyword]);
    const tuple = itemsOf(value.prefixItems ?? value.items);
    if (tuple.length > 0) converted.prefixItems = tuple.map(below);

    const target = targetOf(schema);
    if (typeof value.$ref === 'string' && !target) {
      throw new DescriptionError(
        `The $ref ${quote(value.$ref)} points at nothing, or into a file that could not be loaded. A description of many files goes in descriptionUrl.`,
      );
    }
    const all = [
      ...(target ? [convert(target, [...within, value])] : []),
      ...itemsOf(value.allOf).map(here),
    ];
    for (const keyword of ['oneOf', 'anyOf']) {
      const alternatives = itemsOf(value[keyword]);
      // A Cat is all of Pet, which is one of Cat and Dog. From within Cat, that choice has been
      // made.
      const isChosen = alternatives.some((part) =>
        within.includes(targetOf({ value: part, resolve })?.value),
      );
      if (alternatives.length === 0 || isChosen) continue;
      // With a discriminator the tag decides, however alike the alternatives are.
      all.push({
        [value.discriminator ? 'anyOf' : keyword]: alternatives.map((part) => ({
          allOf: [here(part), tagSchema(tagOf(value, part, resolve))],
        })),
      });
    }
    if (all.length > 0) converted.allOf = all;
    return value.nullable === true || value['x-nullable'] === true
      ? { if: { type: 'null' }, else: converted }
      : converted;
  }

  const top = referTo(root);
  // The list grows as it is read.
  const $defs: Fields = {};
  for (const schema of pending) $defs[ids.get(schema.value) as string] = convert(schema, []);
  return { ...top, $defs };
}

function tagSchema(tag: ReturnType<typeof tagOf>): unknown {
  return tag ? { properties: { [tag.name]: { enum: tag.tags } } } : true;
}

/** The keywords that hold no other schema. */
function ownKeywords(schema: Schema): Fields {
  const value = fieldsOf(schema.value);
  const own = Object.fromEntries(
    plainKeywords.flatMap((keyword) => (keyword in value ? [[keyword, value[keyword]]] : [])),
  );
  const types = [value.type].flat();
  if (types.every((type) => jsonTypes.includes(scalarOf(type)))) own.type = types;
  if (itemsOf(own.enum).length === 0) delete own.enum;
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    const limit = value[exclusive] === true ? value[bound] : value[exclusive];
    if (typeof limit === 'number') own[exclusive] = limit;
  }
  // A response does not carry what is only written, such as a password.
  const properties = propertiesOf(schema);
  own.required = itemsOf(value.required).filter(
    (name) =>
      !reaches(properties.get(String(name)), componentsOf, ({ writeOnly }) => writeOnly === true),
  );
  return own;
}
