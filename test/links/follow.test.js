import { createApp, discover, ProtocolError, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi, query, recorded } from '../support/openapi.js';
import { errorOf, listOf, serve } from '../support/servers.js';

const description = openApi({
  '/book': { get: {} },
  '/people/{id}': {
    get: { parameters: [query('q'), query('v', { enum: [1] }, { required: true })] },
    patch: {},
  },
  '/people/{id}/books': { get: {} },
  '/odata/$links': { get: {} },
});
const withBook = (body, init, options) =>
  recorded(description, {
    answer: ({ url }) => (url.endsWith('/book') ? Response.json(body, init) : undefined),
    ...options,
  });
const person = 'https://h.test/people/7';

test.each([
  ['the Link header', {}, { headers: { link: '<people/7>; rel=Author' } }],
  ['HAL', { _links: { author: { href: '/people/7' }, curies: [{ href: '/{rel}' }] } }],
  ['WordPress', { _links: { author: [{ href: person, embeddable: true }] } }],
  ['an embedded resource', { _embedded: { author: { _links: { self: { href: person } } } } }],
  [
    'JSON:API',
    { data: { relationships: { author: { links: { self: '/no', related: '/people/7' } } } } },
  ],
  [
    'OGC',
    {
      links: [
        { rel: 'author', href: '/no', type: 'text/html' },
        { rel: 'author', href: person, type: 'application/json' },
      ],
    },
  ],
  ['Siren', { entities: [{ rel: ['author'], href: person }] }],
  ['OData', { '@odata.context': '/$metadata#b', 'author@odata.navigationLink': 'people/7' }],
  ['GitHub', { author_url: `${person}{/tab}`, other_url: null }],
  ['Django REST', { author: person }],
  ['a nested resource', { author: { url: person } }],
])(
  'a link in %s leads to a described node, and the target is not fetched',
  async (_, body, init) => {
    const { app, lines } = withBook(body, init);
    const author = await app.book.$follow('author');
    expect([author.uri, author.books.path, lines()]).toEqual([
      person,
      '/people/7/books',
      ['GET /book'],
    ]);
  },
);

test('hops chain with one await, and ask for the type that they came from', async () => {
  const headers = { 'content-type': 'application/vnd.api+json' };
  const { app, requests, lines } = withBook(
    { links: { again: '/book', other: '/x' } },
    { headers },
  );
  await app.book.$follow('again').$follow('other').patch({ json: {} }).json();
  expect(lines()).toEqual(['GET /book', 'GET /book', 'PATCH /x']);
  expect(Object.fromEntries(requests[2].headers)).toEqual({
    ...headers,
    accept: headers['content-type'],
  });
  await expect(app.book.$follow('agian').$follow('other').get()).rejects.toThrow(
    "Did you mean 'again'? Links: again, other.",
  );
});

test('an address is sent exactly as it was written', async () => {
  const signed = `${person}?sig=a%2fb&q=x+y`;
  const { app, requests } = withBook({ author: signed }, {}, { params: { q: 'default' } });
  await app.book.$follow('author').get();
  await app.$match(signed).get();
  expect(requests.slice(1).map(({ url }) => url)).toEqual([signed, signed]);
  expect(app.$match(signed).$with({ base: 'https://staging.test' }).uri).toBe(
    'https://staging.test/people/7?sig=a%2fb&q=x+y',
  );
});

test('a link is taken from an item, a Response or $links', async () => {
  const { app, lines } = withBook({
    results: [{ links: { author: 'people/7' } }],
    links: { author: 'people/8' },
  });
  const [item] = await listOf(app.book.$items());
  const response = await app.book.get();
  const [link] = await app.book.$links();
  const targets = [
    app.$follow('author', { from: item }),
    app.$follow('author', { from: response }),
    app.$follow(link),
  ];
  expect((await Promise.all(targets)).map(({ path }) => path)).toEqual([
    '/people/7',
    '/people/8',
    '/people/8',
  ]);
  expect([lines().length, response.bodyUsed]).toEqual([3, false]);
});

describe('a templated link', () => {
  const follow = (params) =>
    withBook({ _links: { find: { href: '/people/{id}{?q}', templated: true } } }).app.book.$follow(
      'find',
      { params },
    );

  test('takes params', async () =>
    expect((await follow({ id: 'a/b', q: 1 })).path).toBe('/people/a%2Fb?q=1'));

  test.each([
    [{}, "missing the required param 'id'"],
    [{ id: '..' }, 'another resource'],
    [{ id: 1, x: 1 }, "no param 'x'"],
  ])('refuses %j', (params, message) => expect(follow(params)).rejects.toThrow(message));
});

test('several links of one rel are listed, and a bare URL is no link unless it is named', async () => {
  const terms = ['category', 'tag'].map((taxonomy) => ({ taxonomy, href: `/${taxonomy}` }));
  const { book } = withBook({ _links: { 'wp:term': terms }, homepage: person }).app;
  await expect(book.$follow('wp:term')).rejects.toThrow(
    'category at https://h.test/category, tag at',
  );
  expect((await book.$links()).map(({ taxonomy }) => taxonomy)).toEqual(['category', 'tag']);
});

describe('a link to an untrusted origin', () => {
  const options = { auth: 'a', headers: { 'x-key': 'b' }, searchParams: { key: 'c' } };
  const answer = ({ url }) => Response.json({ out: 'https://other.test/x', back: person, url });

  test('is read without credentials, as is a link back from there', async () => {
    const { app, requests } = recorded(description, { answer, ...options });
    await app.book.$follow('out').$follow('back').get();
    expect(
      requests.map(({ url, headers }) => [url, headers.has('authorization'), headers.has('x-key')]),
    ).toEqual([
      ['https://h.test/book?key=c', true, true],
      ['https://other.test/x', false, false],
      [person, false, false],
    ]);
  });

  test('is not written to, also further down', async () => {
    const { app, lines } = recorded(description, { answer, ...options });
    const other = await app.book.$follow('out');
    expect(() => other.delete()).toThrow(RouteError);
    expect(() => other.$at('y').post()).toThrow('trustedOrigins');
    await other.$with({ trustedOrigins: ['https://other.test'] }).delete();
    expect(lines()).toHaveLength(2);
  });
});

describe('$at', () => {
  const { app } = recorded(description);

  test.each([
    ['accounts/login/', '/accounts/login/'],
    ['/v1/a:run', '/v1/a:run'],
    ['a b?c#d%', '/a%20b%3Fc%23d%25'],
  ])('%s', (path, encoded) => expect(app.$at(path).uri).toBe(`https://h.test${encoded}`));

  test('is under its node, and has the template that fits', () => {
    expect(app.people(7, { q: 1 }).$at('x').path).toBe('/people/7/x');
    expect(app.$at('people/7').books.path).toBe('/people/7/books');
    expect(() => app.$at('people/7').delete()).toThrow('only GET, PATCH');
    const wordPress = createApp(
      { posts: '/posts' },
      { base: 'https://h.test/index.php?rest_route=/' },
    );
    expect(wordPress.posts.$at('1').uri).toBe('https://h.test/index.php?rest_route=/posts/1');
  });

  test.each(['', '..', 'a/./b', 'a//b', '//other.test', undefined])('refuses %j', (path) => {
    expect(() => app.book.$at(path)).toThrow(RouteError);
  });

  test('and the others yield to a described child', () =>
    expect(app.odata.$links.path).toBe('/odata/$links'));
});

describe('a server with links and no description', () => {
  test.each([
    ['Django REST', (origin) => ({ books: `${origin}/api/books` })],
    [
      'HAL',
      () => ({
        _links: {
          self: { href: '/api/' },
          'shop:books': { href: '/api/books{?page}', templated: true },
        },
      }),
    ],
    ['JSON:API', () => ({ links: { books: '/api/books', far: 'https://other.test/' } })],
    [
      'OData',
      () => ({ '@odata.context': '/api/$metadata', value: [{ name: 'books', url: 'books' }] }),
    ],
    [
      'OGC',
      () => ({
        links: [
          { rel: 'books', href: 'books', type: 'application/json' },
          { rel: 'books', href: 'books.html' },
        ],
      }),
    ],
  ])('gets a client from a root in %s', async (_, root) => {
    const server = await serve({
      '/api/': ({ origin }) => ({ json: root(origin) }),
      '/api/books/1': { json: { _links: { author: { href: '/api/books/1/author' } } } },
    });
    for (const path of ['/api/', '/api/books/1']) {
      const shop = await discover(server.origin + path);
      expect(shop.$templates.all().map(({ name }) => name)).toEqual(['root', 'books']);
      expect([shop.books.uri, shop.$at('x').path]).toEqual([`${server.origin}/api/books`, '/x']);
      expect(shop.books(1).author.uri).toBe(`${server.origin}/api/books/1/author`);
      expect(shop.books({ page: 2, q: 'a' }).path).toBe('/books?page=2&q=a');
      expect(shop.health.path).toBe('/health');
      expect(() => shop.bokos).toThrow(/Did you mean 'books'.*\$at/);
    }
  });

  test.each([
    (origin) => ({ name: 'x', avatar_url: `${origin}/a.png` }),
    (origin) => ({ homepage: `${origin}/about` }),
    () => ({ links: { next: '/2' } }),
  ])('other JSON with a URL in it is no description (%#)', async (body) => {
    const server = await serve({ '/': ({ origin }) => ({ json: body(origin) }) });
    expect(await errorOf(discover(server.origin))).toBeInstanceOf(ProtocolError);
  });
});

test('a value that got lost does not widen a link to its collection', async () => {
  const follow = (params) =>
    withBook({ labels_url: 'https://h.test/labels{/name}' }).app.book.$follow('labels', { params });
  expect((await follow()).path).toBe('/labels');
  await expect(follow({ name: undefined })).rejects.toThrow("missing the required param 'name'");
});

test('a link does not choose the value of a variable host', async () => {
  const fetch = () => Response.json({ out: 'https://other.test/a' });
  const app = createApp(
    { a: 'https://{host}/a', b: 'https://{host}/a/b', c: 'https://{host}/a/b/c' },
    { fetch },
  );
  const other = await app.a('h.test').$follow('out');
  expect(other.$at('b').c.$template.name).toBeUndefined();
  expect(() => other.$at('b').c.delete()).toThrow(RouteError);
  expect(other.$match('/a/b')).toBeUndefined();
});
