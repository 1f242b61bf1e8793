import { describe, expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';

const contentOf = (types, media = {}) => ({
  content: Object.fromEntries(types.map((type) => [type, media])),
});
const taking = (types, media) =>
  openApi({ '/a': { post: { requestBody: contentOf(types, media) } } });

async function sent(description, options) {
  const { app, requests } = recorded(description);
  await app.a.post(options);
  return requests[0];
}

const [merge, patch] = ['application/merge-patch+json', 'application/json-patch+json'];

test.each([
  [[merge], {}, merge],
  [[merge, 'application/json'], {}, 'application/json'],
  [[patch, merge], {}, merge],
  [[merge, patch], [], patch],
  [['application/*+json', 'text/plain'], {}, 'application/json'],
])('where %j is declared, %j goes as %s', async (types, json, type) => {
  expect((await sent(taking(types), { json })).headers.get('content-type')).toBe(type);
});

describe('.json()', () => {
  async function accepts(types, options) {
    const description = openApi({ '/a': { get: { responses: { 200: contentOf(types) } } } });
    const { app, requests } = recorded(description, {
      answer: () => new Response(null, { status: 406 }),
    });
    await expect(app.a.get(options).json()).rejects.toThrow('406');
    return requests.map(({ headers }) => headers.get('accept'));
  }

  test('accepts the declared JSON types', async () => {
    expect(await accepts(['text/html', 'application/vnd.api+json'])).toEqual([
      'application/vnd.api+json',
    ]);
  });

  test('asks once more for anything, if the type was only its guess', async () => {
    expect(await accepts([])).toEqual(['application/json', '*/*']);
    expect(await accepts([], { headers: { accept: 'a/b' } })).toEqual(['a/b']);
  });
});

describe('form', () => {
  const urlEncoded = 'application/x-www-form-urlencoded';

  test.each([
    [{ a: 'x y&z', b: [1, 2], c: undefined }, {}, 'a=x+y&z&b=1&b=2'],
    [{ metadata: { a: 1 }, items: [{ id: 1n }] }, {}, 'metadata[a]=1&items[0][id]=1'],
    [{ b: [1, 2] }, { b: { style: 'deepObject' } }, 'b[0]=1&b[1]=2'],
    [{ b: [1, 2] }, { b: { explode: false } }, 'b=1,2'],
    [{ b: { c: 1 } }, { b: { style: 'form', explode: true } }, 'c=1'],
    [{ b: { c: 1 } }, { b: { contentType: 'application/json' } }, 'b={"c":1}'],
    [new URLSearchParams('a=1&a=2'), {}, 'a=1&a=2'],
  ])('is urlencoded (%#)', async (form, encoding, text) => {
    const request = await sent(taking([urlEncoded], { encoding }), { form });
    expect(request.headers.get('content-type')).toContain(urlEncoded);
    expect(decodeURIComponent(await request.text())).toBe(text);
  });

  test('is multipart if it holds a file', async () => {
    const form = { a: 1, files: [new File(['x'], 'x.txt'), new Uint8Array([121])] };
    const data = await (await sent(taking([]), { form })).formData();
    const [named, bytes] = data.getAll('files');
    expect([data.get('a'), named.name, await bytes.text()]).toEqual(['1', 'x.txt', 'y']);
  });

  test('is multipart if only that is declared, with an object as JSON', async () => {
    const request = await sent(taking(['multipart/form-data']), { form: { a: { b: 1 } } });
    expect(request.headers.get('content-type')).toContain('multipart/form-data; boundary=');
    expect([...(await request.formData())]).toEqual([['a', '{"b":1}']]);
  });

  test('follows Swagger’s formData', async () => {
    const parameters = [{ name: 'ids', in: 'formData', type: 'array', collectionFormat: 'ssv' }];
    const request = await sent(
      { swagger: '2.0', paths: { '/a': { post: { parameters } } } },
      { form: { ids: [1, 2] } },
    );
    expect(await request.text()).toBe('ids=1+2');
  });

  test.each([
    [{ form: { a: () => {} } }, "form: 'a' has a value of type function"],
    [{ form: { a: new ReadableStream() } }, 'is a stream, but a file in a form must be a Blob'],
    [{ form: 'a=1' }, 'form must be an object'],
    [{ form: {}, json: {} }, 'Pass json or form, not both'],
  ])('refuses what it cannot send (%#)', (options, message) => {
    expect(() => recorded(taking([])).app.a.post(options)).toThrow(message);
  });
});
