import { fieldsOf } from '../../util/objects.js';
import type { NextPage, Page } from './page.js';
import { keyOf, numberIn, parameterFor, saysMore } from './page.js';

const totals =
  /^(?:total(?:count|items|results|records|elements|entries|size|hits|rows)?|numbermatched|nbhits)$/;
const pageTotals = /^(?:totalpages|pagecount|lastpage|numpages|nbpages|pages)$/;
const offsets = /^(?:offset|pageoffset|skip|start|startat|startindex)$/;
const pageNumbers = /^(?:page|currentpage|pagenumber|pagenum|pageno|pageindex|number)$/;
const pageSizes = /^(?:perpage|pagesize|limit|size|itemsperpage)$/;

/** The size of the whole collection. */
function totalOf(page: Page): number | undefined {
  const header = page.response.headers.get('x-total-count') ?? '';
  return (
    (numberIn(page, totals) ?? numberIn(page, /^count$/))?.value ??
    (/^\d+$/.test(header) ? Number(header) : undefined)
  );
}

function numberInQuery(
  { searchParams }: URL,
  keys: RegExp,
): { name: string; value: number } | undefined {
  const [name, text] =
    [...searchParams].find(([key, value]) => keys.test(keyOf(key)) && /^\d+$/.test(value)) ?? [];
  return name === undefined ? undefined : { name, value: Number(text) };
}

/** Where a page stands by one kind of param: its name, its value here, and its value on the very first page. */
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

/** An offset or a page number beside a total. Gives null at the end, and undefined if there is neither. */
export function byPosition(page: Page): NextPage | null | undefined {
  const total = totalOf(page);
  const pageTotal = numberIn(page, pageTotals)?.value;
  const length = page.items?.length;
  const isSaidMore = saysMore(page) === true;

  const offset = length === undefined ? undefined : positionBy(page, offsets, 0);
  const number = positionBy(page, pageNumbers, 1);
  const isByNumber =
    number &&
    (!offset ||
      (offset.isOnlySaid && (!number.isOnlySaid || pageTotal !== undefined)) ||
      numberInQuery(page.url, pageNumbers));
  if (length === 0 && (offset || number)) return null;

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
  return isSaidMore || offset.value - offset.first + length < (total ?? 0)
    ? { [offset.name]: offset.value + length }
    : null;
}

/** In words, what shows that items are missing although no rule leads to them. */
export function shortfallOf(page: Page): string | undefined {
  const total = totalOf(page) ?? 0;
  const pageTotal = numberIn(page, pageTotals)?.value ?? 0;
  const beganMidway = [...page.firstUrl.searchParams.keys()].some((name) =>
    /offset|skip|start|^page(?:num|no|index|$)|cursor|token|after/.test(keyOf(name)),
  );
  if (beganMidway) return undefined;
  if (page.items && page.count < total)
    return `it counts ${total} items, and ${page.count} have come`;
  return page.index === 0 && pageTotal > 1 ? `it counts ${pageTotal} pages` : undefined;
}
