import Fastify from 'fastify';
import { Hono } from 'hono';
import { discover } from 'pathto';
import { describeRoutes } from 'pathto/express';
import { testClient } from 'pathto/test';
import { describe, expect, test } from 'vitest';
import { expresses } from '../server/blogs.js';
import { execute } from '../support/cli.js';
import { openApi } from '../support/openapi.js';

const echo = (request, response) => response.json(request.originalUrl);
const pathsOf = (api) =>
  api.$templates
    .all()
    .flatMap(({ methods, pathTemplate }) =>
      methods.length > 0 ? `${methods} ${pathTemplate}` : [],
    );

describe.each(expresses)('a finished application of %s', (_, express) => {
  test('gives all its routes without a request, and is not changed', async () => {
    const seen = [];
    const spy = (request, _response, next) => seen.push(request.url) && next();
    const admin = express().use(spy).get('/stats', echo);
    const app = express()
      .use(spy)
      .use('/users/:user', express.Router().use('/notes', express.Router().get('/:id', echo)))
      .use('/admin', admin)
      .all(/.*/, (_, response) => response.sendStatus(404));
    const { use } = app;

    const api = await testClient(app);
    expect(pathsOf(api)).toEqual(['GET /users/{user}/notes/{id}', 'GET /admin/stats']);
    expect([seen, app.use]).toEqual([[], use]);
    expect(await api.admin.stats.get().json()).toBe('/admin/stats');
  });

  test('that calls describeRoutes gives that description', async () => {
    const app = express();
    describeRoutes(app, { path: '/meta', names: { '/a': 'first' } });
    expect((await testClient(app.get('/a', echo))).first.path).toBe('/a');
  });
});

const [, express] = expresses[1];

test('Fastify gives its routes, plugins included', async () => {
  const app = Fastify();
  const ok = async () => 'ok';
  app
    .get('/users/:id', ok)
    .delete('/users/:key', ok)
    .get('/files/*', ok)
    .post('/a::run', ok)
    .options('*', ok);
  app.put('/c', { constraints: { version: '1.0.0' } }, ok).get('/c', ok);
  app.register(async (plugin) => plugin.get('/:n(^\\d+)', ok), { prefix: '/v1' });
  expect(pathsOf(await testClient(app)).sort()).toEqual([
    'GET /files/{+wildcard}',
    'GET /v1/{n}',
    'GET,DELETE /users/{id}',
    'POST /a:run',
    'PUT,GET /c',
  ]);
});

test('Hono gives its routes, and its catch-all takes no misspelt name', async () => {
  const app = new Hono()
    .get('/users/:id', (c) => c.text(c.req.param('id')))
    .all('*', (c) => c.notFound());
  const api = await testClient(app);
  expect(await api.users(7).get().text()).toBe('7');
  expect(() => api.usres).toThrow("Did you mean 'users'?");
});

test.each([
  ['/v1/a', '/v1/a'],
  ['/a', '/a'],
])('a description that names production leads to the application’s %s', async (route, sent) => {
  const description = openApi(
    { '/a': { get: {} } },
    { servers: [{ url: 'https://production.example/v1' }] },
  );
  const api = await testClient(express().get(route, echo), { description });
  expect(await api.a.get().json()).toBe(sent);
});

test('a redirect to the described origin stays in the application, and one elsewhere is refused', async () => {
  const description = openApi(
    { '/go': { get: {} } },
    { servers: [{ url: 'https://production.example' }] },
  );
  const app = express()
    .get('/go', ({ query }, response) => response.redirect(query.to))
    .get('/a', echo);
  const { go } = await testClient(app, { description });
  expect(await go.get({ searchParams: { to: 'https://production.example/a' } }).json()).toBe('/a');
  await expect(go.get({ searchParams: { to: 'https://other.example/' } })).rejects.toThrow(
    'outside the application',
  );
});

test('with no routes to be had, the root is an open node', async () => {
  const seen = [];
  const api = await testClient((request, response) => {
    seen.push(request.url);
    if (request.url === '/boom') throw new Error('Boom');
    response.setHeader('set-cookie', 'probe=1').end(request.headers.cookie ?? '[]');
  });
  expect(seen).toHaveLength(9);
  expect(await api.$at('a').get().text()).toBe('[]');
  await expect(api.$at('boom').get()).rejects.toThrow(
    '500 Internal Server Error: The handler threw: Boom',
  );
  expect(api.users(7)({ a: 1 }).path).toBe('/users/7?a=1');
  expect((await api.a.get()).status).toBe(200);
});

test.each([
  () => new Response('ok'),
  (request, _env) => new Response(new URL(request.url) && 'ok'),
  { fetch: () => new Response('ok') },
])('a fetch handler is known as one (%#)', async (handler) =>
  expect(await (await testClient(handler)).$at('a').get().text()).toBe('ok'),
);

test('a wrong argument says what to pass', async () => {
  await expect(testClient({})).rejects.toThrow('app.callback()');
  await expect(testClient(express(), { validate: true })).rejects.toThrow(
    'validate needs the schemas',
  );
  for (const app of [express(), new Hono(), Fastify()])
    await expect(discover(app)).rejects.toThrow('testClient');
});

test('a streamed response is read as it comes, and one that never ends keeps no process alive', async () => {
  const script = `
    import { testClient } from 'pathto/test';
    const api = await testClient(({ url }, response) => (url === '/events' ? response.write('one') : response.end()));
    await api.$at('events').get();
    const { value } = await (await api.$at('events').get()).body.getReader().read();
    console.log(String(value), await api.$at('events').get({ signal: AbortSignal.timeout(50) }).text().catch(({ name }) => name));`;
  expect(
    await execute(process.execPath, ['--input-type=module', '-e', script], { timeout: 20_000 }),
  ).toEqual({ code: 0, stdout: 'one TimeoutError\n', stderr: '' });
});
