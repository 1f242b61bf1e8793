// Which field is the cursor, which param takes it, and when it ends.
import { test } from 'vitest';
import { query } from '../support/openapi.js';
import { play, rows, scenarios, withHeaders } from './scenarios.js';

const time = (name) => query(name, { format: 'date-time' });

test.each([
  [
    'its namesake, but for next',
    { next_record_name: 'c' },
    ['cursor', 'record_name'],
    'record_name=c',
  ],
  [
    'its very namesake',
    { next_token: 'c' },
    ['cursor', 'page_token', 'next_token'],
    'next_token=c',
  ],
  ['its namesake, but for end', { endCursor: 'c' }, ['page_token', 'cursor'], 'cursor=c'],
  [
    'its namesake, but for a leading end',
    { end_shard_cursor: 'c' },
    ['shard_cursor'],
    'shard_cursor=c',
  ],
  [
    'its namesake, with last in both',
    { next_last_name: 'c' },
    ['name', 'last_name'],
    'last_name=c',
  ],
  ['its namesake, but for last', { last_row_token: 'c' }, ['row_token'], 'row_token=c'],
  ['its namesake, but for pages', { pages: { next: { mark: 'c' } } }, ['mark'], 'mark=c'],
  ['its namesake, in any order', { next_name_record: 'c' }, ['record_name'], 'record_name=c'],
  ['a namesake that is no usual name', { query_cursor: 'c' }, ['query_cursor'], 'query_cursor=c'],
  ['token, if there is no other choice', { token: 'c' }, ['q', 'token'], 'token=c'],
  [
    'cursor, since a bare token is a credential',
    { next_token: 'c' },
    ['token', 'cursor'],
    'cursor=c',
  ],
  ['cursor, since id is a filter', { next_id: 'c' }, ['id', 'cursor'], 'cursor=c'],
  ['cursor, since key is a credential', { next_key: 'c' }, ['key', 'cursor'], 'cursor=c'],
  ['cursor, since results is a size', { next_result: 'c' }, ['results', 'cursor'], 'cursor=c'],
  ['cursor, and not a param of no words', { next: 'c' }, ['_', 'cursor'], 'cursor=c'],
  ['a namesake that ends in id', { next_job_id: 'c' }, ['job_id'], 'job_id=c'],
  ['a param that shares a word', { next_after_key: 'c' }, ['cursor', 'after_id'], 'after_id=c'],
  [
    'a param that shares more than page',
    { nextPageToken: 'c' },
    ['page_cursor', 'skipToken'],
    'skipToken=c',
  ],
  [
    'a param that shares more than next',
    { next_token: 'c' },
    ['next_cursor', 'page_token'],
    'page_token=c',
  ],
  ['cursor before after', { next: 'c' }, ['after', 'cursor'], 'cursor=c'],
  ['after, if there is no cursor', { next: 'c' }, ['q', 'after'], 'after=c'],
  ['the after that takes no time', { next: 'c' }, [time('after'), 'after_id'], 'after_id=c'],
  ['page, if that is the only position', { next: 'c' }, ['q', 'page'], 'page=c'],
  ['the position that takes no time', { next: 'c' }, [time('from'), 'start'], 'start=c'],
  ['a page number, for next_page: 2', { next_page: 2 }, ['cursor', 'p'], 'p=2'],
  ['an offset, for next_start: 5', { next_start: 5 }, ['cursor', 'skip'], 'skip=5'],
  ['cursor, for a next_page that is text', { next_page: 'c' }, ['p', 'cursor'], 'cursor=c'],
  ['cursor, for a next_start that is text', { next_start: 'c' }, ['skip', 'cursor'], 'cursor=c'],
  ['cursor, for any other number', { next: 7 }, ['skip', 'p', 'cursor'], 'cursor=7'],
  ["Airtable's offset", { offset: 'itr/rec' }, ['offset'], 'offset=itr/rec'],
  [
    'the param that is not deprecated',
    { next: 'c' },
    [query('marker', {}, { deprecated: true }), 'cursor'],
    'cursor=c',
  ],
])('a cursor goes to %s', (_, signs, params, second) => twoPages(signs, params, second));

test.each([
  [
    'the next one, beside that of this page',
    { cursor: 'b', next_cursor: 'c' },
    ['cursor'],
    'cursor=c',
  ],
  ['the next one with a namesake', { token: 'b', next_shard: 'c' }, ['token', 'shard'], 'shard=c'],
  ['the one with a namesake', { next_key: 'b', next_token: 'c' }, ['next_token'], 'next_token=c'],
  ['the one that has a param', { next_page: 2, next_cursor: 'c' }, ['after'], 'after=c'],
  [
    "Twitter's text, beside a number that was rounded",
    { next_cursor: 2 ** 60, next_cursor_str: 'c' },
    ['cursor'],
    'cursor=c',
  ],
  [
    'the largest number that is exact',
    { next_cursor: 2 ** 53 - 1 },
    ['cursor'],
    `cursor=${2 ** 53 - 1}`,
  ],
  ['a plain one that is a number', { cursor: 7 }, ['cursor'], 'cursor=7'],
  ['one that begins with a slash', { next: '/wEPDw' }, ['cursor'], 'cursor=/wEPDw'],
  ['one that only begins like an end marker', { next: '0a' }, ['cursor'], 'cursor=0a'],
  ['one that holds a URL', { next: 'c:https://x' }, ['cursor'], 'cursor=c:https://x'],
])('the cursor is %s', (_, signs, params, second) => twoPages(signs, params, second));

function twoPages(signs, params, second) {
  const pages = { '/a': { data: rows(1, 2), ...signs }, [`/a?${second}`]: { data: rows(3) } };
  return play({ params, pages, items: rows(1, 2, 3) });
}

test.each([
  ['a previous token', { previous_token: 'c' }, ['previous_token']],
  ['an echo of another param', { sort: 'name' }, ['sort']],
  ['a flag', { cursor: true }, ['cursor']],
  ['a list', { cursor: ['a'] }, ['cursor']],
  ['an object without one', { cursor: { ttl: 60 } }, ['cursor']],
  ['an object of empty values', { next: { after: null, at: '' } }, ['cursor']],
  ['-1', { next_cursor: -1 }, ['cursor']],
  ['the text null', { next_cursor: 'null' }, ['cursor']],
])('%s is no cursor', (_, signs, params) =>
  play({ params, pages: { '/a': { data: rows(1), ...signs } }, items: rows(1) }),
);

test.each([
  ['two positions might take it', { next: 'c' }, ['start', 'from']],
  ['a number may not be a position', { next: 70 }, [query('from', { type: 'boolean' })]],
  [
    'it is an object, and the param is in the query',
    { LastEvaluatedKey: { id: 1 } },
    ['ExclusiveStartKey'],
  ],
  ['it is an object with one empty part', { LastEvaluatedKey: { shard: 0, id: 1 } }, []],
  ['it is a next one, though the total has come', { next_cursor: 'c', total: 1 }, []],
])('a cursor is an error where %s', (_, signs, params) =>
  play({ params, pages: { '/a': { data: rows(1), ...signs } }, error: 'has more' }),
);

scenarios({
  "Relay's endCursor stands on the last page, beside hasNextPage: false": {
    params: ['after'],
    pages: {
      '/a': { nodes: rows(1), pageInfo: { endCursor: 'b', hasNextPage: true } },
      '/a?after=b': { nodes: rows(2), pageInfo: { endCursor: 'c', hasNextPage: false } },
    },
    items: rows(1, 2),
  },
  "Dropbox's cursor stands on the only page, beside has_more: false": {
    pages: { '/a': { entries: rows(1), cursor: 'b', has_more: false } },
    items: rows(1),
  },
  'a plain cursor ends at an empty page': {
    params: ['cursor'],
    pages: { '/a': { data: rows(1), cursor: 'b' }, '/a?cursor=b': { data: [], cursor: 'c' } },
    items: rows(1),
  },
  'a plain cursor ends at the total': {
    params: ['cursor'],
    pages: {
      '/a': { data: rows(1), cursor: 'b', total: 2 },
      '/a?cursor=b': { data: rows(2), cursor: 'c', total: 2 },
    },
    items: rows(1, 2),
  },
  "Solr's cursor ends when it comes back as it was sent": {
    params: ['cursor'],
    pages: { '/a': { data: rows(1), cursor: 'b' }, '/a?cursor=b': { data: rows(2), cursor: 'b' } },
    items: rows(1, 2),
  },
  'an echo of the cursor that the caller sent is no sign of more': {
    query: { cursor: 'b' },
    pages: { '/a?cursor=b': { data: rows(2), cursor: 'b' } },
    items: rows(2),
  },
  "Elasticsearch's scroll id stays the same from page to page": {
    params: ['scroll_id'],
    pages: [
      ['/a', { hits: rows(1), _scroll_id: 's' }],
      ['/a?scroll_id=s', { hits: rows(2), _scroll_id: 's' }],
      ['/a?scroll_id=s', { hits: rows(3), _scroll_id: 's' }],
      ['/a?scroll_id=s', { hits: [], _scroll_id: 's' }],
    ],
    items: rows(1, 2, 3),
  },
  'a plain cursor without a param may stand on an empty page': {
    pages: { '/a': { data: [], cursor: 'b' } },
    items: [],
  },
  'a plain cursor without a param may stand beside a total that has come': {
    pages: { '/a': { data: rows(1), cursor: 'b', total: 1 } },
    items: rows(1),
  },
  'a next_page that only counts up ends at an empty page': {
    params: ['page'],
    pages: { '/a': { data: rows(1), next_page: 2 }, '/a?page=2': { data: [], next_page: 3 } },
    items: rows(1),
  },
  'a cursor that is a bigint is sent exactly': {
    params: ['cursor'],
    appOptions: {
      parseJson: (text) =>
        JSON.parse(text, (key, value) => (key === 'next' ? BigInt(value) : value)),
    },
    pages: {
      '/a': { data: rows(1), next: '9007199254740993' },
      '/a?cursor=9007199254740993': { data: rows(2) },
    },
    items: rows(1, 2),
  },
});

test.each([
  ["Google's nextPageToken", 'pageToken', { nextPageToken: 'b' }],
  ["DynamoDB's LastEvaluatedKey", 'ExclusiveStartKey', { LastEvaluatedKey: 'b' }],
  ['a next field with a namesake', 'shard', { next_shard: 'b' }],
  ['a plain cursor beside has_more', 'cursor', { cursor: 'b', has_more: true }],
  ['a next_page that is a token', 'page', { next_page: 'b' }],
  ['a next_cursor that is a number', 'cursor', { next_cursor: 7 }],
])('%s leads on from an empty page', (_, param, signs) =>
  play({
    params: [param],
    pages: {
      '/a': { data: [], ...signs },
      [`/a?${param}=${Object.values(signs)[0]}`]: { data: rows(1) },
    },
    items: rows(1),
  }),
);

scenarios({
  'a page that echoes the filter after is read by its offset': {
    query: { after: 'x', offset: 0 },
    pages: {
      '/a?after=x&offset=0': { data: rows(1), after: 'x' },
      '/a?after=x&offset=1': { data: [], after: 'x' },
    },
    items: rows(1),
  },
  'a scroll that the caller has begun goes on with the same id': {
    query: { scroll_id: 's' },
    pages: [
      ['/a?scroll_id=s', { data: rows(1), scroll_id: 's' }],
      ['/a?scroll_id=s', { data: [], scroll_id: 's' }],
    ],
    items: rows(1),
  },
  'a position that is a number is no cursor': {
    pages: { '/a': { data: rows(1), position: 5 } },
    items: rows(1),
  },
  'a cursor in a header of JSON is read on every page': {
    params: ['cursor'],
    pages: {
      '/a': withHeaders(rows(1), { 'x-pagination': '{"next_cursor":"c"}' }),
      '/a?cursor=c': rows(2),
    },
    items: rows(1, 2),
  },
});
