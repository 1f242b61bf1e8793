import { mediaTypeOf } from '../../http/body/read.js';
import { hasHeader } from '../../http/headers.js';
import { showUrl } from '../../http/urls.js';
import { contentFor, type DescribedResponse, responseFor } from '../../model/operation.js';
import { typesOf } from '../../model/schema.js';
import { isStreamType } from '../../util/media-types.js';
import { listOf } from '../../util/suggest.js';
import { excerpt, quote } from '../../util/text.js';
import type { Exchange } from '../exchanges.js';
import { mismatchesOf } from './mismatches.js';
import { requestProblems } from './strict-request.js';

/** What `validate: 'strict'` finds beside the schema of the body. `defaults` is the default query. */
export async function strictProblems(
  exchange: Exchange,
  defaults: readonly string[],
): Promise<string[]> {
  const { request, response, route, isFollowed } = exchange;
  const documentation = route?.operation.documentation?.();
  // Where nothing is described, the application is right to say that nothing is there.
  if (!route && (response.status === 404 || response.status === 405)) return [];
  if (!route || !documentation)
    return [`${request.method} ${excerpt(request.url.pathname)} is not described`];
  const { responses = [], isOldDialect } = documentation;
  const ofRequest = response.ok ? await requestProblems(request, route.operation, defaults) : [];

  // `default` is for errors. It must not excuse a redirect to the login page, which then answers 200.
  const described = responseFor(
    responses.filter(({ status }) => !isFollowed || status !== 'default'),
    response.status,
  );
  if (!described) {
    const target = isFollowed
      ? `, a redirect to ${showUrl(response.headers.get('location')?.replace(/\?.*/, '') ?? '')},`
      : '';
    const others = listOf(responses.map(({ status }) => status)) || 'no status';
    return [
      `the status ${response.status}${target} is not described, only ${others}`,
      ...ofRequest,
    ];
  }

  const ofHeaders = described.headers.flatMap((header) =>
    headerProblems(response, header, isOldDialect),
  );
  const hasNoBody =
    isFollowed || request.method === 'HEAD' || [204, 205, 304].includes(response.status);
  return [
    ...ofRequest,
    ...ofHeaders,
    ...(hasNoBody ? [] : await presenceProblems(response, described)),
  ];
}

function headerProblems(
  { headers }: Response,
  { name, required, schema }: DescribedResponse['headers'][number],
  isOldDialect: boolean | undefined,
): string[] {
  const label = `the header ${quote(name)}`;
  if (!hasHeader(headers, name)) return required ? [`${label} is required, but is missing`] : [];
  const types = typesOf(schema);
  if (!schema || types.includes('object')) return [];
  const text = headers.get(name) ?? '';
  const value = types.includes('array') ? text.split(/\s*,\s*/) : text;
  return mismatchesOf(value, schema, {
    label,
    side: 'response',
    syntax: 'text',
    isStrict: true,
    isOldDialect,
  });
}

/** Whether there is a body just where one is described, and of a described type. */
async function presenceProblems(
  response: Response,
  { content, hasBody }: DescribedResponse,
): Promise<string[]> {
  const type = mediaTypeOf(response);
  const types = listOf(content.map((own) => own.type));
  if (!(await holdsAnything(response)))
    return hasBody ? [`the body is missing, and ${types} is described`] : [];
  // Frameworks write a line for people into every redirect.
  const isRedirect = response.status >= 300 && response.status < 400;
  if (!hasBody)
    return isRedirect
      ? []
      : [`no body is described, but there is one${type && ` of ${excerpt(type)}`}`];
  return contentFor(content, type)
    ? []
    : [`the body is ${excerpt(type) || 'of no type'}, and only ${types} is described`];
}

async function holdsAnything(response: Response): Promise<boolean> {
  // A stream's first item may be long in coming, and a stream of none is no fault.
  if (isStreamType(mediaTypeOf(response))) return true;
  const reader = response.clone().body?.getReader();
  try {
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read())
      if (chunk.value.length > 0) return true;
    return false;
  } finally {
    reader?.cancel().catch(() => {});
  }
}
