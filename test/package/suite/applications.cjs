// One small application, on each framework that testClient takes.
require('reflect-metadata');
const { createServer } = require('node:http');
const { buffer } = require('node:stream/consumers');

const user = { type: 'object', required: ['id'], properties: { id: { type: 'integer' } } };
const description = {
  openapi: '3.0.3',
  servers: [{ url: 'https://production.example' }],
  paths: {
    '/login': { post: {} },
    '/me': { get: {} },
    '/flaky': { get: {} },
    '/echo': { post: {} },
    '/users/{id}': {
      get: {
        operationId: 'getUser',
        responses: { 200: { content: { 'application/json': { schema: user } } } },
      },
    },
  },
};

/** The behaviour, as a fetch handler. Each framework hands its routes' requests to it. */
function createHandler() {
  let failures = 1;
  return async (request) => {
    const [, name, id] = new URL(request.url).pathname.split('/');
    if (name === 'openapi.json') return Response.json(description);
    if (name === 'me') return Response.json(request.headers.get('cookie'));
    if (name === 'flaky') return Response.json({}, { status: failures-- > 0 ? 500 : 200 });
    if (name === 'users') return Response.json({ id: Number(id) || id });
    if (name === 'echo') return Response.json(await request.text());
    if (name !== 'login') return Response.json({}, { status: 404 });
    if (!(await request.formData()).has('name'))
      return Response.json({ name: ['is required'] }, { status: 422 });
    return new Response(null, {
      status: 303,
      headers: { location: '/me', 'set-cookie': 'session=1' },
    });
  };
}

function nodeHandler() {
  const handle = createHandler();
  return async (incoming, outgoing) => {
    const { method, headers, url } = incoming;
    const body = method === 'POST' ? await buffer(incoming) : undefined;
    const response = await handle(new Request(`http://app${url}`, { method, headers, body }));
    outgoing.writeHead(response.status, [...response.headers].flat()).end(await response.text());
  };
}

function withRoutes(app, handler) {
  for (const path of ['/openapi.json', '/me', '/flaky', '/users/:id']) app.get(path, handler);
  for (const path of ['/login', '/echo']) app.post(path, handler);
  return app;
}

// Leaving a router takes a setImmediate, which fake timers stop.
function expressApp(name) {
  const express = require(name);
  return express()
    .use(withRoutes(express.Router(), nodeHandler()))
    .use((_, response) => response.sendStatus(404));
}

module.exports = {
  'Express 4': () => expressApp('express4'),
  'Express 5': () => expressApp('express'),
  Fastify() {
    const app = require('fastify')();
    const handle = nodeHandler();
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', (_request, _payload, done) => done());
    return withRoutes(app, (request, reply) => void handle(request.raw, reply.hijack().raw));
  },
  Hono() {
    const handle = createHandler();
    return withRoutes(new (require('hono').Hono)(), (c) => handle(c.req.raw));
  },
  'a Node handler': nodeHandler,
  'an http.Server': () => createServer(nodeHandler()),
  'a fetch handler': createHandler,
  Koa() {
    const handle = nodeHandler();
    return new (require('koa'))()
      .use((context) => handle(Object.assign(context, { respond: false }).req, context.res))
      .callback();
  },
  async NestJS() {
    const { Controller, Get, Module, Post, Req, Res } = require('@nestjs/common');
    const handle = nodeHandler();
    class Routes {}
    const declare = (verb) => (path) => {
      Routes.prototype[path] = (request, response) => handle(request, response);
      Req()(Routes.prototype, path, 0);
      Res()(Routes.prototype, path, 1);
      verb(path)(Routes.prototype, path, Object.getOwnPropertyDescriptor(Routes.prototype, path));
    };
    withRoutes({ get: declare(Get), post: declare(Post) });
    Controller()(Routes);
    class Root {}
    Module({ controllers: [Routes] })(Root);
    const app = await require('@nestjs/core').NestFactory.create(Root, {
      logger: false,
      bodyParser: false,
    });
    return (await app.init()).getHttpServer();
  },
};
