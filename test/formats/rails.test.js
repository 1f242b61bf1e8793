import { createApp, parseDescription } from 'pathto';
import { expect, test } from 'vitest';

const rows = [
  ['books', 'GET', '/books(.:format)', 'books#index'],
  ['', 'POST', '/books(.:format)', 'books#create'],
  ['book', 'GET', '/books/:id(.:format)', 'books#show'],
  ['', 'PUT|PATCH', '/books/:id(.:format)', 'books#update {:id=>/\\d+/}'],
  ['book_notes', 'GET', '/books/:book_id/notes(.:format)', 'notes#index'],
  ['sign_in', '', '/session(.:format)', 'sessions#new'],
];
const table = rows
  .map(
    ([name, verb, path, action]) =>
      `${name.padStart(12)} ${verb.padEnd(9)} ${path.padEnd(32)} ${action}`,
  )
  .join('\n');
const heading = '      Prefix Verb      URI Pattern                      Controller#Action\n';

test.each([
  ['Rails 4 and later', heading + table],
  ['Rails 3, without a heading', table],
  [
    'Rails 2',
    `(in /srv/app)\n${table.replace(/(\w+)#(\w+)/g, '{:controller=>"$1", :action=>"$2"}')}`,
  ],
  ['an application section', `Routes for application:\n${heading}${table}`],
  ['warnings', `/gems/a.rb:1: warning: old\nDEPRECATION WARNING: see /x\n${heading}${table}`],
  ['a comment', `# == Route Map\n${(heading + table).replace(/^/gm, '# ')}`],
  [
    '--expanded',
    rows
      .map(([name, verb, path, action], index) =>
        [
          `--[ Route ${index + 1} ]------`,
          `Prefix            | ${name}`,
          `Verb              | ${verb}`,
          `URI               | ${path}`,
          `Controller#Action | ${action}`,
          'Source Location   | /app/config/routes.rb:2',
        ].join('\n'),
      )
      .join('\n'),
  ],
])('%s', async (_, text) => {
  expect(String(await parseDescription(text))).toBe(
    [
      'books     books      GET, POST       /books{.format}',
      '  {id}    book       GET, PUT, PATCH /books/{id}{.format}',
      '    notes book_notes GET             /books/{book_id}/notes{.format}',
      'session   sign_in                    /session{.format}',
      '',
    ].join('\n'),
  );
});

test('the chain, with Rails’s names and optional parts', () => {
  const app = createApp(`${table}
     GET (/:locale)/search(/:q)(.:format) s#q
     list GET /list(/page/:page) l#l
     GET /f/*path(.:format) f#s`);
  expect(app.books(1).notes({ format: 'json' }).path).toBe('/books/1/notes.json');
  expect(app.books({ book_id: 1 }).notes.path).toBe('/books/1/notes');
  expect(app.sign_in.path).toBe('/session');
  expect([app.search.path, app.search({ locale: 'de', q: 'x' }).path]).toEqual([
    '/search',
    '/de/search/x',
  ]);
  expect([app.list.path, app.list.page(2).path, app.f('a/b').path]).toEqual([
    '/list',
    '/list/page/2',
    '/f/a/b',
  ]);
});

test('routes that share a place keep their own optional parts', () => {
  const app = createApp(`root GET /(:locale)(.:format) h#h
    search GET /search(/:q) s#s
    local_search GET (/:locale)/search s#s
    GET /users(/:id) u#u
    DELETE /users/:id u#d
    GET /users/:id/posts p#p`);
  expect([
    app.path,
    app.root({ locale: 'de' }).path,
    app.local_search({ locale: 'de' }).path,
    app.search({ q: 1 }).path,
  ]).toEqual(['/', '/de', '/de/search', '/search/1']);
  expect(app.$match('/de/search').$template.name).toBe('local_search');
  expect(app.users(1).$template.methods).toEqual(['DELETE', 'GET']);
});

test('an engine’s routes stand under its mount', () => {
  const app = createApp(`${heading}shop /store Shop::Engine
Routes for Shop::Engine:
  root GET / shop/home#index
  cart GET /cart(.:format) shop/carts#show
Routes for Hidden::Engine:
  lost GET /lost(.:format) a#b`);
  expect([app.store.cart.path, app.shop_cart.path, app.shop_root.path]).toEqual([
    '/store/cart',
    '/store/cart',
    '/store',
  ]);
  expect(app.$templates.byName('lost')).toBeUndefined();
});

test('a broken route is named by its line', async () => {
  await expect(parseDescription(`${heading}a GET /a(/:b a#b`)).rejects.toThrow(
    'The route on line 2 is broken',
  );
});
