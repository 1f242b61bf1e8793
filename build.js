// Builds dist/: bundles, since loading a hundred small files would slow every script down.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';

const entries = {
  index: 'src/index.ts',
  test: 'src/testing/index.ts',
  server: 'src/server/index.ts',
  express: 'src/server/adaptors/express.ts',
  fastify: 'src/server/adaptors/fastify.ts',
  hono: 'src/server/adaptors/hono.ts',
  msw: 'src/server/adaptors/msw.ts',
};
const isPackage = (id) => /^[@a-z](?!:)/i.test(id) && !id.startsWith('src/');
const common = {
  platform: 'neutral',
  resolve: { mainFields: ['main'] },
  experimental: { attachDebugInfo: 'none' },
};
// The declarations have the documentation.
const comments = { jsdoc: false };
// A few files, cut so that a page's bundler can leave out what it does not need at first. `core` is
// shared with the server half, and only `direct` leads to `readers` without an `import()`.
const groups = [
  [
    'core',
    /src.(?:util|errors|http.urls|model.(?!routes)|template.(?!colon|regex|forms|join|uri-template))/,
  ],
  ['client', /src.(?:http|links|chain|discover)|http-link-header/],
  [
    'readers',
    /src.(?:formats.(?!index|described-routes.write)|model|template.(?:colon|regex|forms))/,
  ],
  ['direct', /src.(?:formats|template)/],
].map(([name, test]) => ({ name, test, tags: ['$initial'] }));
const output = { chunkFileNames: 'chunks/[name].js', comments, codeSplitting: { groups } };

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' });

await build({
  ...common,
  input: { ...entries, 'cli/main': 'src/cli/main.ts' },
  // Importing one CommonJS file makes Node start a parser for those, which costs a script 2%.
  external: (id) => isPackage(id) && id !== 'http-link-header',
  output: { ...output, dir: 'dist' },
});
cpSync('node_modules/http-link-header/LICENSE.md', 'dist/http-link-header.LICENSE');

// Jest has a loader of its own, which takes no ES module. So this copy has ky, which is one,
// inside.
await build({
  ...common,
  input: entries,
  external: (id) => isPackage(id) && id !== 'ky',
  output: { ...output, dir: 'dist/cjs', format: 'cjs', dynamicImportInCjs: false, strict: true },
});
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
cpSync('node_modules/ky/license', 'dist/cjs/ky.LICENSE');
cpSync('dist/types', 'dist/cjs/types', { recursive: true });
