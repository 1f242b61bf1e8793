import { typesOf, valuesOf } from '../../model/schema.js';
import { fieldsOf } from '../../util/objects.js';
import type { ByOffset, ByPageNumber } from '../plan.js';
import { isWhole } from '../values.js';
import { isTime, type Param, queryParam } from './params.js';
import type { Clues, PageWithClues } from './signs.js';
import { gistOf, hasWord, means, numberIn, wordsOf } from './vocabulary.js';

/** The plan for an offset or a page number. It needs no total. */
export function planByPosition(
  first: PageWithClues,
  params: readonly Param[],
): ByOffset | ByPageNumber | undefined {
  const offset = offsetParam(first.signs, params);
  const number = pageParam(first.signs, params);
  if (number && (!offset || prefersPages(number, offset, first.signs, params)))
    return pagePlan(first, number);
  return offset && first.items ? offsetPlan(first, offset) : undefined;
}

/** The strongest hint wins: what the caller sent, then what is declared, then what the page says. */
function prefersPages(number: Param, offset: Param, signs: Clues, params: readonly Param[]) {
  const wasSent = (param: Param) => param.value !== undefined;
  const isDeclared = (param: Param) => params.includes(param);
  for (const hint of [wasSent, isDeclared]) if (hint(number) !== hint(offset)) return hint(number);

  const sentSize = numberIn(params, 'size');
  const sizes = sentSize ? [sentSize] : params.filter((param) => means(param, 'size'));
  if (sizes.length > 0 && sizes.every(isPageSize)) return true;
  const speaksOfPages = (signs.pageTotal ?? numberIn(signs.fields, 'page')) !== undefined;
  const speaksOfOffset = isDeclared(offset) && numberIn(signs.fields, 'offset') !== undefined;
  return speaksOfPages && !speaksOfOffset;
}

/** `per_page` and `pageSize` go with a page number, and `limit` with an offset. */
function isPageSize(param: Param): boolean {
  return hasWord(param, 'page') && !hasWord(param, 'limit');
}

export function pagePlan({ signs }: PageWithClues, param: Param): ByPageNumber {
  const sent = sentNumber(param);
  // A page that we did not ask for by number is the first, so its own number is the server's start.
  const said = sent === undefined ? numberIn(signs.fields, 'page')?.value : undefined;
  const first = sent === 0 ? 0 : (zeroOrOne(said) ?? describedStartOf(param));
  return { by: 'page', param, first, sent };
}

export function offsetPlan({ signs, items }: PageWithClues, param: Param): ByOffset {
  const sent = sentNumber(param);
  const namesakes = signs.fields.filter(({ words }) => gistOf(words) === gistOf(param.words));
  const echo = numberIn(namesakes, 'offset');
  const said = echo?.value;
  // On a first page of one item, an offset of 1 may be that of the next page.
  const isSaidOfFirst = sent === undefined && said !== items?.length;
  const isPlain = hasWord(param, 'offset', 'skip') && describedStartOf(param) === undefined;
  const usual = sent === 0 || isPlain ? 0 : undefined;
  const first = (isSaidOfFirst ? zeroOrOne(said) : undefined) ?? usual;
  return { by: 'offset', param, first, sent, echo: echo?.source };
}

/** A larger number is a time, in seconds since 1970. */
const maxOffset = 1e8;
const endsOfRange = ['end', 'stop', 'to', 'until'];

export function offsetParam(signs: Clues, params: readonly Param[]): Param | undefined {
  const isCounted = (signs.totals[0] ?? signs.count) !== undefined || signs.more === true;
  const isPaged = isCounted || params.some((param) => means(param, 'size'));
  const isRange = params.some(({ words }) => endsOfRange.includes(gistOf(words)));

  function isOffset(param: Param): boolean {
    if (!means(param, 'offset') || isTime(param) || !isNumeric(param)) return false;
    if (hasWord(param, 'offset', 'skip', 'index', 'item')) return true;
    // A `start` beside an `end`, or alone, is more often one side of a range of time. But no time is 0.
    const mayCountItems = isPaged || sentNumber(param) === 0;
    return mayCountItems && !isRange && Number(param.value ?? 0) < maxOffset;
  }

  const offsets = params.filter(isOffset);
  const sent = offsets.find(({ value }) => value !== undefined);
  const known = sent ?? offsets.find((param) => hasWord(param, 'offset', 'skip')) ?? offsets[0];
  if (known) return known;

  // Laravel's `from` is the number of the page's first item, and is no param.
  const fields = signs.fields.filter((field) => !hasWord(field, 'first', 'from'));
  const said = numberIn(fields, 'offset');
  if (!said || said.value >= maxOffset) return undefined;
  return isCounted || signs.size !== undefined ? queryParam(said.name) : undefined;
}

export function pageParam(signs: Clues, params: readonly Param[]): Param | undefined {
  // A bare `number` or `current` is a page's only within an object such as `page`.
  const namesPage = ({ path }: Param) =>
    hasWord({ words: path.flatMap((key) => wordsOf(key)) }, 'page', 'p');
  const known = params.find(
    (param) => means(param, 'page') && namesPage(param) && isNumeric(param),
  );
  if (known) return known;

  const hasNumbers =
    (signs.totals[0] ?? signs.count ?? signs.pageTotal ?? signs.size) !== undefined;
  const isPaged = hasNumbers || signs.more === true;
  if (!isPaged || !numberIn(signs.fields, 'page')) return undefined;
  // A field such as `current_page` is not the name of its param.
  return queryParam(pageNameBeside(numberIn(params, 'size')));
}

/** `page`, for the param `page[size]`. */
export function familyOf(param: Param | undefined): string | undefined {
  return /^\w+(?=\[)/.exec(param?.name ?? '')?.[0];
}

/** Beside `page[size]` it is `page[number]`, and beside `pagination[pageSize]`, `pagination[page]`. */
export function pageNameBeside(size: Param | undefined): string {
  const family = familyOf(size);
  if (family === undefined) return 'page';
  return family === 'page' ? 'page[number]' : `${family}[page]`;
}

const numericTypes: unknown[] = ['integer', 'number', 'string'];

function isNumeric({ value, schema }: Param): boolean {
  if (value !== undefined) return isWhole(value);
  // `skipCount=true` is a wish not to count.
  if (valuesOf(schema)?.some((allowed) => !isWhole(allowed))) return false;
  const types = typesOf(schema);
  return types.length === 0 || types.some((type) => numericTypes.includes(type));
}

function sentNumber({ value }: Param): number | undefined {
  return isWhole(value) ? Number(value) : undefined;
}

function zeroOrOne(value: unknown): number | undefined {
  return isWhole(value) && Number(value) <= 1 ? Number(value) : undefined;
}

/** A minimum of 0 says nothing, since many servers take page 0 for page 1. */
function describedStartOf({ schema }: Param): number | undefined {
  const { default: usual, minimum } = fieldsOf(schema?.value);
  return zeroOrOne(usual) === 1 || minimum === 1 ? 1 : undefined;
}
