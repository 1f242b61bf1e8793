import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import Fastify from 'fastify';

/** The application of notes.py, in Fastify. */
export async function startFastify(swaggerOptions) {
  const app = Fastify({ ajv: { customOptions: { keywords: ['collectionFormat'] } } });
  await app.register(swagger, swaggerOptions);
  await app.register(swaggerUi);

  const notes = new Map([[1, { id: 1, text: 'First', tags: ['a'] }]]);
  const strings = { type: 'array', items: { type: 'string' }, default: [] };
  const tag = 'openapi' in swaggerOptions ? strings : { ...strings, collectionFormat: 'multi' };
  const body = {
    type: 'object',
    required: ['text'],
    properties: { text: { type: 'string' }, tags: strings },
  };

  app.get(
    '/users/:user/notes/',
    { schema: { querystring: { type: 'object', properties: { tag } } } },
    ({ query }) =>
      [...notes.values()].filter(({ tags }) => query.tag.every((wanted) => tags.includes(wanted))),
  );
  app.post('/users/:user/notes/', { schema: { body } }, (request, reply) => {
    const note = { id: Math.max(...notes.keys()) + 1, ...request.body };
    notes.set(note.id, note);
    return reply.code(201).send(note);
  });
  app.get(
    '/users/:owner/notes/:note_id',
    ({ params }, reply) =>
      notes.get(Number(params.note_id)) ?? reply.code(404).send({ message: 'No such note' }),
  );
  app.delete('/users/:owner/notes/:note_id', ({ params }, reply) => {
    notes.delete(Number(params.note_id));
    return reply.code(204).send();
  });
  return { origin: await app.listen({ host: '127.0.0.1', port: 0 }), stop: () => app.close() };
}
