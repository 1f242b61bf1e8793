import { inspect } from 'node:util';
import { createApp, formatDescription, parseDescription, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { compile, typesOf } from '../support/cli.js';
import { openApi, query, recorded } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';

const any = { get: {}, post: {}, delete: {} };

describe('a path that ends in .{format}', () => {
  const tracker = openApi({
    '/issues.{format}': { get: { operationId: 'getIssues', parameters: [query('status')] } },
    '/issues/{issue_id}.{format}': { get: { operationId: 'getIssue' } },
    '/issues/{id}/watchers.{format}': { post: { parameters: [query('notify')] } },
    '/users/current.{format}': any,
    '/users/{id}.{format}': any,
    '/my/account.{format}': any,
    '/files/{name}.{ext}': any,
    '/news.{format}': {
      get: { parameters: [{ name: 'format', in: 'path', schema: { default: 'atom' } }] },
    },
  });
  const bare = createApp(tracker);
  const app = bare.$with({ params: { format: 'json' } });

  test.each([
    [() => app.my.account, '/my/account.json'],
    [() => app.issues({ status: 'open' }), '/issues.json?status=open'],
    [() => app.issues(7), '/issues/7.json'],
    [() => app.issues[7].watchers, '/issues/7/watchers.json'],
    [() => app.issues({ notify: 1 })(7).watchers, '/issues/7/watchers.json?notify=1'],
    [() => app.issues({ issue_id: 7, format: 'xml' }), '/issues/7.xml'],
    [() => app.users.current, '/users/current.json'],
    [() => app.users(1), '/users/1.json'],
    [() => bare.issues({ format: 'xml' })(7).watchers, '/issues/7/watchers.xml'],
    [() => bare.issues({ status: 'open' }), '/issues?status=open'],
    [() => bare.issues(7), '/issues/7'],
    [() => bare.news, '/news.atom'],
    // The format may still be given as a value.
    [() => bare.$child('issues.{format}')('json'), '/issues.json'],
    [() => bare.issues.$child('{issue_id}.{format}')(7, 'json'), '/issues/7.json'],
    [() => bare.issues(7, 'json'), '/issues/7.json'],
    [() => bare.getIssue(7, 'json'), '/issues/7.json'],
    [() => bare.my('xml'), '/my/account.xml'],
    [() => app.my.xml, '/my/account.xml'],
    [() => bare.files.a.webp, '/files/a.webp'],
  ])('%s', (node, path) => expect(node().path).toBe(path));

  test.each([
    [() => app.my.typo, "has no 'typo'"],
    [() => bare.my.acount, "Did you mean 'account'"],
    [() => bare.issues(7).typo, "has no 'typo'"],
    [() => bare.files('a').path, "missing the required param 'ext'"],
  ])('%s is refused', (step, message) => expect(step).toThrow(message));

  test('can be requested, saved, extended and shown', async () => {
    const { app: sending, lines } = recorded(tracker, { params: { format: 'json' } });
    await sending.issues.get();
    expect(lines()).toEqual(['GET /issues.json']);
    const saved = await parseDescription(await formatDescription(app.$templates, 'json'));
    expect(createApp(saved).issues(7, 'xml').path).toBe('/issues/7.xml');
    expect(app.$with({ mixins: { issues: { mine: 1 } } }).issues.mine).toBe(1);
    expect(inspect(app.issues(7).watchers.post)).toContain(
      "app.issues(7).watchers({ format: 'json' }).post()",
    );
  });

  test('has types', async () => {
    const program = `import { createApp } from 'pathto';
      import type { Api } from './api.js';
      const app = createApp<Api>({});
      app.issues.get(); app.issues(7).watchers.post(); app.issues(7, 'json').get();
      app.my.account({ format: 'xml' }).get(); app.getIssue(7, 'json').get();
      // @ts-expect-error
      app.issues.delete();`;
    expect(await compile({ 'api.d.ts': await typesOf(tracker), 'main.ts': program })).toBe('');
  });
});

describe("a child's name in the place of a forgotten value", () => {
  const description = openApi({
    '/repos/{owner}/{repo}': any,
    '/repos/{owner}/{repo}/pages': any,
    '/repos/{owner}/{repo}/code-scanning': any,
    '/cells/{a}/{b}/{c}': any,
    '/cells/{a}/{b}/{c}/notes': any,
  });

  test.each([
    (app) => app.repos('acme').pages.delete(),
    (app) => app.repos('acme').codeScanning.post(),
    (app) => app.repos({ owner: 'acme' }).pages.$with({ timeout: 5 }).pages.post(),
    (app) => app.repos('acme').pages.$at('x').y.delete(),
    (app) => app.cells(1).notes(2).delete(),
  ])('%s is not sent', async (write) => {
    const { app, lines } = recorded(description);
    const error = await errorOf(() => write(app));
    expect(error).toBeInstanceOf(RouteError);
    expect(error.message).toMatch(/gave no '(repo|b)'.*also the name of a child/);
    expect(lines()).toEqual([]);
  });

  test('a read goes, and so does what was plainly meant', async () => {
    const { app, lines } = recorded(description);
    await app.repos('acme').pages.get();
    await app.repos('acme', 'pages').delete();
    await app.repos('acme')('pages').delete();
    await app.repos.acme.pages.delete();
    await app.repos('acme').site.delete();
    expect(lines()).toEqual([
      'GET /repos/acme/pages',
      ...Array(3).fill('DELETE /repos/acme/pages'),
      'DELETE /repos/acme/site',
    ]);
  });
});

test.each([
  '{rest*}',
  '{rest*2}',
  '{rest+}',
  '{*rest}',
  '{**rest}',
  '{+rest}',
  '{rest...}',
  '{rest=**}',
])('the wildcard %s keeps its slashes', (variable) => {
  const { f } = createApp(openApi({ [`/f/${variable}`]: any }));
  expect([f('a/b c').path, f({ rest: 'a/b' }).path]).toEqual(['/f/a/b%20c', '/f/a/b']);
  expect(() => f('a/../b')).toThrow(RouteError);
});

test('a wildcard keeps the name that it is declared by', () => {
  const parameters = [{ name: 'rest*', in: 'path' }];
  const { f } = createApp(openApi({ '/f/{rest*}': { get: { parameters } } }));
  expect(f({ 'rest*': 'a/b' }).path).toBe('/f/a/b');
});

describe('a described prefix', () => {
  const description = openApi({ '/pets': any }, { servers: [{ url: '/api/v1' }] });
  const fetch = () => new Response(null, { status: 404 });
  const notFound = async (base) =>
    (await errorOf(createApp(description, { base, fetch }).pets.get())).message;

  test('is in the base that an error suggests', () =>
    expect(() => createApp(description).pets.uri).toThrow(
      "{ base: 'http://localhost:3000/api/v1' }",
    ));

  test('is named by a 404 under a base that dropped it', async () => {
    expect(await notFound('http://h.test')).toContain(
      "dropped the described prefix /api/v1. To keep it, set { base: 'http://h.test/api/v1' }",
    );
    expect(await notFound('http://h.test/api/v1/')).not.toContain('dropped');
  });
});
