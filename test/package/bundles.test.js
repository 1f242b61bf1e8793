import { mkdtempSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { openApi } from '../support/openapi.js';
import { serve } from '../support/servers.js';
import { projectWith } from './project.js';
import { run } from './run.js';

let project;
let esbuild;
beforeAll(async () => {
  project = await projectWith(['esbuild@0.25']);
  esbuild = createRequire(join(project.folder, 'package.json'))('esbuild');
  return () => esbuild.stop();
});

/** A program in one file, which is for a browser unless the options say otherwise. */
async function bundle(contents, options = {}) {
  const { outputFiles, metafile } = await esbuild.build({
    stdin: { contents, resolveDir: project.folder },
    bundle: true,
    minify: true,
    platform: 'browser',
    format: 'esm',
    metafile: true,
    write: false,
    ...options,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  const sources = Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0);
  return { code: outputFiles[0].text, sources };
}

/** Runs a bundle in Node, in a folder where no package can be found. */
function runAlone({ code }) {
  const folder = mkdtempSync(join(inject('scratch'), 'bundle-'));
  writeFileSync(join(folder, 'main.mjs'), code);
  return run(folder, process.execPath, 'main.mjs');
}

const pageWith = (name) => bundle(`export { ${name} } from 'pathto';`);

describe('a page', () => {
  // The aim is 90 KB, which the benchmark reports as missed. These only keep a page from growing unseen.
  test.each([
    ['pathTo', 100],
    ['createApp', 118],
  ])('with %s is under %i KB in one file', async (name, kilobytes) => {
    const { code } = await pageWith(name);
    expect(gzipSync(code, { level: 9 }).length).toBeLessThan(kilobytes * 1000);
  });

  test('with discover has the parser of YAML, but no cookie jar', async () => {
    const { sources } = await pageWith('discover');
    expect(sources).toContainEqual(expect.stringContaining('node_modules/js-yaml/'));
    expect(sources).not.toContainEqual(expect.stringContaining('node_modules/tough-cookie/'));
  });

  test('with pathTo has all of paging, but no readers of descriptions', async () => {
    const readers = expect.stringMatching(/pathto\/dist\/chunks\/readers\.js$/);
    expect((await pageWith('discover')).sources).toContainEqual(readers);

    const { sources } = await pageWith('pathTo');
    // Only $items() leads to this parser.
    expect(sources).toContainEqual(expect.stringContaining('node_modules/eventsource-parser/'));
    expect(sources).not.toContainEqual(readers);
  });
});

describe('cookies in a bundle that is run outside a browser', () => {
  const startServer = (headersOfDescription = {}) =>
    serve({
      '/openapi.json': {
        json: openApi({ '/login': { post: {} }, '/me': { get: {} } }),
        headers: headersOfDescription,
      },
      '/login': { body: 'welcome', headers: { 'set-cookie': 's=1' } },
      '/me': ({ headers }) => ({ body: headers.cookie ?? 'no cookie' }),
    });

  const logIn = (origin, options = '{}') => `
    import { discover } from 'pathto';
    try {
      const app = await discover('${origin}', ${options});
      console.log(await app.login.post().text());
      console.log(await app.me.get().text());
    } catch (error) {
      console.log(String(error));
    }`;

  const toughCookie = expect.stringContaining('node_modules/tough-cookie/');

  // Most bundlers add `module`, which esbuild leaves out once it is given conditions.
  test.each([
    ['Cloudflare Workers by wrangler', ['workerd', 'worker', 'browser']],
    ['Cloudflare Workers by another bundler', ['workerd', 'browser', 'module']],
    ["Vercel's edge runtime", ['edge-light', 'browser', 'module']],
    ['any other worker', ['worker', 'browser', 'module']],
    ['React Native', ['react-native', 'browser', 'module']],
    ['Deno', ['deno', 'browser', 'module']],
    ['Bun', ['bun', 'browser', 'module']],
    ["Electron's renderer", ['electron', 'node', 'browser', 'module']],
  ])('one for %s keeps them', async (_, conditions) => {
    const { origin } = await startServer();
    const bundled = await bundle(logIn(origin), { conditions });
    expect(bundled.sources).toContainEqual(toughCookie);
    expect(await runAlone(bundled)).toBe('welcome\ns=1\n');
  });

  test.each(['node', 'neutral'])('one for the platform %s keeps them', async (platform) => {
    const { origin } = await startServer();
    const bundled = await bundle(logIn(origin), { platform, mainFields: ['module', 'main'] });
    expect(bundled.sources).toContainEqual(toughCookie);
    expect(await runAlone(bundled)).toBe('welcome\ns=1\n');
  });

  test('one for a browser still gives a host its own cookies back', async () => {
    const { origin } = await startServer();
    expect(await runAlone(await bundle(logIn(origin)))).toBe('welcome\ns=1\n');
  });

  test.each([
    ['false', 'no cookie'],
    ["new (await import('tough-cookie')).CookieJar()", 's=1'],
  ])('one for a browser works with cookies: %s', async (cookies, expected) => {
    const { origin } = await startServer({ 'set-cookie': 's=0' });
    const bundled = await bundle(logIn(origin, `{ cookies: ${cookies} }`));
    expect(await runAlone(bundled)).toBe(`welcome\n${expected}\n`);
  });
});
