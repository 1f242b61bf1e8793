// Serves one framework several times: bare, described, and with a fixed Link header.
import { once } from 'node:events';
import { createAdaptorServer } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';

const framework = process.argv[2];
const { describeRoutes } = await import(`../../dist/${framework}.js`);

async function listening(server) {
  await once(server, 'listening');
  return server;
}

const kinds = {
  express: [
    express,
    (request, response) => response.json(request.params),
    (app) => listening(app.listen(0, '127.0.0.1')),
  ],
  fastify: [
    Fastify,
    (request) => request.params,
    (app) => app.listen({ port: 0, host: '127.0.0.1' }).then(() => app.server),
  ],
  hono: [
    () => new Hono(),
    (c) => c.json(c.req.param()),
    (app) => listening(createAdaptorServer(app).listen(0, '127.0.0.1')),
  ],
};
const [create, handler, listen] = kinds[framework];

// The least that any middleware costs which adds a header to the finished response.
const link = '</described_routes/r0?id=u100>; rel="describedby"; meta="ResourceTemplate"';
const addFixedLink = {
  express: (app) => app.use((_, response, next) => response.setHeader('link', link) && next()),
  fastify: (app) =>
    app.addHook(
      'onSend',
      (_, reply, payload, done) => reply.header('link', link) && done(null, payload),
    ),
  hono: (app) => app.use((c, next) => next().then(() => c.res.headers.append('link', link))),
}[framework];
const setUps = { bare() {}, 'fixed link': addFixedLink, described: describeRoutes };

const ports = {};
for (const count of [20, 2000]) {
  for (const [kind, setUp] of Object.entries(setUps)) {
    const app = create();
    setUp(app);
    // The route that is asked for comes first, so that Express's own linear search does not count.
    for (let n = 0; n < count; n++) app.get(`/r${n}s/:id`, handler);
    ports[`${kind}, ${count} routes`] = (await listen(app)).address().port;
  }
}
process.send(ports);
process.on('disconnect', () => process.exit());
