import { discover } from 'pathto';
import { beforeAll, describe, expect, test } from 'vitest';
import { startFastify } from './servers/notes.js';
import { startFastApi } from './servers/python.js';

describe.each([
  ['FastAPI', () => startFastApi('notes:app')],
  ['Fastify with Swagger 2', () => startFastify({ swagger: {} })],
  ['Fastify with OpenAPI 3', () => startFastify({ openapi: {} })],
])('%s', (_, startServer) => {
  let server;
  beforeAll(async () => {
    server = await startServer();
    return server.stop;
  });

  test.each(['/', '/users/dojo/notes/1'])(
    'is discovered from %s, read and written',
    async (path) => {
      const { notes } = (await discover(server.origin + path)).users['dojo'];
      expect(await notes(1).get().json()).toMatchObject({ text: 'First' });

      const note = await notes.post({ json: { text: 'Zwölf', tags: ['a', 'b c'] } }).json();
      expect(
        await notes({ tag: ['a', 'b c'] })
          .get()
          .json(),
      ).toEqual([note]);
      await notes.post({ json: {}, expectedStatus: [400, 422] });

      expect(await notes(note.id).delete().json()).toBeUndefined();
      await expect(notes(note.id).get()).rejects.toThrow('404 Not Found: No such note');
      expect(() => notes.put()).toThrow('only GET, POST');
    },
  );
});
