import type { Outgoing } from '../../http/types.js';
import { addPairs, missingFrom } from '../../model/address/query.js';
import type { Style } from '../../model/address/styles.js';
import { contentFor, type Operation, parametersIn } from '../../model/operation.js';
import { propertiesOf, type Schema } from '../../model/schema.js';
import { essenceOf, isFormType, isJsonType } from '../../util/media-types.js';
import { ownValue } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt } from '../../util/text.js';
import type { SchemaReading } from './json-schema.js';
import type { Mismatch } from './mismatch.js';
import {
  type Pair,
  type Param,
  pairsOfQuery,
  straysAmong,
  takesStrays,
  writtenFor,
} from './params/pairs.js';
import { readBack, type Written } from './params/values.js';
import { jsonMismatches, mismatchesOf } from './schema.js';

/** How a request that was accepted breaks the description. `defaults` is the default query. */
export async function requestMismatches(
  request: Outgoing,
  operation: Operation,
  defaults: readonly string[],
  ofResponse: SchemaReading,
): Promise<Mismatch[]> {
  const reading = { ...ofResponse, side: 'request' } as const;
  const mismatches = [
    ...queryMismatches(request.url, defaults, operation, reading),
    ...(await bodyMismatches(request, operation, reading)),
  ];
  return mismatches.map((mismatch) => ({
    ...mismatch,
    text: `it accepted a request whose ${mismatch.text}`,
    kind: mismatch.kind && `request ${mismatch.kind}`,
  }));
}

function mismatch(text: string): Mismatch[] {
  return [{ check: 'request', text }];
}

function writtenMismatches(
  written: Written,
  schema: Schema,
  label: string,
  reading: SchemaReading,
): Mismatch[] {
  const value = readBack(written, [schema], reading);
  return mismatchesOf(value, schema, { ...reading, label, check: 'request' });
}

function queryMismatches(
  { search }: URL,
  defaults: readonly string[],
  operation: Operation,
  reading: SchemaReading,
): Mismatch[] {
  const params = parametersIn(operation, 'query');
  const pairs = pairsOfQuery(addPairs(search, missingFrom(search, defaults)));
  // The key that `auth` adds is not in the request as it is seen here.
  const keys = (operation.security ?? []).flat().map(({ key }) => key);
  // A key, or a pair that goes with every request, is no entry of a map.
  const common = [...keys, ...pairsOfQuery(defaults.join('&')).map(({ name }) => name)];
  const strays = straysAmong(pairs, params).filter(({ name }) => !common.includes(name));
  // With two maps, nothing tells whose entry a pair is.
  const areStraysUnclear = strays.length > 0 && params.filter(takesStrays).length > 1;

  return params.flatMap((param) => {
    const { name, required, schema } = param;
    const label = `query.${excerpt(name)}`;
    const written = writtenFor(param, params, pairs, areStraysUnclear ? [] : strays);
    if (written.length > 0) return schema ? writtenMismatches(written, schema, label, reading) : [];
    const mayBeThere = keys.includes(name) || (areStraysUnclear && takesStrays(param));
    return required && !mayBeThere ? mismatch(`${label} is required, but is missing`) : [];
  });
}

async function bodyMismatches(
  { method, body, headers }: Outgoing,
  operation: Operation,
  reading: SchemaReading,
): Promise<Mismatch[]> {
  const described =
    method === 'GET' || method === 'HEAD' ? undefined : operation.documentation?.().body;
  if (body === undefined)
    return described?.required ? mismatch('body is required, but is missing') : [];
  if (!described?.content.length) return [];
  // A stream has been read by now, so only its type can be checked.
  const copy = new Response(body instanceof ReadableStream ? null : body, { headers });
  const type = essenceOf(copy.headers.get('content-type') ?? '');
  const content = contentFor(described.content, type);
  if (!content) {
    const types = listOf(described.content.map((own) => own.type));
    return mismatch(`body is ${excerpt(type) || 'of no type'}, and only ${types} is described`);
  }
  const { schema } = content;
  if (!schema || body instanceof ReadableStream) return [];
  if (isJsonType(type))
    return jsonMismatches(await copy.text(), schema, {
      ...reading,
      label: 'body',
      check: 'request',
    });
  if (!isFormType(type)) return [];
  const form = await copy.formData().catch(() => undefined);
  if (!form) return mismatch('body is not a form');
  return writtenMismatches(await writtenInForm(form, schema, operation), schema, 'body', reading);
}

async function writtenInForm(
  form: FormData,
  schema: Schema,
  { encoding = {} }: Operation,
): Promise<Written> {
  const pairs: Pair[] = await Promise.all(
    Array.from(form, async ([name, part]) => ({ name, text: await textOf(part) })),
  );
  // A field without an encoding repeats its name for a list, and has brackets for an object.
  const usual: Style = { style: 'deepObject', explode: true };
  const described = Array.from(
    propertiesOf(schema),
    ([name, schema]): Param => ({ ...(ownValue(encoding, name) ?? usual), name, schema }),
  );
  const strays = straysAmong(pairs, described);
  // `address[city]` belongs to the field `address`.
  const otherNames = described.some(takesStrays)
    ? []
    : new Set(strays.map(({ name }) => name.replace(/\[.*/s, '')));
  const params = [...described, ...Array.from(otherNames, (name) => ({ ...usual, name }))];
  const fields = params.map((param): [string, Written] => [
    param.name,
    writtenFor(param, params, pairs, strays),
  ]);
  return [{ fields: fields.filter(([, written]) => written.length > 0) }];
}

/** A file that is not JSON stands as its name, since its schema says only that it is a string. */
async function textOf(part: string | File): Promise<string> {
  if (typeof part === 'string') return part;
  return isJsonType(part.type) ? part.text() : part.name;
}
