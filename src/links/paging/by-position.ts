import { fieldsOf } from '../../util/objects.js';
import { cursorParams } from './by-cursor.js';
import { keyOf, type NextPage, numberIn, type Page, parameterFor, saysMore } from './page.js';

const totals =
  /^total(?:record|item|result|row|entry|entrie|element|hit)?s?(?:count|size)?$|^(?:numbermatched|nbhits|numfound)$/;
const pageTotals = /^(?:totalpages|pagecount|lastpage|numpages|nbpages|pages)$/;
const offsets = /^(?:page|pagination)?(?:offset|skip|start|startat|startindex)$/;
const pageNumbers =
  /^(?:page|paginationpage|currentpage|pagenumber|pagenum|pageno|pageindex|number)$/;
const pageSizes = /^(?:perpage|pagesize|limit|size|itemsperpage|maxresults)$/;

/** The size of the whole collection. */
function totalOf(page: Page): number | undefined {
  return (numberIn(page, totals) ?? numberIn(page, /^count$/))?.value;
}

function numberInQuery(
  { searchParams }: URL,
  keys: RegExp,
): { name: string; value: number } | undefined {
  const [name, text] =
    [...searchParams].find(([key, value]) => keys.test(keyOf(key)) && /^\d+$/.test(value)) ?? [];
  return name === undefined ? undefined : { name, value: Number(text) };
}

/**
 * Where a page stands by one kind of param: its name, its value here, and its value on the very
 * first page.
 */
function positionBy(page: Page, keys: RegExp, usualFirst: number) {
  const [said, sent, declared] = [
    numberIn(page, keys),
    numberInQuery(page.url, keys),
    parameterFor(page, keys),
  ];
  const name = sent?.name ?? declared?.name ?? said?.name;
  if (name === undefined) return undefined;
  const schema = fieldsOf(declared?.schema?.value);
  const described = [schema.default, schema.minimum].find((value) => value === 0 || value === 1) as
    | number
    | undefined;
  // Spring counts its `number` from 0, and SCIM its `startIndex` from 1.
  const usual = said?.name === 'number' ? 0 : keyOf(name) === 'startindex' ? 1 : usualFirst;
  const first =
    page.start.get(keys) ??
    (sent ? undefined : said?.value) ??
    (sent?.value === 0 ? 0 : (described ?? usual));
  page.start.set(keys, first);
  return {
    name,
    value: said?.value ?? sent?.value ?? first,
    first,
    isOnlySaid: !sent && !declared,
  };
}

/**
 * An offset or a page number beside a total. Gives null at the end, and undefined if there is
 * neither.
 */
export function byPosition(page: Page): NextPage | null | undefined {
  const total = totalOf(page);
  const pageTotal = numberIn(page, pageTotals)?.value;
  const length = page.items?.length;
  const isSaidMore = saysMore(page) === true;

  // A `start` beside an `end` is one side of a range, often of time.
  const isRange = parameterFor(page, offsets)?.name === 'start' && parameterFor(page, /^end$/);
  const offset = length === undefined || isRange ? undefined : positionBy(page, offsets, 0);
  const number = positionBy(page, pageNumbers, 1);
  const isByNumber =
    number &&
    (!offset ||
      (offset.isOnlySaid && (!number.isOnlySaid || pageTotal !== undefined)) ||
      numberInQuery(page.url, pageNumbers));
  if (length === 0 && pageTotal === undefined && (offset || number)) return null;

  if (isByNumber) {
    // A field such as `current_page` is not the name of its param.
    const next = { [number.isOnlySaid ? 'page' : number.name]: number.value + 1 };
    const before = number.value - number.first;
    if (isSaidMore || pageTotal !== undefined)
      return isSaidMore || before + 1 < (pageTotal ?? 0) ? next : null;
    if (total === undefined || length === undefined) return undefined;
    const size = Math.min(numberIn(page, pageSizes)?.value ?? Infinity, page.firstLength ?? length);
    return before * size + length < total ? next : null;
  }
  if (!offset || length === undefined || (total === undefined && !isSaidMore)) return undefined;
  // A server that hides some items still moves on by its limit.
  const window = Math.max(length, numberIn(page, /^limit$/)?.value ?? 0);
  return isSaidMore || offset.value - offset.first + window < (total ?? 0)
    ? { [offset.name]: offset.value + window }
    : null;
}

/** In words, what shows that items are missing although no rule leads to them. */
export function shortfallOf(page: Page): string | undefined {
  const total = totalOf(page) ?? 0;
  const pageTotal = numberIn(page, pageTotals)?.value ?? 0;
  const beganMidway = [...page.firstUrl.searchParams].some(([name, value]) => {
    const key = keyOf(name);
    return (
      cursorParams.test(key) ||
      (/^\d+$/.test(value) &&
        Number(value) > (pageNumbers.test(key) ? 1 : offsets.test(key) ? 0 : Infinity))
    );
  });
  if (beganMidway) return undefined;
  if (page.items && page.count < total)
    return `it counts ${total} items, and ${page.count} have come`;
  return page.index === 0 && pageTotal > 1 ? `it counts ${pageTotal} pages` : undefined;
}
