import { ProtocolError } from '../../errors.js';
import { withoutSecretsIn } from '../../http/trust.js';
import type { Client } from '../../http/types.js';
import { showUrl } from '../../http/urls.js';
import { fieldsOf } from '../../util/objects.js';
import { listOf } from '../../util/suggest.js';
import { excerpt } from '../../util/text.js';
import { failureIn, messageIn } from './empty.js';
import { listPaths, ofData } from './lists.js';

export function noItems(client: Client, url: string, body: unknown): ProtocolError {
  const lists = listPaths(body, ofData).map((path) => path.join('.'));
  const reason = failureIn(body);
  const quoted = (text: string) => excerpt(withoutSecretsIn(client, text), 300);
  if (reason !== undefined)
    return new ProtocolError(
      `The page at ${showUrl(url)} has no items, and reports an error: ${quoted(reason)}`,
    );
  const message = messageIn(fieldsOf(body));
  const problem =
    lists.length > 1
      ? `has several lists: ${listOf(lists)}`
      : `has no list among its fields [${listOf(Object.keys(fieldsOf(body)))}]${message ? `, and says: ${quoted(message)}` : ''}`;
  return new ProtocolError(
    `The page at ${showUrl(url)} ${problem}. Say where the items are: .$items({ items: (body) => body.${excerpt(lists[0] ?? '…', 60)} })`,
  );
}
