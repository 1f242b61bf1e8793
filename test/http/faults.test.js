import { gzipSync } from 'node:zlib';
import {
  createApp,
  DescriptionError,
  discover,
  HTTPError,
  ProtocolError,
  TimeoutError,
} from 'pathto';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { execute } from '../support/cli.js';
import { errorOf, inTurn, listOf, redirect, serve } from '../support/servers.js';

const quick = { retry: { delay: () => 0 } };
const linked = { headers: { link: '</d>; rel=describedby; meta=ResourceTemplates' } };
const description = [{ name: 'it', path_template: '/it' }];

const reset = (_, response) => void response.socket.resetAndDestroy();
const silence = () => {};
const cutShort = (status) => (_, response) => {
  response.writeHead(status, { 'content-length': 100, 'content-type': 'application/json' });
  response.write('[{"cut', () => response.destroy());
};
const drip = (write) => (_, response) => {
  const timer = setInterval(write(response), 10);
  response.on('close', () => clearInterval(timer));
};
const dripHeaders = drip(
  ({ socket }) => socket.write('HTTP/1.1 200 OK\r\nx: ') && (() => socket.write('x')),
);
const dripBody = (status) =>
  drip(
    (response) =>
      response.writeHead(status, { 'content-type': 'text/plain' }) && (() => response.write(' ')),
  );

describe('a connection reset', () => {
  test('is retried for a GET, and then passes through', async () => {
    const server = await serve(reset);
    expect(await errorOf(server.at('/', quick).get())).toMatchObject({
      name: 'TypeError',
      message: `fetch failed for GET ${server.origin}/: read ECONNRESET`,
      cause: { code: 'ECONNRESET' },
    });
    expect(server.requests).toHaveLength(3);
  });

  test.each([
    ['a reset', reset],
    ['a timeout', silence],
    ['a 503', { status: 503, headers: { 'retry-after': '0' } }],
    ['a failure after its redirect', inTurn(redirect(303, '/'), reset)],
  ])('never sends a POST twice, nor does %s', async (_, reply) => {
    const server = await serve({ '/': reply });
    await errorOf(
      server
        .at('/', { timeout: 500, retry: { delay: () => 0, retryOnTimeout: true } })
        .post({ json: 1 }),
    );
    expect(server.lines().filter((line) => line.startsWith('POST'))).toHaveLength(1);
  });
});

describe.each([
  ['directly', []],
  ['through middleware', [(request, next) => next(new Request(request))]],
])('a retried PUT arrives whole, %s', (_, middleware) => {
  const payload = Buffer.from(Array.from({ length: 300_000 }, (_, index) => index % 251));
  const form = new FormData();
  form.set('file', new Blob([payload]));

  test.each([
    ['bytes', () => payload],
    ['a Blob', () => new Blob([payload])],
    ['a form', () => form],
    ['a stream', () => new Blob([payload]).stream()],
    [
      'a generator',
      async function* () {
        yield payload.subarray(0, 1000);
        yield payload.subarray(1000);
      },
    ],
  ])('%s', async (_, body) => {
    const server = await serve(inTurn(reset, { status: 503 }, {}));
    await server.at('/', { ...quick, middleware }).put({ body: body() });
    expect(server.requests.map(({ bytes }) => bytes.includes(payload))).toEqual([true, true, true]);
  });
});

describe('a body that is cut short', () => {
  test('is a network error, never half a result', async () => {
    const server = await serve({ '/': linked, '/d': cutShort(200) });
    expect(await errorOf(server.at('/d').get().json())).toMatchObject({
      name: 'TypeError',
      message: `fetch failed in the body of ${server.origin}/d: other side closed`,
      cause: { code: 'UND_ERR_SOCKET' },
    });
    expect(await errorOf(discover(server.origin))).toMatchObject({
      name: 'TypeError',
      message: `fetch failed in the body of ${server.origin}/d: other side closed`,
      cause: { code: 'UND_ERR_SOCKET' },
    });
  });

  const readers = ['json', 'text', 'blob', 'arrayBuffer', 'formData'];

  describe.each([
    ['with a length', { 'content-length': 100 }],
    ['in chunks', {}],
  ])('%s', (_, headers) => {
    test.each([
      ...[...readers, 'parsed'].map((name) => [
        `the shortcut ${name}`,
        (node) => node.get()[name](),
      ]),
      ...readers.map((name) => [
        `a response's ${name}`,
        async (node) => (await node.get())[name](),
      ]),
      ['a clone', async (node) => (await node.get()).clone().clone().text()],
      ['$items', (node) => listOf(node.$items())],
      ['$pages', (node) => listOf(node.$pages())],
      ['$links', (node) => node.$links()],
    ])('names its URL, and no key, in %s', async (_, read) => {
      const server = await serve((_, response) => {
        response.writeHead(200, { ...headers, 'content-type': 'application/json' });
        response.write('[{"cut', () => response.destroy());
      });
      const node = server.at('/a', { searchParams: { api_key: 'sesame' } });
      expect(await errorOf(read(node))).toMatchObject({
        name: 'TypeError',
        message: `fetch failed in the body of ${server.origin}/a: other side closed`,
      });
    });
  });

  test('is not what a second read is called', async () => {
    const response = await (await serve(() => ({ json: 1 }))).at('/').get();
    await response.text();
    expect((await errorOf(response.text())).message).toMatch(/^Body is unusable/);
  });

  test('does not hide an error status', async () => {
    expect(await errorOf((await serve(cutShort(400))).at('/').get())).toMatchObject({
      name: 'HTTPError',
      status: 400,
    });
  });

  test('at a guessed path does not end the search', async () => {
    const server = await serve({
      '/described_routes': cutShort(200),
      '/doc': { json: description },
    });
    expect((await discover(server.origin)).it.path).toBe('/it');
  });
});

describe('what drips for ever', () => {
  test('headers end in a TimeoutError, and the connection is closed', async () => {
    let closed;
    const server = await serve((request, response) => {
      closed = new Promise((resolve) => response.on('close', resolve));
      return dripHeaders(request, response);
    });
    const error = await errorOf(server.at('/').get({ timeout: 500 }));
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toContain('limit of 500 ms (timeout)');
    await closed;
    expect(server.requests).toHaveLength(1);
  });

  test('a timeout is retried if asked', async () => {
    const server = await serve(inTurn(silence, { json: 'ok' }));
    expect(
      await server
        .at('/')
        .get({ timeout: 1000, retry: { retryOnTimeout: true, delay: () => 0 } })
        .json(),
    ).toBe('ok');
  });

  test.each([
    ['a description', { '/': linked, '/d': dripBody(200) }],
    ['its headers', { '/': linked, '/d': dripHeaders }],
    ['a guessed path', { '/openapi.json': dripBody(200) }],
  ])('%s ends discovery at its deadline', async (_, routes) => {
    const error = await errorOf(discover((await serve(routes)).origin, { discoveryTimeout: 300 }));
    expect(error).toBeInstanceOf(TimeoutError);
    expect(error.message).toContain('limit of 300 ms (discoveryTimeout)');
  });

  test('an error body still gives its HTTPError', async () => {
    expect(
      await errorOf((await serve(dripBody(400))).at('/').get({ timeout: 1000 })),
    ).toBeInstanceOf(HTTPError);
  });
});

test.each([
  [20, undefined],
  [21, 'limit of 20 redirects'],
])('%i redirects', async (count, message) => {
  const server = await serve(({ url }) =>
    url === `/${count}` ? {} : redirect(302, `/${Number(url.slice(1)) + 1}`),
  );
  const outcome = await server
    .at('/0')
    .get()
    .catch((error) => error);
  expect(outcome.message).toEqual(message && expect.stringContaining(message));
  expect(outcome).toBeInstanceOf(message ? ProtocolError : Response);
  expect(server.requests).toHaveLength(21);
});

test('loops end discovery', async () => {
  await expect(discover((await serve(() => redirect(302, '/'))).origin)).rejects.toThrow(
    'limit of 20 redirects',
  );
  const endless = await serve(() => ({
    headers: { link: `</${endless.requests.length}>; rel=describedby; meta=ResourceTemplate` },
  }));
  await expect(discover(endless.origin)).rejects.toThrow(ProtocolError);
  expect(endless.requests.length).toBeLessThanOrEqual(60);
});

test('a small gzip body that inflates past the limit', async () => {
  const bomb = gzipSync(Buffer.alloc(2 ** 27 + 1, ' '), { level: 1 });
  const server = await serve({
    '/': linked,
    '/d': { headers: { 'content-encoding': 'gzip' }, body: bomb },
  });
  const error = await errorOf(discover(server.origin));
  expect(error).toBeInstanceOf(DescriptionError);
  expect(error.message).toContain('limit of 128 MiB');
});

test.each([
  [2 ** 20, 2 ** 20],
  [2 ** 20 + 1, 2 ** 20],
  [2 ** 25, 2 ** 20],
])('of an error body of %i bytes, %i are kept', async (size, kept) => {
  const server = await serve(() => ({
    status: 400,
    headers: { 'content-type': 'text/plain' },
    body: 'x'.repeat(size),
  }));
  expect((await errorOf(server.at('/').get())).data).toHaveLength(kept);
});

describe('the default limits of time', () => {
  async function withClock(fetch, start) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const state = { calls: 0 };
    const counted = (request) => ++state.calls && fetch(request);
    errorOf(start({ fetch: counted })).then((error) => Object.assign(state, { error }));
    const settle = () => new Promise((resolve) => setImmediate(resolve));
    const pass = async (ms) => {
      for (
        let turns = 0;
        turns < 10_000 && !state.error && !(state.calls > 0 && vi.getTimerCount() > 0);
        turns++
      )
        await settle();
      await vi.advanceTimersByTimeAsync(ms);
      await settle();
      return state;
    };
    return pass;
  }
  const get = (options) => createApp({ it: 'http://h.test/' }, options).it.get({ retry: 1 });
  const never = () => new Promise(() => {});

  test('a request has 10 seconds', async () => {
    const pass = await withClock(never, get);
    expect((await pass(9999)).error).toBeUndefined();
    expect((await pass(1)).error).toBeInstanceOf(TimeoutError);
  });

  test('discovery has 30', async () => {
    const pass = await withClock(never, (options) =>
      discover('http://h.test/', { ...options, timeout: false }),
    );
    expect((await pass(29_999)).error).toBeUndefined();
    expect((await pass(1)).error).toBeInstanceOf(TimeoutError);
  });

  test.each([
    [503, { 'x-ratelimit-reset': 3600, 'x-ratelimit-remaining': 9 }, 300],
    [503, { 'x-ratelimit-reset': 3600 }, 300],
    [429, { 'ratelimit-reset': 20, 'ratelimit-remaining': 9 }, 300],
    [503, { 'retry-after': '1s' }, 300],
    [429, { 'retry-after': 'soon' }, 300],
    [503, { 'x-ratelimit-reset': 5, 'x-ratelimit-remaining': 0 }, 5000],
    [429, { 'x-ratelimit-reset': 5 }, 5000],
    [429, { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }, 30_000],
  ])('a %i with %j waits %i ms', async (status, headers, wait) => {
    const pass = await withClock(
      () => new Response(null, { status, headers }),
      (options) => get({ ...options, retry: { maxRetryAfter: undefined } }),
    );
    expect((await pass(wait - 1)).calls).toBe(1);
    expect((await pass(1)).calls).toBe(2);
  });

  test.each([
    [29, 29_000],
    [31, 30_000],
    [3600, 30_000],
  ])('a Retry-After of %i seconds waits %i ms', async (seconds, wait) => {
    const pass = await withClock(
      () => new Response(null, { status: 429, headers: { 'retry-after': seconds } }),
      get,
    );
    expect((await pass(wait - 1)).calls).toBe(1);
    expect(await pass(1)).toMatchObject({ calls: 2, error: { status: 429 } });
  });
});

describe('an abort passes through', () => {
  const reason = new Error('Changed my mind');

  /** Aborts a moment after the server has the request, with a collection in between. */
  async function abortAt(reply, start) {
    const controller = new AbortController();
    const server = await serve({
      '/': linked,
      '/d': (...args) => {
        setTimeout(() => {
          gc();
          controller.abort(reason);
        }, 50);
        return typeof reply === 'function' ? reply(...args) : reply;
      },
    });
    expect(await errorOf(start(server, { signal: controller.signal, timeout: false }))).toBe(
      reason,
    );
    expect(server.lines().filter((line) => line.endsWith('/d'))).toHaveLength(1);
  }

  test('before anything is sent', async () => {
    const server = await serve();
    const signal = AbortSignal.abort(reason);
    expect([
      await errorOf(server.at('/').get({ signal })),
      await errorOf(discover(server.origin, { signal })),
    ]).toEqual([reason, reason]);
    expect(server.requests).toEqual([]);
  });

  describe.each([
    ['waiting for headers', silence],
    ['reading a body', dripBody(200)],
    ['waiting out an hour’s Retry-After', { status: 429, headers: { 'retry-after': 3600 } }],
  ])('while %s', (_, reply) => {
    const middleware = [(request, next) => next(new Request(request))];
    const other = new AbortController().signal;

    test('of a call', () =>
      abortAt(reply, (server, options) => server.at('/d').get(options).text()));
    test('of an app', () =>
      abortAt(reply, (server, options) => server.at('/d', options).get({ signal: other }).text()));
    test('through middleware', () =>
      abortAt(reply, (server, options) => server.at('/d', { middleware }).get(options).text()));
    test('through another fetch', () =>
      abortAt(reply, (server, options) => server.at('/d', { fetch }).get(options).text()));
    test('of discovery', () =>
      abortAt(reply, (server, options) => discover(server.origin, options)));
  });

  test.each([
    ['middleware that is stuck', { middleware: [() => new Promise(() => {})] }],
    ['a body that is made in this process', { fetch: () => new Response(new ReadableStream()) }],
  ])('while waiting for %s', async (_, options) => {
    const pending = createApp({ it: 'http://h.test/' }, options)
      .it.get({ signal: AbortSignal.timeout(50) })
      .text();
    setTimeout(gc, 10);
    expect(await errorOf(pending)).toBeInstanceOf(DOMException);
  });

  test('while reading an error body', () =>
    abortAt(dripBody(400), (server, options) => server.at('/d').get(options)));
});

test('no socket or timer keeps a finished script alive', async () => {
  const endless = (status) => (request, response) => {
    response.setHeader('location', '/it');
    return dripBody(status)(request, response);
  };
  const server = await serve({
    '/described_routes': { json: description },
    '/openapi.json': silence,
    '/v3/api-docs': endless(200),
    '/it': { json: 1 },
    '/redirect': endless(302),
    '/retry': inTurn(endless(503), { json: 1 }),
    '/error': endless(400),
    '/slow': silence,
  });
  // Anything left open would outlast the test, since no limit here is under a minute by default.
  const script = `
    import { createApp, discover } from 'pathto';
    const patient = { timeout: 60_000, signal: new AbortController().signal };
    await discover('${server.origin}', { ...patient, discoveryTimeout: 60_000 });
    const { at } = createApp({ at: '${server.origin}/{path}' }, patient);
    console.log(await at('redirect').get().json(), await at('retry').get().json());
    for (const path of ['error', 'slow']) await at(path).get({ timeout: 1000 }).catch(({ name }) => console.log(name));`;
  const result = await execute(process.execPath, ['--input-type=module', '-e', script], {
    timeout: 25_000,
  });
  expect(result).toEqual({ code: 0, stdout: '1 1\nHTTPError\nTimeoutError\n', stderr: '' });
});

test('two users made with $with never see each other’s cookies or headers', async () => {
  const server = await serve(({ url, headers }) =>
    url === '/'
      ? redirect(302, '/me', { 'set-cookie': `user=${headers.authorization}` })
      : { json: [headers.authorization, headers.cookie] },
  );
  const shared = server.at('/', { middleware: [(request, next) => next(request)] });
  const users = ['ann', 'bob'].map((name) => [
    name,
    shared.$with({ cookies: true, headers: { authorization: name } }),
  ]);
  const calls = Array.from({ length: 100 }, (_, index) => users[index % 2]);
  const seen = await Promise.all(calls.map(([, node]) => node.get().json()));
  expect(seen).toEqual(calls.map(([name]) => [name, `user=${name}`]));
  await shared.get({ redirect: 'manual', expectedStatus: 302 });
  expect(server.requests.at(-1).headers).not.toHaveProperty('cookie');
});

test.each([
  {},
  { throttle: true, wait: true, auth: 'key' },
  { signal: new AbortController().signal },
])('an app with %j can be collected, though its own fetch keeps the requests', async (options) => {
  async function useAnApp() {
    const requests = [];
    const fetch = (request) => Response.json(requests.push(request));
    await createApp({ it: 'https://h.test/' }, { ...options, fetch })
      .it.get()
      .json();
    return new WeakRef(requests);
  }
  const kept = await useAnApp();
  for (let round = 0; round < 5; round++) {
    await new Promise((resolve) => setTimeout(resolve));
    gc();
  }
  expect(kept.deref()).toBeUndefined();
});
