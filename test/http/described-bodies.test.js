import { Readable } from 'node:stream';
import busboy from 'busboy';
import { createApp, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi, recorded } from '../support/openapi.js';
import { errorOf, serve } from '../support/servers.js';

const taking = (content, others) =>
  openApi({ '/a': { post: { requestBody: { content } } } }, others);
const bytes = new Uint8Array([1]);

test.each([
  [['application/octet-stream'], { body: bytes }, 'application/octet-stream'],
  [['application/xml'], { body: '<a/>' }, 'application/xml'],
  [['image/png'], { body: new Blob([bytes]) }, 'image/png'],
  [['image/png'], { body: Readable.from([bytes]) }, 'image/png'],
  [['image/png'], { body: new Blob([bytes], { type: 'image/gif' }) }, 'image/gif'],
  [['image/png'], { body: bytes, headers: { 'content-type': 'a/b' } }, 'a/b'],
  [['image/png'], { body: bytes, headers: { 'content-type': undefined } }, null],
  [['image/png'], {}, null],
  [['image/*'], { body: bytes }, null],
  [['image/png', 'image/gif'], { body: bytes }, null],
  [['multipart/form-data'], { body: bytes }, null],
  [['text/plain'], { body: 'é' }, 'text/plain;charset=UTF-8'],
  [['application/json; version=2'], { json: 1 }, 'application/json; version=2'],
  [['application/hal+json', 'application/json;v=2'], { json: 1 }, 'application/json;v=2'],
  [['application/json; version=2', 'application/json'], { json: 1 }, 'application/json'],
])('where %j is described, %j goes as %s', async (types, options, type) => {
  const { app, requests } = recorded(taking(Object.fromEntries(types.map((name) => [name, {}]))));
  await app.a.post(options);
  expect(requests[0].headers.get('content-type')).toBe(type);
});

describe('the parts of a multipart form', () => {
  const encoding = {
    meta: { contentType: 'application/json' },
    doc: { contentType: 'text/xml' },
    photo: { contentType: 'image/png' },
    any: { contentType: 'image/png, image/gif' },
  };
  const description = taking(
    { 'multipart/form-data': { $ref: '#/components/mediaTypes/form' } },
    { components: { mediaTypes: { form: { encoding } } } },
  );

  /** What busboy, the parser of Express and Fastify, makes of a form. */
  async function parsed(form, app = createApp(description)) {
    const server = await serve();
    await app
      .$with({ base: server.origin, headers: { 'content-type': 'application/json' } })
      .a.post({ form });
    const [{ headers, bytes: body }] = server.requests;
    const parts = [];
    const parser = busboy({ headers })
      .on('field', (name, value, { mimeType }) => parts.push([name, mimeType, value]))
      .on(
        'file',
        (name, stream, { mimeType, filename }) =>
          parts.push([name, mimeType, { filename }]) && stream.resume(),
      );
    await new Promise((done, fail) => parser.on('close', done).on('error', fail).end(body));
    return parts;
  }

  test.each([
    [{ meta: { a: 1 } }, ['meta', 'application/json', '{"a":1}']],
    [{ meta: '{"a": 1}' }, ['meta', 'application/json', '{"a": 1}']],
    [{ meta: 'a' }, ['meta', 'application/json', '"a"']],
    [{ meta: new File(['{}'], 'm.json') }, ['meta', 'application/json', { filename: 'm.json' }]],
    [{ meta: undefined, doc: '<a/>' }, ['doc', 'text/xml', '<a/>']],
    [{ photo: bytes }, ['photo', 'image/png', { filename: 'blob' }]],
    [
      { photo: new File([bytes], 'a"\r\nb: c', { type: 'image/gif' }) },
      ['photo', 'image/gif', { filename: 'a%22%0D%0Ab: c' }],
    ],
    [{ any: bytes }, ['any', 'application/octet-stream', { filename: 'blob' }]],
  ])('%j', async (form, part) =>
    expect(await parsed({ ...form, n: 1 })).toEqual([part, ['n', 'text/plain', '1']]),
  );

  test('keep their types in a saved description', async () => {
    const saved = createApp(JSON.parse(JSON.stringify(createApp(description).$templates)));
    expect(await parsed({ doc: '<a/>' }, saved)).toEqual([['doc', 'text/xml', '<a/>']]);
  });
});

describe('params', () => {
  const colour = { R: 1, G: 'a b' };
  async function sent(parameter, params) {
    const { app, requests } = recorded(
      openApi({ '/a': { get: { parameters: [{ name: 'p', ...parameter }] } } }),
    );
    await app.a(params).get();
    return requests[0];
  }

  test.each([
    [{ in: 'header', explode: true }, colour, 'p', 'R=1,G=a b'],
    [{ in: 'header' }, colour, 'p', 'R,1,G,a b'],
    [{ in: 'header', explode: true }, [1, 2], 'p', '1,2'],
    [{ in: 'cookie' }, 'a/b=', 'cookie', 'p=a%2Fb%3D'],
    [{ in: 'cookie', style: 'cookie' }, 'a/b=%20', 'cookie', 'p=a/b=%20'],
    [{ in: 'cookie', style: 'cookie' }, colour, 'cookie', 'R=1; G=a b'],
  ])('%j writes %j', async (parameter, p, header, value) =>
    expect((await sent(parameter, { p })).headers.get(header)).toBe(value),
  );

  test('a cookie that is sent as it is cannot add another', async () =>
    expect(
      await errorOf(sent({ in: 'cookie', style: 'cookie' }, { p: 'a; admin=1' })),
    ).toBeInstanceOf(RouteError));

  test('a querystring has an encoding', async () => {
    const form = {
      schema: { properties: { a: {}, b: {}, c: {} } },
      encoding: { a: { explode: false }, b: { contentType: 'application/json' } },
    };
    const parameter = { in: 'querystring', content: { 'application/x-www-form-urlencoded': form } };
    const { url } = await sent(parameter, { a: [1, 2], b: { x: 1 }, c: [3, 4] });
    expect(decodeURIComponent(url)).toBe('https://h.test/a?a=1,2&b={"x":1}&c=3&c=4');
  });
});

test('a timeout says that an upload counts', async () => {
  const node = (await serve(() => {})).at('/', { timeout: 20 });
  expect((await errorOf(node.post({ body: new Blob([bytes]) }))).message).toContain(
    'The time of the upload counts',
  );
  expect((await errorOf(node.post({ json: 1 }))).message).not.toContain('upload');
});
