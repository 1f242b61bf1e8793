import { createApp, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { offline } from '../support/blog.js';

const { app, sent } = offline();

test.each([
  [() => app, '/'],
  [() => app.root, '/'],
  [() => app.users['dojo'].articles.recent, '/users/dojo/articles/recent'],
  [() => app.users.dojo.articles[3], '/users/dojo/articles/3'],
  [() => app.user_article['dojo'][3], '/users/dojo/articles/3'],
  [() => app.userArticle('dojo', 3), '/users/dojo/articles/3'],
  [() => app.user_articles('dojo', 3), '/users/dojo/articles/3'],
  [() => app.user.articles('dojo'), '/users/dojo/articles'],
  [() => app.user_articles('dojo')('recent').$template.name, 'user_article'],
  [() => app.users({ user_id: 'dojo' }), '/users/dojo'],
  [() => app.users({ format: 'json' })['dojo'].articles, '/users/dojo/articles.json'],
  [() => app.users({ format: 'json' })('dojo', { format: undefined }), '/users/dojo'],
  [
    () => app.users('dojo', { format: 'json', page: 2 }).articles,
    '/users/dojo/articles.json?page=2',
  ],
  [() => app({ user_id: 'dojo' }).users, '/users'],
  [() => app({ user_id: 'dojo' }).users['kata'], '/users/kata'],
  [() => app.$with({ params: { user_id: 'dojo' } }).user_profile, '/users/dojo/profile'],
  [() => app.users('a/b?c#d'), '/users/a%2Fb%3Fc%23d'],
  [() => app.users('%2e%2e'), '/users/%252e%252e'],
  [() => app.users('get'), '/users/get'],
  [() => app.users('then'), '/users/then'],
  [() => app.users('undefined'), '/users/undefined'],
  [() => app.users(0), '/users/0'],
  [() => app.users(false), '/users/false'],
  [() => app.users(2n ** 63n), '/users/9223372036854775808'],
  [() => app.users([1, 2]), '/users/1,2'],
])('%s', (go, expected) => {
  const result = go();
  expect(typeof result === 'string' ? result : result.path).toBe(expected);
  expect(sent).toEqual([]);
});

test.each(['name', 'length', 'index', 'call', 'apply', 'bind'])(
  '%s is an ordinary word',
  (word) => {
    expect(app.users[word].path).toBe(`/users/${word}`);
    expect(createApp({ x: `/a/${word}` }).a[word].path).toBe(`/a/${word}`);
  },
);

test('camelCase finds snake_case and kebab-case, and an exact name wins', () => {
  const { p } = createApp({
    a: '/p/toggle_visibility',
    b: '/p/mark-as-read',
    c: '/p/x_y',
    d: '/p/xY',
  });
  expect([p.toggleVisibility.path, p.markAsRead.path, p.xY.path]).toEqual([
    '/p/toggle_visibility',
    '/p/mark-as-read',
    '/p/xY',
  ]);
  expect(() => p.$child('markAsRead')).toThrow("Did you mean 'mark-as-read'?");
});

test.each(['get', 'uri', 'path', 'then', '$with', 'toString'])(
  '$child reaches a child called %s',
  (name) => {
    expect(createApp({ x: `/a/${name}` }).a.$child(name).path).toBe(`/a/${name}`);
  },
);

test('the children of a root template are the app’s', () => {
  const root = { path_template: '/', resource_templates: [{ rel: 'a', path_template: '/a' }] };
  expect(createApp(root).a.path).toBe('/a');
});

test('a name picks among several members', () => {
  const resource_templates = [{ path_template: '/p/{id}' }, { path_template: '/p/{year}/{month}' }];
  const { p } = createApp({ name: 'p', path_template: '/p', resource_templates });
  expect([p(1).path, p({ year: 2020, month: 5 }).path, p({ year: 2020 })(5).path]).toEqual([
    '/p/1',
    '/p/2020/5',
    '/p/2020/5',
  ]);
});

test('nodes are immutable, and cached by name but not by value', () => {
  const dojo = app.users('dojo');
  expect(app.users).toBe(app.users);
  expect(dojo.articles).toBe(dojo.articles);
  expect(app.users['dojo']).not.toBe(app.users['dojo']);
  const ids = [1];
  const listed = app.users(ids);
  ids.push(2);
  expect(listed.path).toBe('/users/1');
  dojo({ format: 'json' });
  expect(dojo.$params).toEqual({ user_id: 'dojo' });
  expect(() => Object.assign(dojo, { uri: 'x' })).toThrow('immutable');
});

describe('addresses', () => {
  test('text is the URI, or the template while params are missing', () => {
    expect(`${app.users('dojo')}`).toBe('http://blog.test/users/dojo');
    expect(JSON.stringify({ a: app.user_article('dojo') })).toBe(
      '{"a":"http://blog.test/users/dojo/articles/{article_id}{-prefix|.|format}"}',
    );
  });

  test('base replaces the described one, and keeps its prefix', () => {
    const staged = app.$with({ base: 'https://stage.test/v2/' });
    expect([staged.uri, staged.users(1).uri, staged.users(1).path]).toEqual([
      'https://stage.test/v2/',
      'https://stage.test/v2/users/1',
      '/users/1',
    ]);
    expect(createApp([{ name: 'a', uri_template: 'http://h/a' }], { base: 'http://b' }).a.uri).toBe(
      'http://b/a',
    );
    expect(() => app.$with({ base: 'localhost:3000' })).toThrow(TypeError);
  });

  test('without an origin there is a path, and the URI asks for base', () => {
    const { a } = createApp({ a: '/a' });
    expect([a.path, String(a)]).toEqual(['/a', '/a']);
    expect(() => a.uri).toThrow('base');
    expect(() => a.get()).toThrow(RouteError);
  });

  test('$match gives the node of a URL, with its whole query', () => {
    expect(app.$match('http://blog.test/users/dojo').articles.path).toBe('/users/dojo/articles');
    expect(app.users('dojo').articles.$match('articles/7').$params).toEqual({
      user_id: 'dojo',
      article_id: '7',
    });
    const paged = app.$match('/users/dojo/articles?cursor=x%26&page=2');
    expect([paged.path, paged.recent.path]).toEqual([
      '/users/dojo/articles?cursor=x%26&page=2',
      '/users/dojo/articles/recent',
    ]);
    for (const url of ['/nowhere', 'http://other.test/users', null, ''])
      expect(app.$match(url)).toBeUndefined();
  });

  test('$match gives no node that would ask for something else', () => {
    const odd = createApp({ f: 'http://h/f/{+path}', s: 'http://h/s{?page}' });
    expect(odd.$match('/s?page=1&page=2').path).toBe('/s?page=1&page=2');
    for (const url of ['/f/c%2Fd', '/f/a/']) expect(odd.$match(url)).toBeUndefined();
  });

  test.each(['{host}', '{+host}'])('$match does not let a URL choose the host %s', (host) => {
    const open = createApp({ u: `https://${host}/u/{id}` }, { params: { host: 'api.test' } });
    expect(open.$match('https://api.test/u/1').uri).toBe('https://api.test/u/1');
    expect(open.$match('https://other.test/u/1')).toBeUndefined();
  });

  test('$match knows the app’s own base', () => {
    const staged = createApp({ user: '/users/{id}' }, { base: 'http://s.test/v2' });
    for (const url of ['http://s.test/v2/users/1', '/v2/users/1', '/users/1'])
      expect(staged.$match(url).uri).toBe('http://s.test/v2/users/1');
    for (const url of ['http://other.test/users/1', 'http://s.test/v22/users/1'])
      expect(staged.$match(url)).toBeUndefined();
  });
});

describe('mixins', () => {
  const mixins = {
    user_articles: {
      async twice() {
        await Promise.all([this.get(), this.recent.get()]);
      },
      get owner() {
        return this.$params.user_id;
      },
    },
  };

  test('add methods to the nodes of one template', async () => {
    const { app, sent } = offline(undefined, { mixins });
    await app.users('dojo').articles.$with({ timeout: 100 }).twice();
    expect(sent).toEqual([
      'GET http://blog.test/users/dojo/articles',
      'GET http://blog.test/users/dojo/articles/recent',
    ]);
    expect(app.user_articles('kata').owner).toBe('kata');
    expect(() => app.users('dojo').twice).toThrow(RouteError);
  });

  test('are checked', () => {
    expect(() => app.$with({ mixins: { usrs: {} } })).toThrow("Did you mean 'users'?");
    expect(() => app.$with({ mixins: { users: { get() {} } } })).toThrow("cannot replace 'get'");
  });
});
