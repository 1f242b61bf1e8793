import { expect, test } from 'vitest';
import { serve } from '../support/servers.js';
import { projectWith } from './project.js';

const newest =
  Number.parseInt(process.versions.node, 10) >= 22
    ? ['hono@5', 'msw@3', 'fastify@5']
    : ['hono@4', 'msw@2', 'fastify@5'];

test.each([
  ['newest peers that this Node runs', newest],
  ['oldest peers', ['hono@4.0.0', 'msw@2.11.0', 'fastify@4.0.0']],
])('it works with the %s', async (_, peers) => {
  const project = await projectWith(peers);
  const server = await serve();
  const script = `
    import Fastify from 'fastify';
    import { Hono } from 'hono';
    import { setupServer } from 'msw/node';
    import { discover } from 'pathto';
    import * as forFastify from 'pathto/fastify';
    import { describeRoutes } from 'pathto/hono';
    import { describedHandlers } from 'pathto/msw';
    const app = new Hono();
    const routes = describeRoutes(app);
    app.get('/users/:id', (c) => c.text(c.req.param('id')));
    const { fetch } = new Hono().route('/api', app);
    console.log(await (await discover('${server.origin}/api/users/1', { fetch, probe: false })).users(2).get().text());

    const fastify = Fastify();
    forFastify.describeRoutes(fastify);
    fastify.get('/users/:id', async ({ params }) => params.id);
    const origin = await fastify.listen({ host: '127.0.0.1', port: 0 });
    console.log(await (await discover(origin + '/users/1', { probe: false })).users(4).get().text());
    fastify.server.close().closeAllConnections();

    const mocks = setupServer(...describedHandlers(routes.templates, { base: '${server.origin}' }));
    mocks.listen();
    console.log((await discover('${server.origin}/users/1')).users(3).path);
    mocks.close();`;
  expect(await project.node('--input-type=module', '-e', script)).toBe('2\n4\n/users/3\n');
  expect(server.requests).toEqual([]);
});
