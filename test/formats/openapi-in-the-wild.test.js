import { createApp, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';

const fetch = async ({ url }) => new Response(url.replace('https://api.test', ''));
const appOf = (paths) =>
  createApp({ openapi: '3.0.3', servers: [{ url: 'https://api.test' }], paths }, { fetch });
const saved = (app) => createApp(JSON.parse(JSON.stringify(app.$templates)), { fetch });

describe.each(['allowReserved', 'x-multi-segment', 'x-ms-skip-url-encoding'])(
  '%s on one of two paths that differ only in their names',
  (field) => {
    const parameters = [{ name: 'file-name', in: 'path', [field]: true }];
    const entries = [
      ['/files/{id}', { get: { operationId: 'read' } }],
      ['/files/{file-name}', { delete: { operationId: 'drop', parameters } }],
    ];
    const apps = [entries, entries.toReversed()]
      .map((paths) => appOf(Object.fromEntries(paths)))
      .flatMap((app) => [{ app }, { app: saved(app) }]);

    test.each(apps)('holds for its own operation alone (%#)', async ({ app }) => {
      expect(await app.files('a/b').delete().text()).toBe('/files/a/b');
      expect(await app.drop({ 'file-name': 'a/b?' }).delete().text()).toBe('/files/a/b%3F');
      expect(app.drop('a/b').path).toBe('/files/a/b');
      expect(await app.files('a/b').get().text()).toBe('/files/a%2Fb');
      expect(await app.read('a/b').get().text()).toBe('/files/a%2Fb');
    });

    test.each(apps)('lets no value leave its place (%#)', ({ app }) => {
      expect(() => app.files('a/../..').delete()).toThrow(RouteError);
    });
  },
);

test('a path goes before the same path with a query in its key, in any order', async () => {
  const app = appOf({
    '/jobs?state=done': { get: {} },
    '/jobs': { get: {} },
    '/jobs/{id}?view=log': { get: {} },
    '/jobs/{id}': { get: {} },
  });
  expect(await app.jobs.get().text()).toBe('/jobs');
  expect(await app.$child('jobs?state=done').get().text()).toBe('/jobs?state=done');
  expect(await app.jobs(1).get().text()).toBe('/jobs/1');
  expect(await app.jobs.$child('{id}?view=log')(1).get().text()).toBe('/jobs/1?view=log');
});
