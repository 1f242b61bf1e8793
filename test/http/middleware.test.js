import { createApp } from 'pathto';
import { expect, test } from 'vitest';
import { serve } from '../support/servers.js';

test('the first is outermost, and $with adds more', async () => {
  const order = [];
  const note = (name) => async (request, next) => {
    order.push(`${name} in`);
    const response = await next(request);
    order.push(`${name} out`);
    return response;
  };
  await (await serve())
    .at('/', { middleware: [note('a')] })
    .$with({ middleware: [note('b')] })
    .get();
  expect(order).toEqual(['a in', 'b in', 'b out', 'a out']);
});

const form = new FormData();
form.set('field', 'payload');

test.each([
  ['JSON', () => ({ json: 'payload' })],
  ['a form', () => ({ body: form })],
  ['a stream', () => ({ body: new Blob(['payload']).stream() })],
])('it can send %s again', async (_, options) => {
  const server = await serve(({ headers }) => ({ status: headers.authorization ? 200 : 401 }));
  const refresh = async (request, next) => {
    const response = await next(request);
    return response.status === 401
      ? next(new Request(request, { headers: [...request.headers, ['authorization', 'new']] }))
      : response;
  };
  await server.at('/', { middleware: [refresh] }).post(options());
  const [first, second] = server.requests;
  expect(first.body).toContain('payload');
  expect(second.body).toBe(first.body);
  expect(second.headers['content-length']).toBe(first.headers['content-length']);
  expect(second.body).toContain(second.headers['content-type']?.split('boundary=')[1] ?? 'payload');
});

test('it can answer by itself, and must answer', async () => {
  const at = (step) => createApp({ a: 'http://h.test/a' }, { middleware: [step] }).a;
  await expect(at(() => new Response('', { status: 418 })).get()).rejects.toThrow(
    'GET http://h.test/a answered 418',
  );
  await expect(at(() => {}).get()).rejects.toThrow('middleware[0] gave no Response');
});

test('a fetch of one’s own gets a Request, with cookies and redirects handled', async () => {
  const fetch = (request, ...rest) =>
    request.url.endsWith('/a')
      ? new Response(null, { status: 302, headers: { location: '/b', 'set-cookie': 's=1' } })
      : Response.json([request.headers.get('cookie'), request.cache, rest]);
  const response = await createApp({ a: 'http://h.test/a' }, { fetch }).a.get({
    cache: 'no-store',
  });
  expect([response.url, await response.json()]).toEqual([
    'http://h.test/b',
    ['s=1', 'no-store', []],
  ]);
});
