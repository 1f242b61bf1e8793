import { fieldsOf } from '../../util/objects.js';
import type { NextPage, Page, PagingField } from './page.js';
import { keyOf, parameterFor, saysMore } from './page.js';

const nextCursors =
  /^next(?:page)?(?:token|cursor|marker|key|id|offset|start|number|continuationtoken)?$|^continuation(?:token)?$/;
/** These may as well repeat the cursor of the request. */
const otherCursors =
  /^(?:cursor|endcursor|after|marker|offset|pagetoken|paginationtoken|scrollid|bookmark|startingafter)$/;
const cursorParams =
  /cursor$|^(?:next|page|nextpage|continuation|pagination|skip|start)token$|^(?:after|marker|continuation)$/;

/** The fields that hold a cursor to another page. */
export function cursorsIn({ fields, url }: Page): PagingField[] {
  const sent = [...url.searchParams.values()];
  return fields.filter(({ key, value }) => {
    const isText = typeof value === 'string' && value !== '';
    if (nextCursors.test(key))
      return isText || (/number|bigint/.test(typeof value) && Number(value) > 0);
    return otherCursors.test(key) && isText && !/^\d+$/.test(value) && !sent.includes(value);
  });
}

/** A cursor in the body, sent back in the param that the operation declares for it. */
export function byCursor(page: Page): NextPage | undefined {
  const cursors = cursorsIn(page);
  const declared = page.parameters.filter(({ name }) => cursorParams.test(keyOf(name)));
  for (const { key, value } of cursors) {
    const named = page.parameters.find(({ name }) =>
      [key, key.replace(/^next|^end/, '')].includes(keyOf(name)),
    );
    const isDistinct = named && keyOf(named.name) !== 'id' && keyOf(named.name) !== 'key';
    const parameter = isDistinct ? named : declared.length === 1 ? declared[0] : undefined;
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
  const { id } = fieldsOf(page.items?.at(isBackwards ? 0 : -1));
  return saysMore(page) && parameter && id != null ? { [parameter.name]: String(id) } : undefined;
}
