import { discover } from 'pathto';
import { testClient } from 'pathto/test';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startExpress, startHono, startNest } from './servers/documented.js';
import { startFastify } from './servers/notes.js';
import { startDjango, startFastApi } from './servers/python.js';

describe.each([
  ['Express with swagger-ui-express', startExpress, '/', ['/api-docs', '/api-docs/'], '/notes/1'],
  ['NestJS', () => startNest({ docs: 'docs' }), '/', ['/docs'], '/notes/1'],
  [
    'NestJS with a global prefix',
    () => startNest({ docs: 'api/docs', prefix: 'api' }),
    '/',
    ['/api/docs'],
    '/api/notes/1',
  ],
  ['Hono with Scalar', () => startHono('/api'), '/', ['/api/scalar'], '/api/notes/1'],
  [
    'Hono under a longer base path',
    () => startHono('/shop/v2'),
    '/shop/v2',
    ['/shop/v2/scalar'],
    '/shop/v2/notes/1',
  ],
  [
    'FastAPI, mounted',
    () => startFastApi('documented:mounted'),
    '/api/v1',
    ['/api/v1/docs', '/api/v1/redoc'],
    '/api/v1/notes/1',
  ],
  [
    'FastAPI with openapi_url moved',
    () => startFastApi('documented:moved'),
    '/',
    ['/docs', '/redoc'],
    '/notes/1',
  ],
  [
    'Django REST with drf-spectacular',
    () => startDjango('spectacular'),
    '/',
    ['/api/schema/swagger-ui/', '/api/schema/redoc/'],
    '/api/books/1/',
  ],
  [
    'Fastify',
    () => startFastify({ openapi: {} }),
    '/',
    ['/documentation', '/documentation/'],
    '/users/a/notes/1',
  ],
])('%s', (_, startServer, root, pages, resource) => {
  let server;
  beforeAll(async () => {
    server = await startServer();
    return server.stop;
  });

  test.each([root, ...pages, resource])('is discovered from %s', async (path) => {
    let sent = 0;
    const app = await discover(server.origin + path, {
      fetch: (request) => ++sent && fetch(request),
    });
    expect(sent).toBeLessThanOrEqual(pages.includes(path) ? 4 : 45);
    const { template, params } = app.$templates.match(server.origin + resource);
    expect(String((await app.$child(template.name)(params).get().json()).id)).toBe('1');
  });
});

test.each(['api', 'documentation', 'explorer'])(
  'testClient finds the description of NestJS at %s',
  async (docs) => {
    const { server, stop } = await startNest({ docs });
    onTestFinished(stop);
    const api = await testClient(server, { validate: true });
    expect(await api.Notes_find(1).get().json()).toEqual({ id: '1' });
  },
);
