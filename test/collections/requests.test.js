// What the request for a later page carries, and how the option nextPage makes one.
import { createApp, RouteError, readDescription } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { play, reply, rows, scenarios, taking } from './scenarios.js';

const items = rows(1, 2);
const last = { data: rows(2) };
const first = (signs) => ({ data: rows(1), ...signs });
const redirect = (status, location) => reply({}, { status, headers: { location } });
const headerOf = (requests, name) => requests.map(({ headers }) => headers.get(name));

describe('nextPage', () => {
  /** Gives `next` for the first page, and nothing for the second. */
  const once =
    (next) =>
    ({ data }) =>
      data[0].id === 1 && next;

  test.each([
    ['a URL', new URL('https://h.test/b?at=1'), '/b?at=1'],
    ['URLSearchParams', new URLSearchParams({ at: 1 }), '/a?q=x&at=1'],
    ['params that replace or remove others', { at: 1, q: undefined }, '/a?at=1'],
    ['a param called json, by GET', { json: 1 }, '/a?q=x&at=0&json=1'],
  ])('may give %s', (_, next, second) =>
    play({
      query: { q: 'x', at: 0 },
      options: { nextPage: once(next) },
      pages: { '/a?q=x&at=0': first(), [second]: last },
      items,
    }),
  );

  test.each([
    ['params, and keep the body', { at: 1 }, 'POST /a?at=1 q=x'],
    ['a form', { form: { at: 1 } }, 'POST /a at=1'],
    ['a form and params', { form: { at: 1 }, v: 2 }, 'POST /a?v=2 at=1'],
  ])('by POST may give %s', (_, next, second) =>
    play({
      options: { form: { q: 'x' }, nextPage: once(next) },
      pages: { 'POST /a q=x': first(), [second]: last },
      items,
    }),
  );

  scenarios({
    'may not give a number': {
      options: { nextPage: () => 2 },
      pages: { '/a': first() },
      type: RouteError,
      error: 'nextPage must give',
    },
    'ends the collection, whatever the page counts': {
      options: { nextPage: () => undefined },
      pages: { '/a': first({ total: 9, has_more: true }) },
      items: rows(1),
    },
  });
});

describe('a param in a body', () => {
  test.each([
    ['in paging', { paging: { cursor: null } }, '{"paging":{"cursor":"c"}}'],
    [
      'two objects deep',
      { query: { options: { cursor: null, n: 1 } } },
      '{"query":{"options":{"cursor":"c","n":1}}}',
    ],
  ])('may be %s', (_, json, second) =>
    play({
      options: { json },
      pages: {
        [`POST /a ${JSON.stringify(json)}`]: first({ next: 'c' }),
        [`POST /a ${second}`]: last,
      },
      items,
    }),
  );

  test.each([
    { filter: { offset: 0 } },
    { subquery: { offset: 0 } },
    { query_filter: { offset: 0 } },
    { request: { query: { range: { offset: 0 } } } },
    [{ offset: 0 }],
  ])('is not the data in %j', (json) =>
    play({
      options: { json },
      pages: { [`POST /a ${JSON.stringify(json)}`]: first() },
      items: rows(1),
    }),
  );

  scenarios({
    'may be a page of null': {
      options: { json: { page: null } },
      pages: { 'POST /a {"page":null}': first(), 'POST /a {"page":1}': { data: [] } },
      items: rows(1),
    },
    'may be in URLSearchParams': {
      options: { form: new URLSearchParams('q=x&offset=0') },
      pages: { 'POST /a q=x&offset=0': first({ total: 2 }), 'POST /a q=x&offset=1': last },
      items,
    },
    "may be in a form's schema": {
      operation: {
        requestBody: {
          content: {
            'application/x-www-form-urlencoded': { schema: { properties: { cursor: {} } } },
          },
        },
      },
      options: { form: { q: 'x' } },
      pages: { 'POST /a q=x': first({ next: 'c' }), 'POST /a q=x&cursor=c': last },
      items,
    },
    'does not count by GET': {
      operation: taking({ offset: {} }),
      pages: { '/a': first() },
      items: rows(1),
    },
    'does not turn a list into an object': {
      operation: taking({ offset: {} }),
      options: { json: [1] },
      pages: { 'POST /a [1]': first() },
      items: rows(1),
    },
  });
});

describe('a later request', () => {
  scenarios({
    "counts on from the app's default query": {
      appOptions: { searchParams: { offset: 1 } },
      query: { q: 'x' },
      pages: { '/a?q=x&offset=1': first({ total: 3 }), '/a?q=x&offset=2': last },
      items,
    },
    'goes to the address that a redirect led to, with its body': {
      options: { json: { offset: 0 } },
      pages: {
        'POST /a {"offset":0}': redirect(307, '/b'),
        'POST /b {"offset":0}': first({ total: 2 }),
        'POST /b {"offset":1}': last,
      },
      items,
    },
    'is a GET, once a 303 has turned the search into one': {
      options: { json: { q: 1 } },
      pages: {
        'POST /a {"q":1}': redirect(303, '/b'),
        '/b': first({ next: '?at=1' }),
        '/b?at=1': last,
      },
      items,
    },
    "takes STAC's body from the next link, and from no other": {
      options: { json: {} },
      pages: {
        'POST /a {}': first({
          links: [
            { rel: 'self', href: '/a', method: 'POST', body: { at: 0 } },
            { rel: 'next', href: '/a.html', type: 'text/html', body: { at: 9 } },
            { rel: 'next', href: '/a', type: 'application/json', method: 'post', body: { at: 1 } },
          ],
        }),
        'POST /a {"at":1}': last,
      },
      items,
    },
    'is never a DELETE because a link says so': {
      options: { json: {} },
      pages: { 'POST /a {}': first({ links: [{ rel: 'next', href: '/a', method: 'DELETE' }] }) },
      error: 'has a next page that takes DELETE, but was begun with POST',
    },
  });

  test('has no Content-Type once it has no body', async () => {
    const pages = { 'POST /a {}': first({ next_url: '/b' }), '/b': last };
    const requests = await play({ options: { json: {} }, pages, items });
    expect(headerOf(requests, 'content-type')).toEqual(['application/json', null]);
  });

  test("keeps the caller's Content-Type for a form", async () => {
    const type = 'application/x-www-form-urlencoded; charset=utf-8';
    const requests = await play({
      options: { form: { offset: 0 }, headers: { 'content-type': type } },
      pages: { 'POST /a offset=0': first({ total: 2 }), 'POST /a offset=1': last },
      items,
    });
    expect(headerOf(requests, 'content-type')).toEqual([type, type]);
  });

  test('sends a page number in a header', async () => {
    const requests = await play({
      params: [{ name: 'x-page', in: 'header', schema: { minimum: 1 } }],
      pages: [
        ['/a', first({ total: 2 })],
        ['/a', last],
      ],
      items,
    });
    expect(headerOf(requests, 'x-page')).toEqual([null, '2']);
  });

  test('has a Content-Type once it has JSON', async () => {
    const requests = await play({
      options: { method: 'POST' },
      operation: taking({ cursor: {} }),
      pages: { 'POST /a': first({ next: 'c' }), 'POST /a {"cursor":"c"}': last },
      items,
    });
    expect(headerOf(requests, 'content-type')).toEqual([null, 'application/json']);
  });

  test("sends a cursor in Amazon's header", async () => {
    const requests = await play({
      params: [{ name: 'x-amz-next-token', in: 'header' }],
      pages: [
        ['/a', first({ NextToken: 'c' })],
        ['/a', last],
      ],
      items,
    });
    expect(headerOf(requests, 'x-amz-next-token')).toEqual([null, 'c']);
  });

  test('has no credentials once a link has left the origin, even back home', async () => {
    const requests = await play({
      appOptions: { headers: { authorization: 'Bearer t' } },
      pages: {
        '/a': first({ next: 'https://other.test/a' }),
        'https://other.test/a': { data: [], next: 'https://h.test/b' },
        '/b': last,
      },
      items,
    });
    expect(headerOf(requests, 'authorization')).toEqual(['Bearer t', null, null]);
  });
});

describe('a search by POST', () => {
  const bare = (options) => createApp({ a: 'https://h.test/a' }, options).a;
  const ofTenant = (options) =>
    createApp({ a: 'https://{tenant}.test/a' }, options).a({ tenant: 'h' });

  function saved(options) {
    const templates = readDescription(openApi({ '/a': { post: {} } }), {
      url: 'https://h.test/openapi.json',
    });
    return createApp(JSON.parse(JSON.stringify(templates)), options).a;
  }

  /** Reads a search whose first page links to `href`. */
  function search(nodeOf, href) {
    const sent = [];
    const fetch = ({ method, url }) => {
      sent.push(`${method} ${url}`);
      return Response.json(
        sent.length === 1 ? first({ links: [{ rel: 'next', href, method }] }) : last,
      );
    };
    return { sent, reading: nodeOf({ fetch }).$items({ json: {} }).toArray() };
  }

  describe.each([
    ['a bare address', bare],
    ["a tenant's own host", ofTenant],
    ['a saved description', saved],
  ])('at %s', (_, nodeOf) => {
    test('goes on at its origin', async () => {
      const { sent, reading } = search(nodeOf, '/a?at=1');
      expect(await reading).toEqual(items);
      expect(sent).toEqual(['POST https://h.test/a', 'POST https://h.test/a?at=1']);
    });

    test('goes on at no other', async () => {
      const { sent, reading } = search(nodeOf, 'https://other.example/a');
      await expect(reading).rejects.toThrow(RouteError);
      expect(sent).toEqual(['POST https://h.test/a']);
    });
  });
});
