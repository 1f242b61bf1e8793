import { toLinks } from '../../links/body.js';
import { fieldsOf } from '../../util/objects.js';
import { quote } from '../../util/text.js';
import { Shortfall } from '../errors.js';
import type { PageValue, Stated } from '../options.js';
import type { Page } from '../page.js';
import type { ByPageNumber, Plan } from '../plan.js';
import { idOf, isBlank, isWhole, nameOf, valueFrom } from '../values.js';
import { cursorPlan, likelyParam } from './cursor.js';
import { cursorsIn, isSentBackwards, namesake } from './leads.js';
import type { Param } from './params.js';
import { offsetParam, offsetPlan, pageParam, pagePlan } from './position.js';
import { type Clues, nextLinkOf, type PageWithClues, toFlag } from './signs.js';
import { hasWord, means, numberIn, wordsOf } from './vocabulary.js';

// What the option `paging` states is laid over what is guessed.

type Content = Pick<Page, 'body' | 'response'>;

/**
 * The signs of a page, with those that the caller has pointed at. Where the path of `total` or `more`
 * finds nothing, the guess stands, since an app's plan may name a field that only some lists have.
 */
export function withStatedSigns(signs: Clues, stated: Stated, page: Content): Clues {
  const more = stated.more ? toFlag(valueFrom(page, stated.more)) : undefined;
  const link = stated.by === 'link' && stated.from ? linkFrom(page, stated.from) : signs.link;
  return {
    ...signs,
    ...statedTotal(stated, page),
    more: typeof stated.more === 'function' ? more : (more ?? signs.more),
    link: more === false ? undefined : link,
  };
}

function statedTotal({ total }: Stated, page: Content): Partial<Clues> {
  const none = { totals: [], count: undefined, pageTotal: undefined };
  if (total === false) return none;
  const value = total && valueFrom(page, total);
  if (isWhole(value)) return { ...none, totals: [{ name: 'total', value: Number(value) }] };
  return typeof total === 'function' ? none : {};
}

function linkFrom(page: Content, from: PageValue<unknown>): Clues['link'] {
  const value = valueFrom(page, from);
  if (isBlank(value)) return undefined;
  const href = value instanceof URL ? value.href : (fieldsOf(value).href ?? value);
  const { url } = page.response;
  const [link] = typeof href === 'string' ? toLinks([{ rel: 'next', href }], url) : [];
  if (link) return nextLinkOf(link, page.body, url);
  throw new Shortfall(`has no address at ${quote(nameOf(from))}, but another value`, 'way');
}

/** The plan for a stated way of paging. */
export function planAsStated(
  first: PageWithClues,
  params: readonly Param[],
  stated: Stated,
  paramNamed: (name: string) => Param,
): Plan | undefined {
  const param = stated.param ? paramNamed(stated.param) : undefined;
  if (stated.by === 'link') return { by: 'link' };
  if (stated.by === 'cursor') return planByStatedCursor(first, params, param, stated.from);

  if (stated.by === 'page') {
    const plan = pagePlan(first, param ?? pageParam(first.signs, params) ?? paramNamed('page'));
    checkFirst(first, plan, stated);
    return { ...plan, first: stated.first ?? plan.first };
  }
  const plan = offsetPlan(first, param ?? offsetParam(first.signs, params) ?? paramNamed('offset'));
  return { ...plan, first: stated.first ?? plan.first, echo: undefined };
}

/** With `first: 1` on a server that counts from 0, the second page would be skipped. */
function checkFirst({ signs }: PageWithClues, { sent }: ByPageNumber, { first }: Stated): void {
  const saysZero = sent === undefined && numberIn(signs.fields, 'page')?.value === 0;
  if (saysZero && first)
    throw new Shortfall(`says that its first page is 0, but paging.first is ${first}`, 'way');
}

function planByStatedCursor(
  first: PageWithClues,
  params: readonly Param[],
  stated: Param | undefined,
  from: Stated['from'],
): Plan | undefined {
  const field = from ? statedField(first, from) : guessedField(first, stated ? [stated] : params);
  if (!field) return planWithoutCursor(first, stated);
  const param = stated ?? namesake(field, params) ?? likelyParam(field, params);
  if (param) {
    const plan = cursorPlan(field, param);
    // A stated cursor that stays the same is sent once more, to see whether it scrolls.
    return from && plan.kind === 'plain' ? { ...plan, kind: 'scroll' } : plan;
  }
  if (isBlank(field.value) || first.signs.more === false) return undefined;
  throw new Shortfall(`has the cursor ${quote(field.name)}, but no param for it is known`, 'way');
}

function statedField(first: Content, source: PageValue<unknown>) {
  const name = nameOf(source);
  const words = typeof source === 'string' ? wordsOf(name.replace(/.*\./, '')) : ['cursor'];
  return { name, words, value: valueFrom(first, source), source };
}

function guessedField({ signs }: PageWithClues, params: readonly Param[]) {
  const cursors = cursorsIn(signs.fields, params);
  return cursors.find((field) => namesake(field, params)) ?? cursors[0];
}

/** The page is the only one, or else the param takes the id of an item, as `before_id` does. */
function planWithoutCursor({ signs, items }: PageWithClues, param?: Param): Plan | undefined {
  if (signs.more === false || signs.isNextEmpty) return { by: 'nothing' };
  if (!param || idOf(items?.[0]) === undefined) return undefined;
  const takesId = hasWord(param, 'id') || means(param, 'afterParam', 'beforeParam');
  if (!takesId && param.name !== 'marker') return undefined;
  return { by: 'itemId', param, isBackwards: isSentBackwards(param), otherWay: undefined };
}
