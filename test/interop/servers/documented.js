// Applications with docs pages, each set up as its framework's quick-start says.
import 'reflect-metadata';
import { createAdaptorServer } from '@hono/node-server';
import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi';
import { Controller, Get, Module, Param } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Scalar } from '@scalar/hono-api-reference';
import express from 'express';
import swaggerUi from 'swagger-ui-express';
import { listen } from '../../../mocks/server.js';

async function serve(listener) {
  const { origin, close } = await listen(listener);
  return { origin, stop: close };
}

export function startExpress() {
  const parameters = [{ name: 'id', in: 'path', required: true }];
  const document = {
    openapi: '3.0.0',
    info: {},
    paths: { '/notes/{id}': { get: { parameters } } },
  };
  const app = express();
  app.use('/api-docs', swaggerUi.serve, swaggerUi.setup(document));
  app.get('/notes/:id', ({ params }, response) => response.json(params));
  return serve(app);
}

/** Decorators are applied by hand, so that no compiler is needed. */
export async function startNest({ docs, prefix }) {
  class Notes {
    find(id) {
      return { id };
    }
  }
  Reflect.defineMetadata('design:paramtypes', [String], Notes.prototype, 'find');
  Param('id')(Notes.prototype, 'find', 0);
  Get(':id')(Notes.prototype, 'find', Object.getOwnPropertyDescriptor(Notes.prototype, 'find'));
  Controller('notes')(Notes);
  class Root {}
  Module({ controllers: [Notes] })(Root);

  const app = await NestFactory.create(Root, { logger: false });
  if (prefix) app.setGlobalPrefix(prefix);
  SwaggerModule.setup(docs, app, () =>
    SwaggerModule.createDocument(app, new DocumentBuilder().build()),
  );
  await app.listen(0, '127.0.0.1');
  return { origin: await app.getUrl(), server: app.getHttpServer(), stop: () => app.close() };
}

export function startHono(basePath) {
  const app = new OpenAPIHono().basePath(basePath);
  const request = { params: z.object({ id: z.string() }) };
  const route = createRoute({
    method: 'get',
    path: '/notes/{id}',
    request,
    responses: { 200: { description: 'A note' } },
  });
  app.openapi(route, (c) => c.json(c.req.valid('param')));
  app.doc('/doc', { openapi: '3.0.0', info: { title: 'Notes', version: '1' } });
  app.get('/scalar', Scalar({ url: `${basePath}/doc` }));
  const server = createAdaptorServer({ fetch: app.fetch, overrideGlobalObjects: false });
  return serve((incoming, outgoing) => server.emit('request', incoming, outgoing));
}
