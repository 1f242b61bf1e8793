import type { Outgoing } from '../../http/types.js';
import { addPairs, missingFrom } from '../../model/address/query.js';
import { delimiters, type Style } from '../../model/address/styles.js';
import { contentFor, type Operation, parametersIn } from '../../model/operation.js';
import { itemSchemaOf, propertiesOf, type Schema, typesOf } from '../../model/schema.js';
import { attempt } from '../../util/functions.js';
import { essenceOf, isFormType, isJsonType } from '../../util/media-types.js';
import { ownValue } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt } from '../../util/text.js';
import { type Check, jsonMismatches, mismatchesOf } from './mismatches.js';

/** How a request that was accepted breaks the description. */
export async function requestProblems(
  request: Outgoing,
  operation: Operation,
  defaults: readonly string[],
): Promise<string[]> {
  const { isOldDialect } = operation.documentation?.() ?? {};
  const check = { side: 'request', syntax: 'text', isStrict: true, isOldDialect } as const;
  const query = new URL(addPairs(request.url.href, missingFrom(request.url.search, defaults)))
    .searchParams;
  const problems = [
    ...queryProblems([...query], operation, check),
    ...(await bodyProblems(request, operation, check)),
  ];
  return problems.map((problem) => `it accepted a request whose ${problem}`);
}

type Checking = Omit<Check, 'label'>;
type Pairs = (readonly [name: string, value: string])[];

function queryProblems(pairs: Pairs, operation: Operation, check: Checking): string[] {
  // The key that `auth` adds is not in the request as it is seen here.
  const keys = (operation.security ?? []).flat().map(({ key }) => key);
  return parametersIn(operation, 'query').flatMap((parameter) => {
    const { name, required, schema } = parameter;
    const label = `query.${excerpt(name)}`;
    const value = valueIn(pairs, name, parameter, schema);
    if (value === undefined)
      return required && !keys.includes(name) ? `${label} is required, but is missing` : [];
    return schema ? mismatchesOf(value, schema, { ...check, label }) : [];
  });
}

async function bodyProblems(
  { method, body, headers }: Outgoing,
  operation: Operation,
  check: Checking,
): Promise<string[]> {
  const described =
    method === 'GET' || method === 'HEAD' ? undefined : operation.documentation?.().body;
  if (body === undefined) return described?.required ? ['body is required, but is missing'] : [];
  if (!described?.content.length) return [];
  // A stream has been read by now, so only its type can be checked.
  const copy = new Response(body instanceof ReadableStream ? null : body, { headers });
  const type = essenceOf(copy.headers.get('content-type') ?? '');
  const content = contentFor(described.content, type);
  if (!content)
    return [
      `body is ${excerpt(type) || 'of no type'}, and only ${listOf(described.content.map((own) => own.type))} is described`,
    ];
  const { schema } = content;
  if (!schema || body instanceof ReadableStream) return [];
  if (isJsonType(type))
    return jsonMismatches(await copy.text(), schema, { ...check, label: 'body' });
  if (!isFormType(type)) return [];

  const form = await copy.formData().catch(() => undefined);
  if (!form) return ['body is not a form'];
  const pairs = await Promise.all(
    Array.from(form, async ([name, part]) => [name, await textOf(part)] as const),
  );
  const properties = propertiesOf(schema);
  const fields = [
    ...new Set(pairs.map(([name]) => (properties.has(name) ? name : name.replace(/\[.*/, '')))),
  ].map((name) => {
    const style = (ownValue(operation.encoding ?? {}, name) as Style | undefined) ?? {
      explode: true,
    };
    return [name, valueIn(pairs, name, style, properties.get(name))];
  });
  return mismatchesOf(Object.fromEntries(fields), schema, { ...check, label: 'body' });
}

/** A file stands as its name, since its schema says only that it is a string. */
async function textOf(part: string | File): Promise<string> {
  return typeof part === 'string' ? part : isJsonType(part.type) ? part.text() : part.name;
}

/** The value that some pairs hold for one name, read back from its style. Undefined if it has none. */
function valueIn(
  pairs: Pairs,
  name: string,
  { style, explode }: Style,
  schema: Schema | undefined,
): unknown {
  const texts = pairs.flatMap(([key, text]) => (key === name ? text : []));
  const types = typesOf(schema);
  const properties = propertiesOf(schema);
  if (texts.length === 0) {
    // An object is `name[key]=`, or with `explode` has a pair for each key.
    const nested = pairs.filter(([key]) => key.startsWith(`${name}[`));
    const own =
      nested.length > 0
        ? nested.map(([key, text]) => [key.slice(name.length), text] as const)
        : pairs.filter(([key]) => explode && properties.has(key));
    return own.length > 0 ? unbracket(own, schema) : undefined;
  }
  const holdsObjects = [schema, itemSchemaOf(schema)].some(
    (part) => typesOf(part).includes('object') || propertiesOf(part).size > 0,
  );
  const [text = ''] = texts;
  if (style === 'json' || holdsObjects) {
    const items = text.split(',');
    const values = texts.map((each) => attempt(() => JSON.parse(each)) ?? each);
    if (style !== 'json' && !explode && typeof values[0] !== 'object' && properties.size > 0)
      return Object.fromEntries(
        items.flatMap((key, index) => (index % 2 === 0 ? [[key, items[index + 1]]] : [])),
      );
    return texts.length > 1 || (types.includes('array') && !Array.isArray(values[0]))
      ? values
      : values[0];
  }
  if (!types.includes('array')) return texts.length > 1 ? texts : text;
  return explode && !style
    ? texts
    : texts.flatMap((each) => each.split(delimiters[style ?? ''] ?? ','));
}

/** `[a][0]=1` as `{ a: ['1'] }`. */
function unbracket(pairs: Pairs, schema: Schema | undefined): unknown {
  const groups = new Map<string, Pairs>();
  for (const [path, text] of pairs) {
    const [, key = path, rest = ''] = /^\[([^\]]*)\](.*)$/s.exec(path) ?? [];
    groups.set(key, [...(groups.get(key) ?? []), [rest, text]]);
  }
  const isList = typesOf(schema).includes('array');
  const entries = Array.from(groups, ([key, inner]) => {
    const part = isList ? itemSchemaOf(schema) : propertiesOf(schema).get(key);
    const texts = inner.map(([, text]) => text);
    return [
      key,
      inner.some(([rest]) => rest) ? unbracket(inner, part) : texts.length > 1 ? texts : texts[0],
    ] as const;
  });
  return isList
    ? entries.flatMap(([key, value]) => (key === '' ? value : [value]))
    : Object.fromEntries(entries);
}
