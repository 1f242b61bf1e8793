// The checks that a collection has come whole: totals, repeats, empty pages and errors at the end.
import { HTTPError } from 'pathto';
import { describe, test } from 'vitest';
import { play, refusal, reply, rows, scenarios, withHeaders } from './scenarios.js';

const redirectTo = (location) => reply({}, { status: 302, headers: { location } });

describe('totals', () => {
  const endingAt = (signs) => ({
    '/a': { data: rows(1, 2), next: '?at=2', ...signs },
    '/a?at=2': { data: rows(3), next: null, ...signs },
  });

  scenarios({
    'less than a page may be hidden from the caller': {
      pages: endingAt({ total: 4 }),
      items: rows(1, 2, 3),
    },
    'a whole page may not be missing': {
      pages: endingAt({ total: 5 }),
      error: 'counts 5 items and 3 have come',
    },
    'a page is as long as the server says it may be': {
      pages: endingAt({ total: 5, per_page: 3 }),
      items: rows(1, 2, 3),
    },
    'with no way to a next page, one missing item is too many': {
      pages: { '/a': { data: rows(1, 2), total: 3 } },
      error: 'counts 3 items and 2 have come',
    },
    'an empty page that counts an item is an error': {
      pages: { '/a': { data: [], next: null, total: 1 } },
      error: 'counts 1 items and 0 have come',
    },
    "Django's count is a total, since it exceeds the first page": {
      pages: endingAt({ count: 9 }),
      error: 'counts 9 items and 3 have come',
    },
    'a count that echoes the size that was sent is no total': {
      query: { count: 9 },
      pages: { '/a?count=9': { data: rows(1), count: 9 } },
      items: rows(1),
    },
    'a count that runs on from page to page is no total': {
      params: ['offset'],
      pages: {
        '/a': { data: rows(1), count: 1 },
        '/a?offset=1': { data: rows(2), count: 2 },
        '/a?offset=2': { data: rows(3), count: 3, has_more: false },
      },
      items: rows(1, 2, 3),
    },
    'a cursor that was declared but not sent does not excuse a missing page': {
      params: ['cursor'],
      pages: endingAt({ total: 9 }),
      error: 'counts 9 items and 3 have come',
    },
    'a page number that was not sent does not excuse a missing page': {
      params: ['page'],
      pages: { '/a': { data: rows(1), total: 2 }, '/a?page=1': refusal(404) },
      error: 'counts 2 items and 1 have come',
    },
    'a cursor that happens to be all digits is no position': {
      params: ['start'],
      pages: {
        '/a': { data: rows(1), cursor: '1f', total: 4 },
        '/a?start=1f': { data: rows(2), cursor: '20', total: 4 },
        '/a?start=20': { data: rows(3), total: 3 },
      },
      items: rows(1, 2, 3),
    },
    'a total may fall during a scroll': {
      pages: [
        ['/a', { data: rows(1), total: 4, next: '?scroll=s' }],
        ['/a?scroll=s', { data: rows(2), total: 4, next: '?scroll=s' }],
        ['/a?scroll=s', { data: rows(3), total: 3 }],
      ],
      items: rows(1, 2, 3),
    },
    'a server may count on the first page only, and say 0 on the others': {
      params: ['offset'],
      pages: {
        '/a': { data: rows(1), total: 3 },
        '/a?offset=1': { data: rows(2), total: 0 },
        '/a?offset=2': { data: rows(3), total: 0 },
      },
      items: rows(1, 2, 3),
    },
    'a window function counts 0 on the empty page past the end': {
      pages: {
        '/a': { data: rows(1), total: 1, next: '?offset=1' },
        '/a?offset=1': { data: [], total: 0 },
      },
      items: rows(1),
    },
    'a total that falls to 0 before all has come has shrunk': {
      params: ['offset'],
      pages: { '/a': { data: rows(1), total: 2 }, '/a?offset=1': { data: [], total: 0 } },
      error: 'shrank from 2 to 0',
    },
    'a total may fall while paging by cursor': {
      params: ['cursor'],
      pages: {
        '/a': { data: rows(1), total: 2, next_cursor: 7 },
        '/a?cursor=7': { data: rows(2), total: 1 },
      },
      items: rows(1, 2),
    },
    'a count of pages that has come is the end': {
      pages: endingAt({ total_pages: 2 }),
      items: rows(1, 2, 3),
    },
    'a count of pages that has not come is an error': {
      pages: endingAt({ total_pages: 3 }),
      error: 'counts 3 pages and 2 have come',
    },
    'a page number past the end has no items': {
      query: { page: 9 },
      pages: { '/a?page=9': { data: [], total: 50 } },
      items: [],
    },
    'an offset that ends early is an error, though it began midway': {
      query: { offset: 4 },
      pages: {
        '/a?offset=4': { data: rows(5, 6), total: 8 },
        '/a?offset=6': { data: [], total: 8 },
      },
      error: 'counts 8 items and 2 have come',
    },
  });

  test.each([
    ['a page number', ['page'], {}, '/a?page=2', { page: 1 }],
    ['next_page', ['page'], { next_page: 2 }, '/a?page=2'],
    ['next_offset', ['offset'], { next_offset: 2 }, '/a?offset=2'],
    ['a link with a page', [], { next: '?q=x&page=2' }, '/a?q=x&page=2'],
    ['a link with skip', [], { next: '?$skip=2' }, '/a?$skip=2'],
  ])('a total may not fall while paging by %s', (_, params, signs, second, said) =>
    play({
      params,
      pages: {
        '/a': { data: rows(1, 2), total: 4, ...signs, ...said },
        [second]: { data: rows(4), total: 3 },
      },
      error: 'shrank from 4 to 3',
    }),
  );

  test.each(['?from=2', '?offset=abc'])('a total may fall while following %s', (next) =>
    play({
      pages: {
        '/a': { data: rows(1), total: 2, next },
        [`/a${next}`]: { data: rows(2), total: 1 },
      },
      items: rows(1, 2),
    }),
  );

  const lastOfMany = (query, signs, headers) => ({
    query,
    pages: {
      [query ? `/a?${query}` : '/a']: withHeaders(
        { data: rows(9), total: 9, next: null, ...signs },
        headers,
      ),
    },
  });

  test.each([
    ['page=2'],
    ['offset=1'],
    ['q=x&cursor=c'],
    ['after=8'],
    ['before=10'],
    ['at=7', { prev_cursor: 'c' }],
    [undefined, {}, { link: '</a?at=7>; rel=prev, </a>; rel=first' }],
    [undefined, {}, { link: '</a?at=7>; rel=previous' }],
  ])('a reading that begins midway need not reach the total: %s %j %j', (query, signs, headers) =>
    play({ ...lastOfMany(query, signs, headers), items: rows(9) }),
  );

  test.each([
    ['page=1'],
    ['offset=0'],
    ['cursor='],
    ['q=x'],
    [undefined, { previous: null }],
    [undefined, {}, { link: '</b>; rel=preview' }],
  ])('a reading from the start must reach the total: %s %j %j', (query, signs, headers) =>
    play({ ...lastOfMany(query, signs, headers), error: 'counts 9 items and 1 have come' }),
  );
});

describe('repeats', () => {
  scenarios({
    'a server that starts again past its last page gives nothing twice': {
      query: { page: 1 },
      pages: { '/a?page=1': rows(1), '/a?page=2': rows(2), '/a?page=3': rows(1) },
      items: rows(1, 2),
    },
    'a repeat is known by its ids, though a field has changed': {
      params: ['offset'],
      pages: { '/a': [{ id: 1, views: 1 }], '/a?offset=1': [{ id: 1, views: 2 }] },
      items: [{ id: 1, views: 1 }],
    },
    'a repeat without ids is known in any order': {
      params: ['offset'],
      pages: { '/a': ['b', 'c', 'a'], '/a?offset=3': ['c', 'a', 'b'] },
      items: ['b', 'c', 'a'],
    },
    'bigints that differ are no repeat': {
      params: ['offset'],
      appOptions: { parseJson: (text) => JSON.parse(text).map(BigInt) },
      pages: { '/a': [1, 2], '/a?offset=2': [3, 4], '/a?offset=4': [3, 4] },
      items: [1n, 2n, 3n, 4n],
    },
    'linked pages of equal values are all items': {
      pages: { '/a': { data: [0, 0], next: '?at=2' }, '/a?at=2': { data: [0, 0] } },
      items: [0, 0, 0, 0],
    },
    'a linked page with the same ids is not given twice': {
      pages: { '/a': { data: rows(1), next: '?at=1' }, '/a?at=1': { data: rows(1) } },
      items: rows(1),
    },
    'a cursor that gives the same page again is an error': {
      params: ['cursor'],
      pages: { '/a': { data: rows(1), next: 'b' }, '/a?cursor=b': { data: rows(1), next: 'c' } },
      error: 'gave the same page again',
    },
    'a cursor whose last page repeats the last item has ended': {
      params: ['cursor'],
      pages: { '/a': { data: rows(1, 2), next: 'b' }, '/a?cursor=b': { data: rows(2) } },
      items: rows(1, 2),
    },
    'an item that an insert has pushed onto the next page comes once': {
      params: ['offset'],
      pages: { '/a': rows(1, 2), '/a?offset=2': rows(2, 3), '/a?offset=4': [] },
      items: rows(1, 2, 3),
    },
    'an overlap of several values without ids comes once': {
      params: ['startIndex'],
      pages: { '/a': ['a', 'b', 'c'], '/a?startIndex=3': ['b', 'c', 'd'], '/a?startIndex=6': [] },
      items: ['a', 'b', 'c', 'd'],
    },
    'a row that a join gives twice stays so, where the server itself links the pages': {
      pages: { '/a': { data: rows(1, 2), next: '?at=2' }, '/a?at=2': { data: rows(2, 3) } },
      items: rows(1, 2, 2, 3),
    },
    'a value that stood earlier on the page before is no overlap': {
      params: ['startIndex'],
      pages: { '/a': ['a', 'b', 'c'], '/a?startIndex=3': ['a', 'b'] },
      items: ['a', 'b', 'c', 'a', 'b'],
    },
    'a link back to an earlier page ends the collection': {
      pages: {
        '/a': { data: rows(1), next: '?at=1' },
        '/a?at=1': { data: rows(2), next: 'https://h.test/a' },
      },
      items: rows(1, 2),
    },
    'a redirect back to an earlier page ends the collection': {
      pages: [
        ['/a', { data: ['x'], next: '?at=1' }],
        ['/a?at=1', redirectTo('/a')],
        ['/a', { data: ['x'], next: '?at=1' }],
      ],
      items: ['x'],
    },
    'a page that links to itself is not asked for again once the total has come': {
      pages: {
        '/a': { data: rows(1), total: 2, next: '?at=1' },
        '/a?at=1': { data: rows(2), total: 2, next: '?at=1' },
      },
      items: rows(1, 2),
    },
  });
});

describe('empty pages', () => {
  /** Pages that each link to the next, with these lists. */
  const linked = (lists) =>
    lists.map((data, at) => [
      at === 0 ? '/a' : `/a?at=${at}`,
      { data, next: at + 1 < lists.length ? `?at=${at + 1}` : null },
    ]);
  const empty = (count) => Array(count).fill([]);

  scenarios({
    'a filtered scan may have many, if fewer than 100 are in a row': {
      pages: linked([...empty(99), rows(1), [], rows(2)]),
      items: rows(1, 2),
    },
    'the 100th in a row is an error': {
      pages: linked(empty(100)),
      error: 'limit of 100 empty pages',
    },
    'a server that always links on has ended at an empty page after its total': {
      pages: {
        '/a': { data: rows(1), total: 1, next: '?at=1' },
        '/a?at=1': { data: [], total: 1, next: '?at=2' },
      },
      items: rows(1),
    },
    'an empty page before the total is passed': {
      pages: {
        '/a': { data: [], total: 1, next: '?at=1' },
        '/a?at=1': { data: rows(1), total: 1 },
      },
      items: rows(1),
    },
    'an empty page that says has_more is passed, though its total is that of the page': {
      pages: {
        '/a': { data: [], total: 0, has_more: true, next: '?at=1' },
        '/a?at=1': { data: rows(1), total: 1 },
      },
      items: rows(1),
    },
  });
});

describe('an error for a page that was only guessed', () => {
  test.each([400, 404, 416, 422])('%i after the only page is the end', (status) =>
    play({
      params: ['offset'],
      pages: { '/a': rows(1, 2), '/a?offset=2': refusal(status) },
      items: rows(1, 2),
    }),
  );

  const third = (answer) => ({
    params: ['offset'],
    pages: { '/a': rows(1), '/a?offset=1': rows(2), '/a?offset=2': answer },
    items: rows(1, 2),
  });

  test.each([
    [404, 'No'],
    [416, 'No'],
    [400, 'Offset out of range'],
    [400, 'rest_post_invalid_page_number'],
    [422, 'Past the end'],
    [422, 'Beyond the last page'],
  ])('%i "%s" after several pages is the end', (status, message) =>
    play(third(refusal(status, message))),
  );

  test.each([
    [422, 'Only the first 1000 results are available'],
    [500, 'Index out of range'],
  ])('%i "%s" is not the end', (status, message) =>
    play({ ...third(refusal(status, message)), type: HTTPError, error: `${status}` }),
  );

  test.each([
    ['has_more', { has_more: true }, 404, '/a?offset=2'],
    ['a link', { next: '?at=2' }, 404, '/a?at=2'],
    ['a cursor', { next_offset: 2 }, 404, '/a?offset=2'],
    ['a larger total', { total: 3 }, 400, '/a?offset=2'],
    ['a page that is full by its own size', { limit: 2 }, 400, '/a?offset=2'],
  ])('after %s it is not the end', (_, signs, status, second) =>
    play({
      params: ['offset'],
      pages: { '/a': { data: rows(1, 2), ...signs }, [second]: refusal(status) },
      type: HTTPError,
      error: `${status}`,
    }),
  );

  scenarios({
    'a 404 is the end with throwHttpErrors: false too': {
      ...third(refusal(404)),
      options: { throwHttpErrors: false },
    },
  });
});

describe('no fault is seen in a server', () =>
  scenarios({
    'whose items have no ids': {
      query: { page: 1 },
      pages: { '/a?page=1': [{ name: 'a' }], '/a?page=2': [{ name: 'b' }], '/a?page=3': [] },
      items: [{ name: 'a' }, { name: 'b' }],
    },
    'that counts a hidden row, and says that there is no more': {
      pages: { '/a': { data: rows(1, 2), total: 3, has_more: false } },
      items: rows(1, 2),
    },
    'whose total is too small, and that says that there is no more': {
      pages: { '/a': { data: rows(1, 2, 3), total: 2, has_more: false } },
      items: rows(1, 2, 3),
    },
    'that has two totals, and ends on a short page at the smaller': {
      query: { offset: 0 },
      pages: {
        '/a?offset=0': { data: rows(1, 2), total_filtered: 3, total: 9 },
        '/a?offset=2': { data: rows(3), total_filtered: 3, total: 9 },
      },
      items: rows(1, 2, 3),
    },
    'that gives its last page again for a stated param that has worked': {
      options: { paging: { by: 'page', param: 'at', first: 1 } },
      pages: { '/a': rows(1), '/a?at=2': rows(2), '/a?at=3': rows(2) },
      items: rows(1, 2),
    },
    'that counts a hidden row, and whose last page by its own count is full': {
      query: { page: 1 },
      pages: { '/a?page=1': { data: rows(1, 2), total: 3, total_pages: 1, per_page: 3 } },
      items: rows(1, 2),
    },
    'that counts from 1, and gives the next offset': {
      params: ['start'],
      pages: {
        '/a': { data: rows(1, 2), start: 3, has_more: true },
        '/a?start=2': { data: rows(2, 3), start: 4, has_more: false },
      },
      items: rows(1, 2, 3),
    },
  }));
