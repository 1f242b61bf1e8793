import { essenceOf, isFormType, isJsonType } from '../util/media-types.js';
import { compact } from '../util/objects.js';
import { quote } from '../util/text.js';
import { changesPathValue, type Style } from './address/styles.js';
import type { Schema } from './schema.js';

/** One method of a template, with all that the description says about it. */
export interface Operation {
  method: string;
  id?: string | undefined;
  /** Shares its path and method with others, as `/{box}#tags` does. Its params tell it apart. */
  isVariant?: boolean | undefined;
  parameters?: Parameter[] | undefined;
  /** The media types of its body. Empty if it takes none, and undefined if that is not said. */
  requestTypes?: string[] | undefined;
  /** How the fields of a form are written, by name. */
  encoding?: Record<string, Style> | undefined;
  /** The media types of the parts of a multipart form, by name. */
  partTypes?: Record<string, string> | undefined;
  /** The media types of its successful responses. */
  responseTypes?: string[] | undefined;
  /** The ways to authenticate. Each needs all of its schemes. */
  security?: SecurityScheme[][] | undefined;
  /**
   * Set if the operation asks for no credentials. `security` then has what the API uses elsewhere.
   */
  credentials?: 'unstated' | 'none' | undefined;
  /** What changes no request. It is read on demand, and is not saved. */
  documentation?: (() => Documentation) | undefined;
}

export const places = ['path', 'query', 'header', 'cookie'] as const;

export interface Parameter extends Style {
  name: string;
  in: (typeof places)[number];
  required?: boolean | undefined;
  /** The only value that a required parameter can have. */
  constant?: string | undefined;
  /** Whether a cookie is sent as it is, without percent-encoding. */
  isVerbatim?: boolean | undefined;
  /** Whether it is declared for every operation of its path. */
  isShared?: boolean | undefined;
  schema?: Schema | undefined;
  description?: string | undefined;
  /** Read on demand, since they may be in other files. */
  examples?: (() => unknown[]) | undefined;
  deprecated?: boolean | undefined;
}

export interface SecurityScheme {
  name: string;
  /** Whatever is neither a key nor Basic ends in a bearer token. */
  type: 'apiKey' | 'basic' | 'bearer' | 'unusable';
  /** Why an unusable scheme is so, as the end of a sentence. */
  problem?: string | undefined;
  /** The place of an API key, and its name there. */
  in?: 'query' | 'header' | 'cookie' | undefined;
  key?: string | undefined;
  /** What precedes a token in the Authorization header, if that is not `Bearer`. */
  prefix?: string | undefined;
  /** The document of an OpenID provider, which names its token endpoint. */
  metadataUrl?: string | undefined;
  /** The token endpoints of OAuth2's password and client credentials flows. */
  passwordUrl?: string | undefined;
  clientCredentialsUrl?: string | undefined;
  /** Where each of those flows takes a refresh token, if not at its token endpoint. */
  passwordRefreshUrl?: string | undefined;
  clientCredentialsRefreshUrl?: string | undefined;
  /** OAuth2's flows that need a person, which only `pathto login` runs. */
  browserFlow?: InteractiveFlow | undefined;
  deviceFlow?: InteractiveFlow | undefined;
  scopes?: string[] | undefined;
}

export interface InteractiveFlow {
  /** The authorization endpoint, or the device authorization endpoint. */
  startUrl: string;
  tokenUrl: string;
  refreshUrl?: string | undefined;
}

export interface Documentation {
  summary?: string | undefined;
  description?: string | undefined;
  deprecated?: boolean | undefined;
  tags?: string[] | undefined;
  body?: { required: boolean; description?: string; content: Content[] } | undefined;
  responses?: DescribedResponse[] | undefined;
  /** Whether its schemas are of Swagger 2.0 or OpenAPI 3.0, whose dialect is not JSON Schema's. */
  isOldDialect?: boolean | undefined;
}

export interface DescribedResponse {
  /** A code, a range such as `4XX`, or `default`. */
  status: string;
  description: string;
  content: Content[];
  /**
   * Swagger lists media types for a whole operation, so even a 204 has `content`. There, a response
   * has a body only if it has a schema.
   */
  hasBody: boolean;
  headers: { name: string; required: boolean; schema: Schema | undefined }[];
}

export interface Content {
  type: string;
  schema: Schema | undefined;
  /** The schema of each item of a stream. */
  itemSchema?: Schema | undefined;
  /** Read on demand, since they may be in other files. */
  examples?: (() => unknown[]) | undefined;
}

export function parametersIn(
  operation: Operation | undefined,
  place: Parameter['in'],
): Parameter[] {
  return operation?.parameters?.filter((parameter) => parameter.in === place) ?? [];
}

/** The query and header params that an operation requires. */
export function requiredParameters({ parameters = [] }: Operation): Parameter[] {
  return parameters.filter(
    ({ required, in: place }) => required && (place === 'query' || place === 'header'),
  );
}

/** The 2xx responses, or the default one if there are none. */
export function successesOf<Described extends { status: string }>(
  responses: readonly Described[] = [],
): Described[] {
  const successes = responses.filter(({ status }) => status.startsWith('2'));
  return successes.length > 0 ? successes : responses.filter(({ status }) => status === 'default');
}

/** The response that is described for a status: its own, or that of its range, or the default. */
export function responseFor(
  responses: readonly DescribedResponse[] = [],
  status: number,
): DescribedResponse | undefined {
  const keys = [String(status), `${String(status)[0]}XX`, 'DEFAULT'];
  return keys.flatMap((key) =>
    responses.filter((response) => response.status.toUpperCase() === key),
  )[0];
}

/** The content that can be JSON: plain JSON if it is there, else another kind, else a wildcard. */
export function jsonContentOf(content: readonly Content[] = []): Content | undefined {
  return (
    content.find(({ type }) => essenceOf(type) === 'application/json') ??
    content.find(({ type }) => isJsonType(type)) ??
    content.find(({ type }) => ['*/*', 'application/*'].includes(essenceOf(type)))
  );
}

/** The content that a media type falls under: its own, or else that of `text/*` or of any type. */
export function contentFor(content: readonly Content[], type: string): Content | undefined {
  const ranges = [type, type.replace(/\/.*/, '/*'), type.replace(/\/.*\+/, '/*+'), '*/*'];
  return ranges.flatMap((range) => content.filter((own) => essenceOf(own.type) === range))[0];
}

export function formContentOf(content: readonly Content[] = []): Content | undefined {
  return content.find(({ type }) => isFormType(type));
}

/** The parts of an operation that change a request. */
export function toSaved({ documentation: _, parameters, ...operation }: Operation): Operation {
  const saved = parameters?.filter(changesRequest).map(toSavedParameter);
  const encoding = Object.entries(operation.encoding ?? {}).map(([name, style]) => [
    name,
    compact(style),
  ]);
  const whole = compact({
    ...operation,
    parameters: saved,
    encoding: Object.fromEntries(encoding),
  });
  return JSON.parse(JSON.stringify(whole));
}

/** A path param says no more than the template does, unless it is written in a way of its own. */
function changesRequest(parameter: Parameter): boolean {
  return parameter.in !== 'path' || parameter.allowReserved || changesPathValue(parameter);
}

function toSavedParameter(parameter: Parameter): Parameter {
  const { isShared, schema, description, examples, deprecated, constant, ...saved } = parameter;
  // A constant may be the empty string, which `compact` would drop.
  return { ...compact(saved), constant };
}

/** The values of the option `auth` that would do, for people. */
export function authExamples(security: readonly SecurityScheme[][]): string[] {
  const examples = new Set(security.map(authExampleFor));
  return [...examples].map((example) => `{ auth: ${example} }`);
}

/** Schemes that are needed together are given by name. */
function authExampleFor(schemes: SecurityScheme[]): string {
  if (schemes.length <= 1) return schemes.map(secretFor).join();
  const fields = schemes.map((scheme) => `${quote(scheme.name)}: ${secretFor(scheme)}`);
  return `{ schemes: { ${fields.join(', ')} } }`;
}

function secretFor({ type, passwordUrl, clientCredentialsUrl }: SecurityScheme): string {
  if (type === 'basic' || passwordUrl) return '{ username, password }';
  if (clientCredentialsUrl) return '{ clientId, clientSecret }';
  return type === 'apiKey' ? 'key' : 'token';
}

/** The schema of the JSON that an operation gives when it succeeds. */
export function successSchemaOf(operation: Operation | undefined): Schema | undefined {
  const responses = successesOf(operation?.documentation?.().responses);
  return responses.map(({ content }) => jsonContentOf(content)?.schema).find(Boolean);
}
