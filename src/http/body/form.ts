import { RouteError } from '../../errors.js';
import { isNested, joinItems, type Style, styledPairs } from '../../model/address/styles.js';
import type { Operation } from '../../model/operation.js';
import { problemOf, scalarText } from '../../template/values.js';
import { essenceOf, multipartType, urlEncodedType } from '../../util/media-types.js';
import { isPlainObject, kindOf, ownValue } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { isBlob, toBody, toJson } from './write.js';

type Field = [name: string, value: string | Blob];

/** The body for the option `form`. Fetch gives either kind its Content-Type. */
export function toForm(form: object, operation: Operation | undefined): URLSearchParams | FormData {
  const types = operation?.requestTypes?.map(essenceOf) ?? [];
  const onlyMultipart = types.includes(multipartType) && !types.includes(urlEncodedType);
  const fields = entriesOf(form).flatMap(([name, value]) => {
    const declared = ownValue(operation?.encoding ?? {}, name) as Style | undefined;
    try {
      return fieldsFor(name, value, declared, onlyMultipart);
    } catch (error) {
      throw new RouteError(`form: ${quote(name)} ${problemOf(error)}`);
    }
  });

  if (!onlyMultipart && fields.every(([, value]) => typeof value === 'string')) {
    return new URLSearchParams(fields as [string, string][]);
  }
  const data = new FormData();
  for (const [name, value] of fields) data.append(name, value);
  return toBody(data) as FormData;
}

function entriesOf(form: object): [string, unknown][] {
  if (isPlainObject(form)) return Object.entries(form);
  if (/^(?:FormData|URLSearchParams|Map)$/.test(kindOf(form)) && Symbol.iterator in form)
    return [...(form as Map<string, unknown>)];
  throw new RouteError('form must be an object of fields, as in { form: { name: … } }');
}

function fieldsFor(
  name: string,
  value: unknown,
  declared: Style | undefined,
  isMultipart: boolean,
): Field[] {
  // OpenAPI has an object in a multipart body be a part of its own, in JSON.
  if (isMultipart && isNested(value) && !declared && !holdsFile(value))
    return [value].flat().map((item) => [name, toJson(item)]);
  if (isMultipart && declared?.style === 'json')
    return [[name, new Blob([toJson(value)], { type: 'application/json' })]];

  const style: Style = declared ?? (isNested(value) ? { style: 'deepObject' } : { explode: true });
  return styledPairs(name, style, value).flatMap(([key, listed]): Field[] =>
    listed.some(isFile)
      ? listed.map((item) => [key, toPart(item)])
      : [[key, joinItems(style, listed)]],
  );
}

function isFile(value: unknown): value is Blob | Uint8Array {
  return isBlob(value) || ArrayBuffer.isView(value);
}

function holdsFile(value: unknown): boolean {
  return styledPairs('', { style: 'deepObject' }, value).some(([, items]) => items.some(isFile));
}

function toPart(item: unknown): string | Blob {
  if (!isFile(item)) return scalarText(item);
  return isBlob(item) ? item : new Blob([item as BlobPart]);
}
