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

/** The JSON types in a list that a header can name, or none if plain JSON is among them. */
export function declaredJsonTypes(types: readonly string[] = []): string[] {
  const json = types.filter((type) => isJsonType(type) && /^[ -)+-~]+$/.test(type));
  return json.some((type) => essenceOf(type) === 'application/json') ? [] : json;
}

export const jsonApiType = 'application/vnd.api+json';
