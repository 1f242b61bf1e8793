import { typesOf, valuesOf } from '../model/schema.js';
import { fieldsOf } from '../util/objects.js';
import { isTime, mayBeMore } from './by-cursor.js';
import { withParam } from './params.js';
import { isWhole, numberIn } from './signs.js';
import type { Page, Param, Progress, Rule } from './types.js';
import { gistOf, means, wordsOf } from './vocabulary.js';

/** The rule for an offset or a page number. It needs no total. */
export function byPosition(first: Page, params: readonly Param[]): Rule | undefined {
  const { fields, pageTotal } = first.signs;
  const size = numberIn(params, 'size');
  const [offset, number] = [offsetParam(first, params), pageParam(first, params, size)];
  // The strongest hint wins: what the caller sent, then what is declared, then what the page says.
  const rank = (param: Param | undefined, isHinted: boolean) =>
    !param
      ? -1
      : 8 * Number(param.value !== undefined) +
        4 * Number(params.includes(param)) +
        Number(isHinted);
  const isPageHinted =
    ((size ? [size] : params.filter((param) => means(param, 'size'))).every(isPageSize) &&
      params.some(isPageSize)) ||
    ((pageTotal !== undefined || numberIn(fields, 'page') !== undefined) &&
      !(offset && params.includes(offset) && numberIn(fields, 'offset')));
  if (number && rank(number, isPageHinted) > rank(offset, false))
    return byPageNumber(first, number);
  return offset && first.length !== undefined ? byOffset(first, offset, size?.value) : undefined;
}

function isPageSize(param: Param): boolean {
  return means(param, 'size') && param.words.includes('page') && !param.words.includes('limit');
}

function byPageNumber(first: Page, param: Param): Rule {
  const sent = numberIn([param], 'page')?.value;
  const said = numberIn(first.signs.fields, 'page')?.value;
  const base =
    sent === 0 ? 0 : (startOf(sent === undefined ? said : undefined) ?? describedStartOf(param));
  // If it is not known whether pages count from 0, page 1 is asked for, and may be the first again.
  let number = sent ?? base ?? 0;
  const skipped = sent === undefined ? 0 : sent - (base ?? 1);
  const passed = ({ pages, longest }: Progress) => (skipped + pages) * longest;

  return {
    // The audit gives the benefit of the doubt to a first page whose number is not certain.
    passed: (progress) =>
      passed(progress) + (sent !== undefined && base === undefined ? progress.longest : 0),
    next(page, progress) {
      const { more, pageTotal } = page.signs;
      const isCounted =
        pageTotal === undefined
          ? mayBeMore(page, progress, passed(progress))
          : skipped + progress.pages < pageTotal;
      if (!(more ?? isCounted)) return undefined;
      const mayOverlap = number === 0 && base === undefined;
      return {
        ...withParam(page.request, param, ++number),
        basis: 'guess',
        isPosition: true,
        mayOverlap,
      };
    },
  };
}

function byOffset(first: Page, param: Param, limit: number | undefined): Rule {
  const sent = numberIn([param], 'offset')?.value;
  const said = numberIn(
    first.signs.fields.filter(({ words }) => gistOf(words) === gistOf(param.words)),
    'offset',
  )?.value;
  const isPlain = param.words.includes('offset') || param.words.includes('skip');
  const isFromZero = sent === 0 || (isPlain && describedStartOf(param) === undefined);
  // On a first page of one item, an offset of 1 may be that of the next page.
  const base =
    startOf(sent === undefined && said !== first.length ? said : undefined) ??
    (isFromZero ? 0 : undefined);
  const start = sent ?? base ?? 0;
  let offset = start;
  let end = start;

  const passed = ({ count }: Progress) =>
    base === undefined ? Math.max(0, start - 1) + count : end - base;

  return {
    passed,
    next(page, progress) {
      const { length = 0, signs } = page;
      // A server that hides a row still moves on by its limit. But one that caps a page does not, so
      // the limit that we sent counts only once a page has been that long.
      const own = signs.size === limit ? undefined : signs.size;
      const isProven = limit === undefined || own !== undefined || progress.longest >= limit;
      const step = Math.max(length, own ?? (isProven || length === 0 ? (limit ?? 0) : 0));
      end = offset + step;
      if (step === 0 || !(signs.more ?? mayBeMore(page, progress, passed(progress))))
        return undefined;
      const mayOverlap =
        !isProven || (base === undefined && sent === undefined && offset === start);
      offset = end;
      return {
        ...withParam(page.request, param, offset),
        basis: 'guess',
        isPosition: true,
        mayOverlap,
      };
    },
  };
}

function offsetParam({ signs }: Page, params: readonly Param[]): Param | undefined {
  const isCounted = signs.total !== undefined || signs.count !== undefined || signs.more === true;
  const isRange = params.some(({ words }) => /^(?:end|stop|to|until)$/.test(gistOf(words)));
  const isOffset = (param: Param) => {
    if (!means(param, 'offset') || isTime(param) || !isNumeric(param)) return false;
    if (/\b(?:offset|skip|index|item)\b/.test(param.words.join(' '))) return true;
    // A `start` beside an `end`, or alone, is more often one side of a range of time.
    return (
      !isRange &&
      Number(param.value ?? 0) < 1e8 &&
      (isCounted || params.some((other) => means(other, 'size')))
    );
  };
  const found = params.filter(isOffset);
  const said = numberIn(
    signs.fields.filter(({ words }) => !/first|from/.test(words.join())),
    'offset',
  );
  return (
    found.find(({ value }) => value !== undefined) ??
    found.find(({ words }) => words.includes('offset') || words.includes('skip')) ??
    found[0] ??
    (said && (isCounted || signs.size !== undefined) && said.value < 1e8
      ? saidParam(said.name)
      : undefined)
  );
}

function pageParam(
  { signs }: Page,
  params: readonly Param[],
  size: Param | undefined,
): Param | undefined {
  const found = params.find(
    (param) =>
      means(param, 'page') &&
      /\bp(?:age)?\b/.test([...param.path.flatMap((key) => wordsOf(key))].join(' ')) &&
      isNumeric(param),
  );
  if (found) return found;
  const isPaged =
    (signs.total ?? signs.count ?? signs.pageTotal ?? signs.size) !== undefined ||
    signs.more === true;
  // A field such as `current_page` is not the name of its param. Beside `pagination[pageSize]`, that
  // is `pagination[page]`.
  const name = /^\w+(?=\[)/.exec(size?.name ?? '')?.[0];
  const own = name === 'page' ? 'page[number]' : name ? `${name}[page]` : 'page';
  return isPaged && numberIn(signs.fields, 'page') ? saidParam(own) : undefined;
}

/** A param that only the page itself has named. */
function saidParam(name: string): Param {
  return { in: 'query', name, path: [name], words: wordsOf(name), value: undefined };
}

function isNumeric({ value, schema }: Param): boolean {
  if (value !== undefined) return isWhole(value);
  const types = typesOf(schema);
  // `skipCount=true` is a wish not to count.
  if (valuesOf(schema)?.some((allowed) => !isWhole(allowed))) return false;
  return types.length === 0 || types.some((type) => /integer|number|string/.test(String(type)));
}

function startOf(value: unknown): number | undefined {
  return isWhole(value) && Number(value) <= 1 ? Number(value) : undefined;
}

/** A minimum of 0 says nothing, since many servers take page 0 for page 1. */
function describedStartOf({ schema }: Param): number | undefined {
  const { default: usual, minimum } = fieldsOf(schema?.value);
  return startOf(usual) === 1 || minimum === 1 ? 1 : undefined;
}
