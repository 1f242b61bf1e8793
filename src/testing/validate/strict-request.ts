import type { Outgoing } from '../../http/types.js';
import { addPairs, missingFrom } from '../../model/address/query.js';
import type { Style } from '../../model/address/styles.js';
import { contentFor, type Operation, parametersIn } from '../../model/operation.js';
import { propertiesOf, type Schema } from '../../model/schema.js';
import { essenceOf, isFormType, isJsonType } from '../../util/media-types.js';
import { ownValue } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt } from '../../util/text.js';
import { type Check, jsonMismatches, mismatchesOf } from './mismatches.js';
import { type Pairs, valueIn } from './pairs.js';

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
  return isFormType(type) ? formProblems(copy, schema, operation, check) : [];
}

async function formProblems(
  body: Response,
  schema: Schema,
  { encoding = {} }: Operation,
  check: Checking,
): Promise<string[]> {
  const form = await body.formData().catch(() => undefined);
  if (!form) return ['body is not a form'];
  const pairs = await Promise.all(
    Array.from(form, async ([name, part]) => [name, await textOf(part)] as const),
  );
  const properties = propertiesOf(schema);
  // `address[city]` belongs to the field `address`, unless the schema has that very name.
  const fieldOf = (key: string) => (properties.has(key) ? key : key.replace(/\[.*/, ''));
  const names = new Set(pairs.map(([key]) => fieldOf(key)));
  const fields = Array.from(names, (name) => {
    const style = (ownValue(encoding, name) as Style | undefined) ?? { explode: true };
    return [name, valueIn(pairs, name, style, properties.get(name))];
  });
  return mismatchesOf(Object.fromEntries(fields), schema, { ...check, label: 'body' });
}

/** A file that is not JSON stands as its name, since its schema says only that it is a string. */
async function textOf(part: string | File): Promise<string> {
  if (typeof part === 'string') return part;
  return isJsonType(part.type) ? part.text() : part.name;
}
