import { formatsOf } from '../model/schema.js';
import { fieldsOf, isPlainObject } from '../util/objects.js';
import { quote } from '../util/text.js';
import { cutShort } from './errors.js';
import { withParam } from './params.js';
import { isBlank, isWhole } from './signs.js';
import type { Field, Page, Param, Progress, Rule } from './types.js';
import type { Meaning } from './vocabulary.js';
import { gistOf, means } from './vocabulary.js';

/** The fields that hold a cursor. Those that are surely the next page's come first. */
export function cursorsIn({ signs }: Page, params: readonly Param[]): Field[] {
  const sent = params.map(({ value }) => String(value));
  // `next_record_name` is a cursor beside the param `record_name`, and `token` beside `token`.
  const hasParam = (field: Field) =>
    /\b(?:next|token|cursor)\b/.test(field.words.join(' ')) &&
    !field.words.includes('previous') &&
    namesake(field, params);
  // A sync token stands on the last page, and is for the changes that come later.
  const isOtherToken = ({ words }: Field) => /sync|delta|refresh|access|auth/.test(words.join());
  const filled = signs.fields.filter(
    (field) => !isBlank(field.value) && typeof field.value !== 'boolean' && !isOtherToken(field),
  );
  const sure = filled.filter(
    (field) => means(field, 'nextCursor') || (field.words.includes('next') && hasParam(field)),
  );
  const others = filled.filter(
    (field) =>
      !sure.includes(field) &&
      !isPlainObject(field.value) &&
      !Array.isArray(field.value) &&
      (means(field, 'cursor') || hasParam(field)) &&
      // An offset that is a number tells where this page is. One that is not is Airtable's cursor.
      !(/offset|position/.test(field.words.join()) && isWhole(field.value)) &&
      (field.words.includes('scroll') || !sent.includes(String(field.value))),
  );
  return [...sure, ...others];
}

/** The rule for a page with a cursor, if the request has a param for that. */
export function byCursor(first: Page, params: readonly Param[]): Rule | undefined {
  if (params.some(isSentBackwards)) return undefined;
  const choices = cursorsIn(first, params).flatMap((field) => {
    const named = namesake(field, params);
    const param = named ?? paramFor(field, params);
    return param && fits(field.value, param)
      ? { name: field.name, param, isNamed: Boolean(named) }
      : [];
  });
  const chosen = choices.find(({ isNamed }) => isNamed) ?? choices[0];
  if (!chosen) return undefined;
  const { name, param } = chosen;
  let sent = param.value;

  return {
    next(page, { count, total }) {
      const { request, length, signs } = page;
      const cursor = cursorsIn(page, [{ ...param, value: sent }]).find(
        (field) => field.name === name,
      );
      if (!cursor || signs.more === false) return undefined;
      const isPosition =
        means(param, 'offset', 'page') && isWhole(cursor.value) && !means(cursor, 'cursor');
      // A plain `cursor`, like a `next_page` that only counts up, may stand on the last page too.
      const isSure =
        signs.more ||
        (!isPosition && (cursor.words.includes('next') || means(cursor, 'nextCursor')));
      if (!isSure && (length === 0 || (!isPosition && count >= (total ?? Infinity))))
        return undefined;
      if (!fits(cursor.value, param))
        throw cutShort(
          request.url,
          `has the cursor ${quote(name)}, which cannot be sent back as it came`,
        );
      sent = cursor.value;
      return { ...withParam(request, param, cursor.value), basis: 'cursor', isPosition };
    },
  };
}

/** The param that has a field's name, but for words such as `next`. */
function namesake({ words }: Field, params: readonly Param[]): Param | undefined {
  const named = (...ignored: string[]) => {
    const gist = gistOf(words, ...ignored);
    return /^(?:|id|key|item|link)$/.test(gist)
      ? undefined
      : params.find((param) => gistOf(param.words) === gist);
  };
  // A bare `token` is more often the caller's credential, if there is any other choice.
  const found = named() ?? named('next') ?? named('next', 'pages', 'end', 'last');
  return found?.words.join() === 'token'
    ? (params.find((param) => means(param, 'cursorParam')) ?? found)
    : found;
}

function paramFor(field: Field, params: readonly Param[]): Param | undefined {
  const first = (...meanings: Meaning[]) =>
    meanings.map((meaning) => params.find((param) => means(param, meaning))).find(Boolean);
  const rest = { words: field.words.filter((word) => word !== 'next') };
  // `next_page: 2` is for the page's number, and `next_start: 20` for an offset.
  if (isWhole(field.value) && means(rest, 'page')) return first('page');
  if (isWhole(field.value) && means(rest, 'offset')) return first('offset');
  const opaque = params.filter(
    (param) => means(param, 'cursorParam', 'afterParam') && !isTime(param),
  );
  const alike = opaque.find(({ words }) =>
    words.some((word) => word !== 'page' && rest.words.includes(word)),
  );
  const positions = params.filter((param) => means(param, 'offset', 'page') && !isTime(param));
  // Beside `page`, a token is for `from`.
  const [only, ...rivals] =
    positions.length > 1 ? positions.filter((param) => !means(param, 'page')) : positions;
  return (
    alike ??
    first('cursorParam') ??
    opaque[0] ??
    (rivals.length === 0 && !isWhole(field.value) ? only : undefined)
  );
}

/** JSON.parse rounds a 64-bit number, which would then lead to another page. */
function fits(value: unknown, { in: place }: Param): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return (
    typeof value === 'string' ||
    (place === 'body' ? typeof value === 'object' : typeof value === 'bigint')
  );
}

function isSentBackwards(param: Param): boolean {
  return param.value !== undefined && means(param, 'beforeParam') && param.words.includes('end');
}

/** `after` and `start` may as well be filters by time. */
export function isTime({ words, schema, value, description = '' }: Param): boolean {
  return (
    /date|time/.test(formatsOf(schema).join()) ||
    /^\d{4}-\d\d-\d\d/.test(String(value)) ||
    (!words.includes('id') &&
      /\b(?:date|time|timestamp|timezone|utc|epoch|seconds)\b/i.test(description) &&
      !/\b(?:pag(?:e|in)|cursor|id\b|skip)/i.test(description))
  );
}

/** Stripe's way: the id of the last item as `starting_after`, or of the first as `ending_before`. */
export function byLastId(first: Page, params: readonly Param[]): Rule | undefined {
  const backwards = params.find(isSentBackwards);
  // OpenStack's `marker` is an id too.
  let param =
    backwards ??
    params.find((own) => (means(own, 'afterParam') || own.name === 'marker') && !isTime(own));
  const idAt = (page: Page) => idOf(backwards ? page.firstItem : page.lastItem);
  if (!param || !fits(idAt(first), param)) return undefined;
  // In a list that begins with the newest, `since_id` leads back to its start, and `max_id` goes on.
  let otherWay = params.find((own) => own !== param && means(own, 'beforeParam') && !isTime(own));
  return {
    next(latest, progress) {
      const wasWrongWay = otherWay && latest !== first && progress.pages === 1;
      const page = wasWrongWay ? first : latest;
      if (wasWrongWay) param = otherWay;
      if (latest !== first) otherWay = undefined;
      const id = idAt(page);
      if (!param || !(page.signs.more ?? mayBeMore(page, progress)) || !fits(id, param))
        return undefined;
      const mayOverlap = otherWay !== undefined && !page.signs.more;
      return { ...withParam(page.request, param, id), basis: 'guess', mayOverlap };
    },
  };
}

export function idOf(item: unknown): unknown {
  const { id, _id, Id, ID, uuid, gid, sid } = fieldsOf(item);
  const found = id ?? _id ?? Id ?? ID ?? uuid ?? gid ?? sid;
  return typeof found === 'object' ? undefined : found;
}

/** By the total if there is one, and otherwise by whether the page may be full. */
export function mayBeMore(
  { length = 0, signs }: Page,
  { count, longest, total }: Progress,
  passed = count,
): boolean {
  if (length === 0) return false;
  return total === undefined ? length >= Math.max(longest, signs.size ?? 0) : passed < total;
}
