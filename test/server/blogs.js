// One blog, written the ordinary way in each framework, with `describeRoutes` as its one added line.
import { getRequestListener } from '@hono/node-server';
import express5 from 'express';
import express4 from 'express4';
import express51 from 'express5.1';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { describeRoutes as describeExpress } from 'pathto/express';
import { describeRoutes as describeFastify } from 'pathto/fastify';
import { describeRoutes as describeHono } from 'pathto/hono';
import { onTestFinished } from 'vitest';
import { listen } from '../../mocks/server.js';

const ownLink = '</users?page=2>; rel="next"';

function createArticles() {
  const all = new Map([['1', { id: '1', title: 'First' }]]);
  const save = (id, { title }) => all.set(id, { id, title }).get(id);
  return {
    all,
    save,
    add: (fields) => save(String(all.size + 1), fields),
    recent: () => [...all.values()].reverse(),
  };
}

const slowStream = () =>
  new ReadableStream({
    start: (controller) => controller.enqueue(new TextEncoder().encode('first')),
  });

export async function onSocket(listener) {
  const { origin, close } = await listen(listener);
  onTestFinished(close);
  return origin;
}

const expressBlog = (express) => async (options) => {
  const store = createArticles();
  const app = express();
  const routes = options && describeExpress(app, options);
  app.use(express.json());

  const articles = express.Router({ mergeParams: true });
  articles
    .route('/')
    .get((_, res) => res.json([...store.all.values()]))
    .post((req, res) => res.status(201).json(store.add(req.body)));
  articles.get('/recent', (_, res) => res.json(store.recent()));
  articles.get('/:id', (req, res) =>
    store.all.has(req.params.id) ? res.json(store.all.get(req.params.id)) : res.sendStatus(404),
  );
  articles.put('/:id', (req, res) => res.json(store.save(req.params.id, req.body)));
  articles.delete('/:id', (req, res) =>
    res.sendStatus(store.all.delete(req.params.id) ? 204 : 404),
  );

  const users = express.Router();
  app.use('/users', users);
  users.get('/', (_, res) => res.set('Link', ownLink).json(['dojo']));
  users.get('/:id', (req, res) => res.json({ id: req.params.id }));
  users.use('/:user_id/articles', articles);

  app.get('/', (_, res) => res.json('home'));
  app.get('/stream', (_, res) => res.write('first'));
  app.get('/fail', () => JSON.parse('{'));
  app.get('/admin/secrets', (_, res) => res.json([]));
  app.use((_error, _req, res, _next) => res.status(_error.status ?? 500).json('failed'));
  return { routes, origin: await onSocket(app) };
};

async function fastifyBlog(options) {
  const store = createArticles();
  const app = Fastify({ forceCloseConnections: true });
  const routes = options && describeFastify(app, options);

  async function articles(scope) {
    scope.get('/', () => [...store.all.values()]);
    scope.post('/', (request, reply) => reply.code(201).send(store.add(request.body)));
    scope.get('/recent', () => store.recent());
    scope.get('/:id', ({ params }, reply) => store.all.get(params.id) ?? reply.code(404).send());
    scope.put('/:id', ({ params, body }) => store.save(params.id, body));
    scope.delete('/:id', ({ params }, reply) =>
      reply.code(store.all.delete(params.id) ? 204 : 404).send(),
    );
  }
  async function users(scope) {
    scope.get('/', (_, reply) => reply.header('link', ownLink).send(['dojo']));
    scope.get('/:id', ({ params }) => ({ id: params.id }));
    scope.register(articles, { prefix: '/:user_id/articles' });
  }
  app.register(users, { prefix: '/users' });
  app.get('/', () => ({}));
  app.get('/stream', () => slowStream());
  app.get('/fail', () => JSON.parse('{'));
  app.get('/admin/secrets', () => []);

  onTestFinished(() => app.close());
  return { routes, origin: await app.listen({ host: '127.0.0.1', port: 0 }) };
}

function honoApp(options) {
  const store = createArticles();
  const app = new Hono();
  const routes = options && describeHono(app, options);

  const articles = new Hono()
    .get('/', (c) => c.json([...store.all.values()]))
    .post('/', async (c) => c.json(store.add(await c.req.json()), 201))
    .get('/recent', (c) => c.json(store.recent()))
    .get('/:id', (c) =>
      store.all.has(c.req.param('id')) ? c.json(store.all.get(c.req.param('id'))) : c.notFound(),
    )
    .put('/:id', async (c) => c.json(store.save(c.req.param('id'), await c.req.json())))
    .delete('/:id', (c) => c.body(null, store.all.delete(c.req.param('id')) ? 204 : 404));
  const users = new Hono()
    .get('/', (c) => c.json(['dojo'], 200, { link: ownLink }))
    .get('/:id', (c) => c.json({ id: c.req.param('id') }))
    .route('/:user_id/articles', articles);
  app.route('/users', users);
  app.get('/', (c) => c.json('home'));
  app.get('/stream', (c) => c.body(slowStream()));
  app.get('/fail', () => JSON.parse('{'));
  app.get('/admin/secrets', (c) => c.json([]));
  app.onError((_, c) => c.json('failed', 500));
  return { routes, app };
}

async function honoBlog(options) {
  const { routes, app } = honoApp(options);
  return {
    routes,
    origin: await onSocket(getRequestListener(app.fetch, { overrideGlobalObjects: false })),
  };
}

async function honoInProcess(options) {
  const { routes, app } = honoApp(options);
  return { routes, origin: 'http://blog.test', fetch: app.fetch };
}

export const expresses = [
  ['Express 4', express4],
  ['Express 5', express5],
  ['Express 5.1, whose router keeps no mount path', express51],
];

/** Each starts a blog, which is left bare if there are no options. */
export const blogs = [
  ...expresses.map(([name, express]) => [name, expressBlog(express)]),
  ['Fastify', fastifyBlog],
  ['Hono', honoBlog],
  ['Hono without a socket', honoInProcess],
];
