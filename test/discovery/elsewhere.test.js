import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createApp, DescriptionError, discover, RouteError } from 'pathto';
import { testClient } from 'pathto/test';
import { describe, expect, test } from 'vitest';
import { folderWith, pathto } from '../support/cli.js';
import { jsonOf, openApi } from '../support/openapi.js';
import { errorOf, serve } from '../support/servers.js';

/** The `file:` URL of `openapi.json` among these files. */
function onDisk(files) {
  const texts = Object.entries(files).map(([name, data]) => [
    name,
    typeof data === 'string' ? data : JSON.stringify(data),
  ]);
  return pathToFileURL(join(folderWith(Object.fromEntries(texts)), 'openapi.json'));
}

const serveFiles = (files) =>
  serve(({ url }) => {
    const data = files[decodeURIComponent(url).replace('/spec/', '')];
    return data === undefined
      ? { status: 404 }
      : typeof data === 'string'
        ? { body: data }
        : { json: data };
  });

const places = [
  ['on disk', async (files) => onDisk(files)],
  ['on another host', async (files) => `${(await serveFiles(files)).origin}/spec/openapi.json`],
];

const split = {
  'openapi.json': openApi(
    { $ref: 'paths/index.yaml' },
    {
      servers: [{ url: 'https://api.vendor.test/v1' }],
      security: [{ key: [] }],
      components: { $ref: 'my components.json' },
    },
  ),
  'my components.json': {
    securitySchemes: { key: { $ref: 'key.yaml' } },
    schemas: { $ref: 'schemas/index.json' },
  },
  'key.yaml': 'type: apiKey\nin: header\nname: X-Key\n',
  'paths/index.yaml': '/pets:\n  $ref: pets.json\n',
  'paths/pets.json': {
    post: {
      parameters: [
        { name: 'v', in: 'query', required: true, schema: { $ref: '../schemas/version.json' } },
      ],
      requestBody: { $ref: 'body.json' },
      responses: { 200: { $ref: 'ok.json' } },
      'x-samples': [{ $ref: 'absent.sh' }],
    },
  },
  'paths/body.json': { content: { 'application/merge-patch+json': {} } },
  'paths/ok.json': {
    content: {
      'application/hal+json': { schema: { $ref: '../openapi.json#/components/schemas/Pet' } },
    },
  },
  'schemas/version.json': { const: 3 },
  'schemas/index.json': { Pet: { $ref: 'Pet.json' } },
  'schemas/Pet.json': { properties: { owner: { $ref: './Owner.json' } } },
  'schemas/Owner.json': { properties: { age: { type: 'integer' }, pet: { $ref: 'Pet.json' } } },
};

describe.each(places)('a description %s', (_, keep) => {
  const uriOf = async (servers, options, path = { get: {} }) => {
    const descriptionUrl = await keep({ 'openapi.json': openApi({ '/pets': path }, { servers }) });
    return (await discover('http://api.test/any', { descriptionUrl, ...options })).pets.uri;
  };
  const vendor = [{ url: 'https://vendor.test/v1' }, { url: 'https://staging.test/v2' }];

  test.each([
    [undefined, {}, 'http://api.test/pets'],
    [[{ url: '/api/v1' }], {}, 'http://api.test/api/v1/pets'],
    [[{ url: 'v1' }], {}, 'http://api.test/v1/pets'],
    [vendor, {}, 'http://api.test/v1/pets'],
    [[{ url: 'https://{tenant}.vendor.test/v1' }], {}, 'http://api.test/v1/pets'],
    [vendor, { trustedOrigins: ['https://staging.test'] }, 'https://staging.test/v2/pets'],
    [vendor, { base: 'http://base.test/b' }, 'http://base.test/b/pets'],
  ])('with the servers %j and %j is at %s', async (servers, options, uri) =>
    expect(await uriOf(servers, options)).toBe(uri),
  );

  test('that is at home leaves its other servers where they are', async () => {
    const paths = {
      '/pets': { get: {} },
      '/up': { servers: [{ url: 'https://up.test' }], post: {} },
    };
    const descriptionUrl = await keep({
      'openapi.json': openApi(paths, { servers: [{ url: 'http://api.test' }] }),
    });
    const app = await discover('http://api.test', { descriptionUrl });
    expect(() => app.up.post()).toThrow('sends up (/up) to https://up.test');
  });

  test('takes its token endpoint along', async () => {
    const server = await serve(() => ({ json: { access_token: 't' } }));
    const flows = { password: { tokenUrl: 'https://vendor.test/token' } };
    const others = {
      servers: vendor,
      security: [{ o: [] }],
      components: { securitySchemes: { o: { type: 'oauth2', flows } } },
    };
    const descriptionUrl = await keep({
      'openapi.json': openApi({ '/pets': { get: {} } }, others),
    });
    await (
      await discover(server.origin, { descriptionUrl, auth: { username: 'a', password: 'b' } })
    ).pets.get();
    expect(server.lines()).toEqual(['POST /token', 'GET /v1/pets']);
  });

  test('in many files gives all that changes a request', async () => {
    const server = await serve();
    const app = await discover(server.origin, {
      descriptionUrl: await keep(split),
      auth: 'secret',
    });
    await app.pets.post({ json: {} }).json();
    expect(server.lines()).toEqual(['POST /v1/pets?v=3']);
    const { headers } = server.requests[0];
    expect(headers).toMatchObject({
      'x-key': 'secret',
      accept: 'application/hal+json',
      'content-type': 'application/merge-patch+json',
    });
    expect(headers).not.toHaveProperty('authorization');
  });

  test('names a missing file, and the $ref', async () => {
    const { 'paths/pets.json': _, ...files } = split;
    const error = await errorOf(discover('http://api.test', { descriptionUrl: await keep(files) }));
    expect(error).toBeInstanceOf(DescriptionError);
    expect(error.message).toMatch(
      /The \$ref 'pets.json' leads to '.*\/paths\/pets.json', which (does not exist|answered 404)/,
    );
  });

  test('counts all its files against the limit', async () => {
    const padded = { get: { summary: 'x'.repeat(600) } };
    const files = {
      'openapi.json': openApi({ '/a': { $ref: 'a.json' }, '/b': { $ref: 'b.json' } }),
      'a.json': padded,
      'b.json': padded,
    };
    const options = { descriptionUrl: await keep(files), maxDescriptionBytes: 1000 };
    await expect(discover('http://api.test', options)).rejects.toThrow(
      'with the files that it refers to exceeds',
    );
  });

  test('gives pathto types every schema, and a warning for each that is lost', async () => {
    const whole = await pathto(['types', String(await keep(split))]);
    expect(whole).toMatchObject({ code: 0, stderr: '' });
    expect(whole.stdout).toMatch(/interface Owner \{\s+age\?: number/);
    const { 'schemas/Owner.json': _, ...files } = split;
    const partial = await pathto(['types', String(await keep(files))]);
    expect(partial.code).toBe(0);
    expect(partial.stderr).toMatch(
      /^pathto: The \$ref '.\/Owner.json' leads to .* Its type is unknown.\n$/,
    );
  });
});

test('schemas are not fetched for requests alone, and the other host gets no secret', async () => {
  const host = await serveFiles(split);
  await discover('http://api.test', {
    descriptionUrl: `${host.origin}/spec/openapi.json`,
    headers: { key: 'k' },
  });
  expect(host.lines().filter((line) => /Pet|Owner|absent/.test(line))).toEqual([]);
  expect(host.requests.filter(({ headers }) => headers.key)).toEqual([]);
});

test('validation has the schemas of every file', async () => {
  const fetch = () => Response.json({ owner: { age: 'old' } });
  const api = await testClient({ fetch }, { descriptionUrl: onDisk(split), validate: true });
  await expect(api.pets.post()).rejects.toThrow('body.owner.age must be integer');
});

test('a secret is not sent by a scheme that could not be read', async () => {
  const { 'key.yaml': _, ...files } = split;
  await expect(discover('http://api.test', { descriptionUrl: onDisk(files) })).rejects.toThrow(
    "The $ref 'key.yaml'",
  );
  const [server, host] = [await serve(), await serveFiles(files)];
  const app = await discover(server.origin, { descriptionUrl: `${host.origin}/spec/openapi.json` });
  const saved = createApp(JSON.parse(JSON.stringify(app.$templates)));
  for (const root of [app, saved])
    await expect(root.$with({ auth: 'secret' }).pets.post()).rejects.toThrow(RouteError);
  expect(server.requests).toEqual([]);
});

describe('nothing from the network leads to a file', () => {
  const files = { 'openapi.json': { get: {} } };

  test.each([
    ['a $ref', (file) => openApi({ '/a': { $ref: file.href } })],
    [
      '$self',
      (file) => openApi({ '/a': { $ref: 'openapi.json' } }, { $self: new URL('self', file).href }),
    ],
  ])('by %s', async (_, description) => {
    const host = await serve(() => ({ json: description(file) }));
    const file = onDisk(files);
    await expect(discover(host.origin, { descriptionUrl: '/d' })).rejects.toThrow(
      'leads to a file, but does not stand in one',
    );
  });

  test('by way of a description on disk', async () => {
    const host = await serve(() => ({ json: { $ref: new URL('b.json', descriptionUrl).href } }));
    const paths = { '/b': { $ref: 'b.json' }, '/a': { $ref: `${host.origin}/a` } };
    const descriptionUrl = onDisk({ 'openapi.json': openApi(paths), 'b.json': { get: {} } });
    await expect(discover(host.origin, { descriptionUrl })).rejects.toThrow(
      'leads to a file, but does not stand in one',
    );
  });

  test('by a link or a docs page', async () => {
    const file = onDisk({ 'openapi.json': openApi({ '/a': { get: {} } }) });
    const headers = { 'content-type': 'text/html', link: `<${file}>; rel=service-desc` };
    const host = await serve(() => ({ headers, body: `<html><redoc spec-url="${file}"></redoc>` }));
    await expect(discover(host.origin, { probe: false })).rejects.toThrow('Found no description');
  });
});

test.each([
  ['absent.yaml', 'which does not exist'],
  ['.', 'it is not a file'],
])('the file %s is refused', async (name, message) => {
  const descriptionUrl = new URL(name, onDisk({}));
  await expect(discover('http://api.test', { descriptionUrl })).rejects.toThrow(message);
});

test('a 404 suggests the path that was discovered', async () => {
  const server = await serve({});
  const app = await discover(`${server.origin}/svc`, {
    descriptionUrl: onDisk({ 'openapi.json': openApi({ '/a': { get: {} } }) }),
  });
  await expect(app.a.get()).rejects.toThrow(`{ base: '${server.origin}/svc' }`);
});

describe('JSON Home', () => {
  const rel = (name) => `https://docs.test/api/3/rel/${name}`;
  const resources = {
    [rel('users')]: { href: '/v3/users' },
    [rel('user')]: { 'href-template': '/v3/users/{user_id}', 'href-vars': { user_id: 'x' } },
    'tag:h.test,2016:search': { hrefTemplate: 'find{?q}', hints: { allow: ['GET'] } },
  };
  const negotiating = ({ url, headers }) =>
    url !== '/'
      ? { status: 401 }
      : headers.accept === 'application/json-home'
        ? { json: { resources } }
        : { status: 300, json: { versions: {} } };

  test.each(['/', '/v3', '/v3/a/b/c/d/e'])('is found from %s within 60 requests', async (path) => {
    const server = await serve(negotiating);
    const app = await discover(server.origin + path);
    expect(
      [app.v3.users(1), app.users(1), app.user(1), app.$child(rel('user'))(1)].map(String),
    ).toEqual(Array(4).fill(`${server.origin}/v3/users/1`));
    expect(app.search({ q: 'a' }).path).toBe('/find?q=a');
    expect(() => app.search.post()).toThrow('only GET');
    expect(server.requests.length).toBeLessThanOrEqual(60);
  });

  test('gives way to a fuller description', async () => {
    const server = await serve({
      '/': { json: { resources } },
      '/openapi.yml': { json: openApi({ '/pets': { get: {} } }) },
    });
    expect((await discover(server.origin)).pets.path).toBe('/pets');
    expect((await discover(server.origin, { probe: false })).users.path).toBe('/v3/users');
  });
});

test('lists of servers and of parameters may be in other files too', async () => {
  const descriptionUrl = onDisk({
    'openapi.json': openApi(
      { '/a': { get: { parameters: { $ref: 'params.json' } } } },
      { servers: { $ref: 'servers.json' } },
    ),
    'servers.json': [{ $ref: 'server.json' }],
    'server.json': { url: '/v2' },
    'params.json': [{ name: 'q', in: 'query' }],
  });
  expect((await discover('http://api.test', { descriptionUrl })).a({ q: 1 }).uri).toBe(
    'http://api.test/v2/a?q=1',
  );
});

test('a discriminator names schemas that are files', async () => {
  const mapping = { cat: '#/components/schemas/Cat' };
  const schema = {
    oneOf: [{ $ref: 'Cat.yaml' }, { $ref: './Dog.yaml' }],
    discriminator: { propertyName: 'kind', mapping },
  };
  const files = {
    'openapi.json': openApi({ '/a': { get: { responses: { 200: jsonOf(schema) } } } }),
    'Cat.yaml': {},
    'Dog.yaml': {},
  };
  expect((await pathto(['types', String(onDisk(files))])).stdout).toContain(
    'Cat & { kind: "cat" } | Dog & { kind: "Dog" }',
  );
});
