// Pages that could be read in two ways give all their items, or an error.
import { HTTPError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { query } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';
import { answering, refusal, reply, rows, scenarios, scripted, withHeaders } from './scenarios.js';

describe('an offset that is an id', () =>
  scenarios({
    'is an error on the first page': {
      query: { offset: 0 },
      pages: { '/a?offset=0': { deals: rows(2, 4, 5), offset: 5, 'has-more': true } },
      error: "has 5 in 'offset', which is no count of its items",
    },
    'is an error on the page where it shows': {
      query: { offset: 0 },
      pages: {
        '/a?offset=0': { deals: rows(1, 2, 3), offset: 3, 'has-more': true },
        '/a?offset=3': { deals: rows(5, 7, 9), offset: 9, 'has-more': true },
      },
      error: "has 9 in 'offset'",
      items: rows(1, 2, 3, 5, 7, 9),
    },
    'is an error where counting would skip an item': {
      query: { offset: 0 },
      pages: { '/a?offset=0': { deals: rows(0, 1, 2), offset: 2, 'has-more': true } },
      error: "has 2 in 'offset'",
    },
    'is not suspected of a page that gives the next offset': {
      query: { offset: 0 },
      pages: {
        '/a?offset=0': { deals: rows(7, 8), offset: 2, has_more: true },
        '/a?offset=2': { deals: rows(9), offset: 3, has_more: false },
      },
      items: rows(7, 8, 9),
    },
  }));

const connection = { nodes: rows(1), pageInfo: { hasNextPage: true, endCursor: 'c' } };

describe('a cursor never goes into a size', () =>
  scenarios({
    'variables.first': {
      options: { json: { variables: { first: 1 } } },
      pages: { 'POST /a {"variables":{"first":1}}': connection },
      error: "param: 'variables.after', from: 'pageInfo.endCursor'",
    },
    'variables.last': {
      options: { json: { variables: { last: 1 } } },
      pages: { 'POST /a {"variables":{"last":1}}': connection },
      error: 'has more',
    },
    'first in the query': {
      query: { first: 1 },
      pages: { '/a?first=1': connection },
      error: 'has more',
    },
    'last in the query': {
      query: { last: 1 },
      pages: { '/a?last=1': connection },
      error: 'has more',
    },
    'a size that has its name': {
      query: { page_size: 1 },
      pages: { '/a?page_size=1': { data: rows(1), next_page_size: 5 } },
      items: rows(1),
    },
  }));

const datadog = (data, all) => ({
  data,
  meta: { total_count: all, total_filtered_count: data.length },
});

describe('numbers that disagree', () =>
  scenarios({
    'are settled by asking, where a param is known': {
      params: ['offset'],
      pages: {
        '/a': datadog(rows(1, 2), 5),
        '/a?offset=2': datadog(rows(3, 4), 5),
        '/a?offset=4': datadog(rows(5), 5),
      },
      items: rows(1, 2, 3, 4, 5),
    },
    'are an error on a full page, where none is known': {
      query: { limit: 2, sort: 'id' },
      pages: { '/a?limit=2&sort=id': datadog(rows(1, 2), 5) },
      error: "says 2 in 'meta.total_filtered_count' and 5 in 'meta.total_count'",
    },
    'are no error for a filter with exactly one page of matches': {
      query: { limit: 2, state: 'open' },
      pages: { '/a?limit=2&state=open': datadog(rows(1, 2), 5) },
      items: rows(1, 2),
    },
    'are no error if the next page is empty': {
      params: ['offset'],
      pages: { '/a': datadog(rows(1, 2), 50), '/a?offset=2': datadog([], 50) },
      items: rows(1, 2),
    },
    'are no error if the next page is refused': {
      query: { limit: 2, offset: 0 },
      pages: {
        '/a?limit=2&offset=0': datadog(rows(1, 2), 50),
        '/a?limit=2&offset=2': refusal(400),
      },
      items: rows(1, 2),
    },
    'cost no request after a page that is not full': {
      query: { limit: 9, offset: 0 },
      pages: { '/a?limit=9&offset=0': datadog(rows(1, 2), 50) },
      items: rows(1, 2),
    },
    'two totals': {
      pages: { '/a': withHeaders({ data: rows(1, 2), total: 2 }, { 'x-total-count': 5 }) },
      error: "says 2 in 'total' and 5 in 'x-total-count'",
    },
    'a total of bytes beside that of items': {
      pages: { '/a': { files: rows(1, 2), total_count: 2, total_size: 5000 } },
      items: rows(1, 2),
    },
    'a total that is less than the page': {
      params: ['offset'],
      pages: {
        '/a': { data: rows(1, 2, 3), total: 2 },
        '/a?offset=3': { data: rows(4), total: 2 },
      },
      items: rows(1, 2, 3, 4),
    },
    'the same, where no param is known': {
      pages: { '/a': { data: rows(1, 2, 3), total: 2 } },
      error: "has 3 items and says 2 in 'total'",
    },
    'a total of 0 on a full page': {
      query: { limit: 2 },
      pages: { '/a?limit=2': { data: rows(1, 2), total: 0 } },
      error: "has 2 items and says 0 in 'total'",
    },
    "jqGrid's total of 1, which counts pages": {
      pages: { '/a': { rows: rows(1, 2), total: 1 } },
      items: rows(1, 2),
    },
    'too few pages for the total': {
      query: { page: 1 },
      pages: {
        '/a?page=1': { data: rows(1, 2), total: 3, total_pages: 1 },
        '/a?page=2': { data: rows(3), total: 3, total_pages: 1 },
      },
      items: rows(1, 2, 3),
    },
    'too small a total for the pages': {
      query: { offset: 0 },
      pages: {
        '/a?offset=0': { data: rows(1, 2), total: 2, total_pages: 2 },
        '/a?offset=2': { data: rows(3), total: 1, total_pages: 2 },
      },
      items: rows(1, 2, 3),
    },
    'the same, with no way on': {
      pages: { '/a': { data: rows(1, 2), total: 2, total_pages: 2 } },
      error: 'counts 2 pages',
    },
    'a size that no page reaches': {
      params: ['offset'],
      pages: {
        '/a': { data: rows(1, 2), limit: 20, total: 3 },
        '/a?offset=2': { data: rows(3), limit: 20, total: 3 },
      },
      items: rows(1, 2, 3),
    },
  }));

const echoing = { data: rows(1, 2), offset: 0, size: 2, next_offset: 2 };

describe('a sign of more that cannot be used is an error', () =>
  scenarios({
    'a next offset, when the guessed param changes nothing': {
      query: { 'page[size]': 2 },
      pages: { '/a?page[size]=2': echoing, '/a?page[size]=2&offset=2': echoing },
      error: "param: 'page[offset]', from: 'next_offset'",
    },
    'a plain cursor, when the guessed param changes nothing': {
      params: ['offset', 'skip'],
      pages: {
        '/a': { data: rows(1), cursor: 'c' },
        '/a?offset=1': { data: rows(1), cursor: 'c' },
      },
      error: "since it has 'cursor'",
    },
    'a next cursor, when the guessed page is not found': {
      pages: { '/a': echoing, '/a?offset=2': refusal(404) },
      error: "since it has 'next_offset'",
    },
    'a cursor that appears where the links end': {
      pages: {
        '/a': { data: rows(1), next: '?at=2' },
        '/a?at=2': { data: rows(2), next: null, next_token: 't' },
      },
      error: "since it has 'next_token'",
    },
    'a link that appears where the cursors end': {
      params: ['cursor'],
      pages: {
        '/a': { data: rows(1), next_cursor: 'c' },
        '/a?cursor=c': withHeaders({ data: rows(2) }, { link: '<?at=3>; rel=next' }),
      },
      error: "since it has 'rel=next'",
    },
    'a Link header that cannot be read': {
      pages: { '/a': withHeaders(rows(1), { link: 'https://h.test/a?page=2; rel="next"' }) },
      error: "since it has 'Link'",
    },
    'a next URL that cannot be read': {
      pages: { '/a': { data: rows(1), nextLink: 'http://' } },
      error: "since it has 'nextLink'",
    },
    'a scroll that has expired': {
      pages: [
        ['/a', { data: rows(1), next: '?scroll=s' }],
        ['/a?scroll=s', { data: rows(2), next: '?scroll=s' }],
        ['/a?scroll=s', refusal(404, 'No such scroll')],
      ],
      type: HTTPError,
      error: 'No such scroll',
    },
    'but not a number that only goes on counting beside the links': {
      pages: {
        '/a': withHeaders({ data: rows(1), next_offset: 1 }, { link: '<?at=2>; rel=next' }),
        '/a?at=2': { data: rows(2), next_offset: 2 },
      },
      items: rows(1, 2),
    },
    'nor a cursor on every page, beside a link that says null': {
      pages: {
        '/a': { data: rows(1), next: '?at=2', next_token: 's' },
        '/a?at=2': { data: rows(2), next: null, next_token: 't' },
      },
      items: rows(1, 2),
    },
    'nor a next offset after a short page, which is followed': {
      pages: {
        '/a': echoing,
        '/a?offset=2': { data: rows(3), offset: 2, size: 2, next_offset: 4 },
        '/a?offset=4': { data: rows(5), offset: 4, size: 2, next_offset: null },
      },
      items: rows(1, 2, 3, 5),
    },
  }));

const zones = { 'zones/a': { instances: rows(1) }, 'zones/b': { warning: {} } };
const onePage = (body, expected) => ({ pages: { '/a': body }, ...expected });

describe('an empty list', () =>
  scenarios({
    'beside a filled one is an error': onePage(
      { series: rows(1), values: [] },
      { error: 'several lists: series, values' },
    ),
    'beside a list of words too': onePage({ ids: ['a'], features: [] }, { error: 'several lists' }),
    'named data, beside filled items, too': onePage(
      { data: [], items: rows(1) },
      { error: 'several lists' },
    ),
    'named results, beside facets, is empty': onePage(
      { results: [], brands: rows(1) },
      { items: [] },
    ),
    'beside its columns is empty': onePage({ records: [], fields: rows(1) }, { items: [] }),
    'beside a total of 0 is empty': onePage(
      { hits: [], brands: rows(1), nbHits: 0 },
      { items: [] },
    ),
    'that is described is empty': onePage(
      { series: rows(1), values: [] },
      { operation: answering({ values: { type: 'array' } }), items: [] },
    ),
    'beside a map of lists is an error': onePage(
      { items: zones, unreachables: [] },
      { error: 'Object.values(body.items ?? {}).flatMap((group) => group.instances ?? [])' },
    ),
    'that is described, beside a map of lists, too': onePage(
      { kind: 'k', items: zones },
      { operation: answering({ unreachables: { type: 'array' } }), error: 'map of lists' },
    ),
    'with the status 202 is an error': onePage(reply([], { status: 202 }), { error: 'not ready' }),
    'left out, with the status 202, too': onePage(reply({}, { status: 202 }), {
      error: 'not ready',
    }),
    'left out for a function of items, too': onePage(reply({}, { status: 202 }), {
      options: { items: ({ rows }) => rows },
      error: 'not ready',
    }),
    'but a 202 with items has them': onePage(reply(rows(1), { status: 202 }), { items: rows(1) }),
  }));

describe('a map of lists is an error', () =>
  scenarios({
    'with one group': onePage(
      { items: { 'zones/a': { instances: rows(1) } } },
      { error: '{ items: ' },
    ),
    'with lists for values': onePage({ data: { '2024-01': rows(1) } }, { error: '.flat()' }),
    'when a second group appears': {
      pages: {
        '/a': { data: { eu: { items: rows(1) } }, next: '?at=2' },
        '/a?at=2': { data: { eu: { items: rows(2) }, us: { items: rows(3) } } },
      },
      error: 'map of lists',
    },
    'but not beside the results': onePage(
      { results: [], data: { '2024-01': rows(1) } },
      { items: [] },
    ),
  }));

describe('items as a path', () =>
  scenarios({
    'has the signs beside it read, and may be left out at the end': {
      options: { items: 'b.rows' },
      pages: {
        '/a': { a: rows(9), b: { rows: rows(1), next: '?at=2' } },
        '/a?at=2': { a: rows(9), b: {} },
      },
      items: rows(1),
    },
    'may be left out of the only page': onePage(
      { took: 3 },
      { options: { items: 'rows' }, items: [] },
    ),
    'may be null': onePage({ rows: null, a: rows(9) }, { options: { items: 'rows' }, items: [] }),
    'is an error if it is misspelt': onePage(
      { members: ['a'] },
      { options: { items: 'membres' }, error: "{ items: 'members' }" },
    ),
    'is an error beside a reported failure': onePage(
      { ok: false, error: 'denied' },
      { options: { items: 'members' }, error: 'denied' },
    ),
  }));

test('the hint for several lists has code for each, whatever its name', async () => {
  const body = { "it's": rows(1), 'a.b': rows(2), 'c\nd': rows(3) };
  const read = (options) =>
    scripted([['/a', body]])
      .node.$items(options)
      .toArray();
  const { message } = await errorOf(read());
  const choices = message.split('\n').slice(1);
  const lists = choices.map((code) => read(new Function(`return ${code}`)()));
  expect(await Promise.all(lists)).toEqual(Object.values(body));
});

test('the error for a page without a list shows ?? []', async () => {
  const { node } = scripted([['/a', { title: 'Dune' }]]);
  await expect(node.$items().toArray()).rejects.toThrow('?? []');
});

const zendesk = (data, has_more, at) => ({
  data,
  meta: { has_more },
  links: { next: `?at=${at}` },
});

describe('a request is saved', () =>
  scenarios({
    "at Zendesk's end_of_stream, beside its after_url": {
      pages: {
        '/a': { tickets: rows(1), after_url: '/a?cursor=b', end_of_stream: false },
        '/a?cursor=b': { tickets: rows(2), after_url: '/a?cursor=c', end_of_stream: true },
      },
      items: rows(1, 2),
    },
    'at has_more: false on a page that is not full': {
      query: { limit: 9 },
      pages: { '/a?limit=9': zendesk(rows(1), false, 2) },
      items: rows(1),
    },
    'at has_more: false once the total has come': onePage(
      { ...zendesk(rows(1), false, 2), total: 1 },
      { items: rows(1) },
    ),
    'but not at a flag that has never been true': {
      pages: { '/a': zendesk(rows(1), false, 2), '/a?at=2': { data: rows(2) } },
      items: rows(1, 2),
    },
    'nor short of the total': {
      pages: {
        '/a': { ...zendesk(rows(1), true, 2), total: 3 },
        '/a?at=2': zendesk(rows(2), false, 3),
        '/a?at=3': { data: rows(3) },
      },
      items: rows(1, 2, 3),
    },
    'at a page that is shorter than a size within the described maximum': {
      params: ['offset', query('limit', { maximum: 100 })],
      query: { limit: 50 },
      pages: { '/a?limit=50': rows(1, 2) },
      items: rows(1, 2),
    },
    'but not where the described default may be the cap': {
      params: ['offset', query('limit', { default: 2 })],
      query: { limit: 50 },
      pages: { '/a?limit=50': rows(1, 2), '/a?limit=50&offset=2': rows(3) },
      items: rows(1, 2, 3),
    },
  }));

const paged = (data, total) => ({ data, total });

describe('a position that counts something else', () =>
  scenarios({
    'is read on, if a page number moves by one item': {
      options: { paging: { by: 'page', param: 'skip', first: 0 } },
      pages: {
        '/a': paged(rows(1, 2), 4),
        '/a?skip=1': paged(rows(2, 3), 4),
        '/a?skip=2': paged(rows(3, 4), 4),
      },
      items: rows(1, 2, 3, 4),
    },
    'is an error, if a wrong first has skipped a page': {
      options: { paging: { by: 'page', first: 1 } },
      pages: {
        '/a': paged(rows(1, 2), 7),
        '/a?page=2': paged(rows(5, 6), 7),
        '/a?page=3': paged(rows(7), 7),
        '/a?page=4': paged([], 7),
      },
      error: 'counts 7 items and 5 have come',
    },
    'also if that was the short last page': {
      options: { paging: { by: 'page', first: 1 } },
      pages: { '/a': paged(rows(1, 2), 3), '/a?page=2': paged([], 3) },
      error: 'counts 3 items and 2 have come',
    },
    'and at once, if the page gives its own number': {
      options: { paging: { by: 'page', first: 1 } },
      pages: { '/a': { data: rows(1, 2), page: 0 } },
      error: 'says that its first page is 0',
    },
    'is an error with the right plan, if an offset counts pages': {
      query: { offset: 0 },
      pages: { '/a?offset=0': paged(rows(1, 2), 9), '/a?offset=2': refusal(404) },
      error: "{ paging: { by: 'page', param: 'offset' } }",
    },
  }));

describe('a hint that is easy to misread', () =>
  scenarios({
    'a start of 0 is an offset, and no time': {
      query: { start: 0 },
      pages: { '/a?start=0': rows(1, 2), '/a?start=2': rows(3) },
      items: rows(1, 2, 3),
    },
    'the total of a summary is no rival': onePage(
      { data: rows(1), total: 1, summary: { total: 950 } },
      { items: rows(1) },
    ),
    'a previous token does not make the first page a later one': onePage(
      { data: rows(1), total: 9, prev_token: 'p' },
      { error: 'counts 9 items' },
    ),
    'the lists of one object may be the parts of one': onePage(
      { data: { mon: rows(1), tue: rows(2) } },
      { error: '{ items: (body) => Object.values(body.data).flat() }' },
    ),
    'a page that says it is all is not told to page': onePage(
      { data: rows(1), total: 9, has_more: false },
      { error: '{ paging: { total: false } }' },
    ),
  }));
