import type { Style } from '../../model/address/styles.js';
import { paramStyles } from '../../model/address/styles.js';
import {
  type InteractiveFlow,
  type Operation,
  type Parameter,
  places,
  type SecurityScheme,
} from '../../model/operation.js';
import { attempt } from '../../util/functions.js';
import { type Fields, fieldsOf, mapValues } from '../../util/objects.js';
import { quote } from '../../util/text.js';

type Refuse = (problem: string) => never;

/** Checks the saved operations of a template. XML holds them as JSON text. */
export function readOperations(saved: unknown, fail: Refuse): Operation[] {
  const broken = (field: string) => fail(`has an operation with a wrong value for ${quote(field)}`);

  function list(value: unknown, field: string): unknown[] | undefined {
    if (value == null) return undefined;
    return Array.isArray(value) ? value : broken(field);
  }

  function text(value: unknown, field: string): string | undefined {
    if (value == null) return undefined;
    return typeof value === 'object' ? broken(field) : String(value);
  }

  function texts(value: unknown, field: string): string[] | undefined {
    return list(value, field)?.map((item) => text(item, field) ?? broken(field));
  }

  function oneOf<const Word>(
    words: readonly Word[],
    value: unknown,
    field: string,
  ): Word | undefined {
    return value == null ? undefined : (words.find((word) => word === value) ?? broken(field));
  }

  const styleOf = (fields: Fields): Style => ({
    style: oneOf(paramStyles, fields.style, 'style'),
    explode: fields.explode === true,
    allowReserved: fields.allowReserved === true,
    format: oneOf(['date'], fields.format, 'format'),
  });

  const parameterOf = (fields: Fields): Parameter => ({
    name: text(fields.name, 'name') ?? broken('name'),
    in: oneOf(places, fields.in, 'in') ?? broken('in'),
    required: fields.required === true,
    ...styleOf(fields),
    isVerbatim: fields.isVerbatim === true,
    constant: text(fields.constant, 'constant'),
  });

  function flowOf(value: unknown): InteractiveFlow | undefined {
    if (value == null) return undefined;
    const { startUrl, tokenUrl, refreshUrl } = fieldsOf(value);
    return {
      startUrl: text(startUrl, 'startUrl') ?? broken('startUrl'),
      tokenUrl: text(tokenUrl, 'tokenUrl') ?? broken('tokenUrl'),
      refreshUrl: text(refreshUrl, 'refreshUrl'),
    };
  }

  const schemeOf = (fields: Fields): SecurityScheme => ({
    name: text(fields.name, 'name') ?? broken('name'),
    type: oneOf(['apiKey', 'basic', 'bearer', 'unusable'], fields.type, 'type') ?? broken('type'),
    problem: text(fields.problem, 'problem'),
    in: oneOf(['query', 'header', 'cookie'], fields.in, 'in'),
    key: text(fields.key, 'key'),
    prefix: text(fields.prefix, 'prefix'),
    metadataUrl: text(fields.metadataUrl, 'metadataUrl'),
    passwordUrl: text(fields.passwordUrl, 'passwordUrl'),
    clientCredentialsUrl: text(fields.clientCredentialsUrl, 'clientCredentialsUrl'),
    passwordRefreshUrl: text(fields.passwordRefreshUrl, 'passwordRefreshUrl'),
    clientCredentialsRefreshUrl: text(
      fields.clientCredentialsRefreshUrl,
      'clientCredentialsRefreshUrl',
    ),
    browserFlow: flowOf(fields.browserFlow),
    deviceFlow: flowOf(fields.deviceFlow),
    scopes: texts(fields.scopes, 'scopes'),
  });

  const operationOf = (fields: Fields): Operation => ({
    method: text(fields.method, 'method')?.toUpperCase() ?? broken('method'),
    id: text(fields.id, 'id'),
    isVariant: fields.isVariant === true,
    parameters: list(fields.parameters, 'parameters')?.map(fieldsOf).map(parameterOf),
    requestTypes: texts(fields.requestTypes, 'requestTypes'),
    encoding: mapValues(fieldsOf(fields.encoding), (style) => styleOf(fieldsOf(style))),
    partTypes: mapValues(fieldsOf(fields.partTypes), (type) => text(type, 'partTypes') ?? ''),
    responseTypes: texts(fields.responseTypes, 'responseTypes'),
    security: list(fields.security, 'security')?.map((schemes) =>
      (list(schemes, 'security') ?? []).map(fieldsOf).map(schemeOf),
    ),
    credentials: oneOf(['unstated', 'none'], fields.credentials, 'credentials'),
  });

  const data = typeof saved === 'string' ? attempt(() => JSON.parse(saved)) : saved;
  // A description from elsewhere may use this field's name for something else.
  const isOurs = Array.isArray(data) && data.some((item) => 'method' in fieldsOf(item));
  return isOurs ? data.map(fieldsOf).map(operationOf) : [];
}
