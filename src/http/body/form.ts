import { RouteError } from '../../errors.js';
import { isNested, joinItems, type Style, styledPairs } from '../../model/address/styles.js';
import type { Operation } from '../../model/operation.js';
import { problemOf, scalarText } from '../../template/values.js';
import { attempt } from '../../util/functions.js';
import {
  essenceOf,
  isConcreteType,
  multipartType,
  urlEncodedType,
} from '../../util/media-types.js';
import { isPlainObject, kindOf, ownValue, scalarOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { type FormPart, toMultipart } from './multipart.js';
import { isBlob, toJson } from './write.js';

/** The body for the option `form`. Each kind has its own Content-Type. */
export function toForm(
  form: object,
  operation: Operation | undefined,
): URLSearchParams | FormData | Blob {
  const types = operation?.requestTypes?.map(essenceOf) ?? [];
  const onlyMultipart = types.includes(multipartType) && !types.includes(urlEncodedType);
  const entries = entriesOf(form);
  for (const [name, value] of entries) checkHoldsNoStream(name, value);
  const isMultipart = onlyMultipart || entries.some(([, value]) => holdsFile(value));
  const parts = entries.flatMap(([name, value]) => {
    const declared = ownValue(operation?.encoding ?? {}, name) as Style | undefined;
    const type = [ownValue(operation?.partTypes ?? {}, name)].map(scalarOf).find(isConcreteType);
    try {
      if (isMultipart && declared?.style === 'json') return jsonParts(name, value, type);
      const fields = fieldsFor(name, value, declared, onlyMultipart);
      return fields.map(([key, content]): FormPart => ({ name: key, content, type }));
    } catch (error) {
      throw new RouteError(`form: ${quote(name)} ${problemOf(error)}`);
    }
  });
  return isMultipart
    ? toMultipart(parts)
    : new URLSearchParams(parts.map(({ name, content }) => [name, String(content)]));
}

/** A part that is described as JSON may also be given as a file, or as JSON text. */
function jsonParts(name: string, value: unknown, type = 'application/json'): FormPart[] {
  if (value == null) return [];
  const items = [value].flat();
  if (items.length > 0 && items.every(isFile))
    return items.map((item) => ({ name, content: toPart(item), type }));
  const isText = typeof value === 'string' && attempt(() => JSON.parse(value)) !== undefined;
  return [{ name, content: isText ? value : toJson(value), type }];
}

type FormField = [name: string, value: string | Blob];

/** Whether a form is one of the classes that give their fields as pairs. */
export function isListOfFields(form: unknown): form is Iterable<[string, unknown]> {
  const isOfKind = ['FormData', 'URLSearchParams', 'Map'].includes(kindOf(form));
  return isOfKind && Symbol.iterator in Object(form);
}

function entriesOf(form: object): [string, unknown][] {
  if (isPlainObject(form)) return Object.entries(form);
  if (isListOfFields(form)) return [...form];
  throw new RouteError('form must be an object of fields, as in { form: { name: … } }');
}

function fieldsFor(
  name: string,
  value: unknown,
  declared: Style | undefined,
  onlyMultipart: boolean,
): FormField[] {
  // OpenAPI has an object in a multipart body be a part of its own, in JSON.
  const isPlainData = isNested(value) && !holdsFile(value);
  if (onlyMultipart && !declared && isPlainData)
    return [value].flat().map((item) => [name, toJson(item)]);

  const style: Style = declared ?? (isNested(value) ? { style: 'deepObject' } : { explode: true });
  return styledPairs(name, style, value).flatMap(([key, listed]): FormField[] =>
    listed.some(isFile)
      ? listed.map((item) => [key, toPart(item)])
      : [[key, joinItems(style, listed)]],
  );
}

function isFile(value: unknown): value is Blob | Uint8Array {
  return isBlob(value) || ArrayBuffer.isView(value);
}

function holdsFile(value: unknown): boolean {
  return leavesOf(value).some(isFile);
}

function checkHoldsNoStream(name: string, value: unknown): void {
  const isStream = (leaf: unknown) =>
    leaf instanceof ReadableStream || Symbol.asyncIterator in Object(leaf);
  if (!leavesOf(value).some(isStream)) return;
  throw new RouteError(
    `form: ${quote(name)} is a stream, but a file in a form must be a Blob or a File. For a file on disk, pass new File([await openAsBlob(path)], name), with the openAsBlob of node:fs. For any other stream, pass await new Response(stream).blob().`,
  );
}

/** The values within a field, however deeply it is nested. */
function leavesOf(value: unknown): unknown[] {
  return styledPairs('', { style: 'deepObject' }, value).flatMap(([, items]) => items);
}

function toPart(item: unknown): string | Blob {
  if (!isFile(item)) return scalarText(item);
  return isBlob(item) ? item : new Blob([item as BlobPart]);
}
