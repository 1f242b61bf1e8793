import { RouteError } from '../errors.js';
import { isPlainObject } from '../util/objects.js';
import { suggest } from '../util/suggest.js';
import { quote } from '../util/text.js';
import { type Check, isFunction, isWholeNumber, mustBe } from './kinds.js';

/** Errors print `…` for a name that they do not know, and it must be filled in. */
const isName = (value: unknown) => typeof value === 'string' && value !== '' && value !== '…';

export const isPathOrFunction = (value: unknown) => isName(value) || isFunction(value);

const pathOrFunction = "a path such as 'meta.next', or a function of the body";

const fieldChecks: Record<string, Check> = {
  param: mustBe("the name of a param, such as 'cursor'", isName),
  from: mustBe(pathOrFunction, isPathOrFunction),
  first: mustBe('a whole number, such as 0 or 1', isWholeNumber),
  total: mustBe(`false, ${pathOrFunction}`, (value) => value === false || isPathOrFunction(value)),
  more: mustBe(pathOrFunction, isPathOrFunction),
};

/** The fields of each way of paging, beside `total` and `more`. */
const fieldsBy = new Map<unknown, string[]>([
  ['link', ['from']],
  ['cursor', ['param', 'from']],
  ['offset', ['param', 'first']],
  ['page', ['param', 'first']],
]);
const ways = "'link', 'cursor', 'offset' or 'page'";

/** Refuses an option `paging` with a field that is wrong, or that would be dropped in silence. */
export function checkPaging(paging: unknown): void {
  if (paging === false || paging === null) return;
  if (!isPlainObject(paging)) {
    throw new RouteError(
      "paging must be false, or a plan such as { by: 'cursor', param: 'cursor', from: 'meta.next' }",
    );
  }
  const { by, ...fields } = paging;
  const own = by === undefined ? [] : fieldsBy.get(by);
  if (!own) throw new RouteError(`paging.by must be ${ways}`);

  const known = [...own, 'total', 'more'];
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    if (!known.includes(name)) throw strayField(name, by, known);
    fieldChecks[name]?.(value, `paging.${name}`);
  }
}

function strayField(name: string, by: unknown, known: string[]): RouteError {
  if (by === undefined && Object.hasOwn(fieldChecks, name))
    return new RouteError(`paging.${name} needs paging.by, which is ${ways}`);
  const subject = by === undefined ? 'paging' : `paging by ${by}`;
  return new RouteError(
    `${subject} has no field ${quote(name)}.${suggest(name, ['by', ...known], 'Fields')}`,
  );
}
