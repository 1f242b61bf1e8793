import { setupServer } from 'msw/node';
import { discover } from 'pathto';
import { describe, expect, onTestFinished, test } from 'vitest';
import { blogHandlers } from '../mocks/handlers.js';
import { blog } from './support/servers.js';

function mocked() {
  const server = setupServer(...blogHandlers('http://blog.test'));
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => server.close());
  return 'http://blog.test';
}

describe.each([
  ['on a socket', blog],
  ['under msw', mocked],
])('the blog %s', (_, start) => {
  test.each([
    '/',
    '/users',
    '/users/dojo',
    '/users/dojo/articles/1.json',
    '/described_routes',
    '/described_routes/user',
  ])('is discovered from %s', async (path) => {
    const app = await discover((await start()) + path);
    expect((await app.users['dojo'].articles.recent.get().json()).map(({ id }) => id)).toEqual([
      5, 4,
    ]);
  });

  test('takes writes', async () => {
    const app = await discover(await start());
    const created = await app.users('kata').articles.post({ json: { title: 'New' } });
    const article = app.$match(created.headers.get('location'));
    expect(await article.put({ json: { title: 'Newer' } }).json()).toEqual({
      id: 6,
      title: 'Newer',
    });
    await expect(article.put({ json: {} })).rejects.toThrow('422');
    expect(await article.delete().json()).toBeUndefined();
    await expect(article.get()).rejects.toThrow('No such article');
  });

  test('keeps a login', async () => {
    const app = await discover(await start());
    const json = { bio: 'Changed' };
    await expect(app.users('dojo').profile.put({ json })).rejects.toThrow('Not logged in');
    await app.login.post({ json: { user: 'dojo', password: 'secret' }, expectedStatus: 302 });
    expect(await app.users('dojo').profile.put({ json }).json()).toEqual(json);
    expect(await app.$with({ cookies: true }).get().json()).toMatchObject({ user: null });
  });

  test('has pages, and formats', async () => {
    const { articles } = (await discover(await start())).users('dojo');
    const sizes = [];
    for await (const page of articles.$pages()) sizes.push((await page.json()).length);
    expect(sizes).toEqual([2, 2, 1]);
    expect(await articles(1, { format: 'html' }).get().parsed()).toMatch(
      /^<!doctype html>.*Hello, world/,
    );
  });
});
