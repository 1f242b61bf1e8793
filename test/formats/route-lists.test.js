import fc from 'fast-check';
import { createApp, readDescription } from 'pathto';
import { expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';

const describePaths = (...paths) =>
  openApi(Object.fromEntries(paths.map((path) => [path, { get: {} }])));
const appOf = (...paths) => createApp(describePaths(...paths));
const namesOf = (...paths) =>
  Object.fromEntries(
    readDescription(describePaths(...paths))
      .all()
      .map((template) => [template.pathTemplate, template.name]),
  );

test('a gap can be passed through, but is not requested or matched', () => {
  const app = appOf('/repos/{owner}/{repo}');
  expect(app.repos('o', 'r').path).toBe('/repos/o/r');
  expect(app.repos({ owner: 'o', repo: 'r' }).path).toBe('/repos/o/r');
  expect(() => app.repos('o').get()).toThrow(
    'is not a resource, and only leads to others. Go on with: a value',
  );
  expect(app.$match('/repos/o')).toBeUndefined();
});

test('members merge by position, and each template keeps its names', () => {
  const description = readDescription(describePaths('/a/{id}', '/a/{parent}/b/{id}', '/a/{id}/c'));
  for (const app of [createApp(description), createApp(description.toJSON())]) {
    expect(app.a(1).b(2).$params).toEqual({ parent: 1, id: 2 });
    const routes = [app.a(1).b(2), app.a({ id: 1 }).b({ id: 2 }), app.a({ parent: 1 }).b[2]];
    expect(routes.map(({ path }) => path)).toEqual(Array(3).fill('/a/1/b/2'));
    expect(app.a(1).c.path).toBe('/a/1/c');
    expect(() => app.a({ parent: 1, id: 2 })).toThrow('are the same param');
  }
  const filled = description.match('/a/1').template.partialExpand({ id: 1 });
  expect(filled.children[0].children[0].pathTemplate).toBe('/a/1/b/{id}');
});

test('a name that repeats within a path stands for two values', () => {
  expect(appOf('/a/{id}/b/{id}').a(1).b(2).path).toBe('/a/1/b/2');
});

test('a trailing slash is kept exactly', () => {
  const slashed = appOf('/notes/', '/notes/{id}/');
  expect([slashed.notes.path, slashed.notes(1).path]).toEqual(['/notes/', '/notes/1/']);
  for (const both of [appOf('/notes/', '/notes'), appOf('/notes', '/notes/')]) {
    expect([both.notes.path, both.notes.$child('/').path]).toEqual(['/notes', '/notes/']);
  }
});

test('a mixed segment is a child, and the member if there is no other', () => {
  const alone = appOf('/compare/{base}...{head}').compare;
  expect([alone.$child('{base}...{head}')('a', 'b').path, alone('a', 'b').path]).toEqual([
    '/compare/a...b',
    '/compare/a...b',
  ]);
  const { jobs } = appOf('/jobs/{name}:cancel', '/jobs/{name}');
  expect([jobs('x').path, jobs.$child('{name}:cancel')('x').path]).toEqual([
    '/jobs/x',
    '/jobs/x:cancel',
  ]);
});

test('the root can have a member, and a template of its own', () => {
  const app = appOf('/', '/{tenant}/users', '/status');
  expect([app.path, app('acme').users.path, app.acme.users.path, app.status.path]).toEqual([
    '/',
    '/acme/users',
    '/acme/users',
    '/status',
  ]);
  expect(app.$template.methods).toEqual(['GET']);
});

test.each([
  ['/', 'root'],
  ['/users', 'users'],
  ['/users/{id}', 'user'],
  ['/users/new', 'new_user'],
  ['/users/{id}/edit', 'edit_user'],
  ['/users/{id}/articles', 'user_articles'],
  ['/users/{id}/articles/recent', 'recent_user_articles'],
  ['/users/{user}/articles/{id}', 'user_article'],
  ['/admin/product-categories/{id}', 'admin_product_category'],
  ['/statuses/{id}', 'status'],
  ['/people/{id}/addresses/{n}', 'person_address'],
  ['/search/{q}', 'search_q'],
  ['/repos/{owner}/{repo}', 'repo_repo'],
])('%s is named %s', (path, name) => expect(namesOf(path)[path]).toBe(name));

test('every route is reached, and names are unique and do not depend on the order', () => {
  const segment = fc.constantFrom('user', 'users', 'a-b', 'a_b', '{id}', '{id}.x', 'get');
  const path = fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom('', '/'))
    .map(
      ([segments, end]) =>
        `/${segments.map((text, index) => text.replace('id', `id${index}`)).join('/')}${end}`,
    );
  fc.assert(
    fc.property(fc.uniqueArray(path, { minLength: 1 }), (paths) => {
      const names = namesOf(...paths);
      expect(new Set(Object.values(names)).size).toBe(Object.keys(names).length);
      expect(namesOf(...paths.toReversed())).toEqual(names);
      const app = appOf(...paths);
      for (const described of paths) {
        let node = app;
        for (const text of described.split('/').filter(Boolean)) {
          if (!/^\{\w+\}$/.test(text)) node = node.$child(text);
          if (text.includes('{')) node = node(7);
        }
        if (described.endsWith('/') && paths.includes(described.slice(0, -1)))
          node = node.$child('/');
        expect(node.path).toBe(described.replace(/\{\w+\}/g, 7));
      }
    }),
  );
});
