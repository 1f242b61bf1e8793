import { type Operation, successSchemaOf } from '../model/operation.js';
import { propertiesOf } from '../model/schema.js';
import { quote } from '../util/text.js';
import { byCursor, byLastId, cursorsIn } from './by-cursor.js';
import { byLink } from './by-link.js';
import { byPosition } from './by-position.js';
import { cutShort } from './errors.js';
import type { Page, Param, Progress, Rule } from './types.js';
import { means, wordsOf } from './vocabulary.js';

const onePage: Rule = { next: () => undefined };

/**
 * Chooses the way from page to page by the first page: a link, a cursor, or a position. Undefined if
 * the page neither shows a way nor says that it is the only one.
 */
export function chooseRule(
  first: Page,
  params: readonly Param[],
  progress: Progress,
  operation: Operation | undefined,
): Rule | undefined {
  const { more, isNextEmpty, pageTotal = 0 } = first.signs;
  const linked = byLink(first);
  if (linked || more === false) return linked ?? onePage;
  const stated = byCursor(first, params);
  if (stated) return stated;

  const [cursor] = cursorsIn(first, params);
  const isCountedShort = progress.count < (progress.total ?? 0) || pageTotal > 1;
  if (!more && !cursor && (isNextEmpty || (!isCountedShort && describesNext(operation))))
    return onePage;
  const guessed = more
    ? (byLastId(first, params) ?? byPosition(first, params))
    : (byPosition(first, params) ?? byLastId(first, params));
  // A plain cursor may stand on the only page too.
  const isWhole = first.length === 0 || progress.count >= (progress.total ?? Infinity);
  if (guessed || !cursor || (isWhole && !means(cursor, 'nextCursor'))) return guessed;
  throw cutShort(
    first.request.url,
    `has more, since it has ${quote(cursor.name)}, but no param for that is declared or was sent`,
  );
}

/** Whether a page is described with a next link or cursor, so that one without it is the last. */
function describesNext(operation: Operation | undefined): boolean {
  return [...propertiesOf(successSchemaOf(operation)).keys()].some((name) =>
    means({ words: wordsOf(name) }, 'link', 'nextCursor'),
  );
}
