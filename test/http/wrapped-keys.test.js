// A key of the query that a server has wrapped in an address of its own.
import { createApp, ProtocolError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { errorOf, listOf, redirect, serve } from '../support/servers.js';

const encode = encodeURIComponent;
const base64 = (text) => Buffer.from(text).toString('base64');
const base64url = (text) => Buffer.from(text).toString('base64url');
const scheme = { type: 'apiKey', in: 'query', name: 'api_key' };

const sources = {
  auth: (key) => [{ auth: key }, { components: { securitySchemes: { scheme } } }],
  searchParams: (key) => [{ searchParams: { api_key: key } }],
};

const nodeAt = ({ origin }, [options, others]) =>
  createApp(openApi({ '/r': { get: {} } }, others), { base: origin, retry: 0, ...options }).r;

/** By way: the param that wraps a request's address or its key, and what is left of that param. */
const wrappings = {
  'as it is': [(url) => `next=${url}`, 'next=%2Fr&'],
  'encoded once': [(url) => `next=${encode(`${url}&p=a+b`)}`, 'next=%2Fr%3Fp%3Da%2Bb&'],
  'encoded twice': [(url) => `next=${encode(encode(url))}`, 'next=%252Fr&'],
  'in an address in an address': [
    (url) => `next=${encode(`https://h.test/sso?to=${encode(url)}`)}`,
    `next=${encode('https://h.test/sso?to=%2Fr')}&`,
  ],
  'with every byte escaped': [
    (url) => `s=${Buffer.from(url).toString('hex').replace(/../g, '%$&')}`,
    's=%2Fr&',
  ],
  'without a name': [(url) => encode(url)],
  'in base64': [(url) => `s=${encode(base64(url))}`],
  'in base64 with line breaks': [(url) => `s=${encode(base64(url).replace(/.{6}/g, '$&\n'))}`],
  'in base64 twice': [(url) => `s=${base64url(base64(url))}`],
  ...Object.fromEntries(
    [1, 2, 3].flatMap((count) => [
      [`in base64url after ${count} bytes`, [(url) => `s=${base64url('?'.repeat(count) + url)}`]],
      [`in base64 after ${count} letters`, [(url) => `s=${'v'.repeat(count)}${base64(url)}`]],
    ]),
  ),
  'in JSON': [(_, key) => `s=${encode(JSON.stringify({ api_key: key }))}`],
  'in escaped JSON in a JWT': [
    (url) => `s=e30.${base64url(JSON.stringify({ url }).replace('=', '\\u003d'))}.c2ln`,
  ],
};

describe.each([
  ['auth', 'Zq8wN4xT7vK2'],
  ['auth', 'k3y'],
  ['searchParams', 'Zq8+wN4/xT7 é=='],
])('a key of %s, %s,', (source, key) => {
  const given = sources[source](key);

  test.each(Object.entries(wrappings))(
    '%s reaches no other origin',
    async (_, [wrap, left = '']) => {
      const other = await serve(() => ({ status: 403 }));
      const home = await serve(({ url }) =>
        redirect(302, `${other.origin}/login?${wrap(url, key)}&ui=1#${encode(url)}`),
      );
      const error = await errorOf(nodeAt(home, given).get());
      const rest = `/login?${left}ui=1`;
      expect(other.lines()).toEqual([`GET ${rest}`]);
      expect([error.url, error.response.url]).toEqual([other.origin + rest, other.origin + rest]);
    },
  );

  test.each([encode, base64, base64url])('in the path (%#) ends the redirect', async (wrap) => {
    const other = await serve();
    const home = await serve(({ url }) => redirect(302, `${other.origin}/login/${wrap(url)}`));
    const error = await errorOf(nodeAt(home, given).get());
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toMatch(/^GET http:\/\/[\d.:]+(\/login)?(\/L3I)?\/… is not sent/);
    expect(other.requests).toEqual([]);
  });
});

describe.each(Object.keys(sources))('a wrapped key of %s', (source) => {
  const key = 'Zq8wN4xT7vK2';
  const given = sources[source](key);
  const wrapped = base64url(`/r?api_key=${key}`);

  test('goes along at home, but is not shown', async () => {
    const home = await serve({ '/r': redirect(302, `/login?s=${wrapped}&ui=1`), '/login': {} });
    const { url } = await nodeAt(home, given).get();
    expect(home.requests[1].url).toBe(`/login?s=${wrapped}&ui=1&api_key=${key}`);
    expect(url).toBe(`${home.origin}/login?ui=1`);
  });

  test.each([
    ['a 404', () => ({ status: 404 })],
    ['a body that repeats it', ({ url }) => ({ status: 400, json: { message: `No ${url}` } })],
    ['a loop', ({ url }) => redirect(302, `${url}#${wrapped}`)],
    ['a redirect to nowhere', ({ url }) => redirect(302, `ftp://${key}.test${url}`)],
    ['a hang-up', (_, response) => void response.destroy()],
  ])('is not in the error for %s', async (_, reply) => {
    const to = `/in/${wrapped}?s=${wrapped}`;
    const home = await serve({ '/r': redirect(302, to), [`/in/${wrapped}`]: reply });
    const { message, url } = await errorOf(nodeAt(home, given).get());
    expect(message).toContain(home.origin);
    expect(`${message} ${url}`).not.toMatch(new RegExp(`${key}|${wrapped}`));
  });

  test('is cut out of links, also under another name', async () => {
    const other = await serve();
    const link = `<${other.origin}/?s=${wrapped}&k=${key}&ui=1>; rel=out, </in?to=%2Fr%3Fapi_key%3D${key}>; rel=in`;
    const home = await serve(() => ({ headers: { link } }));
    const node = nodeAt(home, given);
    expect((await node.$links()).map(({ uri }) => uri)).toEqual([
      `${other.origin}/?ui=1`,
      `${home.origin}/in?to=%2Fr`,
    ]);
    await node.$follow('out').get();
    expect(other.lines()).toEqual(['GET /?ui=1']);
  });

  test('stays in a cursor that goes home', async () => {
    const home = await serve(({ url }) =>
      url.includes(wrapped)
        ? { json: [2] }
        : { json: [1], headers: { link: `</r?cursor=${wrapped}>; rel=next` } },
    );
    const node = nodeAt(home, given);
    expect(await listOf(node.$items())).toEqual([1, 2]);
    expect(await node.$follow('next').get().json()).toEqual([2]);
  });

  test('stays in the cursor of a page that is redirected at home', async () => {
    const home = await serve(({ url }) => {
      if (!url.startsWith('/r/')) return redirect(302, url.replace('/r', '/r/'));
      if (url.includes(wrapped)) return { json: [2] };
      return { json: [1], headers: { link: `</r?cursor=${wrapped}>; rel=next` } };
    });
    expect(await listOf(nodeAt(home, given).$items())).toEqual([1, 2]);
  });
});

test('an ordinary word or an id is a key only beside its name', async () => {
  const other = await serve();
  const project = 'a1'.repeat(10);
  const path = `/customers/${project}?sig=a%2Bb+c&kind=customers&rev=1`;
  const home = await serve(() => redirect(302, other.origin + path));
  await home.at('/', { searchParams: { partition_key: 'customers', project, v: 1 } }).get();
  expect(other.lines()).toEqual([`GET ${path}`]);
});
