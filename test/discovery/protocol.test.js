import { DescriptionError, discover, ProtocolError, RouteError } from 'pathto';
import { describe, expect, test } from 'vitest';
import { errorOf, redirect, serve } from '../support/servers.js';

const description = { json: [{ name: 'users', path_template: '/users' }] };
const linked = (target, status) => ({
  status,
  headers: { link: `<${target}>; rel="describedby"; meta="ResourceTemplates"` },
});

test('a link to the description takes two requests', async () => {
  const server = await serve({ '/': linked('/d'), '/d': description });
  expect((await discover(server.origin)).users.uri).toBe(`${server.origin}/users`);
  expect(server.lines()).toEqual(['HEAD /', 'GET /d']);
  expect(server.requests[1].headers.accept).toMatch(/^application\/json,.*\*\/\*;q=0\.1$/);
});

test('a link to one template takes three', async () => {
  const server = await serve({
    '/u': {
      headers: {
        link: [
          '</a.css>; rel=preload; crossorigin',
          '</d/u>; REL="help DescribedBy"; META=resourcetemplate',
        ],
      },
    },
    '/d/u': { headers: { link: '<.>; rel=index; meta=ResourceTemplates' } },
    '/d/': description,
  });
  await discover(`${server.origin}/u`);
  expect(server.lines()).toEqual(['HEAD /u', 'HEAD /d/u', 'GET /d/']);
});

test('a target is relative to the URL after redirects', async () => {
  const server = await serve({
    '/old': redirect(301, '/v2/'),
    '/v2/': linked('meta.json'),
    '/v2/meta.json': description,
  });
  await discover(`${server.origin}/old`);
  expect(server.lines()).toEqual(['HEAD /old', 'HEAD /v2/', 'GET /v2/meta.json']);
});

test.each([401, 404, 405])('a link on a %i counts', async (status) => {
  const server = await serve({ '/': linked('/d', status), '/d': description });
  expect((await discover(server.origin)).users.path).toBe('/users');
});

test('a link with another anchor does not', async () => {
  const link = `${linked('/wrong').headers.link}; anchor="/other", ${linked('/d').headers.link}`;
  const server = await serve({ '/': { headers: { link } }, '/d': description });
  await discover(server.origin);
  expect(server.lines()).toEqual(['HEAD /', 'GET /d']);
});

test.each([
  ['YAML', '- name: users\n  path_template: /users\n'],
  [
    'XML',
    '<ResourceTemplate><name>users</name><path_template>/users</path_template></ResourceTemplate>',
  ],
  ['a table', 'users users GET /users\n'],
])('%s is known by its content', async (_, body) => {
  const server = await serve({
    '/': linked('/d'),
    '/d': { body, headers: { 'content-type': 'text/html' } },
  });
  expect((await discover(server.origin)).users.path).toBe('/users');
});

test('descriptionUrl skips the search', async () => {
  const server = await serve({ '/d': description });
  await discover('http://h.test', { descriptionUrl: `${server.origin.replace('//', '//u:p@')}/d` });
  expect(server.requests.pop().headers.authorization).toBe(`Basic ${btoa('u:p')}`);
  await discover(server.origin, { descriptionUrl: '/d' });
  expect(server.lines()).toEqual(['GET /d']);
});

test('request options apply, but not what the caller expects of resources', async () => {
  const server = await serve({
    '/': { headers: { ...linked('/d').headers, 'set-cookie': 's=1' } },
    '/d': description,
    '/users': { status: 201 },
  });
  const seen = [];
  const middleware = [(request, next) => seen.push(request.method) && next(request)];
  const url = server.origin.replace('//', '//me:pw@');
  const app = await discover(url, { middleware, searchParams: { key: 1 }, expectedStatus: 201 });
  await app.users.post();
  expect(seen).toEqual(['HEAD', 'GET', 'POST']);
  expect(server.lines()).toEqual(['HEAD /?key=1', 'GET /d?key=1', 'POST /users?key=1']);
  for (const { headers } of server.requests.slice(1))
    expect(headers).toMatchObject({ authorization: `Basic ${btoa('me:pw')}`, cookie: 's=1' });
  expect(app.users.uri).toBe(`${server.origin}/users`);
});

describe('origins', () => {
  const headers = { 'x-api-key': 'k' };

  test('a description elsewhere is fetched without the caller’s headers', async () => {
    const docs = await serve(() => ({
      json: [{ name: 'users', uri_template: `${api.origin}/users` }],
    }));
    const api = await serve(() => linked(docs.origin));
    await (await discover(api.origin, { headers })).users.get();
    expect(docs.requests[0].headers).not.toHaveProperty('x-api-key');
    expect(api.requests[1].headers).toMatchObject(headers);
  });

  test('a description that names production sends nothing there unless told to', async () => {
    const production = await serve();
    const json = [
      { name: 'users', path_template: '/users', uri_template: `${production.origin}/users` },
    ];
    const local = await serve({ '/': linked('/d'), '/d': { json }, '/users': {} });
    const app = await discover(local.origin, { headers });
    const error = await errorOf(() => app.users.delete());
    expect(error).toBeInstanceOf(RouteError);
    expect(error.message).toMatch(/base.*trustedOrigins/);
    await app.$with({ base: local.origin }).users.delete();
    expect(production.requests).toEqual([]);
    await app.$with({ trustedOrigins: [production.origin] }).users.get();
    expect(production.requests[0].headers).toMatchObject(headers);
  });

  test('where the URL redirected to can be used, without the headers', async () => {
    const moved = await serve({ '/': linked('/d'), '/d': description, '/users': {} });
    const old = await serve(() => redirect(301, moved.origin));
    await (await discover(old.origin, { headers })).users.get();
    expect(moved.requests.map((request) => request.headers['x-api-key'])).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('the https form is trusted, and is never downgraded', async () => {
    const sent = [];
    const fetch = ({ url, headers }) => {
      sent.push(`${url} ${headers.get('x-api-key')}`);
      if (url.startsWith('http:')) return Response.redirect(url.replace('http', 'https'));
      return Response.json([{ name: 'users', uri_template: 'http://h.test/users' }], linked('/d'));
    };
    await (await discover('http://h.test/', { fetch, headers })).users.get();
    expect(sent).toEqual([
      'http://h.test/ k',
      'https://h.test/ k',
      'https://h.test/d k',
      'https://h.test/users k',
    ]);
  });
});

describe('errors', () => {
  test.each(['localhost:3000', 'ftp://h/', '/users', '', undefined])(
    '%j is not a URL to discover',
    async (url) => {
      await expect(discover(url)).rejects.toThrow(TypeError);
    },
  );

  test('a key in the URL stays out of the messages', async () => {
    const server = await serve({ '/slow': () => {} });
    const errors = [
      await errorOf(discover(`${server.origin}/?api_key=s3cret`)),
      await errorOf(discover(`${server.origin}/slow?api_key=s3cret`, { discoveryTimeout: 50 })),
    ];
    for (const { message } of errors) {
      expect(message).toContain('?api_key=…');
      expect(message).not.toContain('s3cret');
    }
  });

  test('nothing found lists the requests, and asks for credentials after a 401', async () => {
    const server = await serve(() => ({ status: 401 }));
    const error = await errorOf(discover(server.origin.replace('//', '//me:s3cret@')));
    expect(error).toBeInstanceOf(ProtocolError);
    expect(error.message).toContain(`HEAD ${server.origin}/ → 401`);
    expect(error.message).toContain('wants credentials');
    expect(error.message).not.toContain('s3cret');
  });

  test.each(['[{"name": "a", "path_te', '[{"name": "a"}]', '[{"path_template": "/{"}]', ''])(
    'the description %j is broken',
    async (body) => {
      const server = await serve({ '/': linked('/d'), '/d': { body } });
      const error = await errorOf(discover(server.origin));
      expect(error).toBeInstanceOf(DescriptionError);
      expect(error.message).toContain(`${server.origin}/d`);
    },
  );
});
