import { createApp, readDescription } from 'pathto';
import { describe, expect, test } from 'vitest';

function indexOf(base, patterns) {
  const endpoints = [
    {
      methods: ['GET'],
      args: { id: {}, page: {}, include: { type: 'array' }, tags: { type: ['object', 'array'] } },
    },
    { methods: ['POST'], args: { title: {} } },
  ];
  const routes = Object.fromEntries(
    patterns.map((pattern) => [pattern, { methods: ['GET', 'POST'], endpoints }]),
  );
  return {
    namespaces: [],
    routes: {
      '/': {
        methods: ['GET'],
        endpoints: [{ args: [] }],
        _links: { self: [{ href: `${base}/` }] },
      },
      ...routes,
    },
  };
}

describe.each([
  ['http://wp.test/wp-json', '?'],
  ['http://wp.test/blog/index.php?rest_route=', '&'],
])('under %s', (base, mark) => {
  const app = createApp(
    indexOf(base, [
      '/wp/v2/posts',
      '/wp/v2/posts/(?P<id>[\\d]+)',
      '/wp/v2/posts/(?P<parent>[\\d]+)/revisions/(?P<id>[\\d]+)',
      '/f/(?P<path>.+)',
    ]),
  );
  const { posts } = app.wp.v2;

  test('the chain', () => {
    expect(app.uri).toBe(`${base}/`);
    expect(posts(1).revisions(2).uri).toBe(`${base}/wp/v2/posts/1/revisions/2`);
    expect(posts({ include: [1, 2], tags: { terms: [3] } }).uri).toBe(
      `${base}/wp/v2/posts${mark}include=1,2&tags%5Bterms%5D%5B0%5D=3`,
    );
    expect(app.f('a/b&c+d').uri).toBe(`${base}/f/a/b%26c%2Bd`);
    expect(posts.$template.optionalParams).not.toContain('title');
  });

  test('$match and base', () => {
    const url = `${base}/wp/v2/posts/1${mark}page=2`;
    expect(app.$match(url).$params).toEqual({ id: '1', page: '2' });
    expect(app.$with({ base: `${base}/` }).$match(url).uri).toBe(url);
  });
});

test.each([
  ['/oembed/1.0', ['/oembed/1.0']],
  ['/u/(?P<id>(?:[\\d]+|me))/p', ['/u/{id}/p']],
  ['/t/(?P<id>([^\\/:<>()]+(?:\\/[^\\/]+)?)[\\w-]+)', ['/t/{+id}']],
  ['/t/(?<id>[^/]+)', ['/t/{id}']],
  ['/a(?:/(?P<id>\\d+))?', ['/a{/id}']],
  ['/a/(?P<id>\\d+)?', ['/a{/id}']],
  ['/a(?:/page/(?P<n>\\d+))?', ['/a', '/a/page/{n}']],
  ['/a/(?:on|off)', ['/a/on', '/a/off']],
  ['^/a\\-b/?$', ['/a-b']],
  ['/a/\\d+', []],
  ['/a/(?P<id>', []],
])('the route %s', (pattern, paths) => {
  const templates = readDescription({
    namespace: 'x',
    routes: { [pattern]: { methods: ['GET'] } },
  }).all();
  expect(
    templates.filter(({ methods }) => methods.length > 0).map(({ pathTemplate }) => pathTemplate),
  ).toEqual(paths);
});
