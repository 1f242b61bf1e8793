import { get } from 'node:http';
import { text } from 'node:stream/consumers';
import { discover, parseDescription, readLinks } from 'pathto';
import { describe, expect, test } from 'vitest';
import { blogs } from './blogs.js';

describe.each(blogs)('%s', (_, startBlog) => {
  async function start(options = {}) {
    const { routes, origin, fetch = globalThis.fetch } = await startBlog(options);
    return {
      routes,
      origin,
      fetch,
      request: (path, init) => fetch(new Request(origin + path, init)),
    };
  }

  test.each([
    '/',
    '/users',
    '/users/dojo',
    '/users/a%2Fb',
    '/users/dojo/articles',
    '/users/dojo/articles/recent',
    '/users/dojo/articles/1?x=1',
  ])('is discovered from %s in at most three requests', async (path) => {
    const { origin, fetch } = await start();
    const sent = [];
    const app = await discover(origin + path, {
      fetch: (request) => sent.push(request) && fetch(request),
    });
    expect(sent.length).toBeLessThanOrEqual(3);
    expect(await app.users['dojo'].articles.recent.get().json()).toEqual([
      { id: '1', title: 'First' },
    ]);
  });

  test('takes writes through the chain', async () => {
    const { origin, fetch } = await start();
    const { articles } = (await discover(origin, { fetch })).users('dojo');
    const { id } = await articles.post({ json: { title: 'New' } }).json();
    expect(
      await articles(id)
        .put({ json: { title: 'Newer' } })
        .json(),
    ).toEqual({ id, title: 'Newer' });
    await articles(id).delete({ expectedStatus: 204 });
    await articles(id).get({ expectedStatus: 404 });
    expect(() => articles.delete()).toThrow('only GET, POST');
  });

  test('has Rails’s names, and URL helpers', async () => {
    const { templates } = (
      await start({ names: { '/stream': 'feed' }, base: 'https://blog.example/v1' })
    ).routes;
    const routes = templates.all().filter(({ methods }) => methods.length > 0);
    expect(
      routes.map(({ name, methods, pathTemplate }) => `${name} ${methods} ${pathTemplate}`).sort(),
    ).toEqual([
      'admin_secrets GET /admin/secrets',
      'fail GET /fail',
      'feed GET /stream',
      'recent_user_articles GET /users/{user_id}/articles/recent',
      'root GET /',
      'user GET /users/{id}',
      'user_article GET,PUT,DELETE /users/{user_id}/articles/{id}',
      'user_articles GET,POST /users/{user_id}/articles',
      'users GET /users',
    ]);
    expect(templates.uriFor('user', { id: 7 })).toBe('https://blog.example/v1/users/7');
  });

  test('keeps the application’s own links, and adds those asked for', async () => {
    const { origin, request } = await start({ links: ['self', 'up', 'related'] });
    const linksOf = async (path) =>
      readLinks({ url: origin + path, headers: (await request(path)).headers }).map(
        ({ rel, uri }) => `${rel} ${uri}`.replaceAll(origin, ''),
      );
    expect(await linksOf('/users')).toEqual([
      'next /users?page=2',
      'self /users',
      'describedby /described_routes/users',
      'up /',
    ]);
    expect(await linksOf('/users/dojo/articles')).toEqual([
      'self /users/dojo/articles',
      'describedby /described_routes/user_articles?user_id=dojo',
      'up /users/dojo',
      '/described_routes/user_articles#recent /users/dojo/articles/recent',
    ]);
  });

  test.each([
    ['GET', '/fail'],
    ['GET', '/nowhere'],
    ['GET', '/users/dojo/articles/9'],
    ['PATCH', '/users'],
    ['POST', '/described_routes'],
    ['GET', '/described_routes_of_mine'],
    ['GET', '/users/%E0%A4%A'],
    ['GET', '/users/%'],
  ])('answers %s %s as it did before', async (method, path) => {
    const answerOf = async ({ request }) => {
      const response = await request(path, { method });
      const headers = [...response.headers].filter(
        ([name]) => name !== 'date' && (name !== 'link' || !response.ok),
      );
      return [response.status, headers, await response.text()];
    };
    expect(await answerOf(await start())).toEqual(await answerOf(await start(null)));
  });

  test('still streams', async () => {
    const response = await (await start()).request('/stream');
    const reader = response.body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first');
    expect(response.headers.get('link')).toContain('describedby');
    await reader.cancel();
  });

  test('answers HEAD, and with 304', async () => {
    const { request } = await start();
    const head = await request('/described_routes/user.yaml', { method: 'HEAD' });
    expect([head.status, head.headers.get('content-type'), await head.text()]).toEqual([
      200,
      'application/yaml; charset=utf-8',
      '',
    ]);
    const again = await request('/described_routes/user.yaml', {
      headers: { 'if-none-match': head.headers.get('etag') },
    });
    expect([again.status, again.headers.get('vary')]).toEqual([304, 'Accept']);
  });

  test('keeps a hostile value as text', async () => {
    const { request } = await start({ links: ['self', 'up', 'related'] });
    const hostile = encodeURIComponent(
      '">,<x>; rel="evil"\r\nSet-Cookie: a=1\n]]></a>: - *b {c}\u0000',
    );
    const response = await request(`/users/${hostile}?q=>,<x>;rel=evil`);
    expect(
      readLinks({ url: 'http://h/', headers: response.headers }).map(({ rel }) =>
        rel.split('#').at(-1),
      ),
    ).toEqual(['self', 'describedby', 'up', 'articles']);
    for (const format of ['json', 'yaml', 'xml', 'text']) {
      const [user] = await parseDescription(
        await (await request(`/described_routes/user.${format}?id=${hostile}`)).text(),
      );
      expect(decodeURIComponent(user.pathFor())).toBe(`/users/${decodeURIComponent(hostile)}`);
    }
    for (const path of [
      '/user?id=..',
      '/user?id=%E0%A4%A',
      '/%E0%A4%A',
      '/__proto__',
      '?__proto__=1',
      `?id=${'x'.repeat(2000)}`,
    ]) {
      expect((await request(`/described_routes${path}`)).status).toBeLessThan(500);
    }
  });

  test('serves no client another’s Host', async () => {
    const { origin, fetch, request } = await start({ links: ['self'] });
    const paths = ['/described_routes.json', '/described_routes/user.json', '/users/dojo'];
    for (const path of paths) {
      if (fetch !== globalThis.fetch) await fetch(new Request(`http://evil.test${path}`));
      else
        await new Promise((resolve) =>
          get(origin + path, { headers: { host: 'evil.test' } }, (forged) => resolve(text(forged))),
        );
    }
    for (const path of paths) {
      const response = await request(path);
      expect(response.headers.get('link') + (await response.text())).not.toContain('evil');
    }
  });

  test('shows a filtered route nowhere', async () => {
    const { routes, request } = await start({
      links: ['related'],
      filter: ({ pathTemplate }) => !/^\/admin|recent/.test(pathTemplate),
    });
    for (const path of [
      '/',
      '/users/dojo/articles',
      ...['json', 'yaml', 'xml', 'txt'].map((format) => `/described_routes.${format}`),
    ]) {
      const response = await request(path);
      expect(response.headers.get('link') + (await response.text())).not.toMatch(/admin|recent/);
    }
    for (const path of ['/admin/secrets', '/users/dojo/articles/recent'])
      expect((await request(path)).headers.get('link')).toBeNull();
    for (const name of ['admin', 'admin_secrets']) {
      expect((await request(`/described_routes/${name}`)).status).toBe(404);
      expect(routes.templates.byName(name)).toBeUndefined();
    }
  });
});
