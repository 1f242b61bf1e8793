import { pathTo } from 'pathto';
import { describe, expect, test } from 'vitest';
import { openApi as describedBlog } from '../../mocks/openapi.js';
import { complete } from '../../src/cli/repl/complete.js';
import { greeting } from '../../src/cli/repl/greeting.js';
import { peek, show } from '../../src/cli/repl/show.js';
import { offline } from '../support/blog.js';
import { recorded } from '../support/openapi.js';

const { app, sent } = offline();
const { app: odd } = offline({ a: '/x/mark-as-read', b: '/x/get', c: '/x/1.0', d: '/x/%1B' });
const variables = {
  app,
  odd,
  api: recorded(describedBlog).app,
  dojo: app.users('dojo'),
  mine: {
    app,
    get sending() {
      return app.users.get();
    },
  },
};
const choicesFor = (line) => complete(line, (name) => variables[name])?.[0];

test.each([
  ['app.l', ['login']],
  ['app.user_a', ['user_articles', 'user_article']],
  ['app.users.p', ['post', 'path']],
  ['app.users.$p', ['$params', '$pages']],
  ["await app.users['dojo'].a", ['articles']],
  ['const x = await app.users("a)b").articles.r', ['recent']],
  ['console.log(1, app.users[ids[0]]?.articles(f(1, 2), { format: "a,b" }).de', ['delete']],
  ['app.users({ user_id: g(1) }).pr', ['profile']],
  ['app.users(await app.login.post()).pr', ['profile']],
  ["app.$with({ headers: { a: 1 } }).$child('users').dojo.ar", ['articles']],
  ['mine.app.l', ['login']],
  ['mine.sending.js', []],
  ['dojo.pr', ['profile']],
  ['app.users({ ', ['user_id', 'format']],
  ["app.user_articles('dojo', { format: 1, pa", ['page']],
  ['app.users.get().j', ['json']],
  ['odd.x.m', ['markAsRead']],
  ["odd.x['", ['mark-as-read', '1.0']],
  ["odd.x.$child('g", ['get']],
  ['app.users.post({ js', ['json']],
  ['app.users.get({ retry: 1, ex', ['expectedStatus']],
  ['app.$with({ au', ['auth']],
  ["api.users('a').profile.put({ timeout: 1, json: { ", ['bio']],
  ["api.users('a').articles.get({ searchParams: { ", ['page']],
  ["api.users('a').profile.put({ json: { bio: { ", []],
  ['app.nope.', []],
  ["app.users('d", []],
  ['Math.a', undefined],
  ['app', undefined],
])('%s completes to %j', (line, choices) => {
  expect(choicesFor(line)).toEqual(choices);
  expect(sent).toEqual([]);
});

test('the greeting has something real to type', () => {
  expect(greeting({ app })).toContain('Try: await app.users.get()');
  expect(greeting({ app: odd })).toMatch(/--base URL.*Try: app\.x\['mark-as-read'\]\n/s);
});

describe('a response is shown', () => {
  const typed = (type, body, init) =>
    new Response(body, { ...init, headers: { 'content-type': type } });

  test.each([
    [
      Response.json({ a: ['\u001b[2J'] }, { statusText: 'OK' }),
      "200 OK application/json\n{ a: [ '\\x1B[2J' ] }",
    ],
    [
      typed('text/html', '<p>\u001b[2J\r\n</p>', { status: 404 }),
      '404 text/html\n<p>\\u001b[2J\n</p>',
    ],
    [typed('image/png', new Uint8Array(3)), '200 image/png\n3 bytes'],
    [new Response(null, { status: 302, headers: { location: '/a' } }), '302\nLocation: /a'],
  ])('%#', async (response, text) => {
    await peek(response);
    expect([show(response), response.bodyUsed]).toEqual([text, false]);
  });

  test('with the start of an endless body', async () => {
    const response = typed(
      'text/event-stream',
      new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from('data: 1')) }),
    );
    await peek(response);
    expect(show(response)).toBe('200 text/event-stream\ndata: 1\n… the body goes on');
  });
});

test('a response shows its links, and that it is deprecated', async () => {
  const headers = { link: '</2>; rel=next', deprecation: '@1700000000', sunset: 'soon' };
  const response = await recorded(describedBlog, {
    answer: () => Response.json({ by: 'https://h.test/u' }, { headers }),
  }).app.users.get();
  await peek(response);
  expect(show(response).split('\n').slice(1)).toEqual([
    'Deprecation: @1700000000',
    'Sunset: soon',
    "{ by: 'https://h.test/u' }",
    'Links for .$follow(): next, by',
  ]);
});

test("a response's actions are shown beside its links", async () => {
  const body = {
    links: [{ rel: 'self', href: '/a', method: 'GET' }],
    actions: [{ name: 'cancel', method: 'POST', href: '/cancel' }],
  };
  const response = await pathTo('https://h.test', { fetch: () => Response.json(body) }).get();
  await peek(response);
  expect(show(response)).toMatch(
    /Links for .\$follow\(\): self.*\n.*Actions for .\$act\(\): cancel/,
  );
});
