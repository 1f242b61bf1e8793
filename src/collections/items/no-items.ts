import { ProtocolError } from '../../errors.js';
import { withoutSecretsIn } from '../../http/trust.js';
import type { Client } from '../../http/types.js';
import { showUrl } from '../../http/urls.js';
import { accessTo, literalOf } from '../../util/identifiers.js';
import { fieldsOf, isPlainObject } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt, printable, quote } from '../../util/text.js';
import type { PagingOptions } from '../options.js';
import { failureIn, messageIn } from './empty.js';
import { listPaths, ofData, usualLists } from './lists.js';
import { mapOfListsIn } from './maps.js';
import { withoutMarkup } from './members.js';

const maxChoices = 30;

/** The error for a page in which no list can be told to be the items. It shows what to write. */
export function noItems(
  client: Client,
  url: string,
  body: unknown,
  stated: PagingOptions['items'],
): ProtocolError {
  const quoted = (text: string) => excerpt(withoutSecretsIn(client, text), 300);
  const error = (problem: string, choices: string[] = []) => {
    const lines = choices.slice(0, maxChoices).map((code) => printable(`  { items: ${code} }`));
    return new ProtocolError([`The page at ${showUrl(url)} ${problem}`, ...lines].join('\n'));
  };

  const reason = failureIn(body);
  if (reason !== undefined) return error(`has no items, and reports an error: ${quoted(reason)}`);

  const map = mapOfListsIn(body);
  if (map) {
    const groups = `Object.values(body${accessTo(map.name)} ?? {})`;
    const items = map.inner ? `flatMap((group) => group${accessTo(map.inner)} ?? [])` : 'flat()';
    const problem = `has a map of lists in ${quote(map.name)}. Say how to get the items from it:`;
    return error(problem, [`(body) => ${groups}.${items}`]);
  }

  const paths = listPaths(withoutMarkup(body), ofData);
  const lists = paths.map((path) => path.join('.'));
  const choices = paths.map((path) =>
    path.length > 0 ? literalOf(path.join('.')) : '(body) => body',
  );
  if (typeof stated === 'string') {
    const orEmpty = `(body) => body${stated.split('.').map(accessTo).join('')} ?? []`;
    const advice = `If the server leaves an empty list out, write { items: ${excerpt(orEmpty)} }`;
    const others = choices.length > 0 ? '. It has these lists:' : '';
    return error(`has no list at ${quote(stated)}. ${advice}${others}`, choices);
  }
  if (lists.length > 1)
    return error(`has several lists: ${listOf(lists)}. Say which of them holds the items:`, [
      ...choices,
      ...allTogether(paths),
    ]);

  const fields = fieldsOf(body);
  const message = messageIn(fields);
  const says = message ? `, and says: ${quoted(message)}` : '';
  const advice =
    'Say where the items are. If the server leaves an empty list out, write { items: (body) => body.… ?? [] }';
  const problem = `has no list among its fields [${listOf(Object.keys(fields))}]${says}. ${advice}`;
  return error(problem, otherChoices(fieldsOf(withoutMarkup(body))));
}

/** The lists of `{ data: { mon: […], tue: […] } }` may be the parts of one. */
function allTogether(paths: string[][]): string[] {
  const [holder = ''] = paths[0] ?? [];
  const areParts = paths.every((path) => path.length === 2 && path[0] === holder);
  return areParts && usualLists.includes(holder)
    ? [`(body) => Object.values(body${accessTo(holder)}).flat()`]
    : [];
}

/** The lists whose names are passed over, and the maps whose values may be the items. */
function otherChoices(fields: Record<string, unknown>): string[] {
  return Object.entries(fields).flatMap(([name, value]) => {
    if (Array.isArray(value)) return literalOf(name);
    const values = Object.values(fieldsOf(value));
    const isMap = values.length > 0 && values.every(isPlainObject) && !name.startsWith('_');
    return isMap ? `(body) => Object.values(body${accessTo(name)} ?? {})` : [];
  });
}

/** The error for a 202 without items. GitHub answers so while it is still computing them. */
export function notReady(url: string): ProtocolError {
  return new ProtocolError(
    `The page at ${showUrl(url)} answered 202 Accepted and has no items, so they are not ready yet. To wait for them, pass { wait: true }.`,
  );
}
