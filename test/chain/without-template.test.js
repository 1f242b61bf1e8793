import { inspect } from 'node:util';
import fc from 'fast-check';
import {
  createApp,
  discover,
  formatDescription,
  parseDescription,
  pathTo,
  RouteError,
} from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf, listOf, redirect, serve } from '../support/servers.js';

const api = pathTo('https://h.test/v2');
const json = pathTo('https://h.test/v2/', { suffix: '.json' });
const django = pathTo('https://h.test/v2', { suffix: '/' });

test.each([
  [() => api, ''],
  [() => api.images('a b').tags, '/images/a%20b/tags'],
  [() => api.toggleVisibility.name.length._all_docs, '/toggleVisibility/name/length/_all_docs'],
  [() => api.$batch['a:run']['@me'], '/$batch/a:run/@me'],
  [() => api['a/b?c#d%2F;'], '/a%2Fb%3Fc%23d%252F%3B'],
  [() => api('a:b', 0, 2n ** 64n, ['x', 'y,z']), '/a%3Ab/0/18446744073709551616/x,y%2Cz'],
  [() => api.$child('get'), '/get'],
  [() => api.a({ b: [1, 2], c: { d: 'é' }, e: null }), '/a?b=1&b=2&c%5Bd%5D=%C3%A9'],
  [() => api({ key: 1 }).a(2, { page: 3 }).b, '/a/2/b?key=1&page=3'],
  [() => api({ a: 1, b: { c: 2 }, bc: 3 })({ a: undefined, b: 4 }), '?bc=3&b=4'],
  [() => api({ a: 1, b: 2 }).$at('x/y?b=3&c=a b#').z, '/x/y/z?a=1&b=3&c=a%20b%23'],
  [() => api.$at('x?to=http://a//../b'), '/x?to=http://a//../b'],
  [() => api.x.$at('?page=2'), '/x?page=2'],
  [() => api.$at('why?'), '/why%3F'],
  [() => api.$at('books/')(1).reviews, '/books/1/reviews/'],
  [() => api.$with({ params: { v: 1 } }).a, '/a?v=1'],
  [() => pathTo('https://h.test/v2?k=a+b#top', { params: { v: 1 } }).a, '/a?k=a+b&v=1'],
  [() => pathTo('https://h.test/v2/').a, '/a'],
  [
    () => pathTo('https://a.test/v1').a({ b: 1 }).$with({ base: 'https://h.test/v2' }).c,
    '/a/c?b=1',
  ],
  [() => json, '/'],
  [() => json.issues(7).relations({ a: 1 }), '/issues/7/relations.json?a=1'],
  [() => json.files('a.json').meta, '/files/a.json/meta.json'],
  [() => json.issues.$at('7/x'), '/issues/7/x.json'],
  [() => json.$at('issues.json'), '/issues.json'],
  [() => django.books(1), '/books/1/'],
  [() => django.books.$at('1'), '/books/1/'],
])('%s', (node, rest) => expect(node().uri).toBe(`https://h.test/v2${rest}`));

test.each([
  [() => api.a(''), 'is empty'],
  [() => api.a('..'), "is '..'"],
  [() => api.a['.'], "is '.'"],
  [() => api.a(undefined), 'is undefined'],
  [() => api.a[undefined], 'was indexed with undefined'],
  [() => api.a([]), 'is empty'],
  [() => api.a(Number.NaN), 'is NaN'],
  [() => api.a(2 ** 53), 'too large'],
  [() => api.a({ id: 1 }, 2), 'type Object'],
  [() => api.a('\ud800'), 'lone surrogate'],
  [() => api.a(), 'called with nothing'],
  [() => api.a({ b: new Map() }), "The param 'b'"],
  [() => api.a.get({ id: 1 }), "no option 'id'"],
  [() => pathTo('https://h.test', { suffix: '/..' }), 'suffix must'],
  [() => pathTo('https://h.test', { suffix: '?a' }), 'suffix must'],
  [() => pathTo('https://h.test', { sufix: '/' }), "Did you mean 'suffix'"],
])('%s is refused', async (step, message) => {
  const error = await errorOf(step);
  expect(error).toBeInstanceOf(RouteError);
  expect(error.message).toContain(message);
});

test('any text stays one segment, and one value of the query', () => {
  const text = fc.string({ unit: 'grapheme', minLength: 1 }).filter((it) => !/^\.\.?$/.test(it));
  fc.assert(
    fc.property(text, (value) => {
      const url = new URL(api(value).$child(`w${value}`)({ q: value }).uri);
      expect(url.pathname.split('/').map(decodeURIComponent)).toEqual([
        '',
        'v2',
        value,
        `w${value}`,
      ]);
      expect([...url.searchParams]).toEqual([['q', value]]);
    }),
  );
});

test('it sends nothing until a verb is called, and then all that it was given', async () => {
  const server = await serve({
    '/v2/login': { headers: { 'set-cookie': 'sid=1' } },
    '/v2/notes': ({ url }) => ({
      json: url.includes('page') ? [2] : { items: [1], next: '?page=2' },
    }),
  });
  const notes = pathTo(`${server.origin}/v2`, { auth: 'token' });
  await notes.login.post({ form: { user: { name: 'a' } }, searchParams: { to: { x: 1 } } });
  expect(await listOf(notes.notes.$items({ items: (body) => body.items ?? body }))).toEqual([1, 2]);
  expect(server.lines()).toEqual([
    'POST /v2/login?to%5Bx%5D=1',
    'GET /v2/notes',
    'GET /v2/notes?page=2',
  ]);
  expect(server.requests[0].body).toBe('user%5Bname%5D=a');
  expect(server.requests[2].headers).toMatchObject({
    authorization: 'Bearer token',
    cookie: 'sid=1',
  });
});

test('only its own origin is trusted, and gets the credentials of its URL', async () => {
  const other = await serve();
  const server = await serve(() => redirect(302, other.origin));
  const home = pathTo(server.origin.replace('//', '//a:b@'), { headers: { key: 'k' } });
  await home.x.get();
  expect(home.x.uri).toBe(`${server.origin}/x`);
  expect(server.requests[0].headers).toMatchObject({ authorization: 'Basic YTpi', key: 'k' });
  expect(other.requests[0].headers).not.toHaveProperty('key');
  expect(other.requests[0].headers).not.toHaveProperty('authorization');
});

test('it can be logged, awaited and compared', async () => {
  const node = api.images({ token: 'secret' });
  expect(inspect(node)).toContain('[open] https://h.test/v2/images?token=…\n');
  expect(inspect(node.get)).toContain('GET https://h.test/v2/images?token=…');
  expect([String(await node), node.path, node.$params]).toEqual([
    node.uri,
    '/images?token=secret',
    { token: 'secret' },
  ]);
  expect(node.$template.pathTemplate).toBe('/v2/images');
});

describe('a followed link', () => {
  const follow = (link, from = api) => from.$follow('to', { from: { to: link } });

  test('goes on by steps, and keeps its ending', async () => {
    expect((await follow('/books/'))(1).uri).toBe('https://h.test/books/1/');
    expect((await follow('/')).books.uri).toBe('https://h.test/books');
    expect((await follow('/books'))({ a: 1 }).b.uri).toBe('https://h.test/books/b?a=1');
    expect((await follow('/v2/issues/7.json', json)).notes.path).toBe('/issues/7/notes.json');
    expect((await follow('/v2/issues/7', json)).path).toBe('/issues/7.json');
    for (const path of ['/v2/a.png', '/v2/a?b=1', '/v2/', '/a'])
      expect((await follow(path, json)).uri).toBe(`https://h.test${path}`);
    expect((await follow('/files/7', json)).raw.uri).toBe('https://h.test/files/7/raw');
  });

  test('with a query takes no step', async () => {
    const signed = await follow('/file?sig=abc');
    for (const step of [() => signed.meta, () => signed(1), () => signed({ a: 1 })])
      expect(step).toThrow(/\?sig=… has a query, which may be signed/);
    expect([signed.name, signed.$at('meta').uri]).toEqual([undefined, 'https://h.test/file/meta']);
  });

  test('to another origin takes no write, however far one steps', async () => {
    const other = await follow('https://other.test/a');
    expect(() => other.b(1)({ c: 1 }).$at('d').delete()).toThrow('not trusted');
  });
});

describe("$follow('location')", () => {
  const accepted = (reply) =>
    serve({ '/jobs': { status: 202, ...reply }, '/queue/7': { json: 'done' } });

  test('follows the header, also once the body has been read', async () => {
    const server = await accepted({
      headers: { location: 'queue/7' },
      json: { location: 'Paris' },
    });
    const { jobs } = pathTo(server.origin);
    const from = await jobs.post();
    expect(await jobs.$follow('location', { from }).get().json()).toBe('done');
    await from.text();
    expect((await jobs.$follow('Location', { from })).path).toBe('/queue/7');
  });

  test('says so if there is none', async () => {
    const { jobs } = pathTo((await accepted({ json: {} })).origin);
    await expect(jobs.$follow('location', { from: await jobs.post() })).rejects.toThrow(
      "no link 'location'",
    );
  });
});

test('$at gives a query to the template that fits', async () => {
  const { app, lines } = recorded(openApi({ '/users': { get: {} } }));
  await app.$at('users?page=2').get();
  expect(lines()).toEqual(['GET /users?page=2']);
  expect(() => app.$at('users?page=2').typo).toThrow(RouteError);
});

test('beside a description, the option params stays out of an open node', () => {
  const { app } = recorded(openApi({ '/users': { get: {} } }), { params: { format: 'json' } });
  expect(app.$at('x').$with({ params: { a: 1 } }).y.path).toBe('/x/y');
});

test('a root of links is open below, also once it has been saved', async () => {
  const server = await serve({
    '/api/': ({ origin }) => ({
      json: { books: `${origin}/api/books/`, feed: `${origin}/api/feed/?sig=1` },
    }),
  });
  const shop = await discover(`${server.origin}/api/`);
  const saved = createApp(await parseDescription(await formatDescription(shop.$templates, 'xml')));
  for (const root of [shop, saved]) {
    expect(root.books(1).reviews({ page: 2 }).path).toBe('/books/1/reviews/?page=2');
    expect(() => root.feed(1)).toThrow('may be signed');
  }
});

test('$links refuses an item that got lost', () =>
  expect(api.$links({ from: undefined })).rejects.toThrow('from must be an item'));

test.each([
  ['4.0', '@odata.context', { '@odata.editLink': 'Trips(1)', '@odata.id': 'Trips(1)' }],
  ['4.01', '@context', { '@editLink': 'Trips(1)', '@id': 'Trips(1)' }],
])("the links of an OData %s item are relative to its page's context", async (_, key, item) => {
  const fetch = () => Response.json({ [key]: 'https://h.test/svc/$metadata#Trips', value: [item] });
  const trips = pathTo('https://h.test/svc', { fetch }).People(1).Trips;
  const [from] = await listOf(trips.$items());
  for (const rel of ['edit', 'self'])
    expect((await trips.$follow(rel, { from })).path).toBe('/Trips(1)');
});
