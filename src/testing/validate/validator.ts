import { RouteError, ValidationError } from '../../errors.js';
import { jsonTypeOf, mediaTypeOf } from '../../http/body/read.js';
import { showUrl } from '../../http/urls.js';
import { jsonContentOf, responseFor } from '../../model/operation.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import type { IgnorableCheck } from '../../options/ignore.js';
import { essenceOf } from '../../util/media-types.js';
import { excerpt } from '../../util/text.js';
import { type Exchange, labelOf } from '../exchanges.js';
import { hasSchemas } from '../routes/with-schemas.js';
import { type SchemaReading, waivable } from './json-schema.js';
import { adviceFor, linesOf, type Mismatch } from './mismatch.js';
import { jsonMismatches } from './schema.js';
import { headerMismatches, outlineMismatches } from './strict.js';
import { requestMismatches } from './strict-request.js';

/** The options `validate` and `ignore`. */
export interface Rules {
  isStrict: boolean;
  ignore: readonly IgnorableCheck[];
}

/** Makes the check for the option `validate`. */
export function createValidator(templates: ResourceTemplates, rules: Rules) {
  if (!hasSchemas(templates)) {
    throw new RouteError(
      'validate needs the schemas of an OpenAPI or Swagger description, and the application serves none. Pass it as description, or its path as descriptionUrl.',
    );
  }
  return async (exchanges: Exchange[], defaults: readonly string[]): Promise<void> => {
    // Without strict, a call that was redirected is not checked.
    if (!rules.isStrict && exchanges.length > 1) return;
    for (const exchange of exchanges) {
      const mismatches = await mismatchesIn(exchange, defaults, rules);
      if (mismatches.length > 0) throw errorFor(exchange, exchanges, mismatches, rules);
    }
  };
}

async function mismatchesIn(
  exchange: Exchange,
  defaults: readonly string[],
  { isStrict, ignore }: Rules,
): Promise<Mismatch[]> {
  const { request, response, route } = exchange;
  const documentation = route?.operation.documentation?.();
  const reading: SchemaReading = {
    side: 'response',
    isStrict,
    isOldDialect: documentation?.isOldDialect,
    waived: isStrict ? waivable.filter((check) => ignore.includes(check)) : waivable,
  };
  if (!isStrict) return bodyMismatches(exchange, reading);

  const isOn = (check: Mismatch['check']) => !ignore.some((ignored) => ignored === check);
  const wasAccepted = response.ok && route && documentation;
  const checksRequest = wasAccepted && isOn('request');
  return [
    ...(await outlineMismatches(exchange)).filter(({ check }) => isOn(check)),
    ...(checksRequest ? await requestMismatches(request, route.operation, defaults, reading) : []),
    ...(isOn('header') ? headerMismatches(exchange, reading) : []),
    ...(await bodyMismatches(exchange, reading)),
  ];
}

async function bodyMismatches(
  { request, response, route, isFollowed }: Exchange,
  reading: SchemaReading,
): Promise<Mismatch[]> {
  const hasJsonBody = request.method !== 'HEAD' && response.body && jsonTypeOf(response);
  if (isFollowed || !hasJsonBody) return [];
  const { responses } = route?.operation.documentation?.() ?? {};
  const { content = [] } = responseFor(responses, response.status) ?? {};
  const { schema } =
    content.find(({ type }) => essenceOf(type) === mediaTypeOf(response)) ??
    jsonContentOf(content) ??
    {};
  if (!schema) return [];
  const text = await response.clone().text();
  // Strict has a check of its own for a body that is missing.
  if (reading.isStrict && text === '') return [];
  return jsonMismatches(text, schema, { ...reading, label: 'body', check: 'schema' });
}

function errorFor(
  exchange: Exchange,
  all: Exchange[],
  mismatches: Mismatch[],
  { isStrict, ignore }: Rules,
): ValidationError {
  const { request, response, route } = exchange;
  const id = route?.operation.id ? ` (${route.operation.id})` : '';
  const name = route ? ` of ${excerpt(labelOf(route) + id)}` : '';
  const breach = isStrict
    ? `, which breaks the description${name}`
    : ` with a body that breaks the schema${name}`;
  const [first = exchange] = all;
  const way =
    first === exchange
      ? ''
      : `${first.request.method} ${showUrl(first.request.url)} was redirected, and `;
  const heading = `${way}${request.method} ${showUrl(request.url)} answered ${response.status}${breach}:`;
  const lines = linesOf(mismatches, isStrict).map((line) => `  ${line}`);
  const advice = isStrict ? adviceFor(mismatches, ignore) : [];
  return new ValidationError([heading, ...lines, ...advice].join('\n'));
}
