// Paging by offset or page number: which param it is, where it counts from, and how far it steps.
import { describe, test } from 'vitest';
import { query } from '../support/openapi.js';
import { play, rows, scenarios } from './scenarios.js';

const parse = (search) => Object.fromEntries(new URLSearchParams(search));
const fromOne = (name) => query(name, { minimum: 1 });

/** The first page has two items and `signs`. The request after it, `second`, finds no more. */
function secondRequest(second, { params, sent, signs }) {
  const merged = { ...parse(sent), ...parse(second) };
  const pairs = Object.entries(merged).map((pair) => pair.join('='));
  const pages = [
    [sent ? `/a?${sent}` : '/a', { data: rows(1, 2), ...signs }],
    [`/a?${pairs.join('&')}`, { data: rows(3), has_more: false }],
  ];
  return play({ params, query: sent, pages, items: rows(1, 2, 3) });
}

describe('a page number or an offset', () => {
  const both = [fromOne('page'), 'offset'];

  test.each([
    ['with no hint, the offset', 'offset=2', { params: both }],
    ['the page that the caller sent', 'page=2', { params: both, sent: 'page=1' }],
    [
      'the offset that the caller sent, despite per_page',
      'offset=2',
      { params: [...both, 'per_page'], sent: 'offset=0' },
    ],
    ['the page, beside per_page', 'page=2', { params: [...both, 'q', 'per_page'] }],
    ['the offset, beside limit', 'offset=2', { params: [...both, 'limit'] }],
    ['the offset, beside size', 'offset=2', { params: [...both, 'size'] }],
    ['the offset, beside page[limit]', 'offset=2', { params: [...both, 'page[limit]'] }],
    ['the offset, beside both sizes', 'offset=2', { params: [...both, 'limit', 'per_page'] }],
    [
      'the page, if per_page is the size sent',
      'page=2',
      { params: [...both, 'limit'], sent: 'per_page=2' },
    ],
    [
      'the offset, if limit is the size sent',
      'offset=2',
      { params: [...both, 'per_page'], sent: 'limit=2' },
    ],
    ['the page, if pages are counted', 'page=2', { params: both, signs: { total_pages: 2 } }],
    ['the page, if it states its number', 'page=2', { params: both, signs: { page: 1 } }],
    [
      'the offset, if the page states both',
      'offset=2',
      { params: both, signs: { page: 1, offset: 0 } },
    ],
    [
      'the page, if it states both and neither is declared',
      'page=2',
      { signs: { page: 1, offset: 0, total: 3 } },
    ],
    [
      'a declared page, over a stated offset',
      'page=2',
      { params: [fromOne('page')], signs: { offset: 0, total: 3 } },
    ],
    [
      'a declared offset, over a stated page',
      'offset=2',
      { params: ['offset'], signs: { page: 1, total: 3 } },
    ],
  ])('%s', (_, second, setup) => secondRequest(second, setup));
});

describe('the param', () => {
  const object = (name, properties) =>
    query(name, { type: 'object', properties }, { style: 'deepObject' });

  test.each([
    [
      'is the offset that was sent, of two',
      'skip=2',
      { params: ['offset', 'skip'], sent: 'skip=0' },
    ],
    ['is offset rather than start', 'offset=2', { params: ['start', 'offset', 'limit'] }],
    ['is skip rather than start', 'skip=2', { params: ['start', 'skip', 'limit'] }],
    ['is offset, even beside a range', 'offset=2', { params: ['start', 'end', 'offset'] }],
    ['is firstResult, with no other sign', 'firstResult=2', { params: ['firstResult'] }],
    ['is start, beside a count', 'start=2', { params: ['start'], signs: { count: 3 } }],
    ['is start, beside has_more', 'start=2', { params: ['start'], signs: { has_more: true } }],
    [
      'is start, beside top and a field with until in it',
      'start=2',
      { params: ['start', 'top', 'active_until'] },
    ],
    ['may be typed as text', 'offset=2', { params: [query('offset', { type: 'string' })] }],
    ['may be null too', 'offset=2', { params: [query('offset', { type: ['integer', 'null'] })] }],
    ['may list its numbers', 'offset=2', { params: [query('offset', { enum: [0, 2] })] }],
    [
      "is in JSON:API's page object",
      'page[offset]=2',
      { params: [object('page', { offset: {} })] },
    ],
    [
      'is a number, though its style is deepObject',
      'offset=2',
      { params: [query('offset', { type: 'integer' }, { style: 'deepObject' })] },
    ],
    [
      'is the offset that a page states beside its limit',
      'offset=2',
      { signs: { offset: 0, limit: 2 } },
    ],
    [
      'is page, for a page that states its number and a total',
      'page=2',
      { signs: { page: 1, total: 3 } },
    ],
    [
      'is page, for a page that states its number and a count',
      'page=2',
      { signs: { page: 1, count: 3 } },
    ],
    [
      'is page, for a page that states its number and size',
      'page=2',
      { signs: { page: 1, per_page: 2 } },
    ],
    [
      'is page, for a page that states its number and has_more',
      'page=2',
      { signs: { page: 1, has_more: true } },
    ],
    [
      'is page[number] beside page[size]',
      'page[number]=2',
      { sent: 'page[size]=2', signs: { page: 1, total: 3 } },
    ],
    [
      'is pagination[page] beside pagination[pageSize]',
      'pagination[page]=2',
      { sent: 'pagination[pageSize]=2', signs: { page: 1, total: 3 } },
    ],
    ['is page beside per_page', 'page=2', { sent: 'per_page=2', signs: { page: 1, total: 3 } }],
  ])('%s', (_, second, setup) => secondRequest(second, setup));

  test.each([
    ['a start alone', { params: ['start', 'q'] }],
    ['a start that holds seconds since 1970', { sent: 'start=1700000000', params: ['limit'] }],
    ['a from beside to', { params: ['from', 'to', 'limit'] }],
    ['an offset that holds text', { sent: 'offset=PT1H' }],
    ['a skip that is a flag', { params: [query('skip', { type: 'boolean' })] }],
    ['a skipCount of true or false', { params: [query('skipCount', { enum: ['true', 'false'] })] }],
    ['a page that takes names too', { params: [query('page', { enum: ['home', '404'] })] }],
    ['a param called number', { params: ['number'] }],
    ['a stated start in seconds since 1970', { signs: { start: 1700000000, count: 2 } }],
    ['a stated from', { signs: { from: 1, count: 2 } }],
    ['a stated offset alone', { signs: { offset: 0 } }],
    ['a stated page alone', { signs: { page: 1 } }],
  ])('is not %s', (_, { params, sent, signs }) =>
    play({
      params,
      query: sent,
      pages: { [sent ? `/a?${sent}` : '/a']: { data: rows(1, 2), ...signs } },
      items: rows(1, 2),
    }),
  );
});

describe('where it counts from', () => {
  test.each([
    ['pages with a default of 1', 'page=2', { params: [query('page', { default: 1 })] }],
    [
      'pages with a minimum of 0, which says nothing',
      'page=1',
      { params: [query('page', { minimum: 0 })] },
    ],
    ['pages that were begun at 0', 'page=1', { sent: 'page=0', signs: { total: 3 } }],
    ['a first page that says it is 0', 'page=1', { params: [fromOne('page')], signs: { page: 0 } }],
    ['a start that says it is 1', 'start=3', { params: ['start'], signs: { start: 1, total: 3 } }],
    [
      'an offset that says where the next page is',
      'offset=2',
      { params: ['offset'], signs: { offset: 2 } },
    ],
    [
      'an offset that says it is 1',
      'offset=3',
      { params: ['offset'], signs: { offset: 1, total: 3 } },
    ],
    [
      'pages beside a number that is no first page',
      'page=1',
      { params: ['page'], signs: { number: 7 } },
    ],
    ['an offset beside a from that says 1', 'offset=2', { params: ['offset'], signs: { from: 1 } }],
  ])('%s', (_, second, setup) => secondRequest(second, setup));

  scenarios({
    'page 1 is asked for to learn it, and what it repeats is dropped': {
      params: ['page'],
      pages: { '/a': rows(1, 2), '/a?page=1': rows(1, 2), '/a?page=2': rows(3) },
      items: rows(1, 2, 3),
    },
    'a page param that changes nothing is given up after page 2': {
      params: ['page'],
      pages: { '/a': rows(1, 2), '/a?page=1': rows(1, 2), '/a?page=2': rows(1, 2) },
      items: rows(1, 2),
    },
    'once pages are known to count from 0, a repeat is the end': {
      query: { page: 0 },
      pages: { '/a?page=0': rows(1), '/a?page=1': rows(1) },
      items: rows(1),
    },
    'an offset of 1 after one item may be that of the next page': {
      params: ['offset'],
      pages: {
        '/a': { data: rows(1), offset: 1, total: 2 },
        '/a?offset=1': { data: rows(2), offset: 2, total: 2 },
      },
      items: rows(1, 2),
    },
    'an offset that is described from 1 gives its overlap once': {
      params: [fromOne('offset')],
      pages: { '/a': ['a', 'b'], '/a?offset=2': ['b', 'c'], '/a?offset=4': ['d'] },
      items: ['a', 'b', 'c', 'd'],
    },
    'a skip counts from 0, so equal values are no overlap': {
      params: ['skip'],
      pages: { '/a': ['a', 'b'], '/a?skip=2': ['b', 'c'], '/a?skip=4': [] },
      items: ['a', 'b', 'b', 'c'],
    },
    'an index that the caller sent has no overlap': {
      query: { startIndex: 1 },
      pages: {
        '/a?startIndex=1': ['a', 'b'],
        '/a?startIndex=3': ['b', 'c'],
        '/a?startIndex=5': [],
      },
      items: ['a', 'b', 'b', 'c'],
    },
    'only the second page of an index may overlap': {
      params: ['startIndex'],
      pages: { '/a': ['a', 'b'], '/a?startIndex=2': ['c', 'd'], '/a?startIndex=4': ['d'] },
      items: ['a', 'b', 'c', 'd', 'd'],
    },
  });
});

describe('the end', () => {
  /** The pages at each of `positions`, which all have `signs`. */
  function pagesAt(name, positions, lists, signs) {
    const pages = positions.map((at, index) => [
      `/a?${name}=${at}`,
      { data: lists[index], ...signs },
    ]);
    return { query: { [name]: positions[0] }, pages, items: lists.flat() };
  }

  scenarios({
    'the last of the counted pages, begun at 1': pagesAt('page', [1, 2], [rows(1), rows(2)], {
      total_pages: 2,
    }),
    'the last of the counted pages, begun at 0': pagesAt('page', [0, 1], [rows(1), rows(2)], {
      total_pages: 2,
    }),
    'the last of the counted pages, begun midway': pagesAt('page', [3, 4], [rows(3), rows(4)], {
      total_pages: 4,
    }),
    'the total, by pages begun midway': pagesAt('page', [2, 3], [rows(3, 4), rows(5, 6)], {
      total: 6,
    }),
    'the total, by an offset begun midway': pagesAt('offset', [2, 3], [rows(3), rows(4)], {
      total: 4,
    }),
    "the total, by SCIM's index begun midway": pagesAt('startIndex', [3, 4], [rows(3), rows(4)], {
      total: 4,
    }),
    'the total, by an index begun at 0': pagesAt('startIndex', [0, 1], [rows(1), rows(2)], {
      total: 2,
    }),
    'pages that may count from 0 may end a page before the total': pagesAt(
      'page',
      [2],
      [rows(5, 6)],
      { total: 6, has_more: false },
    ),
    "Spring's pages from 0, begun at 1, end when it says so": {
      query: { page: 1 },
      pages: {
        '/a?page=1': { content: rows(2), number: 1, totalElements: 3, last: false },
        '/a?page=2': { content: rows(3), number: 2, totalElements: 3, last: true },
      },
      items: rows(2, 3),
    },
    'the total, by an index begun at 0 that steps over hidden rows': pagesAt(
      'startIndex',
      [0, 2],
      [rows(1, 2), rows(3)],
      { total: 4, limit: 2 },
    ),
    'the total, by an offset of 1 that the page echoes': pagesAt('offset', [1], [rows(2, 3)], {
      total: 3,
      offset: 1,
    }),
    'pages that are known to count from 1 may not': {
      params: [fromOne('page')],
      query: { page: 1 },
      pages: { '/a?page=1': { data: rows(1), total: 3 }, '/a?page=2': { data: [], total: 3 } },
      error: 'counts 3 items and 1 have come',
    },
    'has_more: false ends an offset at a full page': {
      params: ['offset'],
      pages: {
        '/a': { data: rows(1), has_more: true },
        '/a?offset=1': { data: rows(2), has_more: false },
      },
      items: rows(1, 2),
    },
    'has_more leads an offset past an empty page, by the limit': {
      query: { limit: 2, offset: 0 },
      pages: {
        '/a?limit=2&offset=0': { data: [], has_more: true },
        '/a?limit=2&offset=2': { data: rows(3), has_more: false },
      },
      items: rows(3),
    },
    'has_more on an empty page with no limit leaves an offset nowhere to go': {
      params: ['offset'],
      pages: { '/a': { data: [], has_more: true } },
      error: 'has more',
    },
    'a size that the server states is the step, whatever limit was sent': {
      query: { limit: 9, offset: 0 },
      pages: {
        '/a?limit=9&offset=0': { data: ['x', 'y'], limit: 2, has_more: true },
        '/a?limit=9&offset=2': { data: ['a'], limit: 2, has_more: true },
        '/a?limit=9&offset=4': { data: ['a', 'b'], limit: 2, has_more: false },
      },
      items: ['x', 'y', 'a', 'a', 'b'],
    },
  });
});
