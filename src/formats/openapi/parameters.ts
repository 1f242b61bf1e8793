import type { ParamStyle, Style } from '../../model/address/styles.js';
import { type Content, formContentOf, type Parameter, places } from '../../model/operation.js';
import { constantOf, formatsOf, propertiesOf, type Schema, targetOf } from '../../model/schema.js';
import { isJsonType } from '../../util/media-types.js';
import { type Fields, fieldsOf, itemsOf, ownValue, scalarOf } from '../../util/objects.js';
import type { DocumentContext, Located, References } from './references.js';

const styles = new Map<unknown, ParamStyle>([
  ['spaceDelimited', 'spaceDelimited'],
  ['pipeDelimited', 'pipeDelimited'],
  ['deepObject', 'deepObject'],
  ['ssv', 'spaceDelimited'],
  ['pipes', 'pipeDelimited'],
  ['tsv', 'tabDelimited'],
]);

// The specifications ignore a parameter for these headers, which are described by other means.
const ignoredInSwagger = /^authorization$/i;
const ignoredInOpenApi = /^(?:accept|content-type|authorization)$/i;

/** What a parameter object stands for: one parameter, none, or with `in: querystring` several. */
export function readParameters(located: Located, context: DocumentContext): Parameter[] {
  const { value, file } = located;
  const { references, isSwagger } = context;
  const content = contentOf(located, references);
  if (value.in === 'querystring') {
    const form = formContentOf(content);
    const styles = fieldStylesOf(located, form, references);
    return Array.from(propertiesOf(form?.schema), ([name, schema]) => ({
      name,
      in: 'query',
      ...((ownValue(styles, name) as Style | undefined) ?? { explode: true }),
      schema,
    }));
  }
  const name = scalarOf(value.name);
  const place = places.find((known) => known === value.in);
  if (name === '' || !place) return [];
  const ignored = isSwagger ? ignoredInSwagger : ignoredInOpenApi;
  if (place === 'header' && ignored.test(name)) return [];

  // In Swagger, the parameter is its own schema.
  const schema = content[0]?.schema ?? references.schemaAt(value.schema ?? value, file);
  const isJson = content.some(({ type }) => type.includes('json'));
  return [
    {
      name,
      in: place,
      required: value.required === true,
      ...(isJson ? { style: 'json' } : styleOf(value, schema, isSwagger)),
      isVerbatim: place === 'cookie' && value.style === 'cookie',
      constant: value.required === true && !isJson ? constantOf(schema) : undefined,
      schema,
      description: scalarOf(value.description),
      examples: () => examplesOf(located, references),
      deprecated: value.deprecated === true,
    },
  ];
}

/** The `example` and `examples` of a parameter or a media type. */
function examplesOf({ value, file }: Located, references: References): unknown[] {
  const named = Object.values(fieldsOf(value.examples)).map(
    (example) => references.resolveIfSound(example, file)?.value.value,
  );
  return [value.example, ...named];
}

/** The style of a parameter, or that of a form's field by its encoding object. */
export function styleOf(value: Fields, schema: Schema | undefined, isSwagger: boolean): Style {
  const formats = formatsOf(schema);
  const format = formats.includes('date') && !formats.includes('date-time') ? 'date' : undefined;
  const allowReserved =
    value.in === 'path'
      ? keepsSlashes(value)
      : value.allowReserved === true || value['x-ms-skip-url-encoding'] === true;
  if (isSwagger) {
    const { collectionFormat } = value;
    return {
      style: styles.get(collectionFormat),
      explode: collectionFormat === 'multi',
      allowReserved,
      format,
    };
  }
  const style = styles.get(value.style);
  if (style === 'deepObject') return { style, explode: true, allowReserved, format };
  const isSimple = value.in === 'path' || value.in === 'header';
  const explode = typeof value.explode === 'boolean' ? value.explode : !style && !isSimple;
  // A scalar is written the same either way, and its template reads better without the star.
  return {
    style: explode ? undefined : style,
    explode: explode && !isScalar(schema),
    allowReserved,
    format,
  };
}

/** The Encoding Objects of one media type of a body or a parameter, by the name of the field. */
export function encodingsOf(
  { value, file }: Located,
  form: Content | undefined,
  references: References,
): Fields {
  const media = form && references.resolveIfSound(fieldsOf(value.content)[form.type], file);
  return fieldsOf(media?.value.encoding);
}

/** How a form's fields are written. Those that the description leaves to the defaults are left out. */
export function fieldStylesOf(
  owner: Located,
  form: Content | undefined,
  references: References,
): Record<string, Style> {
  const declared = encodingsOf(owner, form, references);
  const properties = propertiesOf(form?.schema);
  const styles = [...new Set([...properties.keys(), ...Object.keys(declared)])].flatMap(
    (name): [string, Style][] => {
      const encoding = fieldsOf(ownValue(declared, name));
      const style = styleOf(encoding, properties.get(name), false);
      if ('style' in encoding || 'explode' in encoding) return [[name, style]];
      if (isJsonType(scalarOf(encoding.contentType))) return [[name, { style: 'json' }]];
      const { format, allowReserved } = style;
      // `allowReserved` counts in a query string, but not in a body.
      const isInQuery = Boolean(owner.value.in);
      const differsFromDefault = format || (allowReserved && isInQuery);
      return differsFromDefault ? [[name, { explode: true, format, allowReserved }]] : [];
    },
  );
  return Object.fromEntries(styles);
}

function isScalar(schema: Schema | undefined): boolean {
  const { type, anyOf, oneOf } = fieldsOf(schema && (targetOf(schema) ?? schema).value);
  const types = type
    ? [type].flat()
    : itemsOf(anyOf ?? oneOf).map((choice) => fieldsOf(choice).type);
  return (
    types.length > 0 &&
    types.every((name) => typeof name === 'string' && name !== 'array' && name !== 'object')
  );
}

/** The length of the names that a parameter object puts in a query. */
export function queryLengthOf(parameter: Located, context: DocumentContext): number {
  if (parameter.value.in === 'query') return scalarOf(parameter.value.name).length + 1;
  if (parameter.value.in !== 'querystring') return 0;
  return readParameters(parameter, context).reduce(
    (length, { name }) => length + name.length + 1,
    0,
  );
}

/** The query params of an operation, which is all that its template needs of it. */
export function queryOf(parameters: readonly Located[], context: DocumentContext): Parameter[] {
  return parameters.flatMap((parameter) =>
    scalarOf(parameter.value.in).startsWith('query') ? readParameters(parameter, context) : [],
  );
}

/** The media types of a parameter, a request body or a response, each with its schema. */
export function contentOf({ value, file }: Located, references: References): Content[] {
  return Object.entries(fieldsOf(value.content)).map(([type, listed]) => {
    const media = references.resolveIfSound(listed, file);
    const schemaIn = (key: string) => media && references.schemaAt(media.value[key], media.file);
    const examples = media && (() => examplesOf(media, references));
    return { type, schema: schemaIn('schema'), itemSchema: schemaIn('itemSchema'), examples };
  });
}

/** Whether the value of a path parameter may be several segments. */
export function keepsSlashes(parameter: Fields): boolean {
  return (
    parameter.allowReserved === true ||
    parameter['x-multi-segment'] === true ||
    parameter['x-ms-skip-url-encoding'] === true
  );
}
