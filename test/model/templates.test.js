import { RouteError, readDescription } from 'pathto';
import { describe, expect, test } from 'vitest';
import { blogTemplates as blog, blogData } from '../support/blog.js';

test('the tree', () => {
  const article = blog.byName('user_article');
  expect([...blog].map(({ name }) => name)).toEqual(['root', 'login', 'users']);
  expect(blog.all()).toHaveLength(8);
  expect(article).toMatchObject({
    rel: undefined,
    params: ['user_id', 'article_id'],
    optionalParams: ['format'],
    methods: ['GET', 'PUT', 'DELETE'],
  });
  expect(article.parent.children).toContain(article);
  expect(blog.byName('constructor')).toBeUndefined();
  expect(blog.toJSON()).toEqual(blogData);
});

test('a template cannot be changed, directly or through its data', () => {
  const user = blog.byName('user');
  expect(() => Object.assign(user, { name: 'x' })).toThrow(TypeError);
  expect(() => user.params.push('x')).toThrow(TypeError);
  user.toJSON().options.push('PATCH');
  expect(user.toJSON().options).toEqual(['GET', 'DELETE']);
});

test('the text table', () => {
  expect(
    String(blog.byName('user_articles').partialExpand({ user_id: 'dojo', format: 'json' })),
  ).toBe(
    'user_articles  user_articles        GET, POST        http://blog.test/users/dojo/articles.json{?page}\n' +
      '  recent       recent_user_articles GET              http://blog.test/users/dojo/articles/recent.json\n' +
      '  {article_id} user_article         GET, PUT, DELETE http://blog.test/users/dojo/articles/{article_id}.json\n',
  );
});

test('partial expansion removes the params that it fills', () => {
  const partial = blog.partialExpand({ user_id: 'a b', other: 1 });
  expect(partial.byName('user_article').params).toEqual(['article_id']);
  expect(partial.pathFor('user_article', { article_id: 1 })).toBe('/users/a%20b/articles/1');
  expect(() => blog.partialExpand({ user_id: '..' })).toThrow(RouteError);
});

describe('named routes', () => {
  const record = { user_id: 'dojo', article_id: 0, author: { unused: [[1]] } };

  test('take a whole record', () => {
    expect(blog.uriFor('user_article', record)).toBe('http://blog.test/users/dojo/articles/0');
    expect(blog.pathFor('users', record)).toBe('/users');
  });

  test('take a base, a query and a fragment', () => {
    const options = {
      base: 'https://stage.test/v1/',
      searchParams: { t: ['a', 'b'] },
      fragment: 'a b#',
    };
    const path = '/v1/users/dojo/articles?page=2&t=a&t=b#a%20b%23';
    expect(blog.uriFor('user_articles', { ...record, page: 2 }, options)).toBe(
      `https://stage.test${path}`,
    );
    expect(blog.pathFor('user_articles', { ...record, page: 2 }, options)).toBe(path);
  });

  test('say what is wrong', () => {
    expect(() => blog.uriFor('users', {}, { fragment: '\ud800' })).toThrow('fragment must be');
    expect(() => blog.uriFor('usr')).toThrow("No template is named 'usr'. Did you mean 'user'?");
    expect(() => blog.uriFor('user_article')).toThrow("params 'user_id', 'article_id'");
    expect(() => blog.uriFor('user', { user_id: '..' })).toThrow("'user_id' of user");
    expect(() => readDescription({ a: '/a' }).uriFor('a')).toThrow('Set the option base');
  });

  test('templateFor gives what a HAL link needs', () => {
    const templates = readDescription({ comments: '/posts/{slug}/comments' });
    const query = ['page', 'size'];
    expect(templates.templateFor('comments', { slug: 'x', page: 1 }, { query })).toBe(
      '/posts/x/comments?page=1{&size}',
    );
    expect(templates.templateFor('comments', {}, { query: ['f[a]'], base: 'http://h/' })).toBe(
      'http://h/posts/{slug}/comments{?f%5Ba%5D}',
    );
    expect(blog.templateFor('user_articles', {}, { query })).toBe(
      '/users/{user_id}/articles{.format}{?page,size}',
    );
  });
});

describe('match', () => {
  const found = (templates, url) => {
    const match = templates.match(url);
    return match && [match.template.name, match.params];
  };

  test.each([
    ['http://blog.test', ['root', {}]],
    ['http://BLOG.test:80/users.json', ['users', { format: 'json' }]],
    ['/users/a%2Fb#top', ['user', { user_id: 'a/b' }]],
    ['/users/dojo/articles/recent', ['recent_user_articles', { user_id: 'dojo' }]],
    [
      '/users/dojo/articles/recently',
      ['user_article', { user_id: 'dojo', article_id: 'recently' }],
    ],
    ['/users/dojo/articles?utm=1&page=2', ['user_articles', { user_id: 'dojo', page: '2' }]],
    ['/users/', undefined],
    ['/users//articles', undefined],
    ['/users/%E0%A4', undefined],
    ['http://other.test/users', undefined],
  ])('%s', (url, expected) => expect(found(blog, url)).toEqual(expected));

  test('a path may have the base’s prefix or not', () => {
    const templates = readDescription([
      { name: 'a', path_template: '/a/{id}', uri_template: 'http://h/v1/a/{id}' },
    ]);
    for (const url of ['/a/1', '/v1/a/1', 'http://h/v1/a/1'])
      expect(found(templates, url)).toEqual(['a', { id: '1' }]);
    expect(found(templates, 'http://h/a/1')).toBeUndefined();
  });

  test('a wildcard is the last resort, and gives plain text', () => {
    const templates = readDescription({
      any: '/f/*path',
      one: '/f/:id',
      host: 'https://{tenant}.h.test/x',
    });
    expect(found(templates, '/f/a')).toEqual(['one', { id: 'a' }]);
    expect(found(templates, templates.pathFor('any', { path: 'a/100%?#%41' }))).toEqual([
      'any',
      { path: 'a/100%?#%41' },
    ]);
    expect(found(templates, 'https://acme.h.test/x')).toEqual(['host', { tenant: 'acme' }]);
  });
});
