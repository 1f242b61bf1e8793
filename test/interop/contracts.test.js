import { testClient } from 'pathto/test';
import { beforeAll, describe, expect, test } from 'vitest';
import { pathto } from '../support/cli.js';
import { startDjango, startFastApi } from './servers/python.js';

const strict = { validate: 'strict' };

/** What `pathto coverage` reports of some calls of `api`. */
async function coverageOf(url, calls) {
  const script = `
    import { testClient } from 'pathto/test';
    const api = await testClient('${url}', { validate: 'strict', ignore: ['status'] });
    ${calls}`;
  const command = [process.execPath, '--input-type=module', '-e', script];
  const { code, stdout, stderr } = await pathto(['coverage', '--', ...command]);
  expect([code, stderr]).toEqual([0, '']);
  return stdout;
}

function running(start) {
  const server = {};
  beforeAll(async () => Object.assign(server, await start()).stop);
  return server;
}

describe('FastAPI', () => {
  const server = running(() => startFastApi('notes:app'));

  test('passes strict where it does as it says', async () => {
    const { notes } = (await testClient(server.origin, strict)).users('dojo');
    const note = await notes.post({ json: { text: 'A', tags: ['1', 'a,b'] } }).json();
    const tagged = notes({ tag: ['1', 'a,b'] });
    expect(await tagged.get().json()).toEqual([note]);
    await notes.post({ json: {}, expectedStatus: 422 });
    await notes(note.id).delete({ expectedStatus: 204 });
  });

  test('does not describe the 404 that it raises', async () => {
    const missing = async (options) =>
      (await testClient(server.origin, options)).users('a').notes(99).get({ expectedStatus: 404 });
    await expect(missing(strict)).rejects.toThrow('404 is not described, only 200, 422 [status]');
    await missing({ ...strict, ignore: ['status'] });
  });

  test('accepts a number where it describes a string', async () => {
    const { notes } = (await testClient(server.origin, strict)).users('dojo');
    await expect(notes.post({ json: { text: 7 } })).rejects.toThrow(
      'it accepted a request whose body.text must be string, but is 7 [request]',
    );
  });

  test('has its coverage reported', async () => {
    const report = await coverageOf(server.origin, "await api.users('a').notes(1).get();");
    expect(report).toMatch(/DELETE \/users\/\{\w+\}\/notes\/\{note_id\}/);
    expect(report).toContain('1 of 4 operations (25%) and 1 of 8 statuses (12.5%)');
  });
});

describe('FastAPI, mounted under a path', () => {
  const server = running(() => startFastApi('documented:mounted'));

  test.each(['/api/v1', '/api/v1/docs'])('is tested from %s', async (path) => {
    const api = await testClient(server.origin + path, strict);
    expect(await api.notes('a').get().json()).toEqual({ id: 'a' });
  });
});

describe('FastAPI with times and prices', () => {
  const server = running(() => startFastApi('events:app'));

  test('writes a datetime without a zone, which only format minds', async () => {
    const api = await testClient(server.origin, strict);
    const { message } = await api.events.get().catch((error) => error);
    expect(message.split('\n').slice(1)).toEqual([
      '  body[0].at must match format "date-time", but is "2024-05-01T12:00:00" (and 49 more like it) [format]',
      "To accept this, pass { ignore: ['format'] } to testClient.",
    ]);
    const lenient = await testClient(server.origin, { ...strict, ignore: ['format'] });
    for (const room of [5, 'attic'])
      expect(await lenient.events({ room }).get().json()).toHaveLength(50);
  });
});

describe('Django REST with drf-spectacular', () => {
  const server = running(() => startDjango('spectacular'));

  test.each(['', '/api/', '/api/schema/swagger-ui/'])('passes strict from "%s"', async (path) => {
    const { api } = await testClient(server.origin + path, strict);
    const author = await api.authors.post({ json: { name: 'Butler' } }).json();
    const book = await api.books.post({ form: { title: '1979', author: author.url } }).json();
    await api.books(book.id).patch({ json: { title: 'Kindred' } });
    expect(await api.books.$items().toArray()).toHaveLength(6);
    await api.books(book.id).delete({ expectedStatus: 204 });
  });

  test('does not describe the 400 that it answers', async () => {
    const { api } = await testClient(server.origin, strict);
    await expect(api.books.post({ json: {}, expectedStatus: 400 })).rejects.toThrow(
      'the status 400 is not described, only 201 [status]',
    );
  });

  test('has its coverage reported', async () => {
    const calls = 'await api.api.books.get(); await api.api.books(1).get();';
    const report = await coverageOf(`${server.origin}/api/`, calls);
    expect(report).toContain('POST /api/books/');
    expect(report).not.toContain('GET /api/books/');
    expect(report).toContain('2 of 31 operations');
  });
});
