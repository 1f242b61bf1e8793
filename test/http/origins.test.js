import { createApp, discover, readLinks } from 'pathto';
import { describe, expect, test } from 'vitest';
import { blog, redirect, serve } from '../support/servers.js';

const byName = (origin) => origin.replace('127.0.0.1', 'localhost');
const headers = { authorization: 'secret' };

describe('a server that calls itself by another loopback name', () => {
  test.each([
    ['its links', {}],
    ['descriptionUrl', { descriptionUrl: '/described_routes' }],
  ])('is discovered by %s, and keeps the caller’s name', async (_, options) => {
    const own = await blog();
    const origin = byName(own);
    const descriptionUrl = options.descriptionUrl && own + options.descriptionUrl;
    const app = await discover(`${origin}/users/dojo`, { descriptionUrl });
    const { articles } = app.users('dojo');

    expect(articles.uri).toBe(`${origin}/users/dojo/articles`);
    expect(app.$match(`${own}/users/kata`).uri).toBe(`${origin}/users/kata`);
    expect(app.$templates.match(`${own}/users/kata`).template.name).toBe('user');
    expect(readLinks(await articles.get())[0].uri).toBe(`${articles.uri}?page=2`);
  });

  test('gets headers and cookies after a redirect', async () => {
    const server = await serve({
      '/a': ({ origin }) => redirect(302, `${origin}/b`, { 'set-cookie': 's=1' }),
      '/b': {},
    });
    const origin = byName(server.origin);
    const response = await createApp({ a: `${origin}/a` }, { headers }).a.get();
    expect(response.url).toBe(`${origin}/b`);
    expect(server.requests[1].headers).toMatchObject({ ...headers, cookie: 's=1' });
  });

  test('is another server on another port', async () => {
    const other = await serve();
    const server = await serve(() => redirect(302, byName(other.origin)));
    await server.at('/', { headers }).get();
    expect(other.requests[0].headers).not.toHaveProperty('authorization');
  });
});

test.each([
  ['a next page', { headers: { link: '<http://shop.test/items?page=2>; rel=next' } }],
  ['a redirect', { status: 302, headers: { location: 'http://shop.test/items?page=2' } }],
])('behind TLS, %s over http is sent over https', async (_, first) => {
  const sent = [];
  const fetch = ({ url, headers }) =>
    new Response(null, sent.push([url, headers.get('authorization')]) === 1 ? first : {});
  const app = createApp({ items: 'https://shop.test/items' }, { fetch, headers });
  for await (const _page of app.items.$pages());
  expect(sent[1]).toEqual(['https://shop.test/items?page=2', 'secret']);
  expect(app.$match('http://shop.test/items').uri).toBe('https://shop.test/items');
});
