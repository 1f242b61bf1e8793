import { formatsOf } from '../../model/schema.js';
import { fieldsOf, isPlainObject } from '../../util/objects.js';
import {
  keyOf,
  type NextPage,
  type Page,
  type PagingField,
  parameterFor,
  saysMore,
} from './page.js';

export const nextCursors =
  /^next(?:page)?(?:token|cursor|marker|key|id|offset|start|number|continuationtoken)?(?:str)?$|^continu(?:e|ation(?:token)?)$|^lastevaluatedkey$/;
/** These may as well repeat the cursor of the request. */
const otherCursors =
  /^(?:cursor|endcursor|after|marker|offset|pagetoken|paginationtoken|scrollid|bookmark|startingafter)$/;
export const cursorParams =
  /cursor$|^(?:next|page|nextpage|continuation|pagination|skip|start)token$|^(?:after|marker|continuation|continue|startingafter|endingbefore)$/;

/** The fields that hold a cursor to another page. */
export function cursorsIn({ fields, url }: Page): PagingField[] {
  const sent = [...url.searchParams.values()];
  return fields.filter(({ key, value }) => {
    if (isPlainObject(value)) return nextCursors.test(key) && Object.values(value).some(Boolean);
    if (!/string|number|bigint/.test(typeof value) || /^(?:|0|-1)$/.test(String(value)))
      return false;
    // An offset that is a number tells where this page is, and one that is not is Airtable's
    // cursor.
    const isPosition = key === 'offset' && /^\d+$/.test(String(value));
    return (
      nextCursors.test(key) ||
      (otherCursors.test(key) && !isPosition && !sent.includes(String(value)))
    );
  });
}

/** JSON.parse rounds a 64-bit number, which would then lead to another page. */
function isExact(value: unknown): boolean {
  return typeof value === 'number'
    ? Math.abs(value) <= Number.MAX_SAFE_INTEGER
    : /string|bigint/.test(typeof value);
}

/** A cursor in the body, sent back in the param that the operation declares for it. */
export function byCursor(page: Page): NextPage | undefined {
  const declared = page.parameters.filter(({ name }) => cursorParams.test(keyOf(name)));
  for (const { key, value } of cursorsIn(page).filter((cursor) => isExact(cursor.value))) {
    const keys = [key, key.replace(/^next|^end|str$/g, '')].filter(
      (name) => name !== 'id' && name !== 'key',
    );
    const named = page.parameters.find(({ name }) => keys.includes(keyOf(name)));
    const parameter = named ?? (declared.length === 1 ? declared[0] : undefined);
    if (parameter) return { [parameter.name]: String(value) };
  }
  return undefined;
}

/** Stripe's way: `has_more`, and the id of the last item as `starting_after`. */
export function byLastId(page: Page): NextPage | undefined {
  const isBackwards = page.url.searchParams.has('ending_before');
  const parameter = parameterFor(
    page,
    isBackwards ? /^endingbefore$/ : /^(?:startingafter|after|afterid)$/,
  );
  if (!parameter || !saysMore(page)) return undefined;
  // `after` may as well be a filter by time.
  const isTime =
    /date/.test(formatsOf(parameter.schema).join()) ||
    /^\d{4}-\d\d-\d\d/.test(page.url.searchParams.get(parameter.name) ?? '');
  const { id } = fieldsOf(page.items?.at(isBackwards ? 0 : -1));
  return !isTime && isExact(id) ? { [parameter.name]: String(id) } : undefined;
}
