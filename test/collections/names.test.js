// The many names that servers have for the same thing.
import { test } from 'vitest';
import { query } from '../support/openapi.js';
import { play, rows } from './scenarios.js';

const onlyPage = (signs) => ({ '/a': { data: rows(1), ...signs } });

function leadsTo(second, params, signs) {
  const pages = { ...onlyPage(signs), [second]: { data: rows(2), has_more: false } };
  return play({ params, pages, items: rows(1, 2) });
}

test.each(['total_pages', 'pages', 'page_count', 'last_page', 'maximum_page'])(
  '%s counts the pages',
  (name) => play({ pages: onlyPage({ [name]: 3 }), error: 'counts 3 pages' }),
);

test.each(['limit', 'per_page', 'pageSize', 'pagelen', 'size', 'maxResults'])(
  '%s is a size, so a page that is shorter is the last',
  (name) => play({ params: ['offset'], pages: onlyPage({ [name]: 20 }), items: rows(1) }),
);

test.each([
  'continuationToken',
  'resumptionToken',
  'bookmark',
  'page_token',
  'paginationToken',
  'pagingToken',
  'after',
  'position',
])('the field %s is a cursor', (name) => leadsTo('/a?cursor=c', ['cursor'], { [name]: 'c' }));

test.each(['continuation', 'skipToken', 'ExclusiveStartKey', 'scroll_id'])(
  'the param %s takes a cursor',
  (name) => leadsTo(`/a?${name}=c`, [name], { next: 'c' }),
);

test.each(['startingAfter', 'since_id', 'last_seen_id', 'last'])(
  'the param %s takes the last id',
  (name) => leadsTo(`/a?${name}=1`, [name], {}),
);

test.each(['pageNo', 'page_index', 'p'])('the param %s is a page number', (name) =>
  leadsTo(`/a?${name}=2`, [query(name, { minimum: 1 })], {}),
);

test.each([{ hasNextItem: true }, { next_available: true }])(
  '%j says that there is more',
  (signs) => play({ pages: onlyPage(signs), error: 'has more' }),
);

test('hasPreviousPage shows that the reading began midway', () =>
  play({ pages: onlyPage({ total: 9, hasPreviousPage: true, next: null }), items: rows(1) }));

test('an order_no is not the number of a page', () =>
  play({ params: ['order_no'], pages: onlyPage(), items: rows(1) }));

test('a name in capitals is known by its words', () =>
  leadsTo('/a?PAGE_TOKEN=c', ['PAGE_TOKEN'], { NEXT_TOKEN: 'c' }));

test('a name in one word is known by its parts', () =>
  play({ pages: onlyPage({ nbhits: 9 }), error: 'counts 9 items' }));

test.each(['', '$', 'total_'.repeat(11)])('a field called "%s" means nothing', (name) =>
  play({ pages: onlyPage({ [name]: 9 }), items: rows(1) }),
);
