import { mediaTypeOf } from '../../http/body/read.js';
import { hasHeader } from '../../http/headers.js';
import { showUrl } from '../../http/urls.js';
import { contentFor, type DescribedResponse, responseFor } from '../../model/operation.js';
import { isStreamType } from '../../util/media-types.js';
import { listOf } from '../../util/suggest.js';
import { excerpt, quote } from '../../util/text.js';
import type { Exchange } from '../exchanges.js';
import type { SchemaReading } from './json-schema.js';
import type { Mismatch } from './mismatch.js';
import { listShapeOf } from './params/pairs.js';
import { allowsType, readBack } from './params/values.js';
import { mismatchesOf } from './schema.js';

// What `validate: 'strict'` finds in a response, beside the schema of its body.

/** How a response's path, status, media type or having a body breaks the description. */
export async function outlineMismatches(exchange: Exchange): Promise<Mismatch[]> {
  const { request, response, route, isFollowed } = exchange;
  const documentation = route?.operation.documentation?.();
  // Where nothing is described, the application is right to say that nothing is there.
  if (!route && (response.status === 404 || response.status === 405)) return [];
  if (!documentation) {
    const text = `${request.method} ${excerpt(request.url.pathname)} is not described`;
    return [{ check: 'path', text }];
  }

  const described = describedResponseOf(exchange);
  if (!described) {
    const target = isFollowed
      ? `, a redirect to ${showUrl(response.headers.get('location')?.replace(/\?.*/, '') ?? '')},`
      : '';
    const { responses = [] } = documentation;
    const others = listOf(responses.map(({ status }) => status));
    const instead = others ? `only ${others}` : 'nor is any other';
    const text = `the status ${response.status}${target} is not described, ${instead}`;
    return [{ check: 'status', text }];
  }

  const hasNoBody =
    isFollowed || request.method === 'HEAD' || [204, 205, 304].includes(response.status);
  return hasNoBody ? [] : presenceMismatches(response, described);
}

function describedResponseOf({ route, response, isFollowed }: Exchange) {
  const { responses = [] } = route?.operation.documentation?.() ?? {};
  // `default` is for errors. It must not excuse a redirect to the login page, which then answers 200.
  return responseFor(
    responses.filter(({ status }) => !isFollowed || status !== 'default'),
    response.status,
  );
}

export function headerMismatches(exchange: Exchange, reading: SchemaReading): Mismatch[] {
  const { headers } = exchange.response;
  return (describedResponseOf(exchange)?.headers ?? []).flatMap(({ name, required, schema }) => {
    // OpenAPI says to ignore this one, since `content` describes it.
    if (name.toLowerCase() === 'content-type') return [];
    const label = `the header ${quote(name)}`;
    if (!hasHeader(headers, name))
      return required ? [{ check: 'header', text: `${label} is required, but is missing` }] : [];
    if (!schema || allowsType(schema, 'object')) return [];

    const texts = name.toLowerCase() === 'set-cookie' ? headers.getSetCookie() : undefined;
    const whole = headers.get(name) ?? '';
    // Each cookie is a header of its own, and may have a comma in it.
    const list = listShapeOf(texts ?? whole.split(/\s*,\s*/));
    return (texts ?? [whole]).flatMap((text) => {
      const value = readBack([{ text }, list], [schema], reading);
      return mismatchesOf(value, schema, { ...reading, label, check: 'header' });
    });
  });
}

/** Whether there is a body just where one is described, and of a described type. */
async function presenceMismatches(
  response: Response,
  { content, hasBody }: DescribedResponse,
): Promise<Mismatch[]> {
  const type = mediaTypeOf(response);
  const types = listOf(content.map((own) => own.type));
  if (!(await holdsAnything(response))) {
    const text = `the body is missing, and ${types} is described`;
    return hasBody ? [{ check: 'body', text }] : [];
  }
  if (!hasBody) {
    // Frameworks write a line for people into every redirect.
    const isRedirect = response.status >= 300 && response.status < 400;
    const text = `no body is described, but there is one${type && ` of ${excerpt(type)}`}`;
    return isRedirect ? [] : [{ check: 'body', text }];
  }
  const text = `the body is ${excerpt(type) || 'of no type'}, and only ${types} is described`;
  return contentFor(content, type) ? [] : [{ check: 'type', text }];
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
