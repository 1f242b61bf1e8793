import { type Operation, successSchemaOf } from '../../model/operation.js';
import { propertiesOf } from '../../model/schema.js';
import type { Progress } from '../page.js';
import type { Plan } from '../plan.js';
import { planByCursor, planByItemId } from './cursor.js';
import { cursorsIn } from './leads.js';
import { isSizeByGraphQl, type Param } from './params.js';
import { planByPosition } from './position.js';
import type { PageWithClues } from './signs.js';
import { means, wordsOf } from './vocabulary.js';

/**
 * Guesses the way from page to page by the first page: a link, a cursor, or a position. Undefined if
 * the page neither shows a way nor says that it is the only one.
 */
export function guessPlan(
  first: PageWithClues,
  allParams: readonly Param[],
  progress: Progress,
  operation: Operation | undefined,
): Plan | undefined {
  const { link, more, fields } = first.signs;
  if (link) return { by: 'link' };
  if (more === false) return { by: 'nothing' };
  const [cursor] = cursorsIn(fields, allParams);
  // Keycloak's `first` is an offset. But beside a cursor it is a number of items, as in GraphQL.
  const params = cursor ? allParams.filter((param) => !isSizeByGraphQl(param)) : allParams;
  const byCursor = planByCursor(first, params);
  if (byCursor) return byCursor;

  if (!more && !cursor && lacksItsNext(first, progress, operation)) return { by: 'nothing' };
  // `has_more` is typical of APIs that page by id.
  return more
    ? (planByItemId(first, params) ?? planByPosition(first, params))
    : (planByPosition(first, params) ?? planByItemId(first, params));
}

/** Whether a page would have a next link or cursor if there were more, and has none. */
function lacksItsNext(
  { signs }: PageWithClues,
  { count, total = 0 }: Progress,
  operation: Operation | undefined,
): boolean {
  if (signs.isNextEmpty) return true;
  const countsMore = count < total || (signs.pageTotal ?? 0) > 1;
  if (countsMore) return false;
  const described = [...propertiesOf(successSchemaOf(operation)).keys()];
  return described.some((name) => means({ words: wordsOf(name) }, 'link', 'nextCursor'));
}
