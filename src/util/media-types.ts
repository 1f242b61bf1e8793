/** A media type in lower case and without its parameters. */
export function essenceOf(type: string): string {
  return /^\s*([^;,\s]*)/.exec(type)?.[1]?.toLowerCase() ?? '';
}

export function isJsonType(type: string): boolean {
  return /[/+]json$|\/x-amz-json-[\d.]+$/.test(essenceOf(type));
}

export const urlEncodedType = 'application/x-www-form-urlencoded';
export const multipartType = 'multipart/form-data';

export function isFormType(type: string): boolean {
  return essenceOf(type) === urlEncodedType || essenceOf(type) === multipartType;
}

/** Whether a header can name this type: it is one line, and has no wildcard or list. */
export function isConcreteType(type: string): boolean {
  return /^[\w.+-]+\/[\w.+-]+(?: *;[ -~]*)?$/.test(type);
}

/**
 * The JSON types in a list that a header can name, or none if plain JSON is among them.
 * `application/json; version=2` is not plain.
 */
export function declaredJsonTypes(types: readonly string[] = []): string[] {
  const json = types.filter((type) => isJsonType(type) && /^[ -)+-~]+$/.test(type));
  if (json.some((type) => /^\s*application\/json\s*(?:,|;\s*charset=[^;]*$|;?$)/i.test(type)))
    return [];
  const versions = json.filter((type) => essenceOf(type) === 'application/json');
  return versions.length > 0 ? versions : json;
}

export const eventStreamType = 'text/event-stream';

/** Whether a body is a sequence of items: JSON Lines, a JSON text sequence, or server-sent events. */
export function isStreamType(type: string): boolean {
  return /^text\/event-stream$|\/stream\+json$|[/+.-](?:ndjson|jsonl|json-?lines|json-seq)$/.test(
    essenceOf(type),
  );
}

export const jsonApiType = 'application/vnd.api+json';
