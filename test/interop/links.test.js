import { readFileSync } from 'node:fs';
import fortune from 'fortune';
import fortuneHttp from 'fortune-http';
import jsonApi from 'fortune-json-api';
import { discover, parseDescription } from 'pathto';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../mocks/server.js';
import { recorded } from '../support/openapi.js';
import { listOf } from '../support/servers.js';
import { directoryFile } from './documents.js';
import { startDjango } from './servers/python.js';

const numbers = [1, 2, 3, 4, 5];

describe('Django REST with no OpenAPI', () => {
  let origin;
  let shop;
  beforeAll(async () => {
    const server = await startDjango();
    ({ origin } = server);
    shop = await discover(`${origin}/api/`);
    return server.stop;
  });

  test.each(['books', 'byOffset', 'byCursor'])('gives all items of %s', async (name) => {
    expect((await listOf(shop[name].$items())).map(({ id }) => id)).toEqual(numbers);
  });

  test('is discovered from a resource too', async () => {
    expect((await discover(`${origin}/api/books/1/`)).authors.uri).toBe(`${origin}/api/authors/`);
  });

  test('has a relation followed and patched', async () => {
    const [book] = await listOf(shop.books.$items());
    await shop.$follow('author', { from: book }).patch({ json: { name: 'Ursula' } });
    expect(await shop.books.$at('2/').$follow('author').get().json()).toMatchObject({
      name: 'Ursula',
    });
  });

  test('takes the manual’s recipe for a login with a CSRF token', async () => {
    const [, recipe] = /^(async function logInToDjango.*?^\})/ms.exec(
      readFileSync('docs/recipes.md', 'utf8'),
    );
    const logIn = new Function(`return ${recipe}`)();
    await shop.members.get({ expectedStatus: 403 });
    const ann = await logIn(shop, 'ann', 'secret');
    await ann.members.post({ json: { name: 'New' }, expectedStatus: 201 });
    await expect(logIn(shop, 'ann', 'wrong')).rejects.toThrow('not the expected 302');
  });
});

test('a JSON:API server gives all items, and a relationship', async () => {
  const store = fortune({
    book: { title: String, author: ['author', 'books'] },
    author: { name: String, books: [Array('book'), 'author'] },
  });
  await store.create('author', { id: 1, name: 'Le Guin' });
  await store.create(
    'book',
    numbers.map((id) => ({ id, title: `Book ${id}`, author: 1 })),
  );
  const listener = fortuneHttp(store, { serializers: [[jsonApi, { maxLimit: 2 }]] });
  const { origin, close } = await listen((...args) => listener(...args).catch(() => {}));
  onTestFinished(close);

  const shop = await discover(origin);
  const books = await listOf(shop.books.$items());
  expect(books.map(({ id }) => Number(id))).toEqual(numbers);
  const { data } = await shop.$follow('author', { from: books[0] }).get().json();
  expect(data.attributes.name).toBe('Le Guin');
  await shop
    .$follow('self', { from: data })
    .patch({ json: { data: { type: 'authors', id: '1', attributes: { name: 'Ursula' } } } });
  expect((await shop.authors.$at('1').get().json()).data.attributes.name).toBe('Ursula');
});

test.each([
  [
    'stripe.com',
    (api) => api.v1.customers,
    'starting_after',
    (data, next) => ({ object: 'list', url: '/v1/customers', data, has_more: Boolean(next) }),
  ],
  [
    'googleapis.com/drive',
    (api) => api.files,
    'pageToken',
    (files, next) => ({
      kind: 'drive#fileList',
      incompleteSearch: false,
      files,
      nextPageToken: next,
    }),
  ],
  [
    'azure.com/resources',
    (api) => api.ResourceGroups_List('s', { 'api-version': '2019-08-01' }),
    '$skiptoken',
    (value, next, url) => ({ value, nextLink: next && `${url.split('&')[0]}&$skiptoken=${next}` }),
  ],
])(
  'with the description of %s, every item comes with no option set',
  async (name, collectionOf, param, page) => {
    const all = numbers.map((id) => ({ id: String(id) }));
    const answer = ({ url }) => {
      const at = Number(new URL(url).searchParams.get(param));
      return Response.json(page(all.slice(at, at + 2), all[at + 2] && String(at + 2), url));
    };
    const { app } = recorded(await parseDescription(readFileSync(directoryFile(name))), { answer });
    expect(await listOf(collectionOf(app).$items())).toEqual(all);
  },
);

test('a whole job is done on a JSON:API server', async () => {
  const store = fortune({
    book: { title: String, isLent: Boolean, author: ['author', 'books'] },
    author: { name: String, books: [Array('book'), 'author'] },
  });
  await store.create('author', { id: 1, name: 'Le Guin' });
  await store.create(
    'book',
    numbers.map((id) => ({ id, title: `Book ${id}`, author: 1 })),
  );
  const listener = fortuneHttp(store, { serializers: [[jsonApi, { maxLimit: 2 }]] });
  const sent = [];
  const { origin, close } = await listen((request, response) => {
    sent.push(request);
    listener(request, response).catch(() => {});
  });
  onTestFinished(close);

  const shop = await discover(origin, { probe: false });
  const books = await shop.books({ include: 'author' }).$items().toArray();
  expect(books).toHaveLength(5);
  const count = sent.length;
  const [author] = await shop.$related('author', { from: books[4] }).toArray();
  expect([author.attributes.name, sent.length]).toEqual(['Le Guin', count]);
  const written = await shop.$related('books', { from: author }).toArray();
  expect(written.map(({ id }) => Number(id))).toEqual(numbers);

  // This server sends ETags, but does not compare If-Match with them.
  const response = await shop.authors(1).get();
  const before = await response.json();
  const json = { data: { type: 'authors', id: '1', attributes: { name: 'Ursula' } } };
  await shop.$follow('self', { from: before }).patch({ json, ifMatch: before });
  expect(sent.at(-1).headers['if-match']).toBe(response.headers.get('etag'));
  expect((await shop.authors(1).get().json()).data.attributes.name).toBe('Ursula');

  // JSON:API has no actions of its own. Servers that offer some add a method to a link.
  const book = await shop.books(1).get().json();
  book.data.links.lend = { href: book.data.links.self, method: 'PATCH' };
  const data = { type: 'books', id: '1', attributes: { 'is-lent': true } };
  await shop.$act('lend', { data }, { from: book });
  expect((await shop.books(1).get().json()).data.attributes['is-lent']).toBe(true);
});
