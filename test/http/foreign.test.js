// What other libraries, other realms and other people's servers hand us.
import { runInNewContext } from 'node:vm';
import LegacyFormData from 'form-data';
import { createApp, discover, RouteError, TimeoutError } from 'pathto';
import * as undici from 'undici';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../mocks/server.js';
import { errorOf, redirect, serve } from '../support/servers.js';

const fieldsOf = async ({ bytes, headers }) => {
  const form = await new Response(bytes, { headers }).formData();
  return [form.get('a'), form.get('file').name, await form.get('file').text()];
};

function formOf(Form) {
  const form = new Form();
  form.set('a', '1');
  form.set('file', new File(['text'], 'f.txt'));
  return form;
}

describe('a form', () => {
  test.each([
    ['under a default JSON type', FormData, { headers: { 'content-type': 'application/json' } }],
    ['of another library', undici.FormData, {}],
    ['through another library’s fetch', FormData, { fetch: undici.fetch }],
  ])('arrives whole %s', async (_, Form, options) => {
    const server = await serve();
    await server.at('/', options).post({ body: formOf(Form) });
    expect(server.requests).toHaveLength(1);
    expect(await fieldsOf(server.requests[0])).toEqual(['1', 'f.txt', 'text']);
  });

  test('in URLSearchParams is not called JSON', async () => {
    const server = await serve();
    const node = server.at('/', { headers: { 'content-type': 'application/json' } });
    await node.post({ body: new URLSearchParams('a=1') });
    expect(server.requests[0].headers['content-type']).toContain('x-www-form-urlencoded');
  });
});

test.each([
  [{ body: new LegacyFormData() }, '[object FormData]'],
  [{ body: new Map() }, '[object Map]'],
  [{ json: { docs: [{ scan: new File([], 'a') }] } }, "the File at 'scan' would be lost"],
  [{ json: { tags: new Set([1]) } }, "the Set at 'tags' would be lost"],
])('a body that would be lost is refused: %#', async (options, message) => {
  const error = await errorOf(() => createApp({ a: 'http://h.test/' }).a.post(options));
  expect(error).toBeInstanceOf(RouteError);
  expect(error.message).toContain(message);
});

test('undici’s fetch discovers, follows redirects and keeps cookies', async () => {
  const server = await serve({
    '/described_routes': { json: [{ name: 'it', path_template: '/it' }] },
    '/it': redirect(302, '/end', { 'set-cookie': 's=1' }),
    '/end': ({ headers }) => ({ json: headers.cookie }),
  });
  const app = await discover(server.origin, { fetch: undici.fetch });
  expect(await app.it.get().json()).toBe('s=1');
});

test('a network error of another realm does not end discovery', async () => {
  const fetch = ({ url }) => {
    if (url.endsWith('/openapi.json')) return Response.json([{ name: 'it', path_template: '/it' }]);
    if (url.endsWith('/described_routes')) throw runInNewContext("new TypeError('terminated')");
    return new Response(null, { status: 404 });
  };
  expect((await discover('http://h.test', { fetch })).it.path).toBe('/it');
});

test('a dead port is a TypeError with the URL and the cause', async () => {
  const { origin, close } = await listen(() => {});
  await close();
  const error = await errorOf(createApp({ a: `${origin}/a?key=k` }).a.get({ retry: 0 }));
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(`GET ${origin}/a?key=…: connect ECONNREFUSED`);
  expect(error.cause.code).toBe('ECONNREFUSED');
});

test('a PUT that outlasts Node’s own limit is never sent again', async () => {
  const server = await serve(() => {});
  const dispatcher = new undici.Agent({ headersTimeout: 1 });
  onTestFinished(() => dispatcher.destroy());
  const options = { dispatcher, timeout: 600_000, retry: { retryOnTimeout: true } };
  const error = await errorOf(server.at('/').put(options));
  expect(error).toBeInstanceOf(TimeoutError);
  expect(error.message).toContain('headersTimeout');
  expect(server.requests).toHaveLength(1);
});

test('a signal’s timeout during a backoff gives its reason', async () => {
  const fetch = () => Promise.reject(new TypeError('fetch failed'));
  const signal = AbortSignal.timeout(20);
  const node = createApp({ a: 'http://h.test/' }, { fetch, retry: { delay: () => 60_000 } }).a;
  expect(await errorOf(node.get({ signal }))).toBe(signal.reason);
});

describe('cookies', () => {
  async function afterSetting(cookie, path = '/a') {
    const fetch = ({ method, headers }) =>
      Response.json(
        headers.get('cookie'),
        method === 'POST' ? { headers: { 'set-cookie': cookie } } : {},
      );
    const node = createApp({ a: `http://h.test${path}` }, { fetch }).a;
    await node.post();
    return (options) => node.get(options).json();
  }

  test('Max-Age counts from when the cookie was set', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const sent = await afterSetting('s=1; Max-Age=2');
    vi.advanceTimersByTime(1900);
    expect(await sent()).toBe('s=1');
    vi.advanceTimersByTime(200);
    expect(await sent()).toBeNull();
  });

  test.each(['s=1; Path=/my%20app', 's=1'])('%s is sent under an encoded path', async (cookie) => {
    expect(await (await afterSetting(cookie, '/my%20app/a'))()).toBe('s=1');
  });

  test('the caller’s replaces the jar’s of the same name', async () => {
    const sent = await afterSetting('sid=jar');
    expect(await sent({ headers: { cookie: 'sid=a' } })).toBe('sid=a');
    expect(await sent({ headers: { cookie: 'id=a' } })).toBe('id=a; sid=jar');
  });
});

test.each([
  [
    422,
    { detail: [{ loc: ['body', 'text'], msg: 'required' }] },
    ': {"detail":[{"loc":["body","text"],"msg":"required"}]}',
  ],
  [
    400,
    { message: ['a is empty'], error: 'Bad Request' },
    ': {"message":["a is empty"],"error":"Bad Request"}',
  ],
  [400, { title: 'Invalid', errors: { a: ['empty'] } }, ': Invalid: {"a":["empty"]}'],
  [400, { name: ['This field is required.'] }, ': {"name":["This field is required."]}'],
  [404, '<html><style>p{}</style><pre>Cannot GET /</pre></html>', ': Cannot GET /'],
  [200, { title: 'Dune', token: 'abc' }, ': {"title":"Dune","token":"…"}'],
])('a %i with %j is explained', async (status, body, ending) => {
  const fetch = () =>
    typeof body === 'string'
      ? new Response(body, { status, headers: { 'content-type': 'text/html' } })
      : Response.json(body, { status });
  const node = createApp({ a: 'http://h.test/' }, { fetch, expectedStatus: 201 }).a;
  expect((await errorOf(node.get())).message).toBe(
    `GET http://h.test/ answered ${status}, not the expected 201${ending}`,
  );
});
