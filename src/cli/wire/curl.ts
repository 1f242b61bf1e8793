import { isBlob } from '../../http/body/write.js';
import type { Call } from '../../http/types.js';
import { essenceOf, multipartType } from '../../util/media-types.js';
import { hideInBody } from './body-secrets.js';
import { maxPrinted } from './bytes.js';
import { canWriteAsForm, withForm } from './curl-form.js';
import { partsOf } from './multipart.js';
import { createMask, type Mask } from './secrets.js';
import { fitsInArgument, isPlainText, printf, word } from './shell.js';

/** Without a body, fetch sends these with a length of 0. Some servers answer 411 if curl does not. */
const methodsWithLength = new Set(['POST', 'PUT', 'PATCH']);

/** A request as a curl command for a POSIX shell, on one line. */
export async function curlOf(call: Call): Promise<string> {
  const { method, body } = call.request;
  const mask = createMask(call);
  // This gives a form its bytes and its Content-Type, as fetch would.
  const message = new Response(body, { headers: call.request.headers });
  const headers = new Headers(message.headers);
  // Fetch sends the URL's host, whatever this says.
  headers.delete('host');
  if (body === undefined) {
    if (methodsWithLength.has(method)) headers.set('content-length', '0');
    return withoutBody(call, headers, mask);
  }

  const bytes = Buffer.from(await message.arrayBuffer()).toString('latin1');
  const type = headers.get('content-type') ?? undefined;
  // A multipart body that the caller wrote out keeps its boundary.
  const isForm = body instanceof FormData || isBlob(body);
  const parts = isForm && type && essenceOf(type) === multipartType ? partsOf(bytes, type) : [];
  if (canWriteAsForm(parts)) {
    // curl chooses a boundary of its own.
    headers.delete('content-type');
    return withForm(withoutBody(call, headers, mask), parts, mask);
  }

  // Otherwise curl would call a body without a type a form.
  const curl = withoutBody(call, headers, mask) + (type === undefined ? " -H 'content-type:'" : '');
  if (bytes.length > maxPrinted) return `${curl} --data-binary @"$PATHTO_BODY_FILE"`;
  const isTypeGuessed = typeof body === 'string' && !call.request.headers.has('content-type');
  const hidden = hideInBody(bytes, isTypeGuessed ? undefined : type, mask);
  return isPlainText(hidden) && fitsInArgument(hidden)
    ? `${curl} --data-raw ${word(hidden)}`
    : `${printf(hidden)} | ${curl} --data-binary @-`;
}

function withoutBody({ request: { method, url } }: Call, headers: Headers, mask: Mask): string {
  // curl takes brackets and braces for a pattern that stands for many URLs.
  const command = /[[\]{}]/.test(url.href) ? 'curl --globoff' : 'curl';
  const address = word(mask.url(url.href));
  const fields = mask
    .headers(headers)
    .map(([name, value]) => `-H ${word(value ? `${name}: ${value}` : `${name};`)}`);
  return [command, '-X', word(method), address, ...fields].join(' ');
}
