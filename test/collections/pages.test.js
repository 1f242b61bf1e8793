// What only $pages does: it gives responses, and needs no list in them.
import { expect, test, vi } from 'vitest';
import { rows, scripted, withHeaders } from './scenarios.js';

const geo = 'application/geo+json';
const csv = (text, headers) => () =>
  new Response(text, { headers: { 'content-type': 'text/csv', ...headers } });

/** Checks that each page of the script is asked for and given, and gives the requests. */
async function readAll(pages, { options, ...setup } = {}) {
  const { node, sent, requests } = scripted(Object.entries(pages), setup);
  const responses = await node.$pages(options).toArray();
  expect(sent).toEqual(Object.keys(pages));
  expect(responses.map(({ url }) => url)).toEqual(requests.map(({ url }) => url));
  return requests;
}

test.each([
  [
    'CSV, by its Link header',
    { '/a': csv('1', { link: '</b>; rel=next', 'x-total': 2 }), '/b': csv('2') },
  ],
  [
    'CSV, by a count of pages',
    {
      '/a': csv('1', { 'x-page': 1, 'x-total-pages': 2 }),
      '/a?page=2': csv('2', { 'x-total-pages': 2 }),
    },
  ],
  [
    'an empty page that was linked',
    { '/a': { data: rows(1), next_url: '/b' }, '/b': { data: [] } },
  ],
  [
    'several lists, one of which has the whole total',
    { '/a': { cats: rows(1), dogs: rows(2, 3), total: 2 } },
  ],
  [
    'lists on both sides of a page that is none',
    {
      '/a': { data: rows(1), next_url: '/b' },
      '/b': csv('2', { link: '</c>; rel=next' }),
      '/c': rows(3),
    },
  ],
])('$pages gives %s', (_, pages) => readAll(pages));

test('$pages does not end on a page of several lists that are all short of its total', () =>
  expect(readAll({ '/a': { cats: rows(1), dogs: rows(2), total: 9 } })).rejects.toThrow(
    'counts 9 items',
  ));

test('a page without a list gives an offset nothing to count', () =>
  readAll({ '/a': csv('1') }, { params: ['offset'] }));

test.each([
  [
    'the type that its link names',
    { data: rows(1), links: [{ rel: 'next', href: '/b', type: geo }] },
    {},
    geo,
  ],
  [
    'the type of the page before',
    withHeaders({ data: rows(1), next_url: '/b' }, { 'content-type': geo }),
    {},
    geo,
  ],
  ["the caller's own type", { data: rows(1), next_url: '/b' }, { accept: geo }, geo],
])('a later page is asked for in %s', async (_, first, headers, type) => {
  const [, second] = await readAll({ '/a': first, '/b': rows(2) }, { options: { headers } });
  expect(second.headers.get('accept')).toBe(type);
});

test("the type of a followed link gives way to that of a page's next link", async () => {
  const linking = (rel, href, type) => ({ data: rows(1), links: [{ rel, href, type }] });
  const { node, requests } = scripted([
    ['/a', linking('items', '/b', 'application/json')],
    ['/b', linking('next', '/c', geo)],
    ['/c', rows(2)],
  ]);
  await (await node.$follow('items')).$pages().toArray();
  expect(requests.slice(1).map(({ headers }) => headers.get('accept'))).toEqual([
    'application/json',
    geo,
  ]);
});

const asJson = (body) => new Response(body, { headers: { 'content-type': 'application/json' } });

test('leaving the loop lets go of a body that has not ended', async () => {
  const cancel = vi.fn();
  const endless = () => asJson(new ReadableStream({ cancel }));
  const [page] = await scripted([['/a', endless]])
    .node.$pages()
    .take(1)
    .toArray();
  page.body.cancel();
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled());
});

test('nextPage gets no body for a page that is over the limit', async () => {
  const huge = () => asJson('[]'.padEnd(2 ** 25 + 1));
  const nextPage = vi.fn();
  await readAll({ '/a': huge }, { options: { nextPage } });
  expect(nextPage).toHaveBeenCalledExactlyOnceWith(undefined, expect.any(Response));
});
