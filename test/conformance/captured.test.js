import { createApp, parseDescription } from 'pathto';
import { expect, test } from 'vitest';
import { bytes, json } from './data.js';

const load = async (file) =>
  createApp(await parseDescription(bytes(`captured/${file}`), { url: 'http://h/d' }));

test('FastAPI', async () => {
  const app = await load('fastapi.json');
  expect([app.users({ q: 'a' }).uri, app.users(1).uri]).toEqual([
    'http://h/users?q=a',
    'http://h/users/1',
  ]);
});

test('Fastify', async () => {
  const app = await load('fastify-swagger2.json');
  expect([app.users(1).uri, app.users.$template.methods]).toEqual(['http://h/users/1', ['POST']]);
});

test('WordPress', async () => {
  const app = await load('wordpress.json');
  const routes = app.$templates.all().filter(({ methods }) => methods.length > 0);
  expect(routes).toHaveLength(Object.keys(json('captured/wordpress.json').routes).length);
  expect(app.wp.v2.posts(1).revisions(2).uri).toMatch(
    /\/index\.php\?rest_route=\/wp\/v2\/posts\/1\/revisions\/2$/,
  );
  expect(app.wp.v2.plugins('akismet/akismet').path).toBe('/wp/v2/plugins/akismet/akismet');
  expect(app.wp.v2.users('me').applicationPasswords.path).toBe(
    '/wp/v2/users/me/application-passwords',
  );
});

test('Rails', async () => {
  const app = await load('rails-routes.txt');
  const nodes = [
    app.users['dojo'].articles[1],
    app.edit_user(1),
    app.search({ q: 'x' }),
    app.f('a/b'),
    app.root,
  ];
  expect(nodes.map(({ path }) => path)).toEqual([
    '/users/dojo/articles/1',
    '/users/1/edit',
    '/search/x',
    '/f/a/b',
    '/',
  ]);
  expect(app.user.$template.methods).toEqual(['GET', 'PATCH', 'PUT', 'DELETE']);
});
