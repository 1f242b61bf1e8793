import { attempt } from '../util/functions.js';
import type { Fields } from '../util/objects.js';
import { isPlainObject } from '../util/objects.js';
import { excerpt } from '../util/text.js';
import { mediaTypeOf } from './body.js';
import { isSecretName } from './urls.js';

const maxLength = 300;

/** What a failed response's body adds to an error message: the reason that it gives, or else its start. */
export function explanationOf(response: Response, data: unknown): string {
  // The `title` of a 200 is data, and no complaint.
  const reasons = response.status >= 400 && isPlainObject(data) ? reasonsIn(data) : [];
  const lines = reasons.length > 0 ? reasons : [textOfData(data, mediaTypeOf(response))];
  return lines.map((line) => line && `: ${excerpt(line, maxLength)}`).join('');
}

/** The title and detail of an RFC 9457 problem, or the message that many APIs send instead. */
function reasonsIn(data: Fields): string[] {
  const { title, detail, message, error, errors } = data;
  const texts = (...values: unknown[]) => values.filter((value) => typeof value === 'string');
  const problem = texts(title, detail);
  // Beside a list of messages or a description, `error` is only the name of the status.
  const isErrorAll = message === undefined && data.error_description === undefined;
  const reasons = problem.length > 0 ? problem : texts(message, isErrorAll && error).slice(0, 1);
  return reasons.length > 0 && errors ? [...reasons, textOfData(errors)] : reasons;
}

function textOfData(data: unknown, type = ''): string {
  if (data === undefined || ArrayBuffer.isView(data)) return '';
  if (typeof data !== 'string') return attempt(() => JSON.stringify(data, hideSecrets)) ?? '';
  const start = data.slice(0, 20_000);
  const text = type.includes('html') ? start.replace(markup, ' ') : start;
  return text.replace(/\s+/g, ' ').trim();
}

const markup = /<(script|style)\b.*?(?:<\/\1>|$)|<[^<>]*>|&nbsp;/gis;

function hideSecrets(key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  return typeof value === 'string' && isSecretName(key) ? '…' : value;
}
