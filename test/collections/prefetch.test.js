import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { HTTPError, pathTo } from 'pathto';
import { expect, test, vi } from 'vitest';
import { errorOf } from '../support/servers.js';
import { rows } from './scenarios.js';

const all = rows(...Array.from({ length: 24 }, (_, index) => index + 1));
const slice = (at) => all.slice(at, at + 2);
const linked = (at, others = '') =>
  Response.json(slice(at), {
    headers: at < 22 ? { link: `<?q=a%20b&page=${at / 2 + 2}>; rel=next${others}` } : {},
  });

/** Each way to page through 12 pages: what the caller sends, and the answer to a query. */
const ways = {
  offset: [{ offset: 0 }, ({ offset }) => ({ data: slice(Number(offset)), total: 24 })],
  page: [{ page: 1 }, ({ page }) => ({ data: slice(page * 2 - 2), page, total_pages: 12 })],
  'a last link': [{}, ({ page = 1 }) => linked(page * 2 - 2, ', <?q=a%20b&page=12>; rel=last')],
  'links and a count': [
    {},
    ({ at = 0 }) => ({
      results: slice(Number(at)),
      count: 24,
      next: at < 22 ? `?at=${Number(at) + 2}` : null,
    }),
  ],
  'a next page and a total': [
    { page: 1 },
    ({ page }) => ({
      data: slice(page * 2 - 2),
      total: 24,
      next_page: page < 12 ? Number(page) + 1 : null,
    }),
  ],
};
const blindWays = {
  'links alone': [{}, ({ page = 1 }) => linked(page * 2 - 2)],
  'a cursor': [
    { cursor: 'c0' },
    ({ cursor }) => {
      const at = Number(cursor.slice(1));
      return { data: slice(at), total: 24, next_cursor: at < 22 ? `c${at + 2}` : null };
    },
  ],
};

/** A server that takes some turns of the event loop for each answer, and notes how busy it gets. */
function server(page, turnsFor = () => 3) {
  const seen = { requests: [], underWay: 0, most: 0 };
  async function fetch(request) {
    const turns = turnsFor(seen.requests.push(request));
    seen.most = Math.max(seen.most, ++seen.underWay);
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    seen.underWay--;
    const body = page(Object.fromEntries(new URL(request.url).searchParams));
    return body instanceof Response ? body : Response.json(body);
  }
  return { api: pathTo('https://h.test', { fetch, retry: 0 }), seen };
}

test.each(Object.entries(ways))(
  'by %s, pages go side by side, each once',
  async (_, [searchParams, page]) => {
    const { api, seen } = server(page);
    expect(await api.$items({ searchParams, prefetch: 4 }).toArray()).toEqual(all);
    expect([seen.most, seen.requests.length]).toEqual([4, 12]);
  },
);

test.each(Object.entries(blindWays))(
  'by %s, only the next page goes early',
  async (_, [searchParams, page]) => {
    const { api, seen } = server(page);
    const items = api.$items({ searchParams, prefetch: 4 });
    const { value: first } = await items.next();
    await vi.waitFor(() => expect([seen.requests.length, seen.underWay]).toEqual([2, 0]));
    expect([first, ...(await items.toArray())]).toEqual(all);
    expect([seen.most, seen.requests.length]).toEqual([1, 12]);
  },
);

test('items keep their order, in whichever order the pages come', () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.values(ways)),
      fc.array(fc.nat(6), { minLength: 13, maxLength: 13 }),
      fc.nat(20),
      async ([searchParams, page], turns, prefetch) => {
        const { api, seen } = server(page, (count) => turns[count]);
        expect(await api.$items({ searchParams, prefetch }).toArray()).toEqual(all);
        expect(seen.most).toBeLessThanOrEqual(Math.max(prefetch, 1));
      },
    ),
    { numRuns: 25 },
  ));

test('a reader that waits has no more than so many pages ahead, and leaving aborts them', async () => {
  const [searchParams, page] = ways.offset;
  const { api, seen } = server(page);
  for await (const _ of api.$items({ searchParams, prefetch: 3 })) {
    await vi.waitFor(() => expect([seen.requests.length, seen.underWay]).toEqual([4, 0]));
    break;
  }
  expect(seen.requests.map(({ signal }) => signal.aborted)).toEqual([false, true, true, true]);
});

test('an error comes at its place, though it arrives first', async () => {
  const [searchParams, page] = ways.offset;
  const failing = (query) =>
    query.offset === '6' ? new Response('', { status: 500 }) : page(query);
  const { api } = server(failing, (count) => (count === 4 ? 0 : 9));
  const items = [];
  const error = await errorOf(async () => {
    for await (const item of api.$items({ searchParams, prefetch: 8 })) items.push(item);
  });
  expect(error).toBeInstanceOf(HTTPError);
  expect(items).toEqual(all.slice(0, 6));
});

test('each page passes the audit', async () => {
  const { api } = server(({ offset }) => ({
    data: slice(Number(offset)),
    total: offset < 6 ? 24 : 20,
  }));
  const items = api.$items({ searchParams: { offset: 0 }, prefetch: 8 });
  await expect(items.toArray()).rejects.toThrow('shrank from 24 to 20');
});

test('a wrong prediction gives no item, and is not made again', async () => {
  const ids = [0, 10, 20, 25, 40, 41, 42, 60];
  const { api, seen } = server(({ after }) => {
    const index = ids.indexOf(Number(after));
    if (index === -1) return { data: rows('wrong') };
    return { data: rows(index), total: 8, next: index < 7 ? `?after=${ids[index + 1]}` : null };
  });
  const items = await api.$items({ searchParams: { after: 0 }, prefetch: 3 }).toArray();
  expect(items).toEqual(rows(0, 1, 2, 3, 4, 5, 6, 7));
  const sent = seen.requests.map(({ url }) => Number(url.split('=')[1]));
  expect(sent).toEqual([0, 10, 20, 30, 40, 25, 40, 41, 42, 60]);
});

test('$pages reads ahead too, and the pages that it gave can be read after the loop', async () => {
  const [searchParams, page] = ways.offset;
  const { api, seen } = server(page);
  const pages = await api.$pages({ searchParams, prefetch: 4 }).take(6).toArray();
  const bodies = await Promise.all(pages.map((response) => response.json()));
  expect(bodies.flatMap(({ data }) => data)).toEqual(all.slice(0, 12));
  expect(seen.most).toBe(4);
});

test("the caller's signal aborts the pages that are ahead", async () => {
  const [searchParams, page] = ways.offset;
  const { api, seen } = server(page);
  const controller = new AbortController();
  const items = api.$items({ searchParams, prefetch: 2, signal: controller.signal });
  await items.next();
  await vi.waitFor(() => expect(seen.requests).toHaveLength(3));
  controller.abort();
  expect(seen.requests.slice(1).map(({ signal }) => signal.aborted)).toEqual([true, true]);
});

test.each([Number, String])(
  'an offset in a body is predicted as a %o, as it came',
  async (type) => {
    const sent = [];
    async function fetch(request) {
      const { offset } = await request.json();
      sent.push(offset);
      const at = Number(offset);
      return Response.json({
        data: slice(at),
        total: 8,
        next_offset: at < 6 ? type(at + 2) : null,
      });
    }
    const items = pathTo('https://h.test', { fetch }).$items({
      json: { offset: type(0) },
      prefetch: 3,
    });
    await items.next();
    await vi.waitFor(() => expect(sent).toEqual([0, 2, 4, 6].map(type)), { interval: 1 });
    expect(await items.toArray()).toEqual(all.slice(1, 8));
    expect(sent).toHaveLength(4);
  },
);

test.each([
  ['count items, up to the last', 5, (at) => `<?v2=${at + 2}>; rel=next, <?v2=10>; rel=last`],
  ['have a new signature each', 1, (at) => `<?v2=${at + 2}&s=${at}>; rel=next, <?v2=10>; rel=last`],
])('of links that %s, %i are under way at once', async (_, most, linkAt) => {
  const { api, seen } = server(({ v2 }) =>
    Response.json(slice(Number(v2)), { headers: v2 < 10 ? { link: linkAt(Number(v2)) } : {} }),
  );
  expect(await api.$items({ searchParams: { v2: 0 }, prefetch: 9 }).toArray()).toEqual(
    all.slice(0, 12),
  );
  expect([seen.most, seen.requests.length]).toEqual([most, 6]);
});
