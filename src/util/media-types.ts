/** `application/json`, `application/hal+json`, or AWS's `application/x-amz-json-1.1`. */
const jsonType = /[/+]json$|\/x-amz-json-[\d.]+$/;
/** A type and a subtype, and then any parameters in printable ASCII. */
const concreteType = /^[\w.+-]+\/[\w.+-]+(?: *;[ -~]*)?$/;
const printableWithoutStar = /^[ -)+-~]+$/;
/** `application/json` alone, with only a charset, or at the head of a list. */
const plainJsonType = /^\s*application\/json\s*(?:,|;\s*charset=[^;]*$|;?$)/i;
const streamType =
  /^text\/event-stream$|\/stream\+json$|[/+.-](?:ndjson|jsonl|json-?lines|json-seq)$/;

/** A media type in lower case and without its parameters. */
export function essenceOf(type: string): string {
  return /^\s*([^;,\s]*)/.exec(type)?.[1]?.toLowerCase() ?? '';
}

export function isJsonType(type: string): boolean {
  return jsonType.test(essenceOf(type));
}

export const urlEncodedType = 'application/x-www-form-urlencoded';
export const multipartType = 'multipart/form-data';

export function isFormType(type: string): boolean {
  return essenceOf(type) === urlEncodedType || essenceOf(type) === multipartType;
}

/** Whether a header can name this type: it is one line, and has no wildcard or list. */
export function isConcreteType(type: string): boolean {
  return concreteType.test(type);
}

/**
 * The JSON types in a list that a header can name, or none if plain JSON is among them.
 * `application/json; version=2` is not plain.
 */
export function declaredJsonTypes(types: readonly string[] = []): string[] {
  const json = types.filter((type) => isJsonType(type) && printableWithoutStar.test(type));
  if (json.some((type) => plainJsonType.test(type))) return [];
  const versions = json.filter((type) => essenceOf(type) === 'application/json');
  return versions.length > 0 ? versions : json;
}

export const eventStreamType = 'text/event-stream';

/** Whether a body is a sequence of items: JSON Lines, a JSON text sequence, or server-sent events. */
export function isStreamType(type: string): boolean {
  return streamType.test(essenceOf(type));
}

export const jsonApiType = 'application/vnd.api+json';
