import { RouteError, ValidationError } from '../../errors.js';
import { jsonTypeOf, mediaTypeOf } from '../../http/body/read.js';
import { showUrl } from '../../http/urls.js';
import { jsonContentOf, responseFor } from '../../model/operation.js';
import type { ResourceTemplates } from '../../model/resource-templates.js';
import { essenceOf } from '../../util/media-types.js';
import { excerpt } from '../../util/text.js';
import { type Exchange, labelOf } from '../exchanges.js';
import { jsonMismatches } from './mismatches.js';
import { strictProblems } from './strict.js';

const maxProblems = 20;

/** Makes the check for the option `validate`. */
export function createValidator(templates: ResourceTemplates, isStrict: boolean) {
  const operations = templates.all().flatMap((template) => template.operations);
  if (!operations.some(({ documentation }) => documentation)) {
    throw new RouteError(
      'validate needs the schemas of an OpenAPI or Swagger description, and the application serves none. Pass it as description, or its path as descriptionUrl.',
    );
  }
  return async (exchanges: Exchange[], defaults: readonly string[]): Promise<void> => {
    // Without strict, a call that was redirected is not checked.
    if (!isStrict && exchanges.length > 1) return;
    for (const exchange of exchanges) {
      const problems = [
        ...(isStrict ? await strictProblems(exchange, defaults) : []),
        ...(await bodyProblems(exchange, isStrict)),
      ];
      if (problems.length > 0) throw errorFor(exchange, exchanges, problems, isStrict);
    }
  };
}

async function bodyProblems(
  { request, response, route, isFollowed }: Exchange,
  isStrict: boolean,
): Promise<string[]> {
  const hasJsonBody = request.method !== 'HEAD' && response.body && jsonTypeOf(response);
  if (isFollowed || !hasJsonBody) return [];
  const { responses, isOldDialect } = route?.operation.documentation?.() ?? {};
  const { content = [] } = responseFor(responses, response.status) ?? {};
  const { schema } =
    content.find(({ type }) => essenceOf(type) === mediaTypeOf(response)) ??
    jsonContentOf(content) ??
    {};
  if (!schema) return [];
  const text = await response.clone().text();
  // Strict has said that the body is missing.
  return isStrict && text === ''
    ? []
    : jsonMismatches(text, schema, { label: 'body', side: 'response', isStrict, isOldDialect });
}

function errorFor(
  exchange: Exchange,
  all: Exchange[],
  problems: string[],
  isStrict: boolean,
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
  const more = problems.length > maxProblems ? [`and ${problems.length - maxProblems} more`] : [];
  const heading = `${way}${request.method} ${showUrl(request.url)} answered ${response.status}${breach}:`;
  return new ValidationError([heading, ...problems.slice(0, maxProblems), ...more].join('\n  '));
}
