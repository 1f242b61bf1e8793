import { createApp, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { compile, typesOf } from '../support/cli.js';
import { openApi, query, recorded } from '../support/openapi.js';
import { errorOf } from '../support/servers.js';

const taking = (...names) => ({ parameters: names.map((name) => query(name)) });
const verbs = ['get', 'head', 'post', 'put', 'patch', 'delete', 'options'];
const any = Object.fromEntries(verbs.map((verb) => [verb, {}]));

describe('a named param', () => {
  const tenant = [query('X-Tenant', {}, { in: 'header' }), query('sid', {}, { in: 'cookie' })];
  const description = openApi({
    '/': any,
    '/tickets': { ...any, get: { operationId: 'list', parameters: [query('status'), ...tenant] } },
    '/tickets/notes': { get: taking('since') },
    '/tickets/count': any,
    '/tickets/{id}': { get: taking('fields'), delete: {} },
    '/tickets/{id}/comments': { ...any, get: taking('author') },
    '/tickets/{id}/comments/{comment}': any,
  });
  const since = 1;

  test.each([
    ...verbs.map((verb) => ['since', (app) => app.tickets({ since })[verb]()]),
    ['since', (app) => app.tickets({ since }).$items().toArray()],
    ['since', (app) => app.tickets({ since }).$pages().toArray()],
    ['since', (app) => app.tickets({ since }).$follow('next')],
    ['since', (app) => app.tickets({ since }).$links()],
    ['since', (app) => app.tickets({ since }).$related('author').toArray()],
    ['since', (app) => app.tickets({ since }).$act('close')],
    ['since', (app) => app.tickets({ since }).$at('notes').get()],
    ['since', (app) => app.tickets({ since }).$with({ strict: false }).get()],
    ['since', (app) => app.tickets({ since: 0 })({ status: 'open' }).get()],
    ['since', (app) => app.list({ since }).get()],
    ['since', (app) => app({ since }).delete()],
    ['since', (app) => app.tickets({ since }).count.get()],
    ['since', (app) => app.tickets({ since })(5).get()],
    ['since', (app) => app.tickets({ id: 5, since }).delete()],
    ['author', (app) => app.tickets({ id: 5, author: 1 }).get()],
    ['status', (app) => app.tickets({ status: 'open' }).count.get()],
    ['status', (app) => app.list({ status: 'open' }).count.get()],
    ['X-Tenant', (app) => app.tickets({ 'X-Tenant': 7 })(5).get()],
    ['X-Tenant', (app) => app.tickets({ id: 5, 'X-Tenant': 7 }).get()],
    ['sid', (app) => app.tickets({ sid: 7 }).notes.get()],
    ['comment', (app) => app.tickets({ comment: 2 })(5).comments.delete()],
    ['comment', (app) => app.tickets({ comment: undefined }).delete()],
  ])('%s is not dropped by %s', async (name, send) => {
    const { app, lines } = recorded(description);
    const error = await errorOf(() => send(app));
    expect(error).toBeInstanceOf(RouteError);
    expect(error.message).toContain(`no place for the param '${name}'`);
    expect(lines()).toEqual([]);
  });

  test.each([
    ['GET /tickets/notes?since=1', (app) => app.tickets({ since }).notes.get()],
    ['GET /tickets/5?fields=a', (app) => app.tickets({ id: 5, fields: 'a' }).get()],
    ['GET /tickets/5', (app) => app.tickets({ id: 5, since }).get()],
    ['GET /tickets/5/comments?author=1', (app) => app.tickets({ author: 1 })(5).comments.get()],
    ['GET /tickets', (app) => app.$with({ params: { since } }).tickets.get()],
    ['GET /tickets', (app) => app.tickets.$with({ params: { since } }).get()],
    ['GET /tickets', (app) => app({ since }).tickets.get()],
    ['GET /x', (app) => app({ since }).$at('x').get()],
    ['GET /', (app) => app({ id: 5 }).get()],
    ['GET /tickets', (app) => app.tickets({ since: undefined }).get()],
    ['GET /tickets', (app) => app.tickets({ since })({ since: null }).get()],
    ['DELETE /tickets/5', (app) => app.tickets({ id: 5, status: 'open' }).delete()],
    ['DELETE /tickets/5', (app) => app.tickets({ status: 'open' })(5).delete()],
    ['GET /tickets/5/comments', (app) => app.tickets(5, { fields: 'a' }).comments.get()],
    ['DELETE /tickets?status=open', (app) => app.tickets({ status: 'open' }).delete()],
  ])('%s is sent by %s', async (line, send) => {
    const { app, lines } = recorded(description);
    await send(app);
    expect(lines()).toEqual([line]);
  });

  test('that is in a path on the way may stay behind', async () => {
    const { app, lines } = recorded([
      {
        name: 'users',
        uri_template: 'https://h.test/users{.format}',
        optional_params: ['format'],
        resource_templates: [{ rel: 'logo', uri_template: 'https://h.test/users/logo' }],
      },
    ]);
    await app.users({ format: 'json' }).logo.get();
    expect(lines()).toEqual(['GET /users/logo']);
  });

  test('is not dropped by a step off an open-ended template', () => {
    const notes = { rel: 'notes', uri_template: 'https://h.test/a/notes{?since}' };
    const { app } = recorded([
      {
        name: 'a',
        uri_template: 'https://h.test/a',
        open_ended: true,
        resource_templates: [{ ...notes, optional_params: ['since'] }],
      },
    ]);
    expect(app.a.elsewhere.path).toBe('/a/elsewhere');
    expect(() => app.a({ since }).elsewhere).toThrow("no place for the param 'since'");
  });

  test('goes in its header or cookie, even if the verb declares no params', async () => {
    const { app, requests } = recorded(description);
    await app.tickets({ 'X-Tenant': 7, sid: 8 }).delete();
    expect(Object.fromEntries(requests[0].headers)).toEqual({ 'x-tenant': '7', cookie: 'sid=8' });
  });

  test('is refused with only the params that the request takes', async () => {
    const { app } = recorded(description);
    const messageOf = async (send) => (await errorOf(send)).message;
    expect(await messageOf(() => app.tickets({ since }).get())).toContain('status, X-Tenant, sid');
    expect(await messageOf(() => app.tickets({ since }).delete())).not.toContain('status');
    const unknown = await messageOf(() => app.tickets({ sinse: 1 }));
    expect(unknown).toContain('status');
    expect(unknown).not.toMatch(/since|fields|author/);
  });
});

describe('a param adds no word to the path', () => {
  const description = openApi({
    '/users.{format}': { get: taking('q') },
    '/users/current.{format}': { ...any, get: taking('q') },
    '/account': any,
    '/account/settings.{ext}': any,
    '/files': { get: taking('name') },
    '/files/by-{name}': any,
    '/search': { get: taking('q') },
    '/search/all?q={q}': any,
    '/api/v{version}': any,
    '/m/{Sid}.json': any,
  });
  const app = createApp(description);

  test.each([
    ['/users.json?q=1', () => app.users({ format: 'json', q: 1 })],
    ['/users.json', () => app.users({ format: 'json' })],
    ['/users?q=1', () => app.users({ q: 1 })],
    ['/users.json', () => app.users('json')],
    ['/users/current.json', () => app.users({ format: 'json' }).current],
    ['/users.json', () => app({ format: 'json' }).users],
    ['/account', () => app.account({ ext: 'xml' })],
    ['/account/settings.xml', () => app.account({ ext: 'xml' }).settings],
    ['/files?name=a', () => app.files({ name: 'a' })],
    ['/search?q=a', () => app.search({ q: 'a' })],
    ['/api/v2', () => app.api({ version: 2 })],
    ['/m/a.json', () => app.m({ Sid: 'a' })],
  ])('%s is %s', (path, node) => expect(node().path).toBe(path));

  test('nor in the types', async () => {
    const program = `import { createApp } from 'pathto';
      import type { Api } from './api.js';
      const app = createApp<Api>({});
      app.users({ format: 'json' }).current.post(); app.api({ version: 2 }).post();
      // @ts-expect-error
      app.users({ format: 'json' }).post();
      // @ts-expect-error
      app.files({ name: 'a' }).post();`;
    expect(await compile({ 'api.d.ts': await typesOf(description), 'main.ts': program })).toBe('');
  });
});
