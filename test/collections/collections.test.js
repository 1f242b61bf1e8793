// A collection is read whole, or the error says why not.
import { inspect } from 'node:util';
import fc from 'fast-check';
import { HTTPError, ProtocolError, pathTo, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { jsonOf, openApi, query, recorded } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';

const numbered = (count) => Array.from({ length: count }, (_, index) => ({ id: index + 1 }));
const all = numbered(7);
const from = (start = 0, size = 3) => all.slice(Number(start), Number(start) + size);
const after = (start = 0) => (Number(start) + 3 < all.length ? Number(start) + 3 : undefined);
const tokenAfter = (token) => after(token.slice(1)) && `t${after(token.slice(1))}`;
const withHeaders = (body, headers) =>
  Response.json(body, { headers: JSON.parse(JSON.stringify(headers)) });
const status = (code, body = {}) => Response.json(body, { status: code });

/** `page` gets the query, the body and the request. `declared` are the names of query params. */
function server(declared, page, operation = {}) {
  const parameters = declared.map((param) => (typeof param === 'string' ? query(param) : param));
  const { app, requests, lines } = recorded(
    openApi({ '/a': { get: { parameters, ...operation }, post: { parameters, ...operation } } }),
    {
      retry: 0,
      async answer(request) {
        if (requests.length > 200) throw new Error('The requests do not end');
        const body = page(
          Object.fromEntries(new URL(request.url).searchParams),
          await request.json().catch(() => {}),
          request,
        );
        return body instanceof Response ? body : Response.json(body);
      },
    },
  );
  return { node: app.a, requests, lines };
}

const read = (declared, page, options) => server(declared, page).node.$items(options).toArray();

test.each([
  ['skip and a bare list', ['skip', 'limit'], ({ skip }) => from(skip)],
  ["Keycloak's first and max", ['first', 'max'], ({ first }) => from(first)],
  ['$skip', ['$skip', '$top'], ({ $skip }) => ({ value: from($skip) })],
  ['a param that is ignored', ['skip'], () => all],
  ['pages from 1', ['page'], ({ page = 1 }) => from((page - 1) * 3)],
  ['pages from 0', ['page'], ({ page = 0 }) => from(page * 3)],
  ['pages from 0, with a total', ['page'], ({ page = 0 }) => ({ data: from(page * 3), total: 7 })],
  ['an index from 1', ['startIndex'], ({ startIndex = 1 }) => from(startIndex - 1)],
  ['an index from 0', ['startIndex'], ({ startIndex }) => from(startIndex)],
  ['a 404 past the end', ['offset'], ({ offset }) => (offset ? status(404) : all)],
  ['a 400 past the only page', ['page'], ({ page }) => (page > 1 ? status(400) : all)],
  ['the last page again', ['page'], ({ page = 1 }) => from(Math.min(page - 1, 6), 1)],
  ['a clamped offset', ['offset'], ({ offset = 0 }) => from(Math.min(offset, 4))],
  [
    'a limit that is capped',
    ['offset'],
    ({ offset }) => from(offset),
    { searchParams: { limit: 5 } },
  ],
  [
    'an echo of that limit',
    [],
    ({ offset = 0 }) => ({ rows: from(offset), offset, limit: 5, total: 7 }),
    { searchParams: { limit: 5 } },
  ],
  [
    'a param that only the caller sent',
    [],
    ({ _start }) => from(_start),
    { searchParams: { _start: 0, _limit: 3 } },
  ],
  ['range.total', ['start'], ({ start }) => ({ list: from(start), range: { total: 7 } })],
  [
    'a total named for its items',
    ['from'],
    (q) => ({ users: from(q.from), totalUsers: 7, totalUnread: 90 }),
  ],
  [
    'pageMeta.totalPages',
    ['p'],
    ({ p = 1 }) => ({ data: from((p - 1) * 3), pageMeta: { totalPages: 3 } }),
  ],
  [
    'after_cursor',
    ['cursor'],
    ({ cursor }) => ({ data: from(cursor), after_cursor: after(cursor) && `${after(cursor)}` }),
  ],
  [
    'a header with a total',
    ['start'],
    ({ start }) => withHeaders(from(start), { 'X-Acme-Paging-TotalResults': 7 }),
  ],
  [
    'a header with a cursor',
    ['pageToken'],
    ({ pageToken: at }) => withHeaders(from(at), { NextPageToken: after(at) }),
  ],
  [
    'a header with JSON',
    [],
    ({ page = 1 }) =>
      withHeaders(from((page - 1) * 3), {
        'X-Pagination': JSON.stringify({ CurrentPage: page, TotalPages: 3 }),
      }),
  ],
  [
    'a cursor in headers both ways',
    [{ name: 'x-ms-continuation', in: 'header' }],
    (_, __, { headers }) =>
      withHeaders(from(headers.get('x-ms-continuation') ?? 0), {
        'x-ms-continuation': after(headers.get('x-ms-continuation') ?? 0),
      }),
  ],
  ['after, and no cursor in the reply', ['after'], (q) => from(q.after)],
  [
    'a page in a wrapper',
    [],
    ({ at }) => ({
      message: 'Hi',
      playlists: { items: from(at), next: after(at) ? `https://h.test/a?at=${after(at)}` : null },
    }),
  ],
  [
    'the signs beside the list of items',
    ['offset'],
    ({ offset }) => ({ a: { rows: [{}], total: 1 }, b: { rows: from(offset), total: 7 } }),
    { items: (body) => body.b.rows },
  ],
  [
    'FHIR',
    [],
    ({ at }) => ({
      resourceType: 'Bundle',
      link: [
        { relation: 'self', url: '/a' },
        { relation: 'next', url: after(at) && `/a?at=${after(at)}` },
      ],
      entry: from(at),
    }),
  ],
  [
    'HAL with one object',
    [],
    ({ at }) => ({
      _embedded: { books: after(at) ? from(at) : all[6] },
      _links: { next: after(at) && { href: `?at=${after(at)}` } },
    }),
  ],
  ['a list beside _embedded', [], () => ({ _embedded: { authors: [{}] }, items: all })],
  [
    'Hydra with objects',
    [],
    ({ at }) => ({
      '@id': '/a',
      member: after(at) ? from(at) : all[6],
      view: { next: after(at) && { '@id': `/a?at=${after(at)}` } },
    }),
  ],
  [
    'endCursor before the last id',
    ['starting_after', 'ending_before'],
    ({ starting_after: at = 'c0' }) => ({
      data: from(at.slice(1)),
      pageInfo: {
        endCursor: `c${after(at.slice(1)) ?? 7}`,
        hasNextPage: Boolean(after(at.slice(1))),
      },
    }),
  ],
  [
    'a cursor, and then no offset',
    ['cursor', 'offset'],
    ({ cursor, offset }) => ({
      data: from(cursor ?? offset),
      next_cursor: after(cursor) && `${after(cursor)}`,
    }),
  ],
  [
    'a cursor beside a token that is a credential',
    ['token', 'cursor'],
    ({ cursor }) => ({ data: from(cursor), next_token: after(cursor) && `${after(cursor)}` }),
  ],
  [
    "Strapi's page size",
    ['pagination[page]', 'pagination[start]'],
    (q) =>
      q['pagination[start]']
        ? status(400)
        : {
            data: from(((q['pagination[page]'] ?? 1) - 1) * 3),
            meta: { pagination: { page: q['pagination[page]'] ?? 1, total: 7 } },
          },
    { searchParams: { 'pagination[pageSize]': 3 } },
  ],
  [
    "Sentry's results",
    [],
    ({ at }) =>
      withHeaders(from(at), {
        link: `<?at=${Number(at ?? 0) + 3}>; rel="next"; results="${Boolean(after(at))}"`,
      }),
  ],
  [
    'a last page that links to itself',
    [],
    ({ at }) => ({ data: from(at), next: `?at=${after(at) ?? at}` }),
  ],
  [
    'a sync token on the last page',
    ['pageToken', 'syncToken'],
    ({ syncToken }) => (syncToken ? status(500) : { items: all, nextSyncToken: 'x' }),
  ],
  [
    'a count of this page',
    ['offset'],
    ({ offset }) => ({ count: from(offset).length, data: from(offset) }),
  ],
  ["an order's own total", [], () => ({ order: { id: 1, total: 4999 }, lines: all })],
  [
    'an offset that is ignored, below the limit',
    [],
    () => all,
    { searchParams: { offset: 0, limit: 9 } },
  ],
  [
    'nextForwardToken',
    ['nextToken'],
    ({ nextToken: at = 't0' }) => ({
      events: from(at.slice(1)),
      nextForwardToken: `t${Math.min(Number(at.slice(1)) + 3, 7)}`,
    }),
  ],
  [
    'LastEvaluatedName',
    ['ExclusiveStartName'],
    ({ ExclusiveStartName: at }) => ({ rows: from(at), LastEvaluatedName: after(at) }),
  ],
  [
    'a token named position',
    ['position'],
    ({ position = 't0' }) => ({ item: from(position.slice(1)), position: tokenAfter(position) }),
  ],
  [
    'a token for from, beside page',
    ['page', 'from'],
    ({ from: at = 't0' }) => ({ rows: from(at.slice(1)), next: tokenAfter(at) }),
  ],
  [
    'pages.next',
    ['starting_after'],
    ({ starting_after: at = 't0' }) => ({
      data: from(at.slice(1)),
      pages: { next: { page: 2, starting_after: tokenAfter(at) } },
      has_more: Boolean(tokenAfter(at)),
    }),
  ],
  [
    'the count of a filter',
    ['offset'],
    ({ offset }) => ({ data: from(offset), meta: { total_count: 50, filter_count: 7 } }),
  ],
  ['a next item that is no page', [], () => ({ lines: all, next_line: { id: 9, url: '/b?id=9' } })],
  ['after, beside before', ['before', 'after'], ({ after: id }) => from(id)],
])('%s: all, once each', async (_, declared, page, options) =>
  expect(await read(declared, page, options)).toEqual(all),
);

test('any length, page size and way of counting gives all, once each', () =>
  fc.assert(
    fc.asyncProperty(
      fc.nat(12),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom('page', 'startIndex'),
      fc.nat(1),
      fc.boolean(),
      fc.boolean(),
      async (count, size, name, base, hasTotal, hasIds) => {
        const items = numbered(count).map(({ id }) => (hasIds ? { id } : `n${id}`));
        const page = ({ [name]: at = base }) => {
          const start = Math.max(0, at - base) * (name === 'page' ? size : 1);
          return { data: items.slice(start, start + size), total: hasTotal ? count : undefined };
        };
        expect(await read([name], page)).toEqual(items);
      },
    ),
    { numRuns: 150 },
  ));

test('equal values side by side are not taken for an overlap', async () => {
  const values = [1, 2, 2, 2, 3];
  expect(
    await read(['offset'], ({ offset = 0 }) => values.slice(offset, Number(offset) + 2)),
  ).toEqual(values);
});

test.each([1, 3, 4])('a server that hides row %i moves on by the limit', async (hidden) => {
  const visible = ({ id }) => id !== hidden;
  const { node, lines } = server(['offset'], ({ offset }) => ({
    rows: from(offset).filter(visible),
    total: 7,
  }));
  expect(await node.$items({ searchParams: { limit: 3 } }).toArray()).toEqual(all.filter(visible));
  if (hidden === 4)
    expect(lines().map((line) => line.split('offset=')[1])).toEqual([undefined, '3', '6']);
});

test('a limit that the page states is the step, once a page has been that long', async () => {
  const visible = ({ id }) => id !== 5;
  const { node, lines } = server(['offset'], ({ offset }) => ({
    rows: from(offset).filter(visible),
    limit: 3,
    total: 7,
  }));
  expect(await node.$items().toArray()).toEqual(all.filter(visible));
  expect(lines()).toEqual(['GET /a', 'GET /a?offset=3', 'GET /a?offset=6']);
});

test.each([
  ['before', 'after', 0],
  ['max_id', 'since_id', 1],
])('a list that begins with the newest goes on by %s, not by %s', async (older, newer, slack) => {
  const newest = all.toReversed();
  const page = (query) =>
    newest
      .filter(({ id }) => id < Number(query[older] ?? 9) + slack && id > (query[newer] ?? 0))
      .slice(0, 3);
  expect(await read([newer, older], page)).toEqual(newest);
});

test('ending_before pages backwards, by the first id', async () => {
  const page = ({ ending_before: id }) => ({
    data: all.slice(Math.max(0, id - 4), id - 1),
    has_more: id > 4,
  });
  const items = await read(['starting_after', 'ending_before'], page, {
    searchParams: { ending_before: 7 },
  });
  expect(items.map(({ id }) => id)).toEqual([4, 5, 6, 1, 2, 3]);
});

test('one address may give page after page', async () => {
  let asked = 0;
  expect(await read([], () => ({ data: from(3 * asked++), next: '?scroll=1', total: 7 }))).toEqual(
    all,
  );
});

test.each([
  ['a page that is shorter than it says it could be', ['offset'], { data: from(0), limit: 20 }],
  ['a total that has been reached', ['offset'], { data: from(0), total: 3 }],
  ['an empty next', ['offset'], { data: from(0), next: null }],
  ['a range of time', ['start', 'end', 'limit'], from(0)],
  ['a filter by time', [query('after', { format: 'date-time' })], from(0)],
  ['an offset from UTC', [query('offset', {}, { description: 'Hours from UTC' })], from(0)],
  ['a token that no page gave', ['pageToken'], { items: from(0) }],
])('%s needs no second request', async (_, declared, body) => {
  const { node, requests } = server(declared, () => body);
  expect([await node.$items().toArray(), requests.length]).toEqual([from(0), 1]);
});

describe.each([
  ['an offset', ['offset'], (items) => items],
  [
    'links that hold one',
    [],
    (items, at, left) => ({ ...items, next: at + 3 < left ? `?offset=${at + 3}` : null }),
  ],
])('deleting while paging by %s', (_, declared, dress) => {
  function notes() {
    const left = numbered(12);
    const { node } = server(declared, ({ offset = 0 }) =>
      dress(
        { data: left.slice(offset, Number(offset) + 3), total: left.length },
        Number(offset),
        left.length,
      ),
    );
    return { node, left };
  }

  test('is an error that shows toArray()', async () => {
    const { node, left } = notes();
    const error = await errorOf(async () => {
      for await (const _ of node.$items()) left.shift();
    });
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toMatch(/shrank from 12 to 9.*toArray\(\)/);
  });
});

test.each([
  [
    'an error in a 200',
    [],
    () => ({ ok: false, error: 'invalid_auth' }),
    'reports an error: invalid_auth',
  ],
  ['errors beside no items', [], () => ({ data: [], errors: [{ message: 'Denied' }] }), 'Denied'],
  [
    'a message on a later page',
    ['offset'],
    ({ offset }) => (offset ? { message: 'Slow down' } : { data: from(0) }),
    'Slow down',
  ],
  [
    'a map in the place of the list',
    ['offset'],
    ({ offset }) => ({ items: offset ? { a: 1 } : from(0) }),
    'has no list',
  ],
  ['a map on the first page', [], () => ({ items: { a: { id: 1 } }, total: 1 }), 'has no list'],
  [
    'an end a page too early',
    [],
    () => ({ data: from(0), next: null, total: 7 }),
    '{ paging: { total: false } }',
  ],
  [
    'a total in a header',
    [],
    () => withHeaders(from(0), { 'X-Paging-TotalResults': 7 }),
    'counts 7 items',
  ],
  [
    'a count of pages',
    [],
    () => ({ data: from(0), pageMeta: { totalPages: 3 } }),
    'counts 3 pages',
  ],
  [
    'a 404 before the total',
    ['offset'],
    ({ offset }) => (offset ? status(404) : { data: from(0), total: 7 }),
    'counts 7 items',
  ],
  [
    'the same page, though one item is missing',
    ['offset'],
    () => ({ data: from(0), total: 4 }),
    'the same page again',
  ],
  [
    'a link back, though there is more',
    [],
    ({ at }) => ({ data: from(at), has_more: true, next: at ? 'https://h.test/a' : '?at=3' }),
    'says so',
  ],
  [
    'empty pages without end',
    [],
    ({ at = 0 }) => ({ data: [], next: `?at=${Number(at) + 1}` }),
    'limit of 100 empty pages',
  ],
  [
    'a later cursor that was rounded',
    ['cursor'],
    ({ cursor }) => ({ data: from(cursor), next_cursor: cursor ? 2 ** 60 : 3 }),
    'cannot be sent back',
  ],
])('%s is a ProtocolError', async (_, declared, page, message) => {
  const error = await errorOf(read(declared, page));
  expect(error).toBeInstanceOf(ProtocolError);
  expect(error.message).toContain(message);
});

test.each([
  [500, 0, {}],
  [400, 3, {}],
  [400, 0, { limit: 3 }],
])('a %i after the offset %i, with %j, is not the end', async (code, last, searchParams) => {
  const page = ({ offset = 0 }) => (offset > last ? status(code) : from(offset));
  expect(await errorOf(read(['offset'], page, { searchParams }))).toBeInstanceOf(HTTPError);
});

test.each([
  { start: 0, total_size: 0 },
  { query: 'a', total: 0 },
  { resourceType: 'Bundle', link: [{ relation: 'self', url: '/a' }] },
  { _embedded: {}, _links: {} },
  { resultSizeEstimate: 0 },
  { success: true, data: null },
])('%j has no items', async (body) => expect(await read([], () => body)).toEqual([]));

test('a collection that is begun midway by a link does not fall short of its total', async () => {
  const page = () => ({
    results: from(6),
    count: 7,
    next: null,
    previous: 'https://h.test/a?at=3',
  });
  expect(await read([], page)).toEqual(from(6));
});

test('$pages finds the list of a GraphQL connection', async () => {
  const { node } = server([], (_, { variables: { after: at } }) => {
    const pageInfo = { hasNextPage: after(at) !== undefined, endCursor: String(after(at)) };
    return { data: { repository: { issues: { nodes: from(at), pageInfo } } } };
  });
  expect(await node.$pages({ json: { variables: { after: null } } }).toArray()).toHaveLength(3);
});

test('$pages gives no page that was only a guess', async () => {
  const pages = await server(['page'], ({ page = 1 }) =>
    all.slice(0, 6).slice((page - 1) * 3, page * 3),
  )
    .node.$pages()
    .toArray();
  expect(await Promise.all(pages.map((page) => page.json()))).toEqual([from(0), from(3)]);
});

describe('the iterator', () => {
  const paged = () => server(['offset'], ({ offset }) => from(offset));

  test.each([
    [0, 0],
    [3, 1],
    [4, 2],
    [Infinity, 3],
  ])('take(%d) needs %i requests', async (count, needed) => {
    const { node, requests } = paged();
    expect([await node.$items().take(count).toArray(), requests.length]).toEqual([
      all.slice(0, count),
      needed,
    ]);
  });

  test('keeps the order of calls that overlap', async () => {
    const items = paged().node.$items();
    const first = await items.next();
    const others = await Promise.all(all.slice(1).map(() => items.next()));
    expect([first, ...others].map(({ value }) => value)).toEqual(all);
  });

  test('refuses a bad count, and shows how to read it', () => {
    expect(() => paged().node.$items().take(undefined)).toThrow(RangeError);
    expect(inspect(paged().node.$items())).toContain('toArray()');
  });
});

describe('by POST', () => {
  const json = { filter: { page: 9 } };
  const taking = (properties) => ({ requestBody: jsonOf({ properties }) });
  const bodies = ({ requests }) =>
    Promise.all(
      requests.map(
        async (request) =>
          `${request.method} ${new URL(request.url).search} ${await request.text()}`,
      ),
    );

  test.each([
    [
      'its schema',
      [],
      taking({ start_cursor: {} }),
      json,
      'POST  {"filter":{"page":9},"start_cursor":"3"}',
    ],
    [
      'an object in its schema',
      [],
      taking({ pagination: { properties: { cursor: {} } } }),
      {},
      'POST  {"pagination":{"cursor":"3"}}',
    ],
    ["the caller's body", ['cursor'], {}, { cursor: undefined }, 'POST  {"cursor":"3"}'],
    ['the query', ['cursor'], {}, json, 'POST ?cursor=3 {"filter":{"page":9}}'],
  ])('the cursor goes where %s has it', async (_, declared, operation, given, second) => {
    const page = (search, body) => {
      const at = search.cursor ?? body.cursor ?? body.start_cursor ?? body.pagination?.cursor;
      return { results: from(at), next_cursor: after(at) ? `${after(at)}` : null };
    };
    const it = server(declared, page, operation);
    expect(await it.node.$items({ json: given }).toArray()).toEqual(all);
    expect((await bodies(it))[1]).toBe(second);
    expect(json).toEqual({ filter: { page: 9 } });
  });

  test('a cursor may be an object, and a position stays a number', async () => {
    const scan = (_, { ExclusiveStartKey: key }) => ({
      Items: from(key?.at),
      LastEvaluatedKey: after(key?.at) && { at: after(key?.at) },
    });
    expect(
      await server([], scan, taking({ ExclusiveStartKey: {} }))
        .node.$items({ json: {} })
        .toArray(),
    ).toEqual(all);
    const find = (_, { skip, limit }) => ({ docs: all.slice(skip, skip + limit) });
    expect(await read([], find, { json: { skip: 0, limit: 3 } })).toEqual(all);
  });

  test('a form, and any verb', async () => {
    const sent = [];
    const fetch = async (request) => {
      const at = (await request.formData()).get('offset');
      sent.push(`${request.method} ${at}`);
      return Response.json(from(at));
    };
    expect(
      await pathTo('https://h.test', { fetch })
        .$items({ method: 'query', form: { offset: 0 } })
        .toArray(),
    ).toEqual(all);
    expect(sent).toEqual(['QUERY 0', 'QUERY 3', 'QUERY 6']);
  });

  test('nextPage may give the next body', async () => {
    const nextPage = ({ more }) => more && { json: { since: more } };
    expect(
      await read([], (_, { since }) => ({ rows: from(since), more: after(since) }), {
        json: {},
        nextPage,
      }),
    ).toEqual(all);
    await expect(
      read([], () => from(0), { json: {}, nextPage: () => ({ json: {} }) }),
    ).rejects.toThrow('loop');
  });

  test.each([
    [{ href: '/a', method: 'POST', body: { at: 3 }, merge: true }, 'POST  {"q":1,"at":3}'],
    [{ href: '/a', method: 'POST', body: { at: 3 } }, 'POST  {"at":3}'],
    [{ href: '/a?at=3' }, 'POST ?at=3 {"q":1}'],
    [{ href: '/results?at=3' }, 'GET ?at=3 '],
  ])('the next link %j is followed as %s', async (link, second) => {
    const it = server([], (search, body) =>
      (search.at ?? body.at)
        ? { features: from(3) }
        : { features: from(0), links: [{ rel: 'next', ...link }] },
    );
    expect(await it.node.$items({ json: { q: 1 } }).toArray()).toEqual(from(0, 6));
    expect((await bodies(it))[1]).toBe(second);
  });

  test('a next link takes no body to a stranger', async () => {
    const it = server([], () => ({
      features: from(0),
      links: [{ rel: 'next', href: 'https://other.test/a', method: 'POST' }],
    }));
    await expect(it.node.$items({ json }).toArray()).rejects.toThrow(RouteError);
    expect(it.requests).toHaveLength(1);
  });

  test('nothing but a body or method makes it one', () => {
    const { app, requests } = recorded(
      openApi({ '/a': { get: {}, post: { operationId: 'searchA' } }, '/b': { post: {} } }),
    );
    for (const node of [app.searchA, app.b])
      expect(() => node.$items()).toThrow(/takes POST.*\{ json \}/);
    expect(requests).toEqual([]);
  });
});
