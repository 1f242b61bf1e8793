import { brotliCompressSync, gzipSync } from 'node:zlib';
import { Hono } from 'hono';
import { testClient } from 'pathto/test';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { expresses } from '../server/blogs.js';
import { execute } from '../support/cli.js';
import { openApi } from '../support/openapi.js';

afterEach(() => vi.useRealTimers());

async function outputOf(script, ...flags) {
  const source = `import { testClient } from 'pathto/test'; ${script}`;
  const { stdout, stderr } = await execute(process.execPath, [
    ...['--no-warnings', ...flags, '--input-type=module'],
    ...['-e', source],
  ]);
  return stdout + stderr;
}

describe.each(expresses)('%s', (name, express) => {
  test('answers a 404 and an error from within routers, with fake timers', async () => {
    const inner = express.Router().get('/broken', (_request, _response, next) => next('broken'));
    const app = express().set('env', 'test').use('/a', express.Router().use('/b', inner));
    vi.useFakeTimers({ now: 0 });
    const api = await testClient(app);
    await api.a.b.broken.get({ expectedStatus: 500 });
    await api.$at('a/b/none').get({ expectedStatus: 404 });
    expect([Date.now(), vi.getTimerCount()]).toEqual([0, 0]);
  });

  test('has a wildcard route that takes next, and not a guard', async () => {
    const rest = name.includes('4') ? '*' : '*file';
    const app = express()
      .get(`/admin/${rest}`, (_request, _response, next) => next())
      .get('/admin/stats', (_, response) => response.end())
      .get(`/files/${rest}`, (request, response, _next) => response.json(request.path))
      .post('/files/upload', (_, response) => response.end());
    const api = await testClient(app);
    expect(await api.files('a/b').get().json()).toBe('/files/a/b');
    expect(() => api.admin.other).toThrow('stats');
  });
});

test("the test's clock neither counts nor fires our timeout", async () => {
  vi.useFakeTimers();
  let arrive;
  const arrived = new Promise((resolve) => {
    arrive = resolve;
  });
  const fetch = () =>
    new Promise((resolve) => arrive(setTimeout(() => resolve(Response.json('late')), 30_000)));
  const answer = (await testClient({ fetch }, { probe: false })).slow.get().json();
  await arrived;
  expect(vi.getTimerCount()).toBe(1);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(await answer).toBe('late');
});

test('our timeout still ends a call while the clock stands', async () => {
  vi.useFakeTimers();
  const api = await testClient({ fetch: () => new Promise(() => {}) }, { probe: false });
  await expect(api.slow.get({ timeout: 20 })).rejects.toMatchObject({ name: 'TimeoutError' });
});

test("with node:test's timers, an immediate that is cleared does not run", async () => {
  const script = `
    (await import('node:test')).mock.timers.enable();
    const api = await testClient((_, response) => {
      clearImmediate(setImmediate(() => console.log('ran')));
      setImmediate(() => response.end('done'));
    }, { probe: false });
    console.log(await api.get().text());`;
  expect(await outputOf(script)).toBe('done\n');
});

test('applications that were closed are freed', async () => {
  const script = `
    import Fastify from 'fastify';
    async function use() {
      const app = Fastify().get('/a', async () => 'a');
      await (await testClient(app)).a.get().text();
      await app.close();
      return new WeakRef(app);
    }
    const used = [];
    while (used.length < 10) used.push(await use());
    for (let round = 0; round < 5; round++) {
      await new Promise((resolve) => setTimeout(resolve, 20));
      gc();
    }
    console.log(used.filter((app) => app.deref()).length);`;
  // Fastify itself keeps hold of the last one.
  expect(Number(await outputOf(script, '--expose-gc'))).toBeLessThanOrEqual(1);
});

test.each([undefined, openApi({ '/a': { get: {} } })])(
  'probe: false sends nothing before the first call',
  async (description) => {
    const seen = [];
    const handler = (request, response) => response.end(String(seen.push(request.url)));
    await (await testClient(handler, { probe: false, description })).a.get();
    expect(seen).toEqual(['/a']);
  },
);

test('env reaches a Hono application, which keeps its routes', async () => {
  const app = new Hono().get('/name', (c) => c.json(c.env.name));
  const api = await testClient(app, { env: { name: 'a' } });
  expect(await api.name.get().json()).toBe('a');
  expect(() => api.nmae).toThrow('name');
  await expect(testClient((_, response) => response.end(), { env: {} })).rejects.toThrow(
    'env is for Hono',
  );
});

test.each([
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
  ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
])('%s is decoded', async (coding, encode) => {
  const headers = { 'content-encoding': coding };
  const fetch = () => new Response(encode('[1]'), { headers });
  const handler = (_, response) => response.writeHead(200, headers).end(encode('[1]'));
  for (const app of [{ fetch }, handler])
    expect(await (await testClient(app, { probe: false })).get().json()).toEqual([1]);
});

test('a failure shows the body, within a screenful and without secrets', async () => {
  const failureOf = async (details) => {
    const fetch = () =>
      Response.json({ message: 'Bad', token: 's3cret', details }, { status: 400 });
    return (await testClient({ fetch }, { probe: false })).get().catch(({ message }) => message);
  };
  expect(await failureOf(['name is short'])).toContain('name is short');
  expect(await failureOf([])).not.toContain('s3cret');
  expect((await failureOf(Array(5000).fill('long'))).length).toBeLessThan(2000);
});
