// What an error says of its cause, and of what to do.
import { Readable } from 'node:stream';
import { discover, pathTo, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { errorOf, listOf, redirect, serve } from '../support/servers.js';

describe('the cause of an error', () => {
  async function explanationOf(body, options) {
    const fetch = () => Response.json(body, { status: 400 });
    const { message } = await errorOf(pathTo('https://h.test', { fetch, ...options }).get());
    return message.replace('GET https://h.test/ answered 400: ', '');
  }
  const trace = 'at a line '.repeat(50);

  test.each([
    [{ error: 'bad_request', reason: 'the cause' }, 'bad_request: the cause'],
    [{ error: 'not_found', reason: 'deleted' }, 'not_found: deleted'],
    [{ title: '400 Bad Request', description: 'the cause' }, '400 Bad Request: the cause'],
    [{ title: 'Bad Request', message: 'the cause' }, 'Bad Request: the cause'],
    [{ message: 'Bad Request', field: 'name' }, 'Bad Request: name'],
    [{ message: 'It failed', warum: 'the cause', region: 'eu' }, 'It failed: the cause'],
    [{ message: 'It failed', error: { text: 'the cause' } }, 'It failed: {"text":"the cause"}'],
    [{ error: 'invalid', causes: [{ why: 'too long' }] }, 'invalid: [{"why":"too long"}]'],
    [{ message: 'the cause', error: 'Bad Request', statusCode: 400 }, 'the cause'],
    [{ message: 'the cause', reason: 'the cause', errors: [] }, 'the cause'],
    [{ error: 'Bad Request', timestamp: '1 May', path: '/a', trace }, 'Bad Request'],
    [{ trace, error: { inner: [{ text: 'the cause' }] } }, 'the cause'],
    [[{ trace, text: 'the cause' }], 'the cause'],
    [{ error: 'denied', token: 'Bearer abc', keys: { api_key: 'abc' } }, 'denied: {"api_key":"…"}'],
    [{ error: 'denied', tokens: ['abc'], headers: { cookie: 'a=1; b=2' } }, 'denied'],
    [{ trace, error: { password: 'open sesame', text: 'the cause' } }, 'the cause'],
  ])('is found in body %#', async (body, explanation) => {
    expect(await explanationOf(body)).toBe(explanation);
  });

  test('is short, and without the secret', async () => {
    const body = { error: 'denied', a: 'bad key hunter2', b: trace, c: `${trace}.` };
    const explanation = await explanationOf(body, { auth: 'hunter2' });
    expect(explanation).toMatch(/^denied: bad key …; at a line/);
    expect(explanation.length).toBeLessThan(320);
  });
});

describe('a 401', () => {
  const refusing = (challenge) =>
    serve(() => ({ status: 401, headers: { 'www-authenticate': challenge } }));

  test.each([
    ['X-API-Key', "{ auth: { header: 'X-API-Key', token } }"],
    ['Api-Key realm="a"', "{ auth: { header: 'Api-Key', token } }"],
    ['Token', "{ auth: { header: 'Authorization', token: 'Token …' } }"],
    ['Basic realm="a"', '{ auth: { username, password } }'],
  ])('that asks for %s shows %s', async (challenge, form) => {
    const { origin } = await refusing(challenge);
    for (const call of [discover, (...args) => pathTo(...args).get()]) {
      const { message } = await errorOf(call(origin, { auth: 'key' }));
      expect(message).toContain('auth was sent as a Bearer token, and refused');
      expect(message).toContain(form);
      expect(message).not.toContain('Pass them');
      expect((await errorOf(call(origin))).message).toContain(form);
    }
  });

  test.each([
    [
      'X-API-Key',
      { header: 'x-api-key', token: 'k' },
      'refused the option auth. Check its values.',
    ],
    ['Basic', { username: 'a', password: 'b' }, 'refused the option auth. Check its values.'],
    ['Basic, Bearer', 'key', 'and refused. If the key belongs in another header'],
  ])('that asks for %s does not advise what %j is already', async (challenge, auth, advice) => {
    const { origin } = await refusing(challenge);
    expect((await errorOf(discover(origin, { auth }))).message).toContain(advice);
  });

  describe('from an origin that is not trusted', () => {
    async function world() {
      const other = await serve({
        '/back': () => redirect(302, `${home.origin}/private`),
        '/private': { status: 401 },
      });
      const home = await serve({
        '/': redirect(302, `${other.origin}/private`),
        '/link': { headers: { link: `<${other.origin}/private>; rel=next` }, json: [1] },
        '/bounce': redirect(302, `${other.origin}/back`),
        '/private': { status: 401 },
      });
      return { home, other };
    }

    test.each([
      ['a redirect', (home, options) => home.at('/', options).get()],
      ['a link', (home, options) => home.at('/link', options).$follow('next').get()],
      ['a next page', (home, options) => listOf(home.at('/link', options).$items())],
      ['discovery', (home, options) => discover(home.origin, options)],
    ])('after %s says that the credentials were held back', async (_, call) => {
      const { home, other } = await world();
      const advice = `were not sent, since ${other.origin} is not trusted`;
      for (const options of [{ auth: 'key' }, { headers: { authorization: 'a' } }])
        expect((await errorOf(call(home, options))).message).toContain(advice);
      expect((await errorOf(call(home, {}))).message).not.toContain('were not sent');
    });

    test('or by way of one', async () => {
      const app = (await world()).home.at('/', { auth: 'key' });
      await expect(app.$at('bounce').get()).rejects.toThrow('the way there led through an origin');
      expect((await errorOf(app.$at('private').get())).message).not.toContain('were not sent');
    });

    test("or after a stranger's link", async () => {
      const other = await serve({ '/': { json: { next: '/a' } }, '/a': { status: 401 } });
      const home = await serve(() => redirect(302, other.origin));
      const next = home.at('/', { auth: 'key' }).$follow('next');
      await expect(next.get()).rejects.toThrow(`since ${other.origin} is not trusted`);
    });
  });
});

test.each([
  ['a read stream', () => Readable.from(['a'])],
  ['a web stream', () => new Blob(['a']).stream()],
  ['a nested one', () => ({ files: [Readable.from(['a'])] })],
])('%s in a form is refused with the way to a Blob', async (_, file) => {
  const server = await serve();
  const error = await errorOf(() => server.at('/').post({ form: { file: file() } }));
  expect(error).toBeInstanceOf(RouteError);
  expect(error.message).toMatch(/^form: 'file' is a stream.*Blob.*openAsBlob/);
  expect(server.requests).toEqual([]);
});

test.each([304, 404])('$items says why an expected %i is no page', async (status) => {
  const node = (await serve(() => ({ status }))).at('/');
  const error = await errorOf(listOf(node.$items({ expectedStatus: [200, status] })));
  expect(error).toMatchObject({ name: 'HTTPError', status });
  expect(error.message).not.toContain('not the expected');
  expect(error.message).toContain('$items() reads only pages with a 2xx status');
});
