import Fastify from 'fastify';
import { Hono } from 'hono';
import { discover } from 'pathto';
import { describeRoutes as describeExpress } from 'pathto/express';
import { describeRoutes as describeFastify } from 'pathto/fastify';
import { describeRoutes as describeHono } from 'pathto/hono';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { expresses, onSocket } from './blogs.js';

const ok = (_, response) => response.json('ok');
const tableOf = ({ templates }) =>
  templates
    .all()
    .flatMap((template) =>
      template.toJSON().pass_through ? [] : `${template.methods} ${template.pathTemplate}`.trim(),
    );

let warnings;
beforeEach(() => {
  warnings = [];
  const spy = vi.spyOn(console, 'warn').mockImplementation((message) => warnings.push(message));
  return () => spy.mockRestore();
});

describe.each(expresses)('%s', (name, express) => {
  const isVersion4 = name === 'Express 4';

  test('patterns', () => {
    const app = express();
    const routes = describeExpress(app);
    app.get(['/a', ['/b']], ok);
    app.all('/any', ok);
    app.route('/any2').all(ok);
    app.get(isVersion4 ? '/s/:q?' : '/s{/:q}', ok);
    app.get(isVersion4 ? '/f/*' : '/f/*wildcard', ok);
    app.put(isVersion4 ? '/n/:id(\\d+)' : '/n/:id', ok);
    app.get('/go/:from-:to', ok);
    app.options(isVersion4 ? '*' : '/{*any}', ok);
    expect(tableOf(routes)).toEqual([
      'GET /a',
      'GET /b',
      '/any',
      '/any2',
      'GET /s{/q}',
      'GET /f/{+wildcard}',
      'PUT /n/{id}',
      'GET /go/{from}-{to}',
    ]);
    app.get('/later', ok);
    expect(routes.templates.pathFor('later')).toBe('/later');
    expect(warnings).toEqual([]);
  });

  test('sub-applications, and a router that is mounted twice', () => {
    const [app, sub, router] = [express(), express(), express.Router()];
    const routes = describeExpress(app);
    app.use(express.json(), router);
    app.use(['/v1', '/v2/'], [express.json(), sub]);
    sub.use('/:id', router);
    router.get('/x/:id', ok);
    expect(tableOf(routes)).toEqual([
      'GET /x/{id}',
      'GET /v1/{id}/x/{id_2}',
      'GET /v2/{id}/x/{id_2}',
    ]);
  });

  test('routers that were nested before it was called', async () => {
    const [app, outer, inner] = [express(), express.Router(), express.Router()];
    outer.use(['/a.b/:id', '/c'], inner.get('/x', ok));
    app.use('/api', outer).get('/y', ok);
    const routes = describeExpress(app);
    if (name.includes('5.1')) {
      expect([tableOf(routes), warnings]).toEqual([
        ['GET /y'],
        [expect.stringContaining('npm update router')],
      ]);
    } else {
      expect([tableOf(routes), warnings]).toEqual([
        ['GET /api/a.b/{id}/x', 'GET /api/c/x', 'GET /y'],
        [],
      ]);
    }
    expect((await fetch(`${await onSocket(app)}/y`)).headers.get('link')).toContain(
      '/described_routes/y',
    );
  });

  test('what cannot be described is left out, with one warning each', () => {
    const app = express();
    const routes = describeExpress(app);
    app.get(/^\/re\d+$/, ok);
    app.use(/^\/v\d/, express.Router().get('/x', ok));
    if (isVersion4) app.get(['/ab?cd', '/a(bc)?d', '/x*y'], ok);
    expect(tableOf(routes)).toEqual([]);
    app.get('/good', ok);
    expect(tableOf(routes)).toEqual(['GET /good']);
    expect(warnings).toEqual(
      Array(isVersion4 ? 5 : 2).fill(
        expect.stringContaining('To describe it, declare it with a path'),
      ),
    );
  });

  test('a guard is no route, and a wildcard yields to a member', () => {
    const app = express();
    const routes = describeExpress(app);
    app.all(isVersion4 ? '/posts/*' : '/posts/*rest', (_request, _response, next) => next());
    app.get(isVersion4 ? '/posts/:rest(*)' : '/posts/*rest', ok);
    app.get('/posts/:id', ok);
    app.get(isVersion4 ? '*' : '*wildcard', ok);
    expect(tableOf(routes).sort()).toEqual([
      'GET /posts/{+rest}',
      'GET /posts/{id}',
      'GET /{+wildcard}',
    ]);
    expect(routes.templates.pathFor('post', { id: 1 })).toBe('/posts/1');
  });

  test('the description stays behind what guards it', async () => {
    const app = express()
      .get('/health', ok)
      .use((_, response) => response.sendStatus(401));
    describeExpress(app);
    expect((await fetch(`${await onSocket(app)}/described_routes`)).status).toBe(401);
  });

  test.each([
    [['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2']],
    [
      [
        ['Set-Cookie', 'a=1'],
        ['Set-Cookie', 'b=2'],
      ],
    ],
  ])('raw headers %j arrive whole', async (raw) => {
    const app = express().disable('x-powered-by');
    describeExpress(app);
    app.get('/', (_, response) => response.writeHead(200, raw).end());
    const { headers } = await fetch(await onSocket(app));
    expect([headers.getSetCookie(), headers.has('link')]).toEqual([['a=1', 'b=2'], true]);
  });

  test('a filter that throws costs only the links', async () => {
    const app = express();
    describeExpress(app, { filter: ({ rel }) => rel.startsWith('a') });
    app.get('/a/:id', ok);
    expect((await fetch(`${await onSocket(app)}/a/1`)).status).toBe(200);
    expect(warnings).toEqual([expect.stringContaining('cannot be described')]);
  });

  test('a router is read in its own version’s syntax, and anything else is refused', () => {
    const router = express.Router();
    const routes = describeExpress(router);
    router.get(isVersion4 ? '/u/:id(\\d+)' : '/u/:id', ok);
    expect(tableOf(routes)).toEqual(['GET /u/{id}']);
    for (const describeRoutes of [describeExpress, describeFastify, describeHono]) {
      expect(() => describeRoutes(express)).toThrow('takes an application made with');
    }
  });

  test('other applications are left alone', () => {
    const uses = () => [express().use, express.Router().use];
    const before = uses();
    const app = express();
    describeExpress(app);
    app.use('/a', express.Router());
    expect(uses()).toEqual(before);
  });

  test('an application that is itself mounted describes its whole paths', async () => {
    const sub = express();
    describeExpress(sub);
    sub.get('/users/:id', ok);
    const origin = await onSocket(express().use('/:tenant', sub));
    for (const tenant of ['a', 'b']) {
      expect((await discover(`${origin}/${tenant}/users/1`)).users(2).uri).toBe(
        `${origin}/${tenant}/users/2`,
      );
    }
  });

  test.each([
    [(response) => response.writeHead(200, { LINK: '</own>; rel=own' })],
    [(response) => response.writeHead(200, 'Fine', ['Link', '</own>; rel=own'])],
    [(response) => response.setHeader('link', ['</own>; rel=own']).writeHead(200, { a: 'b' })],
  ])('%s keeps its link', async (write) => {
    const app = express();
    describeExpress(app);
    app.get('/', (_, response) => write(response).end());
    expect((await fetch(await onSocket(app))).headers.get('link')).toMatch(
      /^<\/own>; rel=own, <\/described_routes>/,
    );
  });
});

describe('Fastify', () => {
  test('patterns', () => {
    const app = Fastify();
    const routes = describeFastify(app);
    for (const url of [
      '/s/:q?',
      '/f/*',
      '/n/:id(^\\d+).png',
      '/at/:lat-:lng',
      '/job::run',
      '/wiki/a(b)',
    ])
      app.get(url, ok);
    app.route({ method: ['PUT', 'PATCH'], url: '/m', handler: ok });
    app.head('/ping', ok);
    expect(tableOf(routes)).toEqual([
      'GET /s{/q}',
      'GET /f/{+wildcard}',
      'GET /n/{id}.png',
      'GET /at/{lat}-{lng}',
      'GET /job:run',
      'GET /wiki/a(b)',
      'PUT,PATCH /m',
      'HEAD /ping',
    ]);
    expect(warnings).toEqual([]);
  });

  test('within a plugin that has a prefix', async () => {
    const plugin = async (scope) => {
      describeFastify(scope);
      scope.get('/users', () => []);
    };
    const app = Fastify().register(plugin, { prefix: '/api' });
    expect((await app.inject('/api/users')).headers.link).toContain(
      '</api/described_routes/api_users>',
    );
    expect((await app.inject('/api/described_routes')).body).toContain('/api/users');
  });

  test('earlier routes and unknown names get a warning', () => {
    const routes = describeFastify(Fastify().get('/early', ok), { names: { '/typo': 'x' } });
    expect(tableOf(routes)).toEqual([]);
    expect(warnings).toEqual([
      expect.stringContaining('Call it first'),
      expect.stringContaining('/typo'),
    ]);
  });
});

describe('Hono', () => {
  const reply = (context) => context.json('ok');

  test('patterns', () => {
    const app = new Hono();
    const routes = describeHono(app);
    app.use('/s/*', (_, next) => next());
    app.get('/s/*', (_, next) => next());
    app.route(
      '/sub',
      new Hono()
        .onError(reply)
        .use((_, next) => next())
        .get('/', reply),
    );
    app.on(
      'GET',
      ['/s/:q?', '/f/*', '/n/:user-id{[0-9]{2}}', '/p/:file{.+\\.png}', '/job:run(1)'],
      reply,
    );
    app.all('/any', reply);
    expect(tableOf(routes)).toEqual([
      'GET /sub',
      'GET /s{/q}',
      'GET /f/{+wildcard}',
      'GET /n/{user%2Did}',
      'GET /p/{+file}',
      'GET /job:run(1)',
      '/any',
    ]);
    expect(routes.templates.pathFor('n_user_id', { 'user-id': 12 })).toBe('/n/12');
  });

  test.each([
    ['a base path', () => new Hono().basePath('/api'), (app) => app],
    ['a base path with a param', () => new Hono().basePath('/:tenant'), (app) => app],
    ['a parent', () => new Hono(), (app) => new Hono().route('/api', app)],
  ])('under %s', async (_, create, wrap) => {
    const app = create();
    describeHono(app);
    app.get('/users/:id', reply);
    const client = await discover('http://h.test/api/users/1', {
      fetch: wrap(app).fetch,
      probe: false,
    });
    expect(client.$match('http://h.test/api/users/2').uri).toBe('http://h.test/api/users/2');
  });

  test('the description has the headers of earlier middleware', async () => {
    const app = new Hono().use((context, next) => context.header('x-id', '1') ?? next());
    describeHono(app);
    const { headers } = await app.request('/described_routes');
    expect([headers.get('x-id'), headers.has('etag')]).toEqual(['1', true]);
  });

  test('a shared response does not collect links', async () => {
    const [app, done] = [new Hono(), new Response(null, { status: 204 })];
    describeHono(app);
    app.get('/:id', () => done);
    await app.request('/ann');
    expect((await app.request('/bob')).headers.get('link')).not.toContain('ann');
  });

  test('a response with immutable headers', async () => {
    const app = new Hono();
    describeHono(app);
    app.get('/', () => Response.redirect('http://h.test/x'));
    const { status, headers } = await app.request('/');
    expect([status, headers.get('location'), headers.has('link')]).toEqual([
      302,
      'http://h.test/x',
      true,
    ]);
  });
});

describe.each(expresses)('behind a proxy, %s', (_, create) => {
  test.each([
    [true, 'https://shop.test:8443'],
    [false, 'http://127.0.0.1'],
  ])('with trust proxy %s links to %s', async (trusts, expected) => {
    const app = create().set('trust proxy', trusts);
    describeExpress(app, { links: ['self'] });
    app.get('/a', ok);
    const headers = { 'x-forwarded-proto': 'https', 'x-forwarded-host': 'shop.test:8443, inner' };
    const response = await fetch(`${await onSocket(app)}/a`, { headers });
    expect(response.headers.get('link')).toContain(`<${expected}`);
  });
});
