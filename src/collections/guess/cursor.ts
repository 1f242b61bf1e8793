import type { ByCursor, ByItemId, Source } from '../plan.js';
import { canSend, idOf, isWhole } from '../values.js';
import { cursorsIn, isSentBackwards, namesake } from './leads.js';
import { isTime, type Param } from './params.js';
import type { PageWithClues } from './signs.js';
import { hasWord, type Meaning, means, type Named } from './vocabulary.js';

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

export function cursorPlan(field: Named & { source: Source }, param: Param): ByCursor {
  return {
    by: 'cursor',
    param,
    from: field.source,
    kind: kindOf(field),
    isPosition: means(param, 'offset', 'page') && !means(field, 'cursor'),
    sent: param.value,
  };
}

function kindOf(field: Named): ByCursor['kind'] {
  if (hasWord(field, 'next') || means(field, 'nextCursor')) return 'next';
  return hasWord(field, 'scroll') ? 'scroll' : 'plain';
}

/** The param for a cursor that has no namesake. */
export function likelyParam(field: Named, params: readonly Param[]): Param | undefined {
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

/** The plan for a request with a param that takes an item's id. */
export function planByItemId(first: PageWithClues, params: readonly Param[]): ByItemId | undefined {
  const backwards = params.find(isSentBackwards);
  const ofIds = params.filter((param) => !isTime(param));
  // OpenStack's `marker` is an id too.
  const param = backwards ?? ofIds.find((own) => means(own, 'afterParam') || own.name === 'marker');
  const id = idOf(first.items?.at(backwards ? 0 : -1));
  if (!param || !canSend(id, param)) return undefined;
  // In a list that begins with the newest, `since_id` leads back to its start, and `max_id` goes on.
  const otherWay = ofIds.find((own) => means(own, 'beforeParam'));
  return { by: 'itemId', param, isBackwards: backwards !== undefined, otherWay };
}
