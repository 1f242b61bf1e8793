import { createApp, readDescription } from 'pathto';
import { describe, expect, test } from 'vitest';

describe.each([
  ['RFC 6570', '/users/{user}', '/users/{user}/articles/{slug}'],
  ['draft', '/users/{user}', '/users/{user}/articles/{slug}{-prefix|.|format}'],
  ['colon', '/users/:user', '/users/:user/articles/:slug(.:format)'],
])('in the %s syntax', (_, users, articles) => {
  const templates = readDescription({
    users: `http://example.com${users}`,
    articles: `http://example.com${articles}`,
  });

  test.each([
    ['read', templates],
    ['saved and read again', JSON.parse(JSON.stringify(templates))],
  ])('%s', (_, description) => {
    const app = createApp(description);
    const article = 'http://example.com/users/dojo/articles/a';
    expect(app.users.uri).toBe('http://example.com/users/');
    expect(app.users['dojo'].uri).toBe('http://example.com/users/dojo');
    expect(app.users['dojo'].articles['a'].uri).toBe(article);
    expect(app.articles({ user: 'dojo', slug: 'a' }).uri).toBe(article);
    expect(app.articles('dojo', 'a').uri).toBe(article);
    expect(app.$templates.uriFor('articles', { user: 'dojo', slug: 'a' })).toBe(article);
  });
});

test('an entry that describes the collection is the collection', () => {
  const app = createApp({ user: 'http://h/users/{id}', users: 'http://h/users{?q}' });
  expect([app.users({ q: 1 }).path, app.users(1).path, app.user(1).path]).toEqual([
    '/users?q=1',
    '/users/1',
    '/users/1',
  ]);
  expect(() => app.user.uri).toThrow("missing the required param 'id'");
});

test('every entry is reached by its own name', () => {
  const map = {
    search: 'http://h/search/code',
    users: 'http://h/people',
    people: 'http://h/users',
    again: 'http://h/users',
    tagged: 'http://h/users?tagged=1',
    mirror: 'http://mirror/users',
    home: 'http://h/',
  };
  const app = createApp(map);
  for (const [name, uri] of Object.entries(map)) expect(app[name].uri).toBe(uri);
});

test('a leading {+base} is an address', () => {
  expect(createApp({ a: '{+base}/a' }).a({ base: 'http://h/v1' }).uri).toBe('http://h/v1/a');
});
