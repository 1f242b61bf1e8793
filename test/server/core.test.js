import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import { discover, parseDescription } from 'pathto';
import { describedHandlers } from 'pathto/msw';
import { serveDescription } from 'pathto/server';
import { expect, onTestFinished, test } from 'vitest';
import { blogTemplates } from '../support/blog.js';

const server = serveDescription(blogTemplates);
const ask = (path, headers, from = server) =>
  from.respond(new Request(`http://blog.test${path}`, { headers }));

test.each([
  ['', undefined, 'text/plain'],
  ['', '*/*', 'text/plain'],
  ['', 'image/png', 'text/plain'],
  ['/', 'application/json, */*', 'application/json'],
  ['', 'application/json;q=0.5, Text/YAML', 'application/yaml'],
  ['', 'text/plain;q=0, */*', 'application/json'],
  ['/user', 'text/xml', 'application/xml'],
  ['.txt', 'application/json', 'text/plain'],
  ['/user.json', 'text/plain', 'application/json'],
])('/described_routes%s with Accept: %s is %s', async (rest, accept, type) => {
  const response = await ask(`/described_routes${rest}`, accept && { accept });
  expect(response.headers.get('content-type')).toBe(`${type}; charset=utf-8`);
  expect((await parseDescription(await response.text())).byName('user_article').methods).toContain(
    'PUT',
  );
});

test('it answers nothing else', async () => {
  for (const path of ['/users', '/described_routes.html', '/described_routesx'])
    expect(ask(path)).toBeUndefined();
  expect(server.linkHeader('/nowhere')).toBeUndefined();
  expect((await ask('/described_routes/nobody.json')).status).toBe(404);
});

test('a query pre-fills the templates, and changes the ETag', async () => {
  const [plain, filled] = [
    await ask('/described_routes/user.json'),
    await ask('/described_routes/user.json?user_id=dojo&format=json'),
  ];
  expect((await filled.json()).path_template).toBe('/users/dojo.json');
  expect(filled.headers.get('etag')).not.toBe(plain.headers.get('etag'));
  expect(filled.headers.get('link')).toBe(
    '<http://blog.test/described_routes>; rel="index"; meta="ResourceTemplates"',
  );
});

test('base and path', async () => {
  const moved = serveDescription(blogTemplates, {
    base: 'https://pub.test/v1/',
    path: '/meta/routes',
  });
  for (const prefix of ['', '/v1']) {
    expect(moved.linkHeader(`http://internal${prefix}/users/a%20b`)).toBe(
      '<https://pub.test/v1/meta/routes/user?user_id=a%20b>; rel="describedby"; meta="ResourceTemplate"',
    );
    expect(
      (await (await ask(`${prefix}/meta/routes/login.json`, {}, moved)).json()).uri_template,
    ).toBe('https://pub.test/v1/login');
  }
});

test('a filtered route that others lie under leaves only the way to them', async () => {
  const filtered = serveDescription(blogTemplates, {
    filter: ({ name }) => name !== 'user',
    links: ['up'],
  });
  const templates = await parseDescription(
    await (await ask('/described_routes.json', {}, filtered)).text(),
  );
  expect(templates.byName('user_profile').parent).toMatchObject({ name: undefined, methods: [] });
  expect(filtered.linkHeader('/users/dojo')).toBeUndefined();
  expect(filtered.linkHeader('/users/dojo/profile')).toContain(
    '<http://blog.test/users>; rel="up"',
  );
});

test('a Link header stays small, however many routes are related', () => {
  const names = Object.fromEntries(
    Array.from({ length: 500 }, (_, index) => [`r${index}`, `/r${index}`]),
  );
  const header = serveDescription({ root: '/', ...names }, { links: ['related'] }).linkHeader(
    'http://h/',
  );
  expect(header).toContain('#r1"');
  expect(header.length).toBeLessThan(4000);
});

test.each([{ filtr: () => true }, { links: ['down'] }, { path: 'routes' }, { base: 'h.test' }])(
  '%o is refused at start-up',
  (options) => {
    expect(() => serveDescription(blogTemplates, options)).toThrow(/There is no|must/);
  },
);

test.each(['/', '/users/1'])('msw handlers make a mock discoverable from %s', async (path) => {
  const unhandled = [];
  const mocks = setupServer(
    ...describedHandlers({ user: '/users/{id}' }, { base: 'http://api.test/v1' }),
    http.get('http://api.test/v1/users/:id', ({ params }) => HttpResponse.json(params)),
    http.all(
      '*',
      ({ request }) => unhandled.push(request.url) && new Response(null, { status: 404 }),
    ),
  );
  mocks.listen();
  onTestFinished(() => mocks.close());
  const app = await discover(`http://api.test/v1${path}`);
  expect(await app.users(7).get().json()).toEqual({ id: '7' });
  await fetch('http://api.test/v1/other', { method: 'HEAD' });
  expect(unhandled).toEqual(['http://api.test/v1/other']);
});
