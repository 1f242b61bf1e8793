// What a page says about the collection, in its body and its headers.
import { describe, test } from 'vitest';
import { answering, play, rows, scenarios, withHeaders } from './scenarios.js';

/** A page of one item, with these fields and headers, and no way to another page. */
const onlyPage = (signs, headers) => ({ '/a': withHeaders({ users: rows(1), ...signs }, headers) });

describe('a total', () => {
  const inBody = [
    { total: '9' },
    { total_entries: 9 },
    { total_users: 9 },
    { numFound: 9 },
    { numberMatched: 9 },
    { full_count: 9 },
    { nbHits: 9 },
    { '@odata.count': 9 },
    { total_cnt: 9 },
    { total_len: 9 },
    { totalcount: 9 },
    { total: { value: 9, relation: 'eq' } },
    { total: { items: 9 } },
    { meta: { id: 'r1', took: 3, total: 9 } },
    { search_metadata: { query: 'x', took: 3, total: 9 } },
    { page: { id: 'p1', total: 9 } },
    { meta: { paging: { total: 9 } } },
    { summary: { total: 9, limit: 5, took: 3 } },
  ];
  test.each(inBody)('is %j', (signs) => play({ pages: onlyPage(signs), error: 'counts 9 items' }));

  test.each([
    { total: [9] },
    { total: 9.5 },
    { total: -9 },
    { total_unread: 9 },
    { cart: { total: 9, currency: 'EUR' } },
    { order: { id: 1, total: 9 } },
    { cart: { total: 9, total_tax: 1, item_price: 8 } },
    { webpage: { total: 9, currency: 'EUR' } },
    { viewer: { total: 9, currency: 'EUR' } },
    { meta: { info: { page: { total: 9 } } } },
  ])('is not %j', (signs) => play({ pages: onlyPage(signs), items: rows(1) }));

  test.each([
    { 'x-count': 9 },
    { 'x-acme-total': 9 },
    { 'x-acme-user-count': 9 },
    { 'content-range': 'items 0-0/9' },
    { 'x-pagination': '{"total":9}' },
  ])('is the header %j', (headers) =>
    play({ pages: onlyPage({}, headers), error: 'counts 9 items' }),
  );

  test.each([
    { 'x-acme-count': 9 },
    { 'x-ratelimit-total': 9 },
    { 'x-matches': 9 },
    { 'content-range': 'bytes 0-19/20' },
    { 'content-range': '0-0/*' },
    { 'x-pagination': '{broken' },
  ])('is not the header %j', (headers) => play({ pages: onlyPage({}, headers), items: rows(1) }));

  scenarios({
    "is DataTables' recordsFiltered, beside recordsTotal": {
      pages: onlyPage({ recordsTotal: 9, recordsFiltered: 1 }),
      items: rows(1),
    },
    'may be named for the path': {
      pages: { '/a': { data: rows(1), total_a: 9 } },
      error: 'counts 9 items',
    },
    'may be named for the end of a longer path': {
      pages: {
        '/a': { data: rows(1), next_url: '/v1/teams/' },
        '/v1/teams/': { data: rows(2), total_teams: 9 },
      },
      error: 'counts 9 items',
    },
    'may stand outside the object that has the list': {
      pages: { '/a': { result: { rows: rows(1) }, total: 9 } },
      error: 'counts 9 items',
    },
  });
});

describe('a flag', () => {
  test.each([
    { has_more: '1' },
    { has_more: 'true' },
    { has_more: 'True' },
    { more_items_in_collection: true },
    { IsTruncated: true },
    { next_page: true },
    { hasNext: 1 },
    { isLast: false },
    { last_page: 'False' },
    { end_of_stream: false },
    { more_info: 'text', has_more: true },
    { more_previous: false, more_next: true },
  ])('%j says that there is more', (signs) => play({ pages: onlyPage(signs), error: 'has more' }));

  test.each([
    { has_more: 0 },
    { has_more: '0' },
    { has_more: 'false' },
    { has_more: 'False' },
    { isLast: true },
  ])('%j saves the request for another page', (signs) =>
    play({ params: ['offset'], pages: onlyPage(signs), items: rows(1) }),
  );

  test.each([{ last: 0 }, { more_info: 'text' }, { more_previous: true }])(
    '%j does not say that there is more',
    (signs) => play({ pages: onlyPage(signs), items: rows(1) }),
  );

  scenarios({
    'next_page: 1 is no flag, where the last page leads round to the first': {
      params: ['page'],
      pages: onlyPage({ next_page: 1, has_more: false }),
      items: rows(1),
    },
    'next_page: 1 is a number, where pages count from 0': {
      params: ['page'],
      pages: {
        '/a': { data: rows(1), next_page: 1 },
        '/a?page=1': { data: rows(2), next_page: null },
      },
      items: rows(1, 2),
    },
  });
});

describe('a size', () => {
  test.each([{ count: 3 }, { results: 3 }, { item_count: 3 }])(
    'is not %j, so an offset steps by the items',
    (signs) =>
      play({
        params: ['offset'],
        pages: {
          '/a': { users: rows(1, 2), has_more: true, ...signs },
          '/a?offset=2': { users: rows(3), has_more: false },
        },
        items: rows(1, 2, 3),
      }),
  );
});

describe('a next link', () => {
  test.each([
    [{ next_url: 'b' }, '/b'],
    [{ next: '/a/2' }, '/a/2'],
    [{ next: 'https://h.test/b' }, '/b'],
    [{ nextPage: 'http://h.test/b' }, '/b'],
    [{ next: { '@id': '/a/2' } }, '/a/2'],
    [{ next: 'b?page=2' }, '/b?page=2'],
    [{ next: { id: 2, href: '/b' } }, '/b'],
    [{ pages: { next: '/a/2' } }, '/a/2'],
  ])('%j leads to %s', (signs, second) =>
    play({ pages: { ...onlyPage(signs), [second]: { users: rows(2) } }, items: rows(1, 2) }),
  );

  test.each([
    { type: 'application/json' },
    { href: null, method: 'GET' },
    { href: '', rel: 'next' },
  ])('that is only %j is the end', (next) =>
    play({
      pages: {
        ...onlyPage({ _links: { next: { ...next, href: '/b' } } }),
        '/b': { users: rows(2), _links: { next } },
      },
      items: rows(1, 2),
    }),
  );

  scenarios({
    'that has a type and a key, and no address, is a cursor': {
      pages: onlyPage({ next: { type: 'user', key: 'k' } }),
      error: "has more, since it has 'next'",
    },
    'that is null saves the request for an offset': {
      params: ['offset'],
      pages: onlyPage({ next_url: null }),
      items: rows(1),
    },
    'may be a cursor that is null, which saves it too': {
      params: ['offset'],
      pages: onlyPage({ next_cursor: null }),
      items: rows(1),
    },
    'is not the next user, who has an id': {
      pages: onlyPage({ next_user: { id: 2, url: '/users/2' } }),
      items: rows(1),
    },
    "may be a path under the page's own": {
      pages: {
        ...onlyPage({ next_url: '/users' }),
        '/users': { users: rows(2), next: '/users/3' },
        '/users/3': { users: rows(3) },
      },
      items: rows(1, 2, 3),
    },
    'that is empty is the end': { pages: onlyPage({ next_url: '' }), items: rows(1) },
    'in the header wins over one in the body': {
      pages: {
        ...onlyPage({ next_url: '/c' }, { link: '</b>; rel=next' }),
        '/b': { users: rows(2) },
      },
      items: rows(1, 2),
    },
    'that is no http URL is an error': {
      pages: onlyPage({ next_url: 'mailto:a@h.test' }),
      error: 'which is not an http or https URL',
    },
    "of Sentry's, with no results, ends a list that has an offset param": {
      params: ['offset'],
      pages: onlyPage({}, { link: '</b>; rel="next"; results="false"' }),
      items: rows(1),
    },
  });
});

describe('a page that is described with a next field, and lacks it,', () => {
  const withField = (name) => answering({ users: { type: 'array' }, [name]: {} });

  test.each(['nextLink', 'nextPageToken'])('is the last: %s', (name) =>
    play({
      params: ['offset'],
      operation: withField(name),
      pages: onlyPage({ total_pages: 1 }),
      items: rows(1),
    }),
  );

  test.each([
    ['it counts more items', 'nextLink', { total: 2 }],
    ['it counts more pages', 'nextLink', { total_pages: 2 }],
    ['it says has_more', 'nextLink', { has_more: true }],
    ['the field is something else', 'owner', {}],
  ])('is not the last if %s', (_, name, signs) =>
    play({
      params: ['offset'],
      operation: withField(name),
      pages: { ...onlyPage(signs), '/a?offset=1': { users: rows(2), has_more: false } },
      items: rows(1, 2),
    }),
  );

  test('is the last without any count', () =>
    play({ params: ['offset'], operation: withField('next'), pages: onlyPage(), items: rows(1) }));
});

test.each(['pagination', 'info', 'cursor', 'links', 'additional_data', 'view'])(
  'a sign in %s counts, whatever stands beside it',
  (name) => play({ pages: onlyPage({ [name]: { id: 1, has_more: true } }), error: 'has more' }),
);
