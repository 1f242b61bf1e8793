import { HTTPError, pathTo, RouteError } from 'pathto';
import { describe, expect, test, vi } from 'vitest';
import { finish, inTurn, logged, sleep, status, withFakeClock } from './clock.js';

withFakeClock();

const postAll = (api, count, options) =>
  finish(Promise.all(Array.from({ length: count }, (_, id) => api(id).post(options))));
const timesOf = (log) => log.map((line) => Number.parseInt(line, 10));
const ok = () => undefined;
const limited = (headers) => () => status(429, headers);

test.each([
  [true, 9, [0, 0, 0, 0, 0, 0, 0, 0, 50]],
  [{ concurrency: 2 }, 5, [0, 0, 50, 50, 100]],
  [{ perSecond: 2 }, 5, [0, 0, 1050, 1050, 2100]],
  [{ perSecond: 9 }, 9, Array(9).fill(0)],
  [{ perSecond: 0.5 }, 3, [0, 2050, 4100]],
  [{ concurrency: 1, perSecond: 2 }, 4, [0, 50, 1050, 1100]],
])('with %j, %i calls of 50 ms start in order at %j', async (throttle, count, times) => {
  const { api, log } = logged(() => sleep(50), { throttle });
  await postAll(api, count);
  expect(log).toEqual(times.map((time, id) => `${time} POST /${id}`));
  expect(vi.getTimerCount()).toBe(0);
});

test('a slow answer does not lower the rate', async () => {
  const { api, log } = logged(() => sleep(5000), { throttle: { perSecond: 1 } });
  await postAll(api, 3);
  expect(timesOf(log)).toEqual([0, 1100, 2200]);
});

test('nodes share the queue, until $with gives them another', async () => {
  const throttle = { concurrency: 1 };
  const { api, log } = logged(() => sleep(50), { throttle });
  const nodes = [
    api.a,
    api.$with({ headers: { a: 'b' } }).b,
    api.$with({ throttle }).c,
    api.$with({ throttle: false }).d,
  ];
  await finish(Promise.all(nodes.map((node) => node.get())));
  expect(log.toSorted()).toEqual(['0 GET /a', '0 GET /c', '0 GET /d', '50 GET /b']);
});

test('time in the queue is no part of the timeout', async () => {
  const { api } = logged(() => sleep(80), { throttle: { concurrency: 1 }, timeout: 100 });
  expect(await postAll(api, 5)).toHaveLength(5);
});

test('a call that is aborted in the queue ends at once, and is never sent', async () => {
  const { api, log } = logged(() => sleep(1000), { throttle: { concurrency: 1 } });
  const [start, controller] = [Date.now(), new AbortController()];
  const calls = [api.a.post(), api.b.post({ signal: controller.signal }), api.c.post()];
  setTimeout(() => controller.abort('Stop'), 10);
  expect([await finish(calls[1]), Date.now() - start]).toEqual(['Stop', 10]);
  await finish(calls[2]);
  expect(log).toEqual(['0 POST /a', '1000 POST /c']);
});

test('a place is free during a backoff, after a failure, and while a body is read', async () => {
  const answers = {
    '/a': inTurn(() => status(503), ok),
    '/b': () => Promise.reject(new TypeError('fetch failed')),
    '/c': () => new Response(new ReadableStream()),
    '/d': ok,
  };
  const { api, log } = logged((address) => answers[address](), { throttle: { concurrency: 1 } });
  await finish(Promise.allSettled([api.a.get(), api.b.post(), api.c.get(), api.d.get()]));
  expect(log).toEqual(['0 GET /a', '0 POST /b', '0 GET /c', '0 GET /d', '300 GET /a']);
});

describe('a rate limit', () => {
  const now = Date.UTC(2030, 0, 1);
  const spent = { 'x-ratelimit-remaining': 0 };

  test.each([
    [429, { 'retry-after': 2 }, 2000],
    [429, { 'retry-after': 0 }, 100],
    [429, { 'retry-after': new Date(now + 4000).toUTCString() }, 4000],
    [429, {}, 1000],
    [403, { 'retry-after': 60 }, 60_000],
    [403, { ...spent, 'x-ratelimit-reset': now / 1000 + 3 }, 3000],
    [403, { ...spent, 'x-ratelimit-reset': now + 1500 }, 1500],
    [
      403,
      {
        ...spent,
        'x-ratelimit-reset': now / 1000 - 57,
        date: new Date(now - 60_000).toUTCString(),
      },
      3000,
    ],
  ])(
    'of %i with %j pauses all for %i ms, and the refused POST goes first',
    async (code, headers, pause) => {
      const { api, log } = logged(
        inTurn(() => status(code, headers), ok),
        { throttle: { concurrency: 1 } },
      );
      await postAll(api, 2, { json: {} });
      expect(log).toEqual(['0 POST /0', `${pause} POST /0`, `${pause} POST /1`]);
    },
  );

  test.each([
    ['a plain 403', () => status(403), {}],
    [
      'a 403 with quota left',
      () => status(403, { 'x-ratelimit-remaining': 5, 'x-ratelimit-reset': 9 }),
      {},
    ],
    ['a 503', () => status(503, { 'retry-after': 1 }), {}],
    ['a 429 that is expected', limited(), { expectedStatus: 429 }],
    ['a 429 for a stream', limited(), { body: new Blob(['a']).stream() }],
  ])('is not seen in %s, so the POST is sent once', async (_, answer, options) => {
    const { api, log } = logged(answer, { throttle: true });
    await finish(api.post(options));
    expect(log).toHaveLength(1);
  });

  test.each(['get', 'post'])(
    'that never ends is an error after ten refusals of a %s',
    async (verb) => {
      const { api, log } = logged(limited({ 'retry-after': 1 }), { throttle: true });
      expect(await finish(api[verb]())).toBeInstanceOf(HTTPError);
      expect(log).toHaveLength(10);
    },
  );

  test.each([
    [{ concurrency: 64 }, 1],
    [{ perSecond: 200 }, 10],
  ])(
    'far below %j, at %i a second, loses no call, and few are refused',
    async (throttle, quota) => {
      const used = new Map();
      function answer() {
        const second = Math.floor(Date.now() / 1000);
        used.set(second, (used.get(second) ?? 0) + 1);
        return used.get(second) > quota ? status(429, { 'retry-after': 1 }) : undefined;
      }
      const { api, log } = logged(answer, { throttle });
      expect(await postAll(api, 25 * quota)).toEqual(Array(25 * quota).fill(expect.any(Response)));
      expect(log.length).toBeLessThan(4 * 25 * quota);
    },
  );

  test('that is further off than we wait is an error that says when it ends', async () => {
    const { api, log } = logged(
      inTurn(limited({ 'retry-after': 301 }), limited({ 'retry-after': 301 }), ok),
      { throttle: true },
    );
    expect((await finish(api.get())).message).toContain('ends in 301 s, at 2030-01-01T00:05:01');
    await finish(api.get({ retry: { maxRetryAfter: 400_000 } }));
    expect(timesOf(log)).toEqual([0, 0, 301_000]);
  });

  test('after a 303 has only the GET sent again', async () => {
    const { api, log } = logged(
      inTurn(() => status(303, { location: '/b' }), limited(), ok),
      { throttle: true },
    );
    await finish(api.a.post());
    expect(log).toEqual(['0 POST /a', '0 GET /b', '1000 GET /b']);
  });

  test("of a stranger's holds up no other call", async () => {
    const stranger = inTurn(limited({ 'retry-after': 9 }), ok);
    const answer = (address) => {
      if (address === '/a') return status(302, { location: 'https://other.test/' });
      return address === '/b' ? undefined : stranger();
    };
    const { api, log } = logged(answer, { throttle: { concurrency: 1 } });
    await finish(Promise.all([api.a.get(), api.b.get()]));
    expect(log.slice(2)).toEqual(['0 GET /b', '9000 GET /a', '9000 GET https://other.test/']);
  });

  describe('without throttle', () => {
    const gitHub = (seconds) => () =>
      status(403, { ...spent, 'x-ratelimit-reset': now / 1000 + seconds });

    test("has a GET wait for GitHub's reset, and a POST sent once", async () => {
      const { api, log } = logged(inTurn(gitHub(3), gitHub(3), ok));
      await finish(api.post());
      expect((await finish(api.get())).status).toBe(204);
      expect(log).toEqual(['0 POST /', '0 GET /', '3000 GET /']);
    });

    test('is an error at once if the reset is far off, and says when that is', async () => {
      const { api, log } = logged(gitHub(1800));
      expect((await finish(api.get())).message).toContain('ends in 1800 s, at 2030-01-01T00:30:00');
      expect(log).toHaveLength(1);
    });
  });
});

describe('at a concurrency of 1', () => {
  const throttle = { concurrency: 1 };
  const login = { clientId: 'a', clientSecret: 'b', tokenUrl: 'https://h.test/token' };

  test('nothing waits for itself', async () => {
    const answers = {
      '/token': () => Response.json({ access_token: 't' }),
      '/moved': () => status(302, { location: '/r' }),
      '/job': () => status(202, { location: '/r' }),
      '/r': () => Response.json({ _links: { x: [{ href: '/r?1' }, { href: '/r?2' }] } }),
      '/list': (query) => Response.json({ data: [query], total: 3 }),
    };
    const answer = (address) => answers[address.split('?')[0]](address);
    const { api } = logged(answer, { throttle, auth: login });
    const byFunction = api.$with({
      auth: async () => (await api.token.post().json()).access_token,
    });
    const results = await finish(
      Promise.all([
        api.moved.get().then(({ status }) => status),
        byFunction.job.post({ wait: true }).then(({ status }) => status),
        api.r
          .$related('x')
          .toArray()
          .then(({ length }) => length),
        api
          .list({ offset: 0 })
          .$items({ prefetch: 3 })
          .toArray()
          .then(({ length }) => length),
      ]),
    );
    expect(results).toEqual([200, 200, 2, 3]);
  });

  test('a call that is sent again after a 401 keeps its place', async () => {
    const { api, log } = logged(
      inTurn(
        () => status(401),
        () => sleep(50),
      ),
      { throttle: { concurrency: 1 }, auth: () => 'token' },
    );
    await postAll(api, 4);
    expect(log.map((line) => line.at(-1)).join('')).toBe('01023');
  });

  test('a token that expires in the queue is renewed before it is sent', async () => {
    async function answer(address, { headers }) {
      if (address === '/token')
        return Response.json({ access_token: `t${Date.now()}`, expires_in: 10 });
      const age = Date.now() - Number(headers.get('authorization').replace('Bearer t', ''));
      await sleep(4000);
      return status(age < 10_000 ? 204 : 401);
    }
    const { api, log } = logged(answer, { throttle, auth: login });
    await postAll(api, 7);
    expect(log.map((line) => line.split('/')[1]).join()).toBe('token,0,1,2,token,3,4,5,token,6');
  });
});

test.each([
  [8, 'throttle must be true, or limits'],
  [{ concurency: 8 }, "Did you mean 'concurrency'?"],
  [{ concurrency: 0 }, 'throttle.concurrency must be'],
  [{ perSecond: '10' }, 'throttle.perSecond must be'],
])('throttle: %j is refused', (throttle, message) => {
  expect(() => pathTo('https://h.test', { throttle })).toThrow(RouteError);
  expect(() => pathTo('https://h.test', { throttle })).toThrow(message);
});
