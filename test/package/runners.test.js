import { beforeAll, expect, test } from 'vitest';
import { serve } from '../support/servers.js';
import { projectWith } from './project.js';

// Jest's jsdom resolves with the condition `browser`. It has no fetch, so users lend it Node's.
const jsdomWithFetch = `
  module.exports = class extends require('jest-environment-jsdom').TestEnvironment {
    constructor(...args) {
      super(...args);
      Object.assign(this.global, {
        fetch, Request, Response, Headers, FormData, Blob, URL, URLSearchParams, ReadableStream,
        AbortController, AbortSignal, TextEncoder, TextDecoder, structuredClone,
      });
    }
  };`;

let project;
beforeAll(async () => {
  project = await projectWith([
    'jest@30',
    'ts-jest@29',
    'typescript@5',
    '@types/jest@30',
    'vitest@3',
    'jsdom@26',
    'jest-environment-jsdom@30',
  ]);
  project.write('jsdom-with-fetch.cjs', jsdomWithFetch);
  project.write(
    'inline.config.mjs',
    "export default { test: { server: { deps: { inline: ['pathto'] } } } };",
  );
});

/** A test that meets a dropped probe, YAML, a cookie, a signal, middleware and an error. */
async function testOfClient() {
  const { origin } = await serve({
    '/described_routes': (_, response) => void response.socket.destroy(),
    '/openapi.json': {
      body: '- { name: it, path_template: /it }',
      headers: { 'set-cookie': 's=1' },
    },
    'GET /it': ({ headers }) => ({ json: headers.cookie }),
  });
  return `
    test('a client', async () => {
      const { signal } = new AbortController();
      const app = await discover('${origin}', { middleware: [(request, next) => next(request)] });
      expect(await app.it.get({ signal }).json()).toBe('s=1');
      await expect(app.it.post()).rejects.toBeInstanceOf(HTTPError);
      expect(serveDescription(app.$templates).linkHeader('/it')).toContain('describedby');
    });`;
}

const imports =
  "import { discover, HTTPError } from 'pathto'; import { serveDescription } from 'pathto/server';";
const requires =
  "const { discover, HTTPError } = require('pathto'); const { serveDescription } = require('pathto/server');";
const jest = 'node_modules/jest/bin/jest.js';
const vitestInJsdom = [
  'node_modules/vitest/vitest.mjs',
  'run',
  '--globals',
  '--reporter=json',
  '--environment=jsdom',
];

test.each([
  ['Jest', 'plain.test.js', requires, [jest, '--json']],
  ['ts-jest', 'typed.test.ts', imports, [jest, '--preset=ts-jest', '--json']],
  ['Jest in ESM mode', 'module.test.mjs', imports, ['--experimental-vm-modules', jest, '--json']],
  ['Vitest 3 with jsdom', 'dom.test.mjs', imports, vitestInJsdom],
])('it works under %s, with no configuration', async (_, file, head, command) => {
  project.write(file, head + (await testOfClient()));
  expect(await project.node(...command, file)).toContain('"numPassedTests":1');
});

const inJsdom = [jest, '--env=./jsdom-with-fetch.cjs', '--json'];

test.each([
  ['Jest', 'jsdom-plain.test.js', requires, inJsdom],
  ['Jest in ESM mode', 'jsdom-module.test.mjs', imports, ['--experimental-vm-modules', ...inJsdom]],
  [
    'Vitest 3 with the package inlined',
    'jsdom-inline.test.mjs',
    imports,
    [...vitestInJsdom, '--config=inline.config.mjs'],
  ],
])('it keeps cookies in jsdom under %s', async (_, file, head, command) => {
  project.write(file, head + (await testOfClient()));
  expect(await project.node(...command, file)).toContain('"numPassedTests":1');
});

test('require and import share one copy', async () => {
  const script =
    "import('pathto').then(({ HTTPError }) => console.log(HTTPError === require('pathto').HTTPError))";
  expect(await project.node('-e', script)).toBe('true\n');
});
