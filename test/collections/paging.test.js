import { ProtocolError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { jsonOf, openApi, query, recorded } from '../support/openapi.js';
import { errorOf, listOf } from '../support/servers.js';

const all = [1, 2, 3, 4, 5].map((id) => ({ id }));

/** A collection of five in pages of two. `page` gets a slice, and `start` reads where it begins from the query. */
function collection(names, start, page, get = {}) {
  const answer = ({ url }) => {
    const at = start(Object.fromEntries(new URL(url).searchParams)) || 0;
    const body = page(all.slice(at, at + 2), at + 2 < all.length ? at + 2 : undefined, at);
    return body instanceof Response ? body : Response.json(body);
  };
  return recorded(
    openApi({ '/a': { get: { parameters: names.map((name) => query(name)), ...get } } }),
    { answer },
  );
}

/** The items of a collection whose only page is `body`. */
function itemsOf(body, get) {
  const { app } = collection(
    [],
    () => 0,
    () => body,
    get,
  );
  return listOf(app.a.$items());
}

const by = (name) => (params) => Number(params[name]);
const byPage =
  (first) =>
  ({ page = first }) =>
    (page - first) * 2;
const to = (next) => next && `https://h.test/a?at=${next}`;

describe.each([
  [
    'the Link header',
    [],
    by('at'),
    (items, next) => Response.json(items, { headers: next && { link: `<?at=${next}>; rel=next` } }),
  ],
  ['Django REST', [], by('at'), (results, next) => ({ count: 5, next: to(next) ?? null, results })],
  [
    'HAL',
    [],
    by('at'),
    (books, next) => ({
      _links: { next: next && { href: `/a?at=${next}{&size}`, templated: true } },
      _embedded: { books },
    }),
  ],
  [
    'JSON:API',
    [],
    by('at'),
    (data, next) => ({
      data,
      included: [{}],
      links: { next: next ? { href: `a?at=${next}` } : null },
    }),
  ],
  [
    'OGC',
    [],
    by('at'),
    (features, next) => ({
      features,
      links: next
        ? [
            { rel: 'next', type: 'text/html', href: '/no' },
            { rel: 'next', type: 'application/geo+json', href: to(next) },
          ]
        : [],
    }),
  ],
  [
    'Siren',
    [],
    by('at'),
    (entities, next) => ({
      class: ['list'],
      entities,
      links: next && [{ rel: ['next'], href: to(next) }],
    }),
  ],
  [
    'OData',
    [],
    by('at'),
    (value, next) => ({
      '@odata.context': '/$metadata#a',
      value,
      '@odata.nextLink': next && `a?at=${next}`,
      '@odata.deltaLink': '/no',
    }),
  ],
  ['OData 4.01', [], by('at'), (value, next) => ({ value, '@nextLink': to(next) })],
  ['Azure', [], by('at'), (value, next) => ({ value, nextLink: to(next) })],
  [
    'Hydra',
    [],
    by('at'),
    (items, next) => ({
      'hydra:member': items,
      'hydra:view': { 'hydra:next': next && `/a?at=${next}` },
    }),
  ],
  ['a nested next URL', [], by('at'), (data, next) => ({ data, paging: { next: to(next) } })],
  ['a wrapped page', [], by('at'), (items, next) => ({ tracks: { items, next: to(next) } })],
  [
    'Google',
    ['pageToken'],
    by('pageToken'),
    (files, next) => ({ files, regions: ['eu'], nextPageToken: next && `${next}` }),
  ],
  [
    'Amazon',
    ['NextToken'],
    by('NextToken'),
    (Jobs, next) => ({ Jobs, NextToken: next && `${next}` }),
  ],
  [
    'Slack',
    ['cursor'],
    by('cursor'),
    (members, next) => ({ members, response_metadata: { next_cursor: `${next ?? ''}` } }),
  ],
  [
    'Stripe',
    ['starting_after'],
    by('starting_after'),
    (data, next) => ({ data, has_more: Boolean(next), url: '/a' }),
  ],
  [
    'Asana',
    [],
    by('at'),
    (data, next) => ({ data, next_page: next ? { offset: 'x', uri: to(next) } : null }),
  ],
  [
    'a relative next',
    ['cursor'],
    by('at'),
    (messages, next) => ({ messages, labelIds: ['x'], next: next && `a?at=${next}` }),
  ],
  [
    'Kubernetes',
    ['continue'],
    by('continue'),
    (items, next) => ({ items, metadata: { continue: `${next ?? ''}` } }),
  ],
  [
    'HubSpot',
    ['after'],
    by('after'),
    (results, next) => ({ results, paging: next && { next: { after: `${next}` } } }),
  ],
  [
    'a 64-bit cursor',
    ['cursor'],
    by('cursor'),
    (ids, next) => ({ ids, next_cursor: next ? 2 ** 60 : 0, next_cursor_str: `${next ?? 0}` }),
  ],
  [
    'X-Next-Page',
    ['page'],
    byPage(1),
    (items, next) => Response.json(items, { headers: { 'x-next-page': next ? next / 2 + 1 : '' } }),
  ],
  [
    'Content-Range',
    ['offset'],
    by('offset'),
    (items, _, at) => Response.json(items, { headers: { 'content-range': `${at}-${at + 1}/5` } }),
  ],
  [
    'Strapi',
    ['pagination[page]'],
    (params) => (params['pagination[page]'] - 1) * 2,
    (data, _, at) => ({ data, meta: { pagination: { page: at / 2 + 1, pageCount: 3 } } }),
  ],
  [
    'a page beside a range',
    ['start', 'end', 'page'],
    byPage(1),
    (items) => ({ items, totalRecordCount: 5, next_refresh_at: null }),
  ],
  ['an offset', ['offset'], by('offset'), (rows) => ({ rows, total: 5 })],
  ['an undescribed offset', [], by('skip'), (rows, _, skip) => ({ rows, skip, total: 5 })],
  [
    'SCIM',
    [],
    ({ startIndex }) => startIndex - 1,
    (Resources, _, at) => ({ Resources, startIndex: at + 1, totalResults: 5 }),
  ],
  ['a page number', ['page'], byPage(1), (items) => ({ items, total_count: 5 })],
  [
    'a page count',
    [],
    byPage(1),
    (data, _, at) => ({ data, meta: { current_page: at / 2 + 1, last_page: 3 } }),
  ],
  [
    'Spring',
    ['page'],
    byPage(0),
    (content, next, at) => ({
      content,
      number: at / 2,
      totalPages: 3,
      last: !next,
      pageable: { offset: at },
    }),
  ],
  [
    'X-Total-Count',
    ['page'],
    byPage(1),
    (items) => Response.json(items, { headers: { 'x-total-count': 5 } }),
  ],
])('paging by %s', (name, ...server) => {
  test('$items gives every item', async () => {
    const { app, requests } = collection(...server);
    expect(await listOf(app.a.$items())).toEqual(all);
    // Where nothing says whether pages count from 0 or 1, page 1 is asked for to learn it.
    expect(
      requests.filter(({ url }) => !url.endsWith('?page=1') || name === 'Spring'),
    ).toHaveLength(3);
  });

  test('$pages gives every page, unread', async () => {
    const pages = await listOf(collection(...server).app.a.$pages());
    expect(await Promise.all(pages.map(async (page) => typeof (await page.json())))).toEqual([
      'object',
      'object',
      'object',
    ]);
  });
});

test('a page is asked for only when it is needed, with the first page’s query', async () => {
  const { app, lines } = collection(['offset', 'q'], by('offset'), (rows) => ({ rows, total: 5 }));
  for await (const { id } of app.a({ q: 'a b' }).$items()) if (id === 4) break;
  expect(lines()).toEqual(['GET /a?q=a%20b', 'GET /a?q=a%20b&offset=2']);
});

test('a collection that is begun midway is read from there', async () => {
  const { app } = collection(['page'], byPage(1), (items) => ({ items, total: 5 }));
  expect(await listOf(app.a({ page: 2 }).$items())).toEqual(all.slice(2));
});

test.each([
  ['has_more', [], (data) => ({ data, has_more: true })],
  ['a cursor with no param', [], (data) => ({ data, next_cursor: 'x' })],
  ['has_more as a number', [], (data) => ({ data, has_more: 1 })],
  ['a plain cursor', [], (records) => ({ records, cursor: 'c3' })],
  ['a cursor that is an object', [], (Items) => ({ Items, LastEvaluatedKey: { id: 2 } })],
  ['a cursor that was rounded', ['cursor'], (ids) => ({ ids, next_cursor: 2 ** 60 })],
  ['a wrapped total', [], (hits) => ({ hits: { hits, total: { value: 5 } } })],
  ['a total', [], (data) => ({ data, total: 5 })],
  ['a param that the server ignores', ['offset'], (data) => ({ data, total: 5 })],
  ['a cursor that never moves', ['cursor'], (data) => ({ data, next_cursor: 'x' })],
  [
    'a next page by POST',
    [],
    (features) => ({ features, links: [{ rel: 'next', href: '/search', method: 'POST' }] }),
  ],
])('a page with %s is an error that shows what to write', async (_, names, page) => {
  const { app } = collection(names, () => 0, page);
  for (const read of [app.a.$items, app.a.$pages]) {
    const error = await errorOf(listOf(read({ searchParams: { start_date: '2024-01-01' } })));
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toMatch(/\{ paging: \{ by: |pass nextPage/);
  }
});

test('items and nextPage say what no rule knows', async () => {
  const { app } = collection([], by('from'), (cats, more) => ({ cats, dogs: [{}], more }));
  await expect(listOf(app.a.$items())).rejects.toThrow('several lists: cats, dogs');
  const nextPage = ({ more }) => more && { from: more };
  expect(await listOf(app.a.$items({ items: ({ cats }) => cats, nextPage }))).toEqual(all);
  expect(
    await listOf(app.a.$pages({ nextPage: ({ more }) => more && `?from=${more}` })),
  ).toHaveLength(3);
  await expect(listOf(app.a.$pages({ nextPage: () => ({ from: 2 }) }))).rejects.toThrow('loop');
});

test('an empty page may lack its list, but a single resource is no collection', async () => {
  const schema = { properties: { files: { type: 'array', items: {} } } };
  expect(await itemsOf({ _links: {}, page: { totalElements: 0 } })).toEqual([]);
  expect(await itemsOf({ partial: false }, { responses: { 200: jsonOf(schema) } })).toEqual([]);
  await expect(itemsOf({ title: 'Dune' })).rejects.toThrow('no list among its fields [title]');
});

test('an error is never taken for the last page', async () => {
  const { app } = collection(
    [],
    () => 0,
    () => Response.json([], { status: 403 }),
  );
  await expect(listOf(app.a.$items({ throwHttpErrors: false }))).rejects.toThrow('403');
});

test('a body is read for links only if it is JSON, and within the limit', async () => {
  const pagesOf = (type, body) =>
    listOf(
      collection(
        [],
        () => 0,
        () => new Response(body, { headers: { 'content-type': type } }),
      ).app.a.$pages(),
    );
  expect(await pagesOf('text/plain', '{"has_more":true}')).toHaveLength(1);
  await expect(pagesOf('application/json', '[]'.padEnd(2 ** 25 + 1))).rejects.toThrow(
    'limit of 32 MiB',
  );
});

test('an offset counts the server’s items, whatever items gives', async () => {
  const { app } = collection(['offset'], by('offset'), (rows) => ({ rows, total: 5 }));
  const items = ({ rows }) => rows.map(({ id }) => id).filter((id) => id % 2);
  expect(await listOf(app.a.$items({ items }))).toEqual([1, 3, 5]);
});

test('a list with an unusual name is the items if it is described, and is never passed over', async () => {
  const responses = { 200: jsonOf({ properties: { links: { type: 'array', items: {} } } }) };
  expect(await itemsOf({ links: all }, { responses })).toEqual(all);
  expect(await itemsOf({ data: null, total: 0 })).toEqual([]);
  await expect(itemsOf({ links: all })).rejects.toThrow('Say where the items are');
  await expect(itemsOf({ ids: ['a'], failures: [] })).rejects.toThrow('several lists');
});
