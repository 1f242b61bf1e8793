import type { Lead } from '../page.js';
import { isBlank, isWhole, nameOf } from '../values.js';
import type { Field } from './fields.js';
import type { Param } from './params.js';
import { gistOf, hasWord, means, type Named } from './vocabulary.js';

// Telling the cursors among the fields of a page.

/** A cursor leads forwards, so it says nothing to one who reads backwards. */
export function cursorLeads(fields: readonly Field[], params: readonly Param[]): Lead[] {
  if (params.some(isSentBackwards)) return [];
  return cursorsIn(fields, params).map((field) => ({
    name: nameOf(field.source),
    value: field.value,
    isSure: means(field, 'nextCursor'),
  }));
}

/** A sync token stands on the last page, and is for the changes that come later. */
const otherToken = /sync|delta|refresh|access|auth/;

/** The fields that hold a cursor. Those that are surely the next page's come first. */
export function cursorsIn(fields: readonly Field[], params: readonly Param[]): Field[] {
  const filled = fields.filter(
    ({ words, value }) =>
      !isBlank(value) && typeof value !== 'boolean' && !otherToken.test(words.join()),
  );
  const sure = filled.filter((field) => isNextCursor(field, params));
  const plain = filled.filter((field) => !sure.includes(field) && isPlainCursor(field, params));
  return [...sure, ...plain];
}

function isNextCursor(field: Field, params: readonly Param[]): boolean {
  return means(field, 'nextCursor') || (hasWord(field, 'next') && hasOwnParam(field, params));
}

function isPlainCursor(field: Field, params: readonly Param[]): boolean {
  if (typeof field.value === 'object') return false;
  // An offset that is a number tells where this page is. One that is not is Airtable's cursor.
  if (hasWord(field, 'offset', 'position') && isWhole(field.value)) return false;
  const isEcho = params.some(({ value }) => String(value) === String(field.value));
  if (isEcho && !hasWord(field, 'scroll')) return false;
  return means(field, 'cursor') || hasOwnParam(field, params);
}

/** `next_record_name` is a cursor beside the param `record_name`, and `token` beside `token`. */
function hasOwnParam(field: Field, params: readonly Param[]): boolean {
  const mayBeCursor = hasWord(field, 'next', 'token', 'cursor') && !hasWord(field, 'previous');
  return mayBeCursor && namesake(field, params) !== undefined;
}

/** What is left of `next` or `next_id` would fit too many params. */
const vagueGists = new Set(['', 'id', 'key', 'item', 'link']);

/** The param that has a field's name, but for words such as `next`. */
export function namesake({ words }: Named, params: readonly Param[]): Param | undefined {
  function named(...ignored: string[]): Param | undefined {
    const gist = gistOf(words, ...ignored);
    if (vagueGists.has(gist)) return undefined;
    return params.find((param) => gistOf(param.words) === gist && !means(param, 'size'));
  }

  const found = named() ?? named('next') ?? named('next', 'pages', 'end', 'last');
  if (found?.words.join() !== 'token') return found;
  // A bare `token` is more often the caller's credential, if there is any other choice.
  return params.find((param) => means(param, 'cursorParam')) ?? found;
}

/** Stripe's `ending_before`. */
export function isSentBackwards(param: Param): boolean {
  return param.value !== undefined && means(param, 'beforeParam') && hasWord(param, 'end');
}
