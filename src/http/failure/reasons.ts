import { attempt } from '../../util/functions.js';
import { type Fields, fieldsOf } from '../../util/objects.js';
import { isSecretName } from '../urls.js';

// Finds what an error's JSON body says went wrong. Each API has its own names for that.

export const maxReasonLength = 300;

/** The reasons that a body gives, the most general first. */
export function reasonsIn(data: object): string[] {
  const fields = fieldsOf(data);
  const names = headlineNames(fields);
  if (names.length === 0) return [gistOf(data)];

  const headlines = names.map((name) => String(fields[name]));
  const isVague = headlines.every((text) => !isSentence(text) || repeatsStatus(text));
  const isTelling = (name: string, value: unknown) => {
    if (typeof value === 'string' && repeatsStatus(value)) return false;
    if (name === 'errors' || sentencesIn(value).length > 0) return true;
    // Beside a bare code, even one word is news: `{ error: 'not_found', reason: 'deleted' }`.
    return isVague && !isSecretName(name) && hasContent(value);
  };
  const others = fieldsToRead(fields)
    .filter(([name, value]) => isTelling(name, value) && hasContent(value))
    .map(([, value]) => gistOf(value))
    .filter((text) => !headlines.includes(text));
  return [...headlines, [...new Set(others)].join('; ')];
}

/** The title and detail of an RFC 9457 problem, or the message that many APIs send instead. */
function headlineNames(fields: Fields): string[] {
  const texts = (...names: string[]) => names.filter((name) => typeof fields[name] === 'string');
  const problem = texts('title', 'detail');
  if (problem.length > 0) return problem;
  // Beside a list of messages or a description, `error` is only the name of the status.
  const isErrorAll = fields.message === undefined && fields.error_description === undefined;
  return isErrorAll ? texts('error') : texts('message');
}

/** The usual names of error statuses, as bare letters. HTTP/2 sends none to compare with. */
const statusNames = new Set(
  `badrequest paymentrequired notfound methodnotallowed notacceptable requesttimeout
  preconditionfailed payloadtoolarge unsupportedmediatype unprocessableentity unprocessablecontent
  toomanyrequests internalservererror notimplemented badgateway serviceunavailable gatewaytimeout
  unauthorized forbidden conflict gone`.split(/\s+/),
);

/** As `400 Bad Request` and `bad_request` do. */
function repeatsStatus(text: string): boolean {
  return statusNames.has(text.toLowerCase().replace(/[\d\s_:.-]/g, ''));
}

function isSentence(text: string): boolean {
  return /\S\s+\S/.test(text);
}

function hasContent(value: unknown): boolean {
  const isTextOrParts = typeof value === 'string' || typeof value === 'object';
  return isTextOrParts && Object.keys(value ?? '').length > 0;
}

/** Fields that are for the server's log, or that repeat the request. */
const bookkeeping = new Set(
  `status statuscode type instance timestamp time date path url method documentationurl links
  id requestid traceid correlationid trace stack stacktrace traceback backtrace
  request headers cookie cookies input`.split(/\s+/),
);

function fieldsToRead(value: object): [string, unknown][] {
  return Object.entries(value).filter(([name, field]) => {
    const isSecret = typeof field === 'string' && isSecretName(name);
    return !isSecret && !bookkeeping.has(name.toLowerCase().replace(/[_-]/g, ''));
  });
}

const maxDepth = 6;

function sentencesIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return isSentence(value) ? [value] : [];
  if (typeof value !== 'object' || value === null || depth === maxDepth) return [];
  return fieldsToRead(value).flatMap(([, field]) => sentencesIn(field, depth + 1));
}

/** A value as text. If its JSON would be cut, perhaps before the cause, only its sentences. */
function gistOf(value: unknown): string {
  if (typeof value === 'string') return value;
  const json = jsonWithoutSecrets(value);
  if (json.length <= maxReasonLength) return json;
  return [...new Set(sentencesIn(value))].join('; ') || json;
}

/** JSON with `…` for each text whose name is that of a secret. */
export function jsonWithoutSecrets(data: unknown, indent?: number): string {
  function hide(name: string, value: unknown): unknown {
    if (typeof value === 'bigint') return String(value);
    return typeof value === 'string' && isSecretName(name) ? '…' : value;
  }
  return attempt(() => JSON.stringify(data, hide, indent)) ?? '';
}
