// What was read knows where it came from: for its links, and for `ifMatch`.
import { HTTPError, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/servers.js';
import { site, typed } from './site.js';

const geoJson = 'application/geo+json';
const scene = { links: [{ rel: 'item', href: './scene.json' }] };

test.each([
  ['.json()', (node) => node.get().json()],
  ['.parsed()', (node) => node.get().parsed()],
  ["an awaited response's json()", async (node) => (await node.get()).json()],
  ['a part of a body', async (node) => (await node.get().json())._embedded.maps[0]],
])('the links of %s are relative to its address, and have its type', async (_, read) => {
  const catalog = typed(geoJson, { ...scene, _embedded: { maps: [scene] } });
  const { api, sent, requests } = site({ '/north/catalog.json': catalog, '/north/scene.json': {} });
  await api.$follow('item', { from: await read(api.north['catalog.json']) }).get();
  expect([sent[1], requests[1].headers.get('accept')]).toEqual(['GET /north/scene.json', geoJson]);
});

test("an awaited response's json() still refuses an empty body", async () => {
  const response = await site({ '/a': () => new Response('') }).api.a.get();
  await expect(response.json()).rejects.toThrow(SyntaxError);
});

test('a field that ends in url may hold a path', async () => {
  const body = { url: '/api/site', zones_url: '/api/site/zones', logo_url: 'none', next: '/c==' };
  const links = await site({ '/a': body }).api.a.$links();
  expect(links.map(({ rel, uri }) => `${rel} ${uri}`)).toEqual([
    'self https://h.test/api/site',
    'zones https://h.test/api/site/zones',
  ]);
});

describe('ifMatch', () => {
  const tagged = (body) => typed('application/json', body, { etag: 'W/"7"' });
  const answers = {
    '/a': tagged({ name: 'Ada' }),
    '/doc': tagged({ data: { type: 'people', id: '1' } }),
    '/page': tagged({ value: [{ '@odata.etag': '"item"' }, { name: 'Lee' }] }),
    '/plain': {},
  };
  const itemOf = async (api, index) => (await api.page.$items().toArray())[index];

  test.each([
    ['a Response', (api) => api.a.get(), 'W/"7"'],
    ['a parsed body', (api) => api.a.get().json(), 'W/"7"'],
    ["JSON:API's data", async (api) => (await api.doc.get().json()).data, 'W/"7"'],
    ['an item with @odata.etag', (api) => itemOf(api, 0), '"item"'],
    ['an ETag', () => '"mine"', '"mine"'],
  ])('takes %s, on every verb that writes', async (_, read, etag) => {
    const { api, requests } = site(answers);
    const ifMatch = await read(api);
    for (const verb of ['put', 'patch', 'post', 'delete']) await api.b[verb]({ ifMatch });
    expect(requests.slice(-4).map(({ headers }) => headers.get('if-match'))).toEqual(
      Array(4).fill(etag),
    );
  });

  test.each([
    [
      'an item of a page with an ETag',
      (api) => itemOf(api, 1),
      "a page's ETag is not that of its items",
    ],
    ['a response without one', (api) => api.plain.get(), 'sent no ETag header'],
    ['a copy', async (api) => ({ ...(await api.a.get().json()) }), 'not a copy'],
    ['a value that got lost', () => undefined, 'but is Undefined'],
  ])('refuses %s', async (_, read, message) => {
    const { api } = site(answers);
    const ifMatch = await read(api);
    expect(() => api.b.put({ ifMatch })).toThrow(RouteError);
    expect(() => api.b.put({ ifMatch })).toThrow(message);
  });

  test('refuses a promise, and a read', () => {
    const { api } = site(answers);
    expect(() => api.b.put({ ifMatch: Promise.resolve('"1"') })).toThrow('Await it first');
    expect(() => api.b.get({ ifMatch: '"1"' })).toThrow('a verb that writes');
  });

  test('a 412 says that the resource has changed', async () => {
    const { api } = site({ '/b': () => new Response(null, { status: 412 }) });
    const error = await errorOf(api.b.put({ ifMatch: '"1"' }));
    expect(error).toBeInstanceOf(HTTPError);
    expect(error.message).toContain('has changed since it was read');
    expect((await errorOf(api.b.put())).message).not.toContain('has changed');
  });

  test('is not sent with the GET after a 303', async () => {
    const { api, requests } = site({
      ...answers,
      '/b': () => Response.redirect('https://h.test/a', 303),
    });
    await api.b.put({ ifMatch: '"1"' });
    expect(requests.map(({ headers }) => headers.has('if-match'))).toEqual([true, false]);
  });
});

test.each([
  ['patch', { 'accept-patch': 'application/merge-patch+json' }, 'application/merge-patch+json'],
  ['post', { 'accept-post': 'text/turtle, application/ld+json' }, 'text/turtle'],
  ['post', { 'content-type': 'application/problem+json' }, 'application/ld+json'],
])('a 415 to a %s, with %j, says to send %s', async (verb, headers, type) => {
  const { api } = site({
    '/a': typed('application/ld+json', { '@id': '/b' }),
    '/b': () => new Response(null, { status: 415, headers }),
  });
  const { message } = await errorOf(api.a.$follow('self')[verb]({ json: {} }));
  expect(message).toContain(`{ headers: { 'content-type': '${type}' } }`);
});

test.each([
  [
    'a path in next_url',
    typed('application/json', { next_url: '/login' }, { link: '</b>; rel=next' }),
  ],
  [
    "OData's expanded resource",
    { '@odata.id': '/a', 'next@odata.navigationLink': '/b', next: { '@odata.id': '/c' } },
  ],
])('a declared link wins over %s', async (_, body) =>
  expect((await site({ '/a': body }).api.a.$follow('next')).path).toBe('/b'),
);
