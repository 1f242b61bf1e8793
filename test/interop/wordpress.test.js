import { discover } from 'pathto';
import { beforeAll, describe, expect, test } from 'vitest';
import { startWordPress } from './servers/wordpress.js';

describe.each([
  ['plain', '', '/index.php?rest_route=', '/?p=1'],
  ['pretty', '/%postname%/', '/wp-json', '/hello-world/'],
])('WordPress with %s permalinks', (_, permalinks, api, page) => {
  let site;
  beforeAll(async () => {
    site = await startWordPress(permalinks);
    return site.stop;
  });

  test.each(['/', page, '/wp-json/', `${api}/wp/v2/posts/1`, `${api}/wp/v2/types/post`])(
    'is discovered from %s',
    async (path) => {
      const post = (await discover(site.origin + path)).wp.v2.posts(1);
      expect(post.uri).toBe(`${site.origin}${api}/wp/v2/posts/1`);
      expect(await post.get().json()).toMatchObject({ slug: 'hello-world' });
    },
  );

  test('its posts come in pages', async () => {
    const app = await discover(site.origin);
    const pages = [];
    for await (const response of app.wp.v2
      .posts({ per_page: 2, orderby: 'id', order: 'asc' })
      .$pages()) {
      pages.push((await response.json()).map(({ title }) => title.rendered));
      expect(app.$match(response.url).$template).toBe(app.wp.v2.posts.$template);
    }
    expect(pages).toEqual([['Hello world!', 'Post 2'], ['Post 3', 'Post 4'], ['Post 5']]);
  });

  test('a post leads to its replies, their authors, and a child of those', async () => {
    const app = await discover(site.origin, { headers: { authorization: site.authorization } });
    const children = [];
    for await (const reply of app.wp.v2
      .posts(1)
      .$follow('replies')
      .$items({ searchParams: { per_page: 2 } })) {
      // WordPress's own first comment is by nobody.
      if (reply.author === 0) continue;
      const author = await app.$follow('author', { from: reply });
      children.push((await author.applicationPasswords.get().json())[0].name);
    }
    expect(children).toEqual(['tests', 'tests', 'tests']);
  });

  test('it takes writes from an administrator', async () => {
    const visitor = await discover(site.origin);
    await expect(visitor.wp.v2.posts.post({ json: { title: 'No' } })).rejects.toThrow(
      /401.*not allowed/,
    );

    const app = visitor.$with({ headers: { authorization: site.authorization } });
    const created = await app.wp.v2.posts.post({ json: { title: 'Draft' } });
    const post = app.$match(created.headers.get('location'));
    const { id } = await post.patch({ json: { title: 'Final', status: 'publish' } }).json();
    expect(
      await app.wp.v2
        .posts({ include: [1, id] })
        .get()
        .json(),
    ).toHaveLength(2);
    const [revision] = await post.revisions.get().json();
    expect((await post.revisions(revision.id).get().json()).title.rendered).toBe('Final');
    expect(await post({ force: true }).delete().json()).toMatchObject({ deleted: true });
    expect((await app.wp.v2.templates('twentytwentythree/home').get().json()).slug).toBe('home');
  });
});
