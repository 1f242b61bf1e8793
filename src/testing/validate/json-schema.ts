import { DescriptionError } from '../../errors.js';
import { tagOf } from '../../model/discriminator.js';
import {
  componentsOf,
  inheritedFrom,
  isNullable,
  propertiesOf,
  reaches,
  type Schema,
  subschemaKeywords,
  subschemasOf,
  targetOf,
} from '../../model/schema.js';
import {
  type Fields,
  fieldsOf,
  isPlainObject,
  itemsOf,
  mapValues,
  ownValue,
  scalarOf,
} from '../../util/objects.js';
import { quote } from '../../util/text.js';

// Swagger 2.0 and OpenAPI 3.0 each have a dialect of JSON Schema. This writes any of them as
// 2020-12. A keyword that it does not know is passed on as it is.

/** The checks within a schema that can be turned off. */
export const waivable = ['format', 'writeOnly'] as const;
export type WaivableCheck = (typeof waivable)[number];

export interface SchemaReading {
  /** A request need not have what is `readOnly`, nor a response what is `writeOnly`. */
  side: 'request' | 'response';
  isStrict: boolean;
  isOldDialect: boolean | undefined;
  waived: readonly WaivableCheck[];
}

/** These are followed or applied here, and Ajv would do so again in its own way. */
const consumed = new Set([
  '$id',
  'id',
  '$schema',
  '$anchor',
  '$dynamicAnchor',
  '$recursiveAnchor',
  '$vocabulary',
  '$async',
  '$defs',
  'definitions',
  '$ref',
  'nullable',
  'discriminator',
  'allOf',
  'oneOf',
  'anyOf',
  'additionalItems',
]);
const jsonTypes = ['null', 'boolean', 'object', 'array', 'number', 'integer', 'string'];

/** A schema with all that it refers to under `$defs`. */
export function toJsonSchema(root: Schema, reading: SchemaReading): Fields {
  const pending: Definition[] = [];
  // A check that is waived must fail no value, but it may still be what tells two schemas apart.
  const exact = createConverter({ ...reading, waived: [] }, pending);
  const { referTo } = reading.waived.length > 0 ? createConverter(reading, pending, exact) : exact;
  const top = referTo(root);
  // The list grows as it is read.
  const $defs: Fields = {};
  for (const [index, define] of pending.entries()) $defs[`s${index}`] = define();
  return { ...top, $defs };
}

/** Gives one entry of `$defs`. It is called late, since a schema may refer to itself. */
type Definition = () => unknown;

interface Converter {
  referTo(schema: Schema): Fields;
  convert(schema: Schema, within: readonly unknown[]): unknown;
}

/** `exact` is given if the reading waives any check. It converts with none waived. */
function createConverter(
  reading: SchemaReading,
  pending: Definition[],
  exact?: Converter,
): Converter {
  const ids = new Map<unknown, string>();

  function referTo(schema: Schema): Fields {
    if (!ids.has(schema.value)) {
      ids.set(schema.value, `s${pending.length}`);
      pending.push(() => convert(schema, []));
    }
    return { $ref: `#/$defs/${ids.get(schema.value)}` };
  }

  /** `within` has the schemas that are already being applied to the same value. */
  function convert(schema: Schema, within: readonly unknown[]): unknown {
    const { value } = schema;
    if (!isPlainObject(value)) return value !== false;
    if (within.includes(value)) return true;
    const chain = [...within, value];
    const target = targetOf(schema);
    checkUsable(value, target);
    const referred = target ? [convert(target, chain)] : [];
    // In the old dialects a `$ref` replaces all beside it. Generators still put `nullable` there.
    const own =
      target && reading.isOldDialect ? { ...schema, value: {} } : inheritedFrom(schema, within);
    const all = [...referred, ...componentSchemas(own, chain)];
    const converted = {
      ...ownKeywords(own, reading),
      ...innerSchemas(own),
      ...(all.length > 0 && { allOf: all }),
    };
    const whole = isNullable(value) ? { if: { type: 'null' }, else: converted } : converted;
    const checksWriteOnly = reading.side === 'response' && !reading.waived.includes('writeOnly');
    return checksWriteOnly && value.writeOnly === true ? { ...whole, neverRead: true } : whole;
  }

  function componentSchemas({ value, resolve }: Schema, chain: readonly unknown[]): unknown[] {
    const fields = fieldsOf(value);
    const here = (part: unknown) => convert({ value: part, resolve }, chain);
    const choices = ['oneOf', 'anyOf'].flatMap((keyword): unknown[] => {
      const alternatives = itemsOf(fields[keyword]).map((part) => ({
        allOf: [here(part), tagSchema(tagOf(fields, part, resolve))],
      }));
      if (alternatives.length === 0) return [];
      // With a discriminator the tag decides, however alike the alternatives are.
      if (keyword === 'anyOf' || fields.discriminator) return [{ anyOf: alternatives }];
      const options = itemsOf(fields.oneOf).map((value) => ({ value, resolve }));
      if (!exact || !options.some(hasWaivableCheck)) return [{ oneOf: alternatives }];
      // Without its format, a date would also pass for a date-time, and so match twice.
      const exactly = options.map((option) => exact.convert(option, chain));
      return [
        { anyOf: alternatives },
        { if: { not: { anyOf: exactly } }, else: { oneOf: exactly } },
      ];
    });
    return [...itemsOf(fields.allOf).map(here), ...choices];
  }

  function innerSchemas({ value, resolve }: Schema): Fields {
    const inner = (part: unknown): unknown =>
      isPlainObject(part) ? referTo({ value: part, resolve }) : part !== false;
    const fields = { ...fieldsOf(value) };
    // Before 2020-12, a tuple was a list in `items`.
    if (Array.isArray(fields.items))
      [fields.prefixItems, fields.items] = [fields.items, fields.additionalItems ?? true];
    const converted: Fields = {};
    const direct = subschemaKeywords.direct.filter((name) => name in fields && !consumed.has(name));
    for (const keyword of direct) {
      const part = fields[keyword];
      const isCondition = keyword === 'if' || keyword === 'not';
      if (exact && isCondition) converted[keyword] = exact.referTo({ value: part, resolve });
      else if (keyword !== 'prefixItems') converted[keyword] = inner(part);
      else if (itemsOf(part).length > 0) converted[keyword] = itemsOf(part).map(inner);
    }
    // In `dependencies: { card: ['address'] }`, the list holds names and is no schema.
    for (const keyword of subschemaKeywords.named.filter((name) => name in fields))
      converted[keyword] = mapValues(fieldsOf(fields[keyword]), (part) =>
        keyword === 'dependencies' && Array.isArray(part) ? part : inner(part),
      );
    // Ajv skips a property named `__proto__`, but it does check a pattern for that name.
    const proto = ownValue(fieldsOf(converted.properties), '__proto__');
    if (proto !== undefined)
      converted.patternProperties = {
        ...fieldsOf(converted.patternProperties),
        '^__proto__$': proto,
      };
    return converted;
  }

  return { referTo, convert };
}

function hasWaivableCheck(schema: Schema): boolean {
  return reaches(schema, subschemasOf, (part) => 'format' in part || part.writeOnly === true);
}

function checkUsable(
  { $ref, $dynamicRef, $recursiveRef }: Fields,
  target: Schema | undefined,
): void {
  if (typeof ($dynamicRef ?? $recursiveRef) === 'string')
    throw new DescriptionError('$dynamicRef cannot be followed. Write a $ref.');
  if (typeof $ref !== 'string' || target) return;
  throw new DescriptionError(
    `The $ref ${quote($ref)} points at nothing, or into a file that could not be loaded. A description of many files goes in descriptionUrl. An $id is known only in a file that some $ref names by its address.`,
  );
}

function tagSchema(tag: ReturnType<typeof tagOf>): unknown {
  return tag ? { properties: { [tag.name]: { enum: tag.tags } } } : true;
}

/** The keywords that hold no other schema. */
function ownKeywords(schema: Schema, reading: SchemaReading): Fields {
  const { side, isStrict, isOldDialect, waived } = reading;
  const value = fieldsOf(schema.value);
  const isInner = (keyword: string) =>
    subschemaKeywords.direct.includes(keyword) || subschemaKeywords.named.includes(keyword);
  const own = Object.fromEntries(
    Object.entries(value).filter(([keyword]) => !consumed.has(keyword) && !isInner(keyword)),
  );

  const unknownType = [value.type ?? []].flat().find((type) => !jsonTypes.includes(scalarOf(type)));
  if (isStrict && unknownType !== undefined && unknownType !== 'file')
    throw new DescriptionError(`There is no type ${quote(String(unknownType))}.`);
  if (unknownType !== undefined || !value.type) delete own.type;
  if (waived.includes('format') || typeof own.format !== 'string') delete own.format;
  if (itemsOf(own.enum).length === 0) delete own.enum;
  // Ajv takes no empty `enum`. It allows nothing, but in the old dialects it is only a slip.
  if (!isOldDialect && Array.isArray(value.enum) && value.enum.length === 0) return { not: {} };
  // The old dialects write `minimum: 0, exclusiveMinimum: true` for `exclusiveMinimum: 0`.
  for (const [exclusive, bound] of [
    ['exclusiveMinimum', 'minimum'],
    ['exclusiveMaximum', 'maximum'],
  ] as const) {
    own[exclusive] = value[exclusive] === true ? value[bound] : value[exclusive];
    if (typeof own[exclusive] !== 'number') delete own[exclusive];
  }
  const properties = propertiesOf(schema);
  const isOneWay = (part: Fields) => part[side === 'response' ? 'writeOnly' : 'readOnly'] === true;
  own.required = itemsOf(value.required).filter(
    (name) => !reaches(properties.get(String(name)), componentsOf, isOneWay),
  );
  return own;
}
