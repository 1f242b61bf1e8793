import type { ByCursor, ByItemId } from '../plan.js';
import { canSend, idOf, isBlank, isWhole } from '../values.js';
import type { Field } from './fields.js';
import { isTime, type Param } from './params.js';
import type { PageWithClues } from './signs.js';
import { gistOf, hasWord, type Meaning, means } from './vocabulary.js';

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

/** The plan for a page with a cursor, if the request has a param for that. */
export function planByCursor(first: PageWithClues, params: readonly Param[]): ByCursor | undefined {
  if (params.some(isSentBackwards)) return undefined;
  const cursors = cursorsIn(first.signs.fields, params);
  for (const findParam of [namesake, likelyParam]) {
    for (const field of cursors) {
      const param = findParam(field, params);
      if (param && canSend(field.value, param)) return cursorPlan(field, param);
    }
  }
  return undefined;
}

function cursorPlan(field: Field, param: Param): ByCursor {
  return {
    by: 'cursor',
    param,
    from: field.source,
    kind: kindOf(field),
    isPosition: means(param, 'offset', 'page') && !means(field, 'cursor'),
    sent: param.value,
  };
}

function kindOf(field: Field): ByCursor['kind'] {
  if (hasWord(field, 'next') || means(field, 'nextCursor')) return 'next';
  return hasWord(field, 'scroll') ? 'scroll' : 'plain';
}

/** What is left of `next` or `next_id` would fit too many params. */
const vagueGists = new Set(['', 'id', 'key', 'item', 'link']);

/** The param that has a field's name, but for words such as `next`. */
function namesake({ words }: Field, params: readonly Param[]): Param | undefined {
  function named(...ignored: string[]): Param | undefined {
    const gist = gistOf(words, ...ignored);
    return vagueGists.has(gist) ? undefined : params.find((param) => gistOf(param.words) === gist);
  }

  const found = named() ?? named('next') ?? named('next', 'pages', 'end', 'last');
  if (found?.words.join() !== 'token') return found;
  // A bare `token` is more often the caller's credential, if there is any other choice.
  return params.find((param) => means(param, 'cursorParam')) ?? found;
}

/** The param for a cursor that has no namesake. */
function likelyParam(field: Field, params: readonly Param[]): Param | undefined {
  if (namesake(field, params)) return undefined;
  const withMeaning = (meaning: Meaning) => params.find((param) => means(param, meaning));
  const rest = { words: field.words.filter((word) => word !== 'next') };
  // `next_page: 2` is for the page's number, and `next_start: 20` for an offset.
  if (isWhole(field.value) && means(rest, 'page')) return withMeaning('page');
  if (isWhole(field.value) && means(rest, 'offset')) return withMeaning('offset');

  const opaque = params.filter(
    (param) => means(param, 'cursorParam', 'afterParam') && !isTime(param),
  );
  const sharesWord = ({ words }: Param) =>
    words.some((word) => word !== 'page' && rest.words.includes(word));
  const found = opaque.find(sharesWord) ?? withMeaning('cursorParam') ?? opaque[0];
  return found ?? (isWhole(field.value) ? undefined : onlyPosition(params));
}

/** A token may go in a param that is named like a position. Beside `page`, it is for `from`. */
function onlyPosition(params: readonly Param[]): Param | undefined {
  const all = params.filter((param) => means(param, 'offset', 'page') && !isTime(param));
  const positions = all.length > 1 ? all.filter((param) => !means(param, 'page')) : all;
  return positions.length === 1 ? positions[0] : undefined;
}

/** Stripe's `ending_before`. */
function isSentBackwards(param: Param): boolean {
  return param.value !== undefined && means(param, 'beforeParam') && hasWord(param, 'end');
}

/** The plan for a request with a param that takes an item's id. */
export function planByItemId(first: PageWithClues, params: readonly Param[]): ByItemId | undefined {
  const backwards = params.find(isSentBackwards);
  const ofIds = params.filter((param) => !isTime(param));
  // OpenStack's `marker` is an id too.
  const param = backwards ?? ofIds.find((own) => means(own, 'afterParam') || own.name === 'marker');
  const id = idOf(first.items?.at(backwards ? 0 : -1));
  if (!param || !canSend(id, param)) return undefined;
  // In a list that begins with the newest, `since_id` leads back to its start, and `max_id` goes on.
  const otherWay = ofIds.find((own) => own !== param && means(own, 'beforeParam'));
  return { by: 'itemId', param, isBackwards: backwards !== undefined, otherWay };
}
