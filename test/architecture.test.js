import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const files = readdirSync('src', { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));

/** What a file imports, as paths under src/ or as package names. */
function importsOf(file, pattern = /(?:from |import\()'([^']+)'/g) {
  return Array.from(
    readFileSync(`src/${file}`, 'utf8')
      .replace(/= `\/\/ Generated.*?`;$/ms, '')
      .matchAll(pattern),
    ([, target]) =>
      target.startsWith('.')
        ? posix.join(posix.dirname(file), target).replace(/\.js$/, '.ts')
        : target,
  );
}

const layerOf = (target) =>
  target.startsWith('node:') ? 'node:' : target.replace(/(?<!^@\w+)\/.*|\.ts$/, '');

const inner = ['util', 'errors', 'options', 'template', 'model'];
const client = [...inner, 'formats', 'http', 'links', 'collections', 'chain'];
const allowed = {
  util: [],
  errors: ['util'],
  platform: ['errors', 'tough-cookie'],
  options: ['util', 'errors'],
  template: ['util', 'errors'],
  model: ['util', 'errors', 'template'],
  formats: [...inner, 'js-yaml', '@rgrove/parse-xml'],
  http: [...inner, 'ky', 'tough-cookie'],
  links: [...inner, 'http', 'http-link-header'],
  collections: [...inner, 'http', 'links', 'eventsource-parser'],
  chain: [...inner, 'http', 'links', 'collections'],
  discovery: [...inner, 'formats', 'http', 'links'],
  'create-app': client,
  discover: [...client, 'discovery'],
  'path-to': [...inner, 'http', 'chain'],
  index: [...client, 'create-app', 'discover', 'path-to'],
  server: [...inner, 'formats', 'http', 'node:', 'fastify', 'hono', 'msw'],
  testing: [...client, 'discovery', 'server', 'coverage', 'node:', 'ajv', 'ajv-formats'],
  coverage: ['util'],
  typegen: [...inner, 'collections', 'chain'],
  cli: [
    ...client,
    'discovery',
    'typegen',
    'coverage',
    'create-app',
    'discover',
    'path-to',
    'index',
    'node:',
    'env-paths',
    'oauth4webapi',
  ],
};

test('imports flow one way', () => {
  const strays = files.flatMap((file) =>
    importsOf(file)
      .filter((target) => ![layerOf(file), ...allowed[layerOf(file)]].includes(layerOf(target)))
      .map((target) => `${file} imports ${target}`),
  );
  expect(strays).toEqual([]);
});

test('following a plan needs no guessing', () => {
  const running = files.filter((file) => file.startsWith('collections/run/'));
  const imported = running.flatMap((file) => importsOf(file));
  expect(imported).toContain('collections/plan.ts');
  expect(imported.filter((target) => target.includes('/guess/'))).toEqual([]);
});

test('the manual quotes the way of a request as it is', () => {
  const [, list] = /return \[\n(.*?)\n {2}\];/s.exec(readFileSync('src/http/way.ts', 'utf8'));
  expect(readFileSync('docs/architecture.md', 'utf8')).toContain(
    `text\n${list.replace(/^ +/gm, '')}\n\`\`\``,
  );
});

test('no files import each other in a circle', () => {
  const inCircle = files.filter((file) => {
    const reached = new Set(importsOf(file));
    for (const other of reached)
      if (files.includes(other)) for (const next of importsOf(other)) reached.add(next);
    return reached.has(file);
  });
  expect(inCircle).toEqual([]);
});

test.each([
  ['index.ts', ['http-link-header', 'ky']],
  [
    'testing/index.ts',
    [
      'http-link-header',
      'ky',
      'node:events',
      'node:http',
      'node:stream',
      'node:stream/promises',
      'node:timers',
      'node:url',
      'node:zlib',
    ],
  ],
  ['server/index.ts', []],
  ['server/adaptors/express.ts', []],
  ['server/adaptors/fastify.ts', []],
  ['server/adaptors/hono.ts', []],
  ['server/adaptors/msw.ts', ['msw']],
])('importing %s loads only the packages %j', (entry, packages) => {
  const loaded = new Set([entry]);
  for (const file of loaded) {
    if (!file.endsWith('.ts')) continue;
    for (const target of importsOf(file, /^(?:import|export) (?!type )[^;]*?from '([^']+)'/gm))
      loaded.add(target);
  }
  expect([...loaded].filter((target) => !target.endsWith('.ts')).sort()).toEqual(packages);
});

test('the package exports what it means to, and no more', async () => {
  const namesOf = async (entry) => Object.keys(await entry).sort();
  expect(await namesOf(import('pathto'))).toEqual([
    ...[
      'DescriptionError',
      'HTTPError',
      'PathToError',
      'ProtocolError',
      'ResourceTemplate',
      'ResourceTemplates',
      'RouteError',
      'TemplateError',
      'TimeoutError',
      'UriTemplate',
      'ValidationError',
    ],
    ...[
      'createApp',
      'discover',
      'formatDescription',
      'parseDescription',
      'pathTo',
      'readDescription',
      'readLinks',
    ],
  ]);
  expect(await namesOf(import('pathto/test'))).toEqual(['ValidationError', 'testClient']);
  expect(await namesOf(import('pathto/server'))).toEqual(['serveDescription']);
  expect(await namesOf(import('pathto/msw'))).toEqual(['describedHandlers']);
  for (const entry of [import('pathto/express'), import('pathto/fastify'), import('pathto/hono')]) {
    expect(await namesOf(entry)).toEqual(['describeRoutes']);
  }
});
