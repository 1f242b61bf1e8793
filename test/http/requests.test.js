import { Readable } from 'node:stream';
import { HTTPError, PathToError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { errorOf, inTurn, serve } from '../support/servers.js';

const typed = (type, body, status) => ({ status, headers: { 'content-type': type }, body });

describe('searchParams', () => {
  test.each([
    [{ page: 3, q: undefined, none: null }, '&page=3'],
    [{ tag: ['a b', '&'], on: false }, '&tag=a%20b&tag=%26&on=false'],
    ['?a=1&a=2', '&a=1&a=2'],
    [new URLSearchParams({ a: '+' }), '&a=%2B'],
    [[['a', 1]], '&a=1'],
    [{}, ''],
  ])('%o adds to the template’s query', async (searchParams, added) => {
    const server = await serve();
    await server.at('/posts?v=2').get({ searchParams });
    expect(server.lines()).toEqual([`GET /posts?v=2${added}`]);
  });

  test('an app’s are defaults', async () => {
    const server = await serve();
    await server
      .at('/p', { searchParams: { key: 1, lang: 'en' } })
      .get({ searchParams: { lang: 'de' } });
    expect(server.lines()).toEqual(['GET /p?lang=de&key=1']);
  });
});

test('headers add up, and undefined removes one', async () => {
  const server = await serve();
  const node = server
    .at('/', { headers: { a: '1', b: '1', c: '1' } })
    .$with({ headers: [['B', '2']] });
  await node.get({ headers: { c: undefined, d: '3' } });
  expect(server.requests[0].headers).toMatchObject({ a: '1', b: '2', d: '3' });
  expect(server.requests[0].headers).not.toHaveProperty('c');
});

describe('bodies', () => {
  test.each([
    [{ json: { a: 'é' } }, 'application/json', '{"a":"é"}'],
    [{ json: null }, 'application/json', 'null'],
    [{ json: [], headers: { 'Content-Type': 'application/x+json' } }, 'application/x+json', '[]'],
    [
      { body: new URLSearchParams({ a: 1 }) },
      'application/x-www-form-urlencoded;charset=UTF-8',
      'a=1',
    ],
    [{ body: Buffer.from('bytes') }, undefined, 'bytes'],
    [{ body: Readable.from([Buffer.from('a'), Buffer.from('b')]) }, undefined, 'ab'],
  ])('%o', async (options, type, body) => {
    const server = await serve();
    const { post } = server.at('/');
    await post(options);
    expect([server.requests[0].headers['content-type'], server.requests[0].body]).toEqual([
      type,
      body,
    ]);
  });

  test('a response is handed over before its body ends', async () => {
    const server = await serve((_, response) => void response.write('first'));
    const reader = (await server.at('/').get()).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).toBe('first');
    await reader.cancel();
  });

  test.each([
    [typed('application/json', '{"a":1}'), { a: 1 }],
    [typed('Application/HAL+JSON; charset=utf-8', '\ufeff[1]'), [1]],
    [typed('text/plain; charset="ISO-8859-1"', Buffer.from('café', 'latin1')), 'café'],
    [typed('text/plain; charset=windows-1252', Buffer.from([0x80, 0x93])), '€“'],
    [typed('text/html; charset=bogus', 'é'), 'é'],
    [typed('application/atom+xml', '<a/>'), '<a/>'],
    [typed('image/png', Buffer.from([1, 2])), new Uint8Array([1, 2])],
    [typed('application/json', ''), undefined],
  ])('parsed() of %o', async (reply, expected) => {
    expect(await (await serve(() => reply)).at('/').get().parsed()).toEqual(expected);
  });

  test.each([204, 205, 200])('json() of an empty %i is undefined', async (status) => {
    const server = await serve(() => ({ status }));
    expect(await server.at('/').delete().json()).toBeUndefined();
    expect(server.requests[0].headers.accept).toBe('application/json');
  });

  test('the other shortcuts', async () => {
    const node = (await serve(() => typed('application/x-www-form-urlencoded', 'a=1'))).at('/');
    expect(await node.get().text()).toBe('a=1');
    expect((await node.get().blob()).size).toBe(3);
    expect((await node.get().arrayBuffer()).byteLength).toBe(3);
    expect((await node.get().formData()).get('a')).toBe('1');
    await expect(node.get().json()).rejects.toThrow(
      /GET http.* application\/x-www-form-urlencoded that is not valid JSON/,
    );
  });

  test('parseJson reads every JSON body', async () => {
    const server = await serve({ '/': { json: 1 }, '/bad': { status: 400, json: 2 } });
    const options = { parseJson: (text) => `parsed ${text}` };
    const node = server.at('/', options);
    expect([
      await node.get().json(),
      await node.get().parsed(),
      await (await node.get()).json(),
    ]).toEqual(Array(3).fill('parsed 1'));
    expect((await errorOf(server.at('/bad', options).get())).data).toBe('parsed 2');
  });
});

describe('HTTPError', () => {
  test('of a problem document', async () => {
    const problem = { title: 'Invalid', detail: 'No \u001b[31mtitle\n' };
    const server = await serve(() =>
      typed('application/problem+json', JSON.stringify(problem), 422),
    );
    const error = await errorOf(server.at('/a').post());
    expect(error).toBeInstanceOf(HTTPError);
    expect(error).toBeInstanceOf(PathToError);
    expect(error).toMatchObject({
      name: 'HTTPError',
      status: 422,
      method: 'POST',
      url: `${server.origin}/a`,
      data: problem,
    });
    expect(error.message).toBe(
      `POST ${server.origin}/a answered 422 Unprocessable Entity: Invalid: No \\u001b[31mtitle\\u000a`,
    );
    expect(await error.response.json()).toEqual(problem);
  });

  test.each([
    [typed('text/html', '<h1>Bad gateway</h1>', 502), '<h1>Bad gateway</h1>'],
    [typed('application/json', '{"cut', 500), '{"cut'],
    [{ status: 304 }, undefined],
    [typed('text/plain', 'odd', 799), 'odd'],
  ])('of %o', async (reply, data) => {
    const error = await errorOf((await serve(() => reply)).at('/').get({ retry: 0 }).json());
    expect([error.status, error.response.status, error.data]).toEqual([
      reply.status,
      reply.status,
      data,
    ]);
  });

  test('throwHttpErrors decides', async () => {
    const node = (await serve({})).at('/');
    expect((await node.get({ throwHttpErrors: false })).status).toBe(404);
    expect((await node.get({ throwHttpErrors: (status) => status !== 404 })).status).toBe(404);
  });
});

describe('expectedStatus', () => {
  test('throws on any other status, a good one too', async () => {
    await expect((await serve()).at('/').get({ expectedStatus: [201, 404] })).rejects.toThrow(
      'answered 200 OK, not the expected 201 or 404',
    );
  });

  test.each([302, 404, 503])('returns a %i as it is', async (status) => {
    const server = await serve(() => ({ status, headers: { location: '/next' } }));
    expect((await server.at('/').get({ expectedStatus: status })).status).toBe(status);
    expect(server.lines()).toEqual(['GET /']);
  });
});

describe('retries', () => {
  const quick = { retry: { delay: () => 0 } };

  test.each([
    ['get', {}, 3],
    ['delete', { retry: 1 }, 2],
    ['get', { retry: 0 }, 1],
    ['get', { retry: { statusCodes: [500] } }, 1],
    ['post', {}, 1],
    ['patch', {}, 1],
    ['post', { retry: { methods: ['POST'] } }, 3],
  ])('%s with %o is sent %i times', async (verb, options, count) => {
    const server = await serve(() => ({ status: 503, json: { n: server.requests.length } }));
    expect((await errorOf(server.at('/', quick)[verb](options))).data).toEqual({ n: count });
    expect(server.requests).toHaveLength(count);
  });

  test('shouldRetry gets our errors, and its own are not swallowed', async () => {
    const node = (await serve(inTurn({ status: 409 }, {}, { status: 409 }))).at('/', quick);
    const shouldRetry = ({ error }) => error instanceof HTTPError && error.status === 409;
    expect((await node.get({ retry: { shouldRetry } })).status).toBe(200);
    await expect(node.get({ retry: { shouldRetry: () => JSON.parse('{') } })).rejects.toThrow(
      SyntaxError,
    );
  });

  test('end at the first success, or at an expected status', async () => {
    const server = await serve(
      inTurn({ status: 500 }, { json: 'ok' }, { status: 500 }, { status: 502 }),
    );
    expect(await server.at('/', quick).get().json()).toBe('ok');
    expect((await server.at('/', quick).get({ expectedStatus: 502 })).status).toBe(502);
    expect(server.requests).toHaveLength(4);
  });
});
